"""An EPANET 2 input file. The soil is a reservoir behind a check valve and a linear valve."""

from __future__ import annotations

import numpy as np

from ...hydraulics.constants import VISCOSITY
from ...hydraulics.friction import Friction
from .pipework import ExportedNetwork, section

_EPANET_VISCOSITY = 1.1e-5 * 0.3048**2  # m²/s: what its VISCOSITY option is relative to
_CURVE_HEAD = 100.0  # m


def epanet_input(net: ExportedNetwork) -> str:
    """EPANET has no fixed λ, so that becomes the minor loss of a pipe without friction."""
    roughness, minor = net.roughness, np.zeros(net.count)
    if net.law == Friction.COLEBROOK:
        roughness = np.maximum(1000 * net.roughness, 1e-6)
    elif net.law == Friction.FIXED:
        roughness, minor = np.full(net.count, 1e-4), net.roughness * net.length / net.diameter
    smooth = 0.001 if net.law == Friction.COLEBROOK else 0.01
    # A check valve stays open to a backflow under 0.003 l/s, which is much for one cell.
    wet = np.flatnonzero((net.intake > 0) & ~net.backed_up)
    every, name = range(net.count), net.names
    ditches = zip(name[net.count :], np.maximum(net.outlet_level, net.outlet_crown))
    caveat = [f"EPANET is for full pipes only; {net.part_full:.1%} of this network is part-full"]
    sections = {
        "TITLE": net.title + caveat * (net.part_full > 0),
        "JUNCTIONS": [
            f"{name[j]} {net.floor[j]:.5f} {0.0 - 1000 * net.supply[j]:.8g}" for j in every
        ]
        + [f"GATE{j + 1} {net.floor[j]:.5f} 0" for j in wet],
        "RESERVOIRS": [f"{outlet} {level:.5f}" for outlet, level in ditches]
        + [f"SOIL{j + 1} {net.water[j]:.5f}" for j in wet],
        "PIPES": [
            f"P{j + 1} {name[j]} {name[net.below[j]]} {net.length[j]:.4f} "
            f"{1000 * net.diameter[j]:.2f} {roughness[j]:.6g} {minor[j]:.6g} Open ;{net.labels[j]}"
            for j in every
        ]
        + [f"CHECK{j + 1} SOIL{j + 1} GATE{j + 1} 0.1 100 {smooth} 0 CV" for j in wet],
        "VALVES": (f"SEEP{j + 1} GATE{j + 1} {name[j]} 100 GPV LINE{j + 1} 0" for j in wet),
        "CURVES": (
            f"LINE{j + 1} 0 0\nLINE{j + 1} {1000 * net.intake[j] * _CURVE_HEAD:.8g} {_CURVE_HEAD:g}"
            for j in wet
        ),
        "OPTIONS": (
            "UNITS LPS",
            "HEADLOSS " + ("D-W" if net.law == Friction.COLEBROOK else "C-M"),
            f"VISCOSITY {VISCOSITY / _EPANET_VISCOSITY:.4f}",
            "TRIALS 200",
            "ACCURACY 0.00001",
        ),
        "TIMES": ("DURATION 0",),
        "COORDINATES": net.coordinates(wet, "SOIL", "GATE"),
        "END": (),
    }
    return "".join(section(title, rows) for title, rows in sections.items())
