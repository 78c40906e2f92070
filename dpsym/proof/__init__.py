"""The checker: all that a verdict trusts, and nothing else. docs/verdicts.md gives its order."""
