"""The maps of the water-table report. They share the colours of the raster WATER_DEPTH."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, ListedColormap

from ...hydraulics.groundwater.water_table import WaterTable
from ...hydraulics.groundwater.wet_areas import WetArea
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats, Points
from ...hydraulics.numerics.lines import Lines
from ..parameters.display import Units
from ..results.water import WaterOutcome
from ..runtime.messages import tr
from ..styles.rasters import DEPTH_CLASS_BOUNDS, WET_TO_DRY_COLOURS
from .plots import MAX_VECTOR_LINES, RED, new_figure
from .water_figures import CrossSection

HOLLOW_LETTERS = tuple("ABCDEFGHJK")  # These name the largest hollows.

_COLOUR_BAR_END = 2.2  # times the target depth
_HOLLOW_COLOUR = "#cc79a7"
_DITCH_COLOUR = "#00bcd4"
_LABEL_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}


class _Map:
    """One map of all the land, measured from its south-west corner in the reader's unit."""

    def __init__(
        self, axis: Any, units: Units, water: WaterOutcome, tables: list[WaterTable]
    ) -> None:
        """Draw the depth of these water tables, and the ditches."""
        conditions = water.request.conditions
        west, south, east, north = conditions.land.bounds
        self._axis = axis
        self._units = units
        self._corner = complex(west, south)

        class_bounds = np.array([0, *DEPTH_CLASS_BOUNDS, _COLOUR_BAR_END])
        depth_bounds = class_bounds * conditions.target_depth / units.length
        classes = BoundaryNorm(depth_bounds, len(WET_TO_DRY_COLOURS), clip=True)
        for table in tables:
            grid = table.field.grid
            row_count, column_count = grid.number.shape
            lower_left = grid.first_centre - grid.cell * (0.5 + 0.5j)
            upper_right = lower_left + grid.cell * complex(column_count, row_count)
            (left, bottom), (right, top) = self._on_map(np.array([lower_left, upper_right]))
            # All fields share one colour scale, so the last image can stand for them all.
            self._image = axis.imshow(
                grid.picture(table.depth) / units.length,
                origin="lower",
                extent=(left, right, bottom, top),
                interpolation="nearest",
                cmap=ListedColormap(WET_TO_DRY_COLOURS),
                norm=classes,
            )
        if conditions.ditches is not None:
            self.add_lines(conditions.ditches.lines, _DITCH_COLOUR, width=1.2)
        width, height = self._on_map(np.array([complex(east, north)]))[0]
        axis.set(xlim=(0, width), ylim=(0, height), xlabel=units.along(tr("East")))
        axis.grid(False)

    def add_lines(self, lines: Lines, colour: str, width: float) -> None:
        """Draw lines such as the drains, with a width in points."""
        self.add_paths(np.split(shapes.as_points(lines.xy), lines.start[1:-1]), colour, width)

    def add_paths(self, paths: list[Points], colour: str, width: float) -> None:
        """Draw lines that are given by their vertices, with a width in points."""
        on_map = [self._on_map(path) for path in paths]
        as_pixels = len(paths) > MAX_VECTOR_LINES
        lines = LineCollection(on_map, colors=colour, linewidths=width, rasterized=as_pixels)
        self._axis.add_collection(lines)

    def add_label(self, place: complex, text: str, colour: str = "black") -> None:
        """Write a short text at a place."""
        x, y = self._on_map(np.array([place]))[0]
        self._axis.text(
            x, y, text, color=colour, ha="center", va="center", size="small", bbox=_LABEL_BOX
        )

    def add_colour_bar(self, axes: list[Any]) -> None:
        """Put the scale of depths to the right of these Axes, and name the first one's y axis."""
        axes[0].set_ylabel(self._units.along(tr("North")))
        label = self._units.along(tr("Depth of the water table"))
        self._axis.figure.colorbar(
            self._image, ax=axes, label=label, shrink=0.8, format="%.2f", extend="max"
        )

    def _on_map(self, points: Points) -> Floats:
        """Return points of the plane as rows of x and y on the map."""
        return shapes.as_columns((points - self._corner) / self._units.length)


def depth_map(
    units: Units, water: WaterOutcome, wet_areas: list[WetArea], section: CrossSection | None
) -> Any:
    """Return a map of the depth of the water table, with the drains and the hollows over it.

    Args:
        units: The reader's units.
        water: The water tables of the fields.
        wet_areas: The wet areas to mark, which are numbered from 1 in this order.
        section: A section to mark with a red line, or None.
    """
    figure, axes = new_figure(1, height=_figure_height(water, map_width=7))
    plan = _Map(axes[0], units, water, water.tables)
    if water.request.layout is not None:
        plan.add_lines(water.request.layout.drains.lines, "black", width=0.4)

    rims = [
        shapes.vertices_of(polygon.exterior)
        for hollow in water.hollows
        for polygon in shapes.parts(hollow.shape, "Polygon")
    ]
    plan.add_paths(rims, _HOLLOW_COLOUR, width=1.0)
    for letter, hollow in zip(HOLLOW_LETTERS, water.hollows):
        plan.add_label(hollow.floor_xy, letter, "#882255")
    for number, wet in enumerate(wet_areas, start=1):
        plan.add_label(wet.middle, str(number))
    if section is not None:
        to_end = section.direction * section.half_length
        plan.add_paths([section.centre + np.array([-to_end, to_end])], RED, width=1.5)
    plan.add_colour_bar(axes)
    return figure


def before_and_after(units: Units, water: WaterOutcome, before: list[WaterTable]) -> Any:
    """Return two maps side by side: the water tables `before` the drains, and those with them."""
    figure, axes = new_figure(1, 2, height=_figure_height(water, map_width=3), sharey=True)
    figure.subplots_adjust(top=1 - 0.35 / figure.get_figheight())  # This leaves room for titles.
    _Map(axes[0], units, water, before)
    after = _Map(axes[1], units, water, water.tables)
    axes[0].set_title(tr("Without drains"), size="medium")
    axes[1].set_title(tr("With the drains"), size="medium")
    after.add_colour_bar(axes)
    return figure


def _figure_height(water: WaterOutcome, map_width: float) -> float:
    """Return the height of a figure that is about the shape of the land. Both are inches."""
    west, south, east, north = water.request.conditions.land.bounds
    return float(np.clip(map_width * (north - south) / (east - west) + 1, 3, 8))
