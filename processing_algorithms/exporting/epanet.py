"""The input file for EPANET 2, which solves networks of full pipes in one steady state.

EPANET has no inflow that grows with the head, so the soil at a junction J is built from its parts:

    reservoir SOIL ── pipe CHECK ──► junction GATE ── valve SEEP ──► junction J

The reservoir stands at the water table. The short pipe has a check valve, so no water returns to
the soil. SEEP is a general-purpose valve whose head loss is a straight line, LINE, so its flow is
proportional to the head. A fixed inflow is a negative demand. An outlet is a reservoir that stands
at least at the pipe's crown.

Flows are written in l/s, diameters in millimetres, and lengths and levels in metres. In this
module, j is the index of a pipe and of the junction at its upper end.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.constants import VISCOSITY
from ...hydraulics.friction import Friction
from ...hydraulics.numerics.arrays import Floats, Ints
from ..results.conversions import LITRES_PER_M3, MM_PER_M, without_negative_zero
from .pipework import ExportedNetwork, inp_text

_EPANET_VISCOSITY = 1.1e-5 * 0.3048**2  # m²/s: what its VISCOSITY option is relative to
_CURVE_HEAD = 100.0  # m: the head at the far end of each valve's straight line
_MIN_SAND_ROUGHNESS = 1e-6  # mm: stands in for a roughness of zero
_NEGLIGIBLE_MANNING_N = 1e-4  # for a pipe whose friction is given as a minor loss instead

# The parts that stand for the soil are short, wide and smooth, so they lose no head of their own.
_SOIL_PIPE_LENGTH = 0.1  # m
_SOIL_PIPE_DIAMETER = 100  # mm
_SOIL_PIPE_SAND_ROUGHNESS = 0.001  # mm
_SOIL_PIPE_MANNING_N = 0.01


def epanet_input(network: ExportedNetwork) -> str:
    """Return the text of an EPANET input file for the network."""
    # A check valve stays open to a backflow under 0.003 l/s, which is much for one cell. So
    # junctions at which the water is backed up get no soil at all.
    wet_junctions = np.flatnonzero((network.conductance > 0) & ~network.is_backed_up)
    sections = {
        "TITLE": _title(network),
        "JUNCTIONS": _junctions(network, wet_junctions),
        "RESERVOIRS": _reservoirs(network, wet_junctions),
        "PIPES": _drain_pipes(network) + _check_valves(network, wet_junctions),
        "VALVES": _seepage_valves(network, wet_junctions),
        "CURVES": _seepage_curves(network, wet_junctions),
        "OPTIONS": _options(network),
        "TIMES": ["DURATION 0"],
        "COORDINATES": network.coordinate_rows(wet_junctions, "SOIL", "GATE"),
        "END": [],
    }
    return inp_text(sections)


def _title(network: ExportedNetwork) -> list[str]:
    rows = list(network.title)
    if network.part_full > 0:
        rows.append(
            f"EPANET is for full pipes only; {network.part_full:.1%} of this network is part-full"
        )
    return rows


def _junctions(network: ExportedNetwork, wet_junctions: Ints) -> list[str]:
    """Return rows of name, elevation and demand."""
    invert = network.node_invert
    demand = without_negative_zero(-LITRES_PER_M3 * network.fixed_inflow)
    rows = [
        f"{network.node_names[j]} {invert[j]:.5f} {demand[j]:.8g}"
        for j in range(network.pipe_count)
    ]
    rows += [f"GATE{j + 1} {invert[j]:.5f} 0" for j in wet_junctions]
    return rows


def _reservoirs(network: ExportedNetwork, wet_junctions: Ints) -> list[str]:
    """Return rows of name and head, for the outlets and for the soil."""
    outlet_names = network.node_names[network.pipe_count :]
    outlet_heads = np.maximum(network.outlet_level, network.outlet_crown)
    rows = [f"{name} {head:.5f}" for name, head in zip(outlet_names, outlet_heads)]
    rows += [f"SOIL{j + 1} {network.water_table[j]:.5f}" for j in wet_junctions]
    return rows


def _drain_pipes(network: ExportedNetwork) -> list[str]:
    """Return rows of name, both nodes, length, diameter, roughness, minor loss and status."""
    names = network.node_names
    roughness, minor_loss = _roughness_and_minor_loss(network)
    return [
        f"P{j + 1} {names[j]} {names[network.downstream_node[j]]} {network.length[j]:.4f} "
        f"{MM_PER_M * network.diameter[j]:.2f} {roughness[j]:.6g} {minor_loss[j]:.6g} Open "
        f";{network.comments[j]}"
        for j in range(network.pipe_count)
    ]


def _roughness_and_minor_loss(network: ExportedNetwork) -> tuple[Floats, Floats]:
    """Return each pipe's roughness and minor-loss coefficient, as EPANET takes them.

    EPANET has no fixed friction factor λ. Such a pipe gets almost no friction, and a minor-loss
    coefficient of λ·L/D instead.
    """
    no_minor_loss = np.zeros(network.pipe_count)
    if network.law == Friction.COLEBROOK:
        return np.maximum(MM_PER_M * network.roughness, _MIN_SAND_ROUGHNESS), no_minor_loss
    if network.law == Friction.FIXED:
        minor_loss = network.roughness * network.length / network.diameter
        return np.full(network.pipe_count, _NEGLIGIBLE_MANNING_N), minor_loss
    return network.roughness, no_minor_loss


def _check_valves(network: ExportedNetwork, wet_junctions: Ints) -> list[str]:
    """Return the rows of the short pipes that let water out of the soil, but not into it."""
    is_colebrook = network.law == Friction.COLEBROOK
    roughness = _SOIL_PIPE_SAND_ROUGHNESS if is_colebrook else _SOIL_PIPE_MANNING_N
    pipe = f"{_SOIL_PIPE_LENGTH} {_SOIL_PIPE_DIAMETER} {roughness} 0 CV"
    return [f"CHECK{j + 1} SOIL{j + 1} GATE{j + 1} {pipe}" for j in wet_junctions]


def _seepage_valves(network: ExportedNetwork, wet_junctions: Ints) -> list[str]:
    """Return rows of name, both nodes, diameter, type, head-loss curve and minor loss."""
    return [
        f"SEEP{j + 1} GATE{j + 1} {network.node_names[j]} {_SOIL_PIPE_DIAMETER} GPV LINE{j + 1} 0"
        for j in wet_junctions
    ]


def _seepage_curves(network: ExportedNetwork, wet_junctions: Ints) -> list[str]:
    """Return rows of name, flow and head loss: the two ends of each valve's straight line."""
    rows = []
    for j in wet_junctions:
        flow = LITRES_PER_M3 * network.conductance[j] * _CURVE_HEAD
        rows.append(f"LINE{j + 1} 0 0")
        rows.append(f"LINE{j + 1} {flow:.8g} {_CURVE_HEAD:g}")
    return rows


def _options(network: ExportedNetwork) -> list[str]:
    """Return the options. The head loss is by Darcy–Weisbach or by Chezy–Manning."""
    formula = "D-W" if network.law == Friction.COLEBROOK else "C-M"
    return [
        "UNITS LPS",
        f"HEADLOSS {formula}",
        f"VISCOSITY {VISCOSITY / _EPANET_VISCOSITY:.4f}",
        "TRIALS 200",
        "ACCURACY 0.00001",
    ]
