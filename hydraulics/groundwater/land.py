"""The land in which a water table is found, and how it falls into separate fields.

Two pieces of land share water if they touch, or if one network drains them both. Any others are
solved one after the other, so that time and memory stay in proportion to the area.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from shapely.geometry import LineString
from shapely.prepared import prep

from ..network.inflow import Inflow, find_inflow
from ..numerics import shapes
from ..numerics.arrays import Ints
from ..numerics.shapes import Shape
from ..topology.site import Site

_SQUARE_ENDS = 3  # shapely's name for this style of a buffer's ends
_TOUCHING = 0.01  # m. A drain that comes this near to some land drains it.


@dataclass(frozen=True)
class Drainage:
    """All the drains of a run.

    Attributes:
        site: The drains, joined into networks and given their levels.
        intake: Which lines take water from the soil, and the spacing of each.
    """

    site: Site
    intake: Inflow

    @classmethod
    def of(cls, site: Site) -> Drainage:
        """Measure the spacings of a site's drains."""
        # With a drainage rate, `find_inflow` needs no water table. Its size makes no difference.
        with_rate = replace(site, settings=replace(site.settings, rate=1.0))
        return cls(site=site, intake=find_inflow(with_rate))

    @property
    def perforated_length(self) -> float:
        """The length of all the pipe that takes water from the soil (m)."""
        return float(self.site.drains.lines.length[self.intake.takes].sum())


class FieldLand(NamedTuple):
    """The polygons of one field, and the numbers of the networks that drain them."""

    land: Shape
    networks: Ints


def land_around(drainage: Drainage) -> Shape:
    """Return the land within half a spacing of the perforated drains."""
    lines = drainage.site.drains.lines
    perforated = np.flatnonzero(drainage.intake.takes)
    spacing = drainage.intake.spacing[perforated]
    # The strips are drawn too wide and then trimmed, which closes the cracks between them.
    overlap = float(np.median(spacing)) / 4
    strips = []
    for line, width in zip(perforated.tolist(), spacing):
        drain = LineString(lines.xy[lines.start[line] : lines.start[line + 1]])
        strips.append(drain.buffer(width / 2 + overlap, cap_style=_SQUARE_ENDS, **shapes.MITRE))
    return shapes.union(strips).buffer(-overlap, **shapes.MITRE)


def separate(land: Shape, drainage: Drainage | None) -> list[FieldLand]:
    """Divide the land into fields that share no water."""
    polygons = shapes.parts(land, "Polygon")
    if drainage is None:
        return [FieldLand(polygon, np.zeros(0, np.int64)) for polygon in polygons]

    # In this graph the polygons come first, and the networks follow them.
    polygon, network = _networks_in(polygons, drainage)
    size = len(polygons) + len(drainage.site.outlet_level)
    graph = coo_matrix((np.ones(len(polygon)), (polygon, len(polygons) + network)), (size, size))
    field = connected_components(graph, directed=False)[1]
    field_of_polygon, field_of_network = np.split(field, [len(polygons)])

    fields = []
    for number in np.unique(field_of_polygon):
        own_polygons = [polygons[index] for index in np.flatnonzero(field_of_polygon == number)]
        own_networks = np.flatnonzero(field_of_network == number)
        fields.append(FieldLand(shapes.union(own_polygons), own_networks))
    return fields


def _networks_in(polygons: list[Shape], drainage: Drainage) -> tuple[Ints, Ints]:
    """Return each pair of a polygon and a network that has perforated pipe in it, as two arrays."""
    tree = drainage.site.tree
    reaches = np.flatnonzero(drainage.intake.takes[tree.line])
    pipes = drainage.site.drains.lines.cut(
        tree.line[reaches], tree.upper[reaches], tree.lower[reaches]
    )
    pipe_south_west = np.minimum.reduceat(pipes.xy, pipes.start[:-1])
    pipe_north_east = np.maximum.reduceat(pipes.xy, pipes.start[:-1])

    pairs: set[tuple[int, int]] = set()
    for number, polygon in enumerate(polygons):
        widened = polygon.buffer(_TOUCHING)
        south_west, north_east = np.reshape(widened.bounds, (2, 2))
        boxes_overlap = (pipe_south_west <= north_east) & (pipe_north_east >= south_west)
        inside = prep(widened)
        for pipe in np.flatnonzero(boxes_overlap.all(axis=1)):
            pair = (number, int(tree.network[reaches[pipe]]))
            vertices = pipes.xy[pipes.start[pipe] : pipes.start[pipe + 1]]
            if pair not in pairs and inside.intersects(LineString(vertices)):
                pairs.add(pair)
    columns = np.array(sorted(pairs), np.int64).reshape(-1, 2)
    return columns[:, 0], columns[:, 1]
