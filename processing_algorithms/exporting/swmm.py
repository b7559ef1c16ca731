"""The input file for SWMM 5, which routes the flow by the dynamic wave for six hours from empty.

SWMM has no inflow that grows with the head, so the soil at a junction J is built from its parts:

    outfall SOIL ── outlet link SEEP ──► junction J

The outfall has a fixed stage at the water table. The link's flow is proportional to the head, and
its flap gate keeps water from returning to the soil. A fixed inflow is a dry-weather flow.

Flows are written in l/s, and everything else in metres. In this module, j is the index of a pipe
and of the junction at its upper end.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...hydraulics.friction import Friction, full_gradient
from ...hydraulics.numerics.arrays import Floats, Ints
from ..results.conversions import LITRES_PER_M3
from .pipework import ExportedNetwork, inp_text

_MIN_FLOW = 1e-5  # m³/s: a pipe with less flow gets the Manning's n for this flow
_LEVEL_TOLERANCE = 1e-6  # m
_SURCHARGE_DEPTH = 1000  # m: so high that no junction ever floods and loses water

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


def swmm_input(network: ExportedNetwork) -> str:
    """Return the text of a SWMM input file for the network."""
    wet_junctions = np.flatnonzero(network.conductance > 0)
    sections: dict[str, Iterable[str]] = {
        "TITLE": network.title,
        "OPTIONS": _OPTIONS,
        "JUNCTIONS": _junctions(network),
        "OUTFALLS": _drain_outfalls(network) + _soil_outfalls(network, wet_junctions),
        "CONDUITS": _conduits(network),
        "OUTLETS": _seepage_links(network, wet_junctions),
        "XSECTIONS": _cross_sections(network),
        "DWF": _fixed_inflows(network),
        "REPORT": ("NODES ALL", "LINKS ALL"),
        "COORDINATES": network.coordinate_rows(wet_junctions, "SOIL"),
    }
    return inp_text(sections)


def _junctions(network: ExportedNetwork) -> list[str]:
    """Return rows of name, invert, maximum, initial and surcharge depths, and ponded area."""
    return [
        f"{network.node_names[j]} {network.node_invert[j]:.5f} 0 0 {_SURCHARGE_DEPTH} 0"
        for j in range(network.pipe_count)
    ]


def _drain_outfalls(network: ExportedNetwork) -> list[str]:
    """Return a row for each outlet: at a fixed stage if it is drowned, else at normal depth."""
    outlets = zip(
        network.node_names[network.pipe_count :],
        network.node_invert[network.pipe_count :],
        network.outlet_level,
        network.outlet_crown,
        network.outlet_fill,
    )
    rows = []
    for name, invert, outside_level, crown, fill in outlets:
        # A pipe that has no fall, or is overloaded, ends at its crown.
        stage = max(outside_level, crown) if fill >= 1 else outside_level
        level_in_pipe = invert + fill * (crown - invert)
        is_drowned = stage >= level_in_pipe - _LEVEL_TOLERANCE
        condition = f"FIXED {stage:.5f}" if is_drowned else "NORMAL"
        rows.append(f"{name} {invert:.5f} {condition} NO")
    return rows


def _soil_outfalls(network: ExportedNetwork, wet_junctions: Ints) -> list[str]:
    """Return rows of name, invert, type, stage and flap gate."""
    return [
        f"SOIL{j + 1} {network.node_invert[j]:.5f} FIXED {network.water_table[j]:.5f} NO"
        for j in wet_junctions
    ]


def _conduits(network: ExportedNetwork) -> list[str]:
    """Return rows of name, both nodes, length, n, both offsets, and initial and maximum flow."""
    names = network.node_names
    manning_n = _equivalent_manning_n(network)
    rows = []
    for j, downstream in enumerate(network.downstream_node):
        upper_offset = network.upper_invert[j] - network.node_invert[j]
        lower_offset = network.lower_invert[j] - network.node_invert[downstream]
        rows.append(
            f"P{j + 1} {names[j]} {names[downstream]} {network.length[j]:.4f} {manning_n[j]:.6g} "
            f"{upper_offset:.5f} {lower_offset:.5f} 0 0 ;{network.comments[j]}"
        )
    return rows


def _equivalent_manning_n(network: ExportedNetwork) -> Floats:
    """Return the Manning's n with which each pipe loses as much head as under its own law.

    The losses are compared for a full pipe at Subdrain's flow. Manning's loss is proportional
    to n², so n is the square root of the pipe's loss over the loss for n = 1.
    """
    flow = np.maximum(network.flow, _MIN_FLOW)
    gradient = full_gradient(network.law, network.roughness, network.diameter, flow)
    gradient_for_unit_n = full_gradient(Friction.MANNING, 1.0, network.diameter, flow)
    return np.sqrt(gradient / gradient_for_unit_n)


def _seepage_links(network: ExportedNetwork, wet_junctions: Ints) -> list[str]:
    """Return rows of name, both nodes, offset, type, coefficient, exponent and flap gate."""
    rows = []
    for j in wet_junctions:
        offset = network.upper_invert[j] - network.node_invert[j]
        coefficient = LITRES_PER_M3 * network.conductance[j]
        rows.append(
            f"SEEP{j + 1} SOIL{j + 1} {network.node_names[j]} {offset:.5f} "
            f"FUNCTIONAL/HEAD {coefficient:.8g} 1 YES"
        )
    return rows


def _cross_sections(network: ExportedNetwork) -> list[str]:
    """Return rows of pipe, shape, diameter, three unused sizes and the number of barrels."""
    return [
        f"P{j + 1} CIRCULAR {diameter:.5f} 0 0 0 1" for j, diameter in enumerate(network.diameter)
    ]


def _fixed_inflows(network: ExportedNetwork) -> list[str]:
    """Return a dry-weather flow for each junction that has a fixed inflow."""
    return [
        f"{network.node_names[j]} FLOW {LITRES_PER_M3 * network.fixed_inflow[j]:.8g}"
        for j in np.flatnonzero(network.fixed_inflow)
    ]
