"""Steady flow in whole networks: cells, the solver, diameters and results."""
