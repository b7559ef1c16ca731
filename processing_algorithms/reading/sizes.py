"""Gives each pipe of a design one size, whichever of its two fields has been edited.

A design stores a size twice: as the catalogue's name in `sd_dn`, and as the inner diameter in
`sd_d_mm`. A third field, `sd_sized`, records both as they were last written, such as "160=144".
Whichever field differs from that record has been edited, and the other is looked up to match.

Sizes are looked up among those in the layer, and in the catalogue that the design came from. That
is the user's own catalogue if the run has one, and otherwise the built-in one that fits the layer.

A size is *unclear* if its name is unknown, if both fields were changed and do not agree, or if
they do not agree in a layer that is too old to have the record.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...hydraulics.catalogue import BUILT_IN, Catalogue, built_in
from ...hydraulics.friction import Friction
from ...hydraulics.numerics.arrays import Floats
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Unit
from ..parameters.numbers import nominal_size, parse_number
from ..runtime.messages import tr
from .catalogues import read_catalogue_file
from .design import StoredDesign
from .settings import ROUGHNESS_BY_LAW


class Size(NamedTuple):
    """A size's name, which is empty if it has none, and its inner diameter (mm), or else 0."""

    name: str
    millimetres: float


def size_records(names: list[Any], diameters: Floats) -> list[str | None]:
    """Return the cells of sd_sized for pipes with these names and inner diameters (m)."""
    sizes = _as_sizes(names, diameters)
    return [f"{name}={millimetres:g}" if millimetres else None for name, millimetres in sizes]


def with_one_size(design: StoredDesign, inputs: Inputs) -> StoredDesign:
    """Return a design in which each pipe's name, diameter and roughness belong together.

    A pipe whose size is unclear keeps its cells, and is marked in `has_unclear_size`.
    """
    if design.law is None:
        return design
    sizes = _as_sizes(design.size, design.diameter)
    recorded = [_parse_record(cell) for cell in design.size_record]
    known = _KnownSizes(design, inputs)
    decided = {pair: known.decide(*pair) for pair in set(zip(sizes, recorded))}
    return _with_sizes(design, [decided[pair] for pair in zip(sizes, recorded)], known)


def with_used_diameters(design: StoredDesign, inputs: Inputs, diameter: Floats) -> StoredDesign:
    """Return a design whose sizes are the diameters (m) that the run has been given instead."""
    known = _KnownSizes(design, inputs)
    designed = _as_sizes(design.size, design.diameter)
    used = _as_sizes(design.size, np.where(np.isnan(diameter), design.diameter, diameter))
    sizes: list[Size | None] = []
    for old, new, is_unclear in zip(designed, used, design.has_unclear_size):
        is_kept = old == new and not is_unclear
        sizes.append(old if is_kept else known.with_diameter(new.millimetres))
    return _with_sizes(design, sizes, known)


def adopt_catalogue(design: StoredDesign, inputs: Inputs) -> None:
    """Make a run that sizes a design again use the design's catalogue, or warn that it does not."""
    usage = _size_usage(design)
    if not usage or inputs.given(shared.CATALOGUE_FILE):
        return
    index = _built_in_index(usage)
    if index is not None and not inputs.given(shared.CATALOGUE):
        inputs.imply(shared.CATALOGUE, index)
    elif index != inputs.choice(shared.CATALOGUE):
        text = tr(
            "The design was sized from another catalogue, and its sizes will be replaced. To keep "
            "that catalogue, give it as CATALOGUE or CATALOGUE_FILE."
        )
        inputs.log.warn(text)


class _KnownSizes:
    """The sizes that a design's pipes can be looked up among."""

    def __init__(self, design: StoredDesign, inputs: Inputs) -> None:
        usage = _size_usage(design)
        catalogue = _catalogue_of(design, inputs, usage)
        listed = [] if catalogue is None else _as_sizes(list(catalogue.name), catalogue.diameter)
        recorded = {_parse_record(cell) for cell in set(design.size_record)}

        self._sizes: set[Size] = set()
        self._by_name: dict[str, Size] = {}
        self._by_diameter: dict[float, Size] = {}
        for size in sorted(filter(None, recorded)) + listed:
            self._add(size)
        # In a layer without records, a size is trusted unless a commoner one contradicts it.
        for size, _ in usage.most_common():
            if _key(size.name) not in self._by_name and size.millimetres not in self._by_diameter:
                self._add(size)
        self.roughness = {} if catalogue is None else dict(zip(listed, catalogue.roughness))

    def _add(self, size: Size) -> None:
        """Add a size. If its name or its diameter is taken, a look-up finds the earlier one."""
        self._sizes.add(size)
        self._by_name.setdefault(_key(size.name), size)
        self._by_diameter.setdefault(size.millimetres, size)

    def decide(self, size: Size, recorded: Size | None) -> Size | None:
        """Return the size that a pipe has, given its cells and their record, or None if unclear."""
        by_name = self._by_name.get(_key(size.name))
        if size == recorded or size in self._sizes:
            return size if size.name else self.with_diameter(size.millimetres)
        if by_name is not None and by_name.millimetres == size.millimetres:
            return by_name
        if not size.name:
            return self.with_diameter(size.millimetres)
        if not size.millimetres:
            return by_name
        if recorded is None:
            return None
        if _key(size.name) == _key(recorded.name):
            return self.with_diameter(size.millimetres)
        if size.millimetres == recorded.millimetres:
            return by_name
        # Both were edited. That is a new kind of pipe, unless one of them means another size.
        is_new = by_name is None and size.millimetres not in self._by_diameter
        return size if is_new else None

    def with_diameter(self, millimetres: float) -> Size | None:
        """Return the size that has this inner diameter. One that is not known is named by it."""
        if not millimetres:
            return None
        # "ID" keeps an inner diameter of 160 mm apart from the nominal size 160.
        return self._by_diameter.get(millimetres, Size(f"ID {millimetres:g}", millimetres))


def _with_sizes(design: StoredDesign, sizes: list[Size | None], known: _KnownSizes) -> StoredDesign:
    """Put these sizes into a design. None stands for an unclear size."""
    names = list(design.size)
    records = list(design.size_record)
    diameter = design.diameter.copy()
    roughness = design.roughness.copy()
    roughness_unit = ROUGHNESS_BY_LAW[design.law or Friction.MANNING].unit.size
    for row, size in enumerate(sizes):
        if size is None:
            continue
        # A roughness that came with the old size from the catalogue changes with the size.
        old_roughness = known.roughness.get(_parse_record(records[row]) or size, np.nan)
        new_roughness = known.roughness.get(size, np.nan)
        is_from_catalogue = np.isclose(old_roughness, roughness[row] * roughness_unit)
        if is_from_catalogue and np.isfinite(new_roughness) and old_roughness != new_roughness:
            roughness[row] = new_roughness / roughness_unit
        names[row] = size.name
        records[row] = f"{size.name}={size.millimetres:g}"
        if size.millimetres != _millimetres(diameter[row]):
            diameter[row] = size.millimetres * Unit.MILLIMETRE.size
    return replace(
        design,
        size=names,
        size_record=records,
        diameter=diameter,
        roughness=roughness,
        has_unclear_size=np.array([size is None for size in sizes], bool),
    )


def _catalogue_of(design: StoredDesign, inputs: Inputs, usage: Counter[Size]) -> Catalogue | None:
    """Return the run's own catalogue, or else the built-in one that has most of the pipes."""
    law = design.law or Friction.MANNING
    if inputs.given(shared.CATALOGUE_FILE):
        path = inputs.text(shared.CATALOGUE_FILE)
        return read_catalogue_file(path, ROUGHNESS_BY_LAW[law], inputs.log.warn, law)
    index = _built_in_index(usage)
    if index is None:
        return None
    catalogue = built_in(index)
    if law != Friction.MANNING:
        return replace(catalogue, roughness=np.full(len(catalogue), np.nan))
    return catalogue


def _built_in_index(usage: Counter[Size]) -> int | None:
    """Return the number of the built-in catalogue that has most of these pipes, if one has."""
    for index in range(len(BUILT_IN)):
        catalogue = built_in(index)
        listed = _as_sizes(list(catalogue.name), catalogue.diameter)
        if 2 * sum(usage[size] for size in listed) > sum(usage.values()):
            return index
    return None


def _size_usage(design: StoredDesign) -> Counter[Size]:
    """Count the pipes of each size, as they were last written if there is a record of that."""
    current = _as_sizes(design.size, design.diameter)
    written = (_parse_record(cell) or size for cell, size in zip(design.size_record, current))
    return Counter(size for size in written if size.name and size.millimetres)


def _as_sizes(names: list[Any], diameters: Floats) -> list[Size]:
    """Pair the cells of sd_dn with inner diameters in metres."""
    return [Size(_name(cell), _millimetres(each)) for cell, each in zip(names, diameters.tolist())]


def _name(cell: Any) -> str:
    """Return a cell of sd_dn as text, because some formats read a name such as 80 as a number."""
    if cell is None:
        return ""
    return f"{cell:g}" if isinstance(cell, float) else str(cell).strip()


def _millimetres(diameter: float) -> float:
    """Return a diameter (m) in millimetres, rounded so that it can be compared, or 0 for NaN."""
    return round(float(diameter) / Unit.MILLIMETRE.size, 2) if np.isfinite(diameter) else 0.0


def _key(name: str) -> str:
    """Return a form of a name in which "DN 160" is the same as "160", and "6 in" as "6"."""
    compact = "".join(name.casefold().split())
    return nominal_size(name) or re.sub(r'(?<=\d)(in|inch|mm|"|″)$', "", compact)


@lru_cache(maxsize=1024)
def _parse_record(cell: str | None) -> Size | None:
    """Return the size in a cell of sd_sized, or None if it holds none."""
    name, separator, number = (cell or "").rpartition("=")
    millimetres = parse_number(number)
    return Size(name, round(millimetres, 2)) if separator and millimetres > 0 else None
