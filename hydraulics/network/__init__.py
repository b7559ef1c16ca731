"""Steady flow in whole networks of drains.

`assessment` runs the steps below, and is the place to start reading.

1. `inflow` and `inlets` find how much water each drain can take in.
2. `model` cuts the drains into short `cells`, and finds the design flows and optimal diameters.
3. `solver` finds the flow and the water level in every cell, by sweeping along the `paths` of the
   tree. `published` is the alternative: the closed form of paper 1.
4. `flow` derives the velocities, the silting and the backwater.
5. `verdicts`, `results` and `remarks` give each drain its status, its figures and its findings.

`sections` gives long sections and rating curves, and `troughs` checks the given water table.
"""
