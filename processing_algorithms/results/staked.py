"""A design prepared for staking out, in the coordinates and levels of the building site.

A run is a pipe that a machine lays in one go. It may span several lines and sizes. Positions on
it are stations: distances in metres from its lower end. Stakes stand at regular stations, and at
each end, bend, grade break, junction and change of pipe.

The core finds the runs and stakes in its own plane. This module adds the sizes and ground levels,
converts the positions to the site's CRS, and shifts all levels to the site's benchmark. The layer
of runs, the run sheet and the exported files are all made from one `StakedDesign`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ...hydraulics.design.runs import StakedRun, Stakes, find_runs
from ...hydraulics.numerics.arrays import Floats, Ints, firsts
from ...hydraulics.topology.site import Site
from ..reading.design import NAME_FIELD
from ..reading.layout import Layout
from ..runtime.compat.versions import is_empty
from ..runtime.messages import InputError, tr
from . import fields
from .conversions import MM_PER_M
from .defects import NOT_FOR_CONSTRUCTION, Defect, Defects
from .shapes import Shapes, geometry_from_wkb, line_z_wkb


@dataclass(frozen=True)
class RunPiece:
    """A stretch of a run that has one size, and is either all perforated or all solid.

    Attributes:
        run: The run that it belongs to.
        size: The name of its size.
        is_perforated: Whether the pipe is perforated.
        vertices: Its part of the run's vertices, including both ends.
    """

    run: StakedRun
    size: str
    is_perforated: bool
    vertices: slice


class StakedDesign:
    """The runs of a design, with their stakes.

    Attributes:
        layout: The design's layer.
        site: Its lines, joined into networks.
        defects: The defects of the design.
        crs: The CRS in which positions are given.
        shift: The height in metres that is added to every level that is shown or exported.
        runs: The runs. Their levels are in metres, without the shift.
        sizes: The name of the size of each line of `site`.
        stakes: The stakes of each run.
        ground: The ground levels at each run's stakes, in metres, without the shift.
    """

    def __init__(
        self, layout: Layout, site: Site, defects: Defects, crs: Any, shift: float, step: float
    ) -> None:
        """Find the runs, and place a regular stake every `step` metres along each."""
        self.layout = layout
        self.site = site
        self.defects = defects
        self._defects_by_line: dict[int, list[Defect]] = {}
        for defect in defects.listed():
            self._defects_by_line.setdefault(defect.line, []).append(defect)
        self.crs = crs
        self.shift = shift
        self.runs = find_runs(site, _given_run_names(layout, site))
        self.sizes = _size_names(layout, site)
        self._pipe_type = _pipe_types(self.sizes, site)
        self.stakes: list[Stakes] = [run.stakes(step, self._pipe_type) for run in self.runs]

        # The DEM is sampled once for all stakes, and the levels are then split by run.
        stake_xy = [stakes.xy for stakes in self.stakes]
        ground = layout.rasters.dem.sample(np.concatenate(stake_xy))
        run_ends = np.cumsum([len(xy) for xy in stake_xy])
        self.ground = np.split(ground, run_ends[:-1])

    def to_xyz(self, xy: Floats, level: Floats, crs: Any = None) -> Floats:
        """Return points as they are exported, with their levels shifted to the benchmark.

        Args:
            xy: The points in the core's plane, in metres, with shape (n, 2).
            level: Their levels in metres, with shape (n,).
            crs: A CRS to use in place of the site's.

        Returns:
            The x, y and z of each point, with shape (n, 3). In the site's CRS, z is in the user's
            height unit. If another CRS is given, z is in metres.

        Raises:
            InputError: If a point cannot be transformed to the CRS.
        """
        height_unit = 1.0 if crs else self.layout.units.height
        transformed = self.layout.plane.leave(xy, crs or self.crs)
        if np.isnan(transformed).any():
            text = tr("The drains cannot be transformed to this CRS. Choose another one.")
            raise InputError("TARGET_CRS", text)
        return np.column_stack([transformed, (level + self.shift) / height_unit])

    def pieces(self) -> list[RunPiece]:
        """Return all runs, split wherever the size or the perforation changes."""
        pieces = []
        for run in self.runs:
            # `run.line` is the line from each vertex to the next, so its last entry is not used.
            first_vertices = np.flatnonzero(firsts(self._pipe_type[run.line[:-1]])).tolist()
            last_vertices = [*first_vertices[1:], len(run.line) - 1]
            for first, last in zip(first_vertices, last_vertices):
                line = run.line[first]
                piece = RunPiece(
                    run=run,
                    size=self.sizes[line],
                    is_perforated=bool(self.site.drains.perforated[line]),
                    vertices=slice(first, last + 1),
                )
                pieces.append(piece)
        return pieces

    def sizes_of(self, run: StakedRun) -> str:
        """Return the sizes in a run as one text, each named once, from the lower end up."""
        return ", ".join(dict.fromkeys(self.sizes[line] for line in run.line))

    def source_of(self, run: StakedRun) -> str:
        """Return the names of the input features in a run as one text, each named once."""
        rows = dict.fromkeys(self.site.drains.feature[run.line].tolist())
        labels = dict.fromkeys(self.layout.features.label(row) for row in rows)
        return ", ".join(labels)

    def defects_of(self, run: StakedRun) -> list[Defect]:
        """Return the defects of the lines in a run."""
        lines = dict.fromkeys(run.line.tolist())
        return [defect for line in lines for defect in self._defects_by_line.get(line, [])]

    def note_on(self, run: StakedRun) -> str | None:
        """Return the mark for a run of a faulty design, with the run's own defects, or None."""
        if not self.defects:
            return None
        descriptions = [defect.description for defect in self.defects_of(run)]
        return " ".join([f"{tr(NOT_FOR_CONSTRUCTION)}.", *descriptions])

    def table(self) -> tuple[fields.Table, Shapes]:
        """Return a row for each run, and its 3D line from the lower end up. Z is the invert."""
        runs = self.runs
        table = {
            fields.NAME: [run.name for run in runs],
            fields.ROLE: [run.role for run in runs],
            fields.SIZE: [self.sizes_of(run) for run in runs],
            fields.LENGTH: [run.station[-1] for run in runs],
            fields.INVERT_DOWN: [run.invert[0] + self.shift for run in runs],
            fields.INVERT_UP: [run.invert[-1] + self.shift for run in runs],
            fields.RECEIVING_RUN: [self.receiver_of(run) for run in runs],
            fields.SOURCE: [self.source_of(run) for run in runs],
            fields.NOTES: [self.note_on(run) for run in runs],
        }
        geometries = []
        for run in runs:
            xyz = self.to_xyz(run.xy, run.invert)
            geometries.append(geometry_from_wkb(line_z_wkb(xyz)))
        return table, Shapes(wkb_type=QgsWkbTypes.Type.LineStringZ, geometries=geometries)

    def receiver_of(self, run: StakedRun) -> str | None:
        """Return the name of the run that this one flows into, or None if it ends at an outlet."""
        return self.runs[run.into].name if run.into >= 0 else None


def _given_run_names(layout: Layout, site: Site) -> list[str]:
    """Return each line's sd_name with its white space tidied, or empty text if it has none."""
    features = layout.features
    rows = site.drains.feature.tolist()
    if features.fields.lookupField(NAME_FIELD) < 0:
        return [""] * len(rows)
    cells = features.column("INPUT", NAME_FIELD)
    return ["" if is_empty(cells[row]) else " ".join(str(cells[row]).split()) for row in rows]


def _size_names(layout: Layout, site: Site) -> list[str]:
    """Return each line's designed size, or its inner diameter in millimetres if it has none."""
    names = []
    for row, diameter in zip(site.drains.feature.tolist(), site.drains.diameter):
        name = layout.design.size[row]
        names.append(f"{MM_PER_M * diameter:g}" if name is None else str(name))
    return names


def _pipe_types(sizes: list[str], site: Site) -> Ints:
    """Return a number for each line, which is the same for lines of one size and perforation."""
    _, size_number = np.unique(sizes, return_inverse=True)
    # Each size has two numbers: an even one for solid pipe, and an odd one for perforated pipe.
    return 2 * size_number + site.drains.perforated
