"""Layers, rasters, values and tables, read into SI arrays."""
