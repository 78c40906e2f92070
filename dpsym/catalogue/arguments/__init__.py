"""Parts of proofs that several claims share. No module here registers a claim."""
