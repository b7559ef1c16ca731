"""A design's runs and stakes, in the CRS and at the heights of the site."""

from __future__ import annotations

import struct
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsWkbTypes

from ...hydraulics.design.runs import StakedRun, Stakes, find_runs
from ...hydraulics.numerics.arrays import Floats, firsts
from ...hydraulics.topology.site import Site
from ..reading.design import NAME_FIELD
from ..reading.layout import Layout
from ..runtime.compat.versions import is_empty
from ..runtime.messages import InputError, tr
from . import fields as f
from .shapes import Shapes

GLOBE = "EPSG:4326"


@dataclass(frozen=True)
class Piece:
    """The vertices of a run that have one size and one kind of wall."""

    run: StakedRun
    size: str
    is_perforated: bool
    vertices: slice


class StakedDesign:
    """`shift` is added to every level. `ground` has an array for each run's stakes."""

    def __init__(self, layout: Layout, site: Site, crs: Any, shift: float, step: float) -> None:
        self.layout, self.site, self.crs, self.shift = layout, site, crs, shift
        features, row = layout.features, site.drains.feature.tolist()
        has_names = features.fields.lookupField(NAME_FIELD) >= 0
        cells = features.column("INPUT", NAME_FIELD) if has_names else [None] * len(features)
        self.runs = find_runs(
            site, ["" if is_empty(cells[r]) else " ".join(str(cells[r]).split()) for r in row]
        )
        self.sizes = [
            str(name) if (name := layout.design.size[r]) is not None else f"{1000 * diameter:g}"
            for r, diameter in zip(row, site.drains.diameter)
        ]
        self._kind = 2 * np.unique(self.sizes, return_inverse=True)[1] + site.drains.perforated
        self.stakes: list[Stakes] = [run.stakes(step, self._kind) for run in self.runs]
        ground = layout.rasters.dem.sample(np.concatenate([at.xy for at in self.stakes]))
        self.ground = np.split(ground, np.cumsum([len(at.xy) for at in self.stakes])[:-1])

    def placed(self, xy: Floats, level: Floats, crs: Any = None) -> Floats:
        """As x, y, z: in the target CRS and the height unit, or in another CRS and metres."""
        unit = 1.0 if crs else self.layout.units.height
        there = self.layout.plane.leave(xy, crs or self.crs)
        if np.isnan(there).any():
            raise InputError(
                "TARGET_CRS", tr("the drains have no place in this CRS. Choose another.")
            )
        return np.column_stack([there, (level + self.shift) / unit])

    def pieces(self) -> list[Piece]:
        found = []
        for run in self.runs:
            begin = np.flatnonzero(firsts(self._kind[run.line[:-1]])).tolist()
            for first, last in zip(begin, [*begin[1:], len(run.line) - 1]):
                line = run.line[first]
                wall = bool(self.site.drains.perforated[line])
                found.append(Piece(run, self.sizes[line], wall, slice(first, last + 1)))
        return found

    def sizes_of(self, run: StakedRun) -> str:
        return ", ".join(dict.fromkeys(self.sizes[line] for line in run.line))

    def source_of(self, run: StakedRun) -> str:
        rows = dict.fromkeys(self.site.drains.feature[run.line].tolist())
        return ", ".join(dict.fromkeys(self.layout.features.label(row) for row in rows))

    def table(self) -> tuple[f.Table, Shapes]:
        runs = self.runs
        table = {
            f.NAME: [run.name for run in runs],
            f.ROLE: [run.role for run in runs],
            f.SIZE: [self.sizes_of(run) for run in runs],
            f.LENGTH: [run.station[-1] for run in runs],
            f.INVERT_DOWN: [run.invert[0] + self.shift for run in runs],
            f.INVERT_UP: [run.invert[-1] + self.shift for run in runs],
            f.INTO: [runs[run.into].name if run.into >= 0 else None for run in runs],
            f.SOURCE: [self.source_of(run) for run in runs],
        }
        geometries = [QgsGeometry() for _ in runs]
        for geometry, run in zip(geometries, runs):
            geometry.fromWkb(line_wkb(self.placed(run.xy, run.invert)))
        return table, Shapes(QgsWkbTypes.Type.LineStringZ, geometries)


def line_wkb(xyz: Floats) -> bytes:
    return struct.pack("<BII", 1, 1002, len(xyz)) + xyz.astype("<f8").tobytes()


def grid_for(layout: Layout, asked: Any) -> Any:
    """The CRS to stake in. Degrees will not do, so drains in degrees get their UTM zone."""
    own = layout.features.crs
    if asked is not None:
        if asked.isGeographic():
            raise InputError("TARGET_CRS", tr("stakes cannot be set in degrees. Choose a grid."))
        if not own.isValid():
            raise InputError("TARGET_CRS", tr("the drains have no CRS. Assign theirs first."))
        return asked
    if not own.isGeographic():
        return own
    east, north = layout.plane.leave(
        layout.drains.lines.xy[:1], QgsCoordinateReferenceSystem(GLOBE)
    )[0]
    zone = f"EPSG:{(32601 if north >= 0 else 32701) + int((east + 180) % 360 // 6)}"
    text = tr(
        "The drains are in degrees, so {crs} serves. Set TARGET_CRS to the site's grid.", crs=zone
    )
    layout.log.warn(text)
    return QgsCoordinateReferenceSystem(zone)
