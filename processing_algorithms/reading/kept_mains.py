"""Reads the existing mains that a new field layout has to keep.

The mains are joined and given a direction of flow in the same way as any drains. They are then
cut into runs, where a run is the part of a line that water follows without a break. The planner
takes each run from its lower end upwards, and needs a run to come after the one it flows into.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...hydraulics.design.grading import Limits
from ...hydraulics.drains import Drains, Settings
from ...hydraulics.field_layout.inputs import KeptMain
from ...hydraulics.field_layout.land import FAR
from ...hydraulics.numerics import shapes
from ...hydraulics.topology import forest
from ...hydraulics.topology.repair import with_gaps_closed
from ...hydraulics.topology.site import Site, build_site
from ..parameters.field_layout import MAINS
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr
from .plane import Plane
from .polylines import clean_lines
from .surroundings import Surroundings
from .terrain import TerrainReader
from .vectors import read_vector

_NO_PARENT = -1  # This marks a run that ends at an outlet.
_MAX_WARNINGS = 10


def read_kept_mains(
    inputs: Inputs,
    plane: Plane,
    rasters: TerrainReader,
    surroundings: Surroundings,
    settings: Settings,
    limits: Limits,
) -> list[KeptMain]:
    """Read the layer MAINS.

    Args:
        inputs: The run's parameters.
        plane: The plane of the fields, into which the mains are brought.
        rasters: The reader of the DEM.
        surroundings: The outlet points and the ditches.
        settings: The settings by which the lines are joined and their outlets are found.
        limits: The limits of grading, which give the minimum invert at each outlet.

    Returns:
        The runs of the mains, each after the one that it flows into.

    Raises:
        InputError: If the layer has no lines, or one of them lies off the DEM.
    """
    layer = read_vector(inputs, MAINS, plane)
    polylines = [(row, line) for row, figure in enumerate(layer.figures) for line in figure.lines]
    if not polylines:
        raise InputError(MAINS.name, tr("The layer has no lines. Choose a line layer."))
    layer.keep_only([row for row, _ in polylines], tr("Its geometry is not a line."))
    lines, _ = clean_lines(layer, polylines)
    layer.report()
    drains = Drains.of(np.split(lines.xy, lines.start[1:-1]))
    terrain = replace(rasters(drains), ditches=surroundings.ditches)
    site = build_site(drains, terrain, settings, water_needed=False)
    if site.skipped[site.tree.line].any():
        raise InputError(MAINS.name, tr("A main lies off the DEM. Use a DEM that covers it."))

    outlets = site.tree.outlets
    for place in plane.places(outlets.xy[outlets.guessed])[:_MAX_WARNINGS]:
        text = tr(
            "A main to keep reaches neither OUTLETS nor DITCHES. Its outlet is taken to be at "
            "{place}.",
            place=place,
        )
        inputs.log.warn(text)
    return _runs_from_outlets_upwards(site, limits)


def _runs_from_outlets_upwards(site: Site, limits: Limits) -> list[KeptMain]:
    """Cut the mains into runs, and order them by the number of runs down to the outlet."""
    tree = site.tree
    drawn = site.drains.lines
    joined = with_gaps_closed(site)
    if joined is None:
        joined = drawn

    # A reach is the pipe between two junctions, and a chainage is a distance along a line.
    # Closing a gap changes the length of a line, so its chainages are scaled to match.
    last_reach, upper_chainage, lower_chainage = tree.stretches(tree.run)
    line = tree.line[last_reach]
    length_ratio = joined.length[line] / drawn.length[line]
    runs = joined.cut(line, lower_chainage * length_ratio, upper_chainage * length_ratio)
    vertices = np.split(shapes.as_points(runs.xy), runs.start[1:-1])

    receiving_reach = tree.parent[last_reach]
    parent_run = np.where(receiving_reach < 0, _NO_PARENT, tree.run[receiving_reach])
    runs_to_outlet = forest.downstream(parent_run, np.ones(len(parent_run)))
    order = np.argsort(runs_to_outlet, kind="stable")
    position = np.argsort(order)
    parent_position = np.where(parent_run == _NO_PARENT, _NO_PARENT, position[parent_run])

    # Where nothing limits an outlet, the planner takes a very low level in place of −inf.
    minimum_invert = np.maximum(limits.lowest_outlets(site), -FAR)[tree.network[last_reach]]
    return [
        KeptMain(
            vertices=vertices[run], parent=int(parent_position[run]), lowest=minimum_invert[run]
        )
        for run in order
    ]
