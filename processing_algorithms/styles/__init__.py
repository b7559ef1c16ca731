"""How result layers look in QGIS: their symbols, labels, field aliases and map tips.

`choice.apply_style` is the entry point for vector layers, and `rasters` styles the water table.
"""
