"""Proofs that Coq checks: the library, certificates for typed identities, and running Coq."""
