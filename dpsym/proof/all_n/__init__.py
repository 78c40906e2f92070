"""Proofs for every size. docs/all-n.md states the rules, and proves them."""
