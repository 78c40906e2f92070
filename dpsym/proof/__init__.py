"""Verdicts, the methods of proof, the catalogue of claims, and the runner."""
