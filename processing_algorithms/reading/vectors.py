"""Reads any vector layer other than the drains: fields, ditches, points, mains and obstacles.

All of them take the same first steps, in `read_vector`:

1. Each geometry is taken apart into points, lines and polygons (`figures.py`).
2. A layer without a CRS gets one that puts it near the site (`missing_crs.py`).
3. The coordinates are brought into the plane, which is in ground metres.
4. Repeated vertices are dropped, and a line or a polygon of no size becomes a point.

The reader of each input then takes the kinds of geometry that it can use, and leaves out the other
features with a reason. `VectorInput.report` puts those reasons in the log.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Floats, offsets
from ...hydraulics.numerics.lines import SAME_POINT
from ..parameters.inputs import Inputs
from ..parameters.kinds import Source
from ..runtime.messages import InputError, tr
from .features import Features
from .figures import Figure, all_vertices, read_figure, with_vertices
from .missing_crs import assumption_text, fill_in_missing_crs, fitting_crs
from .plane import MAX_LAYER_COORDINATE, MAX_PLANE_COORDINATE, Plane, can_be_degrees

NEAR_SITE = 1000.0  # m. What lies farther from the site can play no part in it.

_FIT_DISTANCE = 5000.0  # m. A CRS fits a layer if it brings some feature this near the site.
_SPECK_SIZE = 0.01  # m. A line or a polygon that is smaller than this is a point.
_MAX_NAMES = 10  # A message names this many features at most.


@dataclass
class VectorInput:
    """The features of a vector layer, with their geometry in the plane.

    Attributes:
        inputs: The run's parameters.
        name: The id of the layer's parameter.
        features: The features, with their attributes.
        plane: The plane of the run.
        figures: The geometry of each row (m). It is empty if the row has no place on the map.
        is_off_map: For each row, whether it has a coordinate that is not a place on the map.
        left_out: The reason why a row plays no part, by row.
    """

    inputs: Inputs
    name: str
    features: Features
    plane: Plane
    figures: list[Figure]
    is_off_map: Bools
    left_out: dict[int, str] = field(default_factory=dict)

    @property
    def is_used(self) -> Bools:
        """For each row, whether it has not been left out."""
        is_used = np.ones(len(self.figures), bool)
        is_used[list(self.left_out)] = False
        return is_used

    def leave_out(self, rows: Iterable[int], reason: str) -> None:
        """Record that these rows play no part. A row keeps the first reason that it is given."""
        for row in rows:
            self.left_out.setdefault(int(row), reason)

    def keep_only(self, rows: Iterable[int], reason: str) -> None:
        """Leave out all rows but these."""
        self.leave_out(sorted(set(range(len(self.figures))).difference(rows)), reason)

    def names(self, rows: list[int]) -> str:
        """Return the names of the first few of these rows, for a message."""
        names = [f'"{self.features.label(row)}"' for row in rows[:_MAX_NAMES]]
        if len(rows) > _MAX_NAMES:
            names.append("…")
        return ", ".join(names)

    def distances(self) -> Floats:
        """Return the distance from each row's box to the site's (m), or inf if it has no place."""
        return _distances_to_site(self.figures, self.plane)

    def report(self) -> None:
        """Log the features that are left out, with one message for each reason.

        It is a warning, unless all of those features lie too far from the site to matter.
        """
        rows_by_reason: dict[str, list[int]] = {}
        for row, reason in sorted(self.left_out.items()):
            rows_by_reason.setdefault(reason, []).append(row)
        for reason, rows in rows_by_reason.items():
            text = tr(
                "{layer}: {count} of {total} features are left out ({names}). {reason}",
                layer=self.name,
                count=len(rows),
                total=len(self.figures),
                names=self.names(rows),
                reason=reason,
            )
            distance = _distances_to_site([self.figures[row] for row in rows], self.plane)
            if (np.isfinite(distance) & (distance > NEAR_SITE)).all():
                self.inputs.log.inform(text)
            else:
                self.inputs.log.warn(text)


def read_vector(inputs: Inputs, parameter: Source, plane: Plane) -> VectorInput:
    """Read a layer into the plane of a site. Features without a place are left out.

    Raises:
        InputError: If the layer has no CRS, and no likely one puts it near the site.
    """
    features = Features(inputs, parameter)
    figures = _read_figures(features)
    _settle_crs(features, figures, inputs, parameter.name, plane)
    return _in_plane(features, figures, inputs, parameter.name, plane)


def read_site_vector(inputs: Inputs, parameter: Source, features: Features) -> VectorInput | None:
    """Read the features of the layer that defines the site, and choose the plane around them.

    The result is None if no feature has a place on the map.
    """
    fill_in_missing_crs(features, inputs, parameter.name)
    figures = _read_figures(features)
    xy = all_vertices(figures)
    xy = xy[(np.abs(xy) < MAX_LAYER_COORDINATE).all(axis=1)]
    if not len(xy):
        return None
    plane = Plane(features.crs, xy, inputs, parameter.name)
    return _in_plane(features, figures, inputs, parameter.name, plane)


def report_reach(inputs: Inputs, layer: Source, distance: Floats) -> None:
    """Warn if all of a layer lies far from the site. If only a part does, just say so.

    Args:
        inputs: The run's parameters.
        layer: The layer's parameter.
        distance: The distance from the site to each of the layer's points, lines or features (m).
    """
    is_far = distance > NEAR_SITE
    if not is_far.any():
        return
    if is_far.all():
        text = tr(
            "{layer}: The layer lies nowhere near the fields, and plays no part. Its nearest "
            "feature is {distance:.1f} km away. Check its CRS.",
            layer=layer.name,
            distance=float(distance.min()) / 1000,
        )
        inputs.log.warn(text)
        return
    text = tr(
        "{layer}: {count} of {total} features are over 1 km from the fields, and play no part.",
        layer=layer.name,
        count=int(is_far.sum()),
        total=len(distance),
    )
    inputs.log.inform(text)


def no_features_text(layer: Source) -> str:
    """Return the message for an optional layer that is empty."""
    return tr(
        "{layer}: The layer has no features, so it plays no part. Check its filter and the "
        "selection.",
        layer=layer.name,
    )


def _read_figures(features: Features) -> list[Figure]:
    """Return the geometry of each feature, in the layer's own coordinates."""
    return [read_figure(feature.geometry()) for feature in features.features]


def _settle_crs(
    features: Features, figures: list[Figure], inputs: Inputs, name: str, plane: Plane
) -> None:
    """Give the features a CRS that fits the site, if they have none.

    A GeoJSON that names no CRS is opened as if it were in degrees. So a CRS in degrees counts as
    none if the coordinates cannot be degrees.
    """
    xy = all_vertices(figures)
    if not len(xy) or not plane.crs.isValid():
        return
    crs = features.crs
    if crs.isValid() and (not crs.isGeographic() or can_be_degrees(xy)):
        return

    def fits(candidate: Any) -> bool:
        if candidate.isGeographic() and not can_be_degrees(xy):
            return False
        moved = with_vertices(figures, plane.enter(xy, candidate))
        return bool((_distances_to_site(moved, plane) < _FIT_DISTANCE).any())

    chosen = fitting_crs(inputs, fits)
    if chosen is None:
        text = tr(
            "The layer has no CRS that fits its coordinates. It lies nowhere near the site in "
            "that of any other layer, nor as longitude and latitude. Assign the right CRS to it."
        )
        raise InputError(name, text)
    features.crs = chosen.crs
    inputs.log.warn(f"{name}: {assumption_text(chosen)}")


def _in_plane(
    features: Features, figures: list[Figure], inputs: Inputs, name: str, plane: Plane
) -> VectorInput:
    """Bring the figures into the plane and tidy them, and leave out those that have no place."""
    has_no_geometry = [figure.is_empty for figure in figures]
    figures = with_vertices(figures, plane.enter(all_vertices(figures), features.crs))
    is_off_map = np.array([not _is_on_map(figure) for figure in figures], bool)
    figures = [Figure() if is_off else _tidied(one) for one, is_off in zip(figures, is_off_map)]
    layer = VectorInput(inputs, name, features, plane, figures, is_off_map)
    layer.leave_out(np.flatnonzero(has_no_geometry), tr("It has no geometry."))
    text = tr("It has a coordinate that is not a place on the map.")
    layer.leave_out(np.flatnonzero(is_off_map), text)
    return layer


def _is_on_map(figure: Figure) -> bool:
    """Return whether every vertex of a figure in the plane is a possible place."""
    return all(np.abs(part).max() < MAX_PLANE_COORDINATE for part in figure.parts)


def _tidied(figure: Figure) -> Figure:
    """Return a figure without repeated vertices, in which each speck has become a point."""
    tidy = Figure(points=list(figure.points))
    for line in figure.lines:
        if _is_speck(line):
            tidy.points.append(line[:1])
        else:
            tidy.lines.append(_without_repeats(line))
    for rings in figure.polygons:
        if _is_speck(rings[0]):
            tidy.points.append(rings[0][:1])
        else:
            closed = [np.vstack([ring, ring[:1]]) for ring in rings if not _is_speck(ring)]
            tidy.polygons.append([_without_repeats(ring) for ring in closed])
    return tidy


def _is_speck(xy: Floats) -> bool:
    """Return whether all of these vertices lie at practically one place."""
    return bool(np.abs(xy - xy[0]).max() < _SPECK_SIZE)


def _without_repeats(xy: Floats) -> Floats:
    """Return the vertices without those that repeat the one before."""
    step = np.hypot(*(xy[1:] - xy[:-1]).T)
    return xy[np.append(True, step > SAME_POINT)]


def _distances_to_site(figures: list[Figure], plane: Plane) -> Floats:
    """Return the distance from each figure's box to the site's (m), or inf if it has no place."""
    counts = np.array([sum(map(len, figure.parts)) for figure in figures], int)
    distance = np.full(len(figures), np.inf)
    if counts.any():
        xy = all_vertices(figures)
        start = offsets(counts)[:-1][counts > 0]
        site_low, site_high = plane.site_box
        before = site_low - np.fmax.reduceat(xy, start)
        beyond = np.fmin.reduceat(xy, start) - site_high
        gap = np.maximum(np.maximum(before, beyond), 0)
        distance[counts > 0] = np.hypot(gap[:, 0], gap[:, 1])
    return np.where(np.isnan(distance), np.inf, distance)
