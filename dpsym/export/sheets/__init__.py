"""What is printed, before any format is chosen."""
