"""From a field's boundary to the lines of its drains. Points are complex numbers, x + iy."""
