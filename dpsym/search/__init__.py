"""The search for lemmas and certificates. Nothing here is trusted: `proof` checks what it finds."""
