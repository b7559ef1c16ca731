"""The land in fields that share no water, each as an aquifer with its pipes and held lines."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from shapely.geometry import LineString
from shapely.prepared import prep

from ..network.inflow import Inflow, find_inflow
from ..network.model import NetworkModel, build_model
from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints
from ..numerics.sampling import stations, with_holes_bridged
from ..numerics.shapes import Shape
from ..soil import equivalent_depth
from ..topology.nearby import REACH
from ..topology.site import Site
from .conditions import Conditions, Map
from .grid import Grid
from .newton import Aquifer
from .pipework import Pipework, Places
from .sinks import DrainPoints, HeldLines
from .soil import Soil, barrier_under

_BRIDGED = 30.0  # m: holes in a raster are filled this far from their edge
_DITCH_WIDTH = 2.5  # m from a ditch's line, in which land is not expected to be dry


@dataclass(frozen=True)
class FieldModel:
    """`is_land` are the cells outside the ditches."""

    land: Shape
    networks: Ints
    aquifer: Aquifer
    is_land: Bools
    edge_known: float  # the share of its edge that has a level, if it should have one

    @property
    def grid(self) -> Grid:
        return self.aquifer.soil.grid


def spacings(site: Site) -> Inflow:
    """An intake that knows each drain's spacing, and lets no water in."""
    return find_inflow(replace(site, settings=replace(site.settings, rate=1.0)))


def _polylines(site: Site, line: Ints) -> list[Shape]:
    lines = site.drains.lines
    return [LineString(lines.xy[lines.start[own] : lines.start[own + 1]]) for own in line.tolist()]


def land_around(site: Site, intake: Inflow) -> Shape:
    """Half a spacing around the perforated drains, without the cracks between their strips."""
    line = np.flatnonzero(intake.takes)
    crack = float(np.median(intake.spacing[line])) / 4
    strips = [
        shape.buffer(width / 2 + crack, cap_style=3, **shapes.MITRE)
        for shape, width in zip(_polylines(site, line), intake.spacing[line])
    ]
    return shapes.union(strips).buffer(-crack, **shapes.MITRE)


def separate(land: Shape, site: Site, intake: Inflow) -> list[tuple[Shape, Ints]]:
    """Each field with its networks. Parts of the land that one network drains are one field."""
    parts, tree = shapes.parts(land, "Polygon"), site.tree
    reach = np.flatnonzero(intake.takes[tree.line])
    cut = site.drains.lines.cut(tree.line[reach], tree.upper[reach], tree.lower[reach])
    low, high = (extreme.reduceat(cut.xy, cut.start[:-1]) for extreme in (np.minimum, np.maximum))
    pairs = []
    for number, part in enumerate(parts):
        box, inside, found = np.reshape(part.bounds, (2, 2)), prep(part.buffer(0.01)), set()
        for own in np.flatnonzero(((low <= box[1] + 0.01) & (high >= box[0] - 0.01)).all(axis=1)):
            network = int(tree.network[reach[own]])
            if network not in found and inside.intersects(
                LineString(cut.xy[cut.start[own] : cut.start[own + 1]])
            ):
                found.add(network)
        pairs += [(number, len(parts) + network) for network in found]
    size, (one, other) = len(parts) + len(site.outlet_level), np.array(pairs, int).reshape(-1, 2).T
    group = connected_components(
        csr_matrix((np.ones(len(one)), (one, other)), (size, size)), False
    )[1]
    return [
        (
            shapes.union([parts[n] for n in np.flatnonzero(group[: len(parts)] == own)]),
            np.flatnonzero(group[len(parts) :] == own),
        )
        for own in np.unique(group[: len(parts)])
    ]


def _ground_of(grid: Grid, ground: Map) -> Floats:
    """The mean of four places in each cell, which evens out a fine DEM's noise."""
    offsets = grid.cell / 4 * np.array([0, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
    levels = ground(shapes.as_columns(grid.xy[:, None] + offsets)).reshape(len(grid), -1)
    mean = levels[:, 1:].mean(axis=1)
    return _bridged(grid, np.where(np.isnan(mean), levels[:, 0], mean))


def _bridged(grid: Grid, values: Floats) -> Floats:
    return with_holes_bridged(grid.picture(values), _BRIDGED / grid.cell)[grid.number >= 0]


def _conductivity_of(grid: Grid, conditions: Conditions, xy: Floats, own: Floats) -> Floats:
    """That of the nearest drain, if it has its own."""
    values = np.full(len(grid), own[0] if len(own) else np.nan)
    if len(own) and not ((own == own[0]).all() or np.isnan(own).all()):
        values = own[cKDTree(shapes.as_columns(xy)).query(shapes.as_columns(grid.xy))[1]]
    if (unknown := np.isnan(values)).any():
        mapped = _bridged(grid, conditions.conductivity(shapes.as_columns(grid.xy)))
        values[unknown] = np.maximum(mapped[unknown], 1e-12)
    return values


def _points_on(lines: list[Shape], step: float) -> tuple[Floats, Floats, Floats, Ints]:
    """The middle, heading, length and line of short pieces."""
    ends = [stations(shapes.vertices_of(line), step)[0] for line in lines]
    vector = np.concatenate([np.zeros(0, complex), *map(np.diff, ends)])
    middle = np.concatenate([np.zeros(0, complex), *(xy[:-1] for xy in ends)]) + vector / 2
    line = np.repeat(np.arange(len(ends)), [len(xy) - 1 for xy in ends]).astype(int)
    return middle, np.exp(1j * np.angle(vector)), np.abs(vector), line


def _held_lines(
    soil: Soil, land: Shape, site: Site, conditions: Conditions
) -> tuple[HeldLines, Floats, float]:
    """Also the level of the ditch that each cell lies in, or NaN; and `FieldModel.edge_known`."""
    grid, ditches = soil.grid, site.terrain.ditches
    lines: list[Shape] = []
    levels: list[float] = []
    if ditches is not None:
        near = land.buffer(REACH)
        for xy, level in zip(np.split(ditches.lines.xy, ditches.lines.start[1:-1]), ditches.level):
            own = shapes.parts(LineString(xy).intersection(near), "LineString")
            lines, levels = lines + own, levels + [level] * len(own)
    rings = [
        ring for part in shapes.parts(land, "Polygon") for ring in (part.exterior, *part.interiors)
    ]
    xy, heading, length, line = _points_on(lines + rings * bool(conditions.edge), grid.cell / 2)
    is_ditch, level = line < len(lines), np.append(levels, np.full(len(rings), np.nan))[line]
    if conditions.edge:
        level[~is_ditch] = conditions.edge(shapes.as_columns(xy[~is_ditch]))
    give, edge_known = (
        np.isfinite(level),
        np.isfinite(level[~is_ditch]).mean() if conditions.edge else 1.0,
    )
    if (is_dry := is_ditch & ~give).any():  # a ditch without a level takes water down to its bed
        across = xy[is_dry, None] + 1j * heading[is_dry, None] * np.linspace(-2, 2, 5)
        level[is_dry] = np.fmin.reduce(
            conditions.ground(shapes.as_columns(across)).reshape(-1, 5), axis=1
        )

    taps = grid.taps(xy, heading, REACH)
    ties = taps.weights.tocoo()
    at, cell = ties.row, ties.col
    psi = np.nan_to_num(np.maximum(level[at] - soil.base[cell], 0)) ** 2 / 2
    conductance = (
        ties.data * soil.conductivity[cell] * (length / taps.kink * np.isfinite(level))[at]
    )
    in_ditch = np.full(len(grid), np.nan)
    if is_ditch.any():
        distance, point = cKDTree(shapes.as_columns(xy[is_ditch])).query(
            shapes.as_columns(grid.xy), distance_upper_bound=_DITCH_WIDTH + grid.cell / 2
        )
        in_ditch = np.append(np.nan_to_num(level[is_ditch], nan=-1e4), np.nan)[point]
    return HeldLines(cell, conductance, psi, give[at], is_ditch[at]), in_ditch, float(edge_known)


def _model_of(site: Site, intake: Inflow, networks: Ints) -> NetworkModel | None:
    own = np.flatnonzero(np.isin(site.segments.network, networks))
    own = own[np.argsort(site.segments.network[own], kind="stable")]
    return build_model(site, intake, site.segments.select(own)) if len(own) else None


def _drain_points(soil: Soil, site: Site, intake: Inflow, places: Places) -> DrainPoints:
    lines, line = site.drains.lines, places.line
    xy = shapes.as_points(lines.point_at(line, places.chainage))
    ahead = places.chainage + places.length / 2
    heading = shapes.as_points(lines.heading(line, places.chainage - places.length / 2, ahead))
    taps = soil.grid.taps(xy, np.exp(1j * np.angle(heading)), spacing=intake.spacing[line])
    invert = site.invert.at(line, places.chainage)
    base = np.where(taps.is_on_grid, taps.weights @ soil.base, invert)
    barrier, radius = (
        np.maximum(invert - base, 0),
        site.settings.entry_radius or site.drains.diameter[line] / 2,
    )
    radial = barrier - equivalent_depth(barrier, intake.spacing[line], radius)
    conductivity = taps.weights @ soil.conductivity
    return DrainPoints(
        taps, xy, heading, places.length, intake.spacing[line], conductivity, base, radial
    )


def build_field(
    land: Shape, networks: Ints, site: Site, intake: Inflow, conditions: Conditions
) -> FieldModel | None:
    """None if the rasters cover none of it."""
    grid = Grid.over(land, complex(*conditions.land.bounds[:2]), conditions.cell)
    if not len(grid):
        return None
    model, none = _model_of(site, intake, networks), np.zeros(0)
    places = (
        Places.along(model, grid.cell / 2)
        if model
        else Places(none.astype(int), none, none, csr_matrix((0, 0)))
    )
    xy = site.drains.lines.point_at(places.line, places.chainage)
    ground = _ground_of(grid, conditions.ground)
    conductivity = _conductivity_of(
        grid, conditions, shapes.as_points(xy), site.drains.conductivity[places.line]
    )
    known = grid.only(np.isfinite(ground + conductivity))
    if not len(known):
        return None
    kept = grid.number[known.number >= 0]
    ground, conductivity = ground[kept], conductivity[kept]

    depth, spacing = _usual_drain(site, intake, places)
    base = barrier_under(known, ground, depth + site.settings.barrier_depth, spacing)
    soil = Soil(known, ground, base, ground - base, conductivity)
    held, in_ditch, edge_known = _held_lines(soil, land, site, conditions)
    soil = replace(soil, ceiling=np.fmax(ground, in_ditch) - base)
    pipework = Pipework(_drain_points(soil, site, intake, places), places, model)
    return FieldModel(land, networks, Aquifer(soil, pipework, held), np.isnan(in_ditch), edge_known)


def _usual_drain(site: Site, intake: Inflow, places: Places) -> tuple[float, float]:
    """The mean depth and the median spacing of a field's drains, or else of all."""
    line, chainage, length = places.line, places.chainage, places.length
    if not len(line):
        line = np.flatnonzero(intake.takes)
        length = site.drains.lines.length[line]
        chainage = length / 2
    ground = site.covering.at(line, chainage) if site.covering else np.nan * chainage
    depth = ground - site.invert.at(line, chainage)
    depth = np.where(np.isnan(depth), site.drains.depth[line], depth)
    return max(float(np.average(depth, weights=length)), 0.0), float(
        np.median(intake.spacing[line])
    )
