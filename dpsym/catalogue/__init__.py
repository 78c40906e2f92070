"""The paper's claims and errata."""
