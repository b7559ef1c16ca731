"""Takes the drains of one field out of the whole site, and ties them to its soil."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..network.model import NetworkModel, build_model
from ..numerics import shapes
from ..numerics.arrays import Floats, Ints, Points
from ..soil import equivalent_depth
from ..topology.nearby import REACH
from .drain_inflow import DrainPoints
from .grid import Grid
from .interpolation import line_weights
from .land import Drainage
from .pipework import PipePlaces, Pipework
from .ponds import SurfaceInlets
from .soil import Soil


@dataclass(frozen=True)
class FieldDrains:
    """The networks that drain one field.

    Attributes:
        drainage: All the drains of the run.
        model: The networks of this field.
        places: The points that stand for their perforated pipe.
    """

    drainage: Drainage
    model: NetworkModel
    places: PipePlaces

    @classmethod
    def of(cls, drainage: Drainage | None, networks: Ints, cell: float) -> FieldDrains | None:
        """Return the drains of some networks for cells of this size (m), or None if none."""
        if drainage is None or not len(networks):
            return None
        site = drainage.site
        own = np.flatnonzero(np.isin(site.segments.network, networks))
        own = own[np.argsort(site.segments.network[own], kind="stable")]
        model = build_model(site, drainage.intake, site.segments.select(own))
        return cls(drainage=drainage, model=model, places=PipePlaces.along(model, cell / 2))

    @cached_property
    def xy(self) -> Points:
        """The place of each point."""
        lines = self.drainage.site.drains.lines
        return shapes.as_points(lines.point_at(self.places.line, self.places.chainage))

    @cached_property
    def node_xy(self) -> Points:
        """The place of each node of the network solver."""
        nodes = self.model.cells
        return shapes.as_points(
            self.drainage.site.drains.lines.point_at(nodes.line, nodes.chainage)
        )

    def surface_inlets(self) -> SurfaceInlets | None:
        """Return the inlets that feed these networks, or None if the run has none."""
        inlets = self.drainage.site.terrain.inlets
        fed_node = np.flatnonzero(self.model.pipes.supply > 0)
        if inlets is None or not len(fed_node):
            return None
        distance, nearest = cKDTree(shapes.as_columns(self.node_xy[fed_node])).query(inlets.xy)
        is_own = distance <= REACH + self.model.cells.link.max()
        return SurfaceInlets(
            xy=shapes.as_points(inlets.xy[is_own]),
            flow=inlets.flow[is_own],
            node=fed_node[nearest[is_own]],
        )

    @cached_property
    def entry_radius(self) -> Floats:
        """The radius (m) through which water enters the pipe at each point."""
        site = self.drainage.site
        radius = site.settings.entry_radius or site.drains.diameter[self.places.line] / 2
        return np.broadcast_to(radius, len(self.places.line))

    @cached_property
    def invert(self) -> Floats:
        """The level of the invert at each point (m)."""
        return self.places.at_points(self.model.pipes.invert)

    @property
    def mean_depth(self) -> float:
        """The mean depth of the perforated pipe, from the ground to the invert (m)."""
        site = self.drainage.site
        places = self.places
        depth = site.drains.depth[places.line]
        if site.covering is not None:
            measured = site.covering.at(places.line, places.chainage) - self.invert
            depth = np.where(np.isnan(measured), depth, measured)
        return max(float(np.average(depth, weights=places.length)), 0.0)

    @property
    def median_spacing(self) -> float:
        """The usual distance between the drains (m)."""
        return float(np.median(self.drainage.intake.spacing[self.places.line]))

    def value_of_nearest(self, line_values: Floats, grid: Grid) -> Floats:
        """Return for each cell a value of the nearest perforated line. NaN is a value too."""
        values = line_values[self.places.line]
        if np.isnan(values).all() or (values == values[0]).all():
            return np.full(len(grid), values[0])
        points = cKDTree(shapes.as_columns(self.xy))
        return values[points.query(shapes.as_columns(grid.xy))[1]]

    def pipework_in(self, soil: Soil) -> Pipework:
        """Tie the drains to the cells of a soil."""
        site = self.drainage.site
        places = self.places
        half_length = places.length / 2
        vectors = site.drains.lines.heading(
            places.line, places.chainage - half_length, places.chainage + half_length
        )
        heading = shapes.as_points(vectors)
        spacing = self.drainage.intake.spacing[places.line]
        ties = line_weights(soil.grid, self.xy, heading, spacing=spacing)

        base = np.where(ties.is_on_grid, ties.at_points(soil.base), self.invert)
        height_over_barrier = np.maximum(self.invert - base, 0)
        equivalent = equivalent_depth(height_over_barrier, spacing, self.entry_radius)
        points = DrainPoints(
            ties=ties,
            xy=self.xy,
            heading=heading,
            length=places.length,
            spacing=spacing,
            conductivity=ties.at_points(soil.conductivity),
            base=base,
            radial_depth=height_over_barrier - equivalent,
            lowest_level=base,
        )
        return Pipework(points=points, places=places, model=self.model)
