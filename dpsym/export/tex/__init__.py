"""LaTeX: boxes, line breaks and documents."""
