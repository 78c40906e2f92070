"""A typed statement for any n, as a rational function of the sums. docs/all-n.md has the method."""
