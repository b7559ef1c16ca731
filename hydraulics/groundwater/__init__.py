"""The water table that the drains leave. Points are complex numbers, x + iy."""
