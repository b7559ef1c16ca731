"""A SWMM 5 input file. The soil is a fixed-stage outfall behind a gated linear outlet."""

from __future__ import annotations

import numpy as np

from ...hydraulics.friction import Friction, full_gradient
from .pipework import ExportedNetwork, section

_OPTIONS = (
    "FLOW_UNITS LPS",
    "FLOW_ROUTING DYNWAVE",
    "LINK_OFFSETS DEPTH",
    "START_DATE 01/01/2000",
    "START_TIME 00:00:00",
    "END_DATE 01/01/2000",
    "END_TIME 06:00:00",
    "REPORT_STEP 00:15:00",
    "ROUTING_STEP 1",
    "VARIABLE_STEP 0.75",
    "MINIMUM_STEP 0.1",
    "INERTIAL_DAMPING FULL",
    "NORMAL_FLOW_LIMITED BOTH",
    "SURCHARGE_METHOD EXTRAN",
    "MIN_SURFAREA 0.3",
    "MAX_TRIALS 20",
    "HEAD_TOLERANCE 0.00001",
)


def _outfalls(net: ExportedNetwork) -> list[str]:
    rows = []
    ends = zip(
        net.names[net.count :],
        net.floor[net.count :],
        net.outlet_level,
        net.outlet_crown,
        net.outlet_fill,
    )
    for name, invert, level, crown, fill in ends:
        # A pipe that has no fall, or is overloaded, ends at its crown.
        stage = max(level, crown) if fill >= 1 else level
        drowned = stage >= invert + fill * (crown - invert) - 1e-6
        rows.append(f"{name} {invert:.5f} " + (f"FIXED {stage:.5f} NO" if drowned else "NORMAL NO"))
    return rows


def swmm_input(net: ExportedNetwork) -> str:
    """Under another law than Manning's, each pipe gets the n that loses as much at its flow."""
    flow = np.maximum(net.flow, 1e-5)
    loss = full_gradient(net.law, net.roughness, net.diameter, flow)
    manning = np.sqrt(loss / full_gradient(Friction.MANNING, 1.0, net.diameter, flow))
    every, wet, name = range(net.count), np.flatnonzero(net.intake > 0), net.names
    floor, below = net.floor, net.below
    sections = {
        "TITLE": net.title,
        "OPTIONS": _OPTIONS,
        "JUNCTIONS": (f"{name[j]} {floor[j]:.5f} 0 0 1000 0" for j in every),
        "OUTFALLS": _outfalls(net)
        + [f"SOIL{j + 1} {floor[j]:.5f} FIXED {net.water[j]:.5f} NO" for j in wet],
        "CONDUITS": (
            f"P{j + 1} {name[j]} {name[below[j]]} {net.length[j]:.4f} {manning[j]:.6g} "
            f"{net.upper[j] - floor[j]:.5f} {net.lower[j] - floor[below[j]]:.5f} 0 0 "
            f";{net.labels[j]}"
            for j in every
        ),
        "OUTLETS": (
            f"SEEP{j + 1} SOIL{j + 1} {name[j]} {net.upper[j] - floor[j]:.5f} "
            f"FUNCTIONAL/HEAD {1000 * net.intake[j]:.8g} 1 YES"
            for j in wet
        ),
        "XSECTIONS": (f"P{j + 1} CIRCULAR {net.diameter[j]:.5f} 0 0 0 1" for j in every),
        "DWF": (f"{name[j]} FLOW {1000 * net.supply[j]:.8g}" for j in np.flatnonzero(net.supply)),
        "REPORT": ("NODES ALL", "LINKS ALL"),
        "COORDINATES": net.coordinates(wet, "SOIL"),
    }
    return "".join(section(title, rows) for title, rows in sections.items())
