"""Result fields, notes, layers, styles and files."""
