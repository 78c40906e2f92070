"""Results as a report that a referee can read."""
