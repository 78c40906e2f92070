"""Numbers: certified ball arithmetic, a fast float path, spectral maps and collisions."""
