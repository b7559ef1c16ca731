"""The fields in which a result layer passes its design on to the next algorithm.

A design is made in steps: the layout is checked, then graded, then sized. Each step records what
has been decided so far as keywords in the field sd_design, such as "direction inverts-m
size-manning". The next step reads them (see `reading/design.py`), so the user need not say again
which way the lines run, that Z is the invert, or which field holds the diameter.

This module writes those keywords and the fields that go with them: perforation, catalogue size,
inner diameter and roughness. Whatever a step has not decided itself is copied from its input.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.findings import Kind
from ...hydraulics.numerics.arrays import Bools, Floats
from ...hydraulics.topology.site import Site
from ..parameters import shared
from ..reading.design import (
    DIAMETER_FIELD,
    DIRECTION,
    DUPLICATE,
    INVERTS,
    ROUGHNESS_FIELD,
    SIZED,
    StoredDesign,
)
from ..reading.layout import Layout
from . import fields
from .outcome import Outcome
from .shapes import RedrawnLines

_DIAMETER_DECIMALS = 5  # Diameters in metres are the same if they agree to 0.01 mm.


def redrawn_design(
    layout: Layout, site: Site, drawn: RedrawnLines, graded: bool, sized: bool = False
) -> fields.Table:
    """Return the design fields for lines that a step has redrawn in the direction of flow.

    Args:
        layout: The step's input, with any design that it already carries.
        site: The input's lines, joined into networks.
        drawn: The rows of the result layer.
        graded: Whether the step has set the inverts. If not, the input's keywords are kept.
        sized: Whether the step has chosen the sizes. If not, the input's sizes are kept.

    Returns:
        The design fields, with a value for each row of `drawn`.
    """
    design = layout.design
    source = drawn.source
    table: fields.Table = {fields.PERFORATED: _by_feature(layout, layout.drains.perforated)[source]}
    if design.law is not None and not sized:
        table[fields.SIZE] = [_size_name(design.size[row]) for row in source.tolist()]
        table[fields.DIAMETER] = design.diameter[source]
        table[fields.ROUGHNESS] = design.roughness[source]
    table[fields.DESIGN] = _join_keywords(_keywords(layout, site, drawn, graded, sized))
    return table


def _keywords(
    layout: Layout, site: Site, drawn: RedrawnLines, graded: bool, sized: bool
) -> dict[str, Bools]:
    """Return the keywords of sd_design, each with a mask of the rows that it applies to."""
    design = layout.design
    source = drawn.source
    is_designed = (drawn.line >= 0) & ~site.skipped[drawn.line]

    applies = {DIRECTION: np.arange(len(drawn)) < drawn.new_count}
    if graded:
        applies[INVERTS[layout.units.height_option]] = is_designed
    else:
        applies |= {keyword: design.says(keyword)[source] for keyword in INVERTS}
    if sized:
        applies[SIZED[layout.settings.law]] = is_designed
    else:
        applies |= {keyword: design.says(keyword)[source] for keyword in SIZED}
    is_duplicate = np.isin(drawn.line, site.findings.lines(Kind.DUPLICATE))
    applies[DUPLICATE] = is_duplicate | design.says(DUPLICATE)[source]
    return applies


def _join_keywords(applies: dict[str, Bools]) -> list[str | None]:
    """Return each row's keywords as one text, or None if the row has none."""
    masks = [mask.tolist() for mask in applies.values()]
    texts = []
    for row_flags in zip(*masks):
        keywords = [keyword for keyword, is_set in zip(applies, row_flags) if is_set]
        texts.append(" ".join(keywords) or None)
    return texts


def assessed_fields(layout: Layout) -> list[fields.ResultField]:
    """Return the fields that `with_design` will fill. They are known before anything is solved."""
    design = layout.design
    result_fields = [fields.STATUS, *fields.ASSESSED, fields.NOTES]
    if design.exists:
        if np.isfinite(design.perforated).any():
            result_fields.append(fields.PERFORATED)
        if design.law is not None:
            result_fields.append(fields.ROUGHNESS)
        result_fields.append(fields.DESIGN)
    return result_fields


def with_design(outcome: Outcome) -> fields.Table:
    """Return an assessment's table, with as much of the input's design as still holds.

    Args:
        outcome: An assessment that has one row for each feature of the input.

    Returns:
        The assessment's fields. If the input carries a design, the design fields are added, with
        the perforation, diameter and roughness that the assessment used.
    """
    layout = outcome.layout
    design = layout.design
    table = outcome.table()
    if not design.exists:
        return table

    if np.isfinite(design.perforated).any():
        table[fields.PERFORATED] = _by_feature(layout, layout.drains.perforated)
    keywords = design.words
    if design.law is not None:
        table |= _pipe_columns(layout, outcome.catalogue)
        old_law = SIZED[design.law]
        new_law = SIZED[layout.settings.law]
        keywords = [text.replace(old_law, new_law) for text in keywords]
    table[fields.DESIGN] = [text or None for text in keywords]
    return table


def _pipe_columns(layout: Layout, catalogue: Catalogue) -> fields.Table:
    """Return the diameter, size and roughness of each feature of a sized design.

    Values that were read from the design's own field are written back as they were. Otherwise
    the default that filled an empty cell would be mistaken for a designed value later.
    """
    design = layout.design
    diameter = design.diameter
    if layout.column_name(shared.DIAMETER) != DIAMETER_FIELD:
        diameter = _used_or_designed(layout, layout.drains.diameter, design.diameter)
    roughness = design.roughness
    if layout.column_name(shared.ROUGHNESS) != ROUGHNESS_FIELD:
        used_roughness = layout.drains.roughness / layout.roughness_unit
        roughness = _used_or_designed(layout, used_roughness, design.roughness)
    return {
        fields.DIAMETER: diameter,
        fields.SIZE: _installed_sizes(design, diameter, catalogue),
        fields.ROUGHNESS: roughness,
    }


def _used_or_designed(layout: Layout, used_by_line: Floats, designed: Floats) -> Floats:
    """Return the value that each feature was assessed with, or the design's if it has none."""
    used = _by_feature(layout, used_by_line)
    return np.where(np.isnan(used), designed, used)


def _installed_sizes(
    design: StoredDesign, diameter: Floats, catalogue: Catalogue
) -> list[str | None]:
    """Return the size name of each feature, given its inner diameter in metres.

    The design's name is kept unless the diameter has changed since the design was made. Such a
    pipe gets the catalogue's name for its diameter, or None if the catalogue has no such size.
    """
    catalogue_diameters = catalogue.diameter.round(_DIAMETER_DECIMALS).tolist()
    diameter_of = dict(zip(catalogue.name.tolist(), catalogue_diameters))
    name_of = {size_diameter: name for name, size_diameter in diameter_of.items()}
    designed_diameters = design.diameter.round(_DIAMETER_DECIMALS)
    used_diameters = diameter.round(_DIAMETER_DECIMALS)

    names = []
    for cell, designed, used in zip(design.size, designed_diameters, used_diameters):
        name = _size_name(cell)
        # The user has typed the diameter of another catalogue size, and left the old name.
        was_edited = used in name_of and diameter_of.get(name, used) != used
        if was_edited or used != designed or not name:
            name = name_of.get(used)
        names.append(name)
    return names


def _by_feature(layout: Layout, values_by_line: Floats) -> Floats:
    """Return a value for each input feature. A feature without a line gets NaN."""
    column = np.full(len(layout.features), np.nan)
    column[layout.drains.feature] = values_by_line
    return column


def _size_name(cell: Any) -> str | None:
    """Return a cell of sd_dn as text, because some formats read a name such as 80 as a number."""
    return None if cell is None else str(cell)
