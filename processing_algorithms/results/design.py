"""The fields in which a result layer passes its design on to the next algorithm.

A design is made in steps: the layout is checked, then graded, then sized. Each step records what
has been decided so far as keywords in the field sd_design, such as "direction inverts-m
size-manning". The next step reads them (see `reading/design.py`), so the user need not say again
which way the lines run, that Z is the invert, or which field holds the diameter.

This module writes those keywords and the fields that go with them: perforation, catalogue size,
inner diameter, roughness, outlets and limits. Whatever a step has not decided itself is copied from
its input.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...hydraulics.basis import DesignOutlets
from ...hydraulics.findings import Kind
from ...hydraulics.numerics.arrays import Bools, Floats, take
from ...hydraulics.topology.outlet_sources import outlets_of_pieces, present_outlets
from ...hydraulics.topology.site import Site
from ..parameters import shared
from ..parameters.kinds import Number
from ..reading.design import (
    DIRECTION,
    DUPLICATE,
    INVERTS,
    ROUGHNESS_FIELD,
    SIZED,
)
from ..reading.layout import Layout
from . import fields
from .basis_fields import OUTLET_FIELDS, limit_columns, outlet_columns
from .outcome import Outcome
from .shapes import RedrawnLines


def redrawn_design(
    layout: Layout,
    site: Site,
    drawn: RedrawnLines,
    outlets: DesignOutlets,
    graded: bool,
    sized: bool = False,
) -> fields.Table:
    """Return the design fields for lines that a step has redrawn in the direction of flow.

    Args:
        layout: The step's input, with any design that it already carries.
        site: The input's lines, joined into networks.
        drawn: The rows of the result layer.
        outlets: The outlet of each of the new lines among them.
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
        table[fields.SIZE_RECORD] = [design.size_record[row] for row in source.tolist()]
    table[fields.DESIGN] = _join_keywords(_keywords(layout, site, drawn, graded, sized))

    row = np.arange(len(drawn))
    is_new = row < drawn.new_count
    # The other rows get empty cells, so it does not matter which outlet they are paired with.
    table |= outlet_columns(layout.plane, take(outlets, np.where(is_new, row, 0)), is_new)
    if graded:
        table |= limit_columns(_graded_limits(layout, drawn))
    elif design.has_inverts:
        stored = layout.stored_basis.limits
        table |= limit_columns({limit: values[source] for limit, values in stored.items()})
    return table


def _graded_limits(layout: Layout, drawn: RedrawnLines) -> dict[Number, Floats]:
    """Return the limits of each row, for a step that writes inverts."""
    limits = {limit: np.full(len(drawn), value) for limit, value in layout.limit_values().items()}
    basis = layout.drains.basis
    if basis is not None and basis.knows_inverts:  # The step has kept the inverts of its input.
        for limit, stored in layout.stored_basis.limits.items():
            limits[limit] = np.where(
                np.isnan(stored[drawn.source]), limits[limit], stored[drawn.source]
            )
        limits[shared.MIN_COVER] = basis.minimum_cover[drawn.line]
        limits[shared.MAX_DEPTH] = basis.maximum_depth[drawn.line]
    return limits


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
            result_fields += [fields.ROUGHNESS, fields.SIZE_RECORD]
        result_fields += [fields.DESIGN, fields.DEFECT, *OUTLET_FIELDS]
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
        table |= _pipe_columns(layout)
        old_law = SIZED[design.law]
        new_law = SIZED[layout.settings.law]
        keywords = [text.replace(old_law, new_law) for text in keywords]
    table[fields.DESIGN] = [text or None for text in keywords]
    table[fields.DEFECT] = outcome.defects.words(len(keywords))
    return table | _used_outlet_columns(layout, outcome.site)


def _used_outlet_columns(layout: Layout, site: Site) -> fields.Table:
    """Return the outlet of each feature as the assessment has used it.

    Later steps then agree with this one without being given its outlet points and ditches. It also
    brings an older layer to format 3, before new numbers hide that a network has fallen apart.
    """
    line = np.arange(len(site.drains))
    outlets = outlets_of_pieces(site, present_outlets(site), line, site.line_network)
    line_of_feature = np.zeros(len(layout.features), int)
    line_of_feature[site.drains.feature] = line
    is_in_network = np.isin(np.arange(len(layout.features)), site.drains.feature[site.tree.line])
    used = layout.stored_basis.outlets.replaced(is_in_network, take(outlets, line_of_feature))
    return outlet_columns(layout.plane, used, np.isfinite(layout.design.network))


def _pipe_columns(layout: Layout) -> fields.Table:
    """Return the diameter, size and roughness of each feature of a sized design.

    A roughness that was read from the design's own field is written back as it was. Otherwise the
    default that filled an empty cell would be mistaken for a designed value later.
    """
    design = layout.design
    roughness = design.roughness
    if layout.column_name(shared.ROUGHNESS) != ROUGHNESS_FIELD:
        used = _by_feature(layout, layout.drains.roughness / layout.roughness_unit)
        roughness = np.where(np.isnan(used), design.roughness, used)
    return {
        fields.DIAMETER: design.diameter,
        fields.SIZE: [_size_name(cell) for cell in design.size],
        fields.ROUGHNESS: roughness,
        fields.SIZE_RECORD: design.size_record,
    }


def _by_feature(layout: Layout, values_by_line: Floats) -> Floats:
    """Return a value for each input feature. A feature without a line gets NaN."""
    column = np.full(len(layout.features), np.nan)
    column[layout.drains.feature] = values_by_line
    return column


def _size_name(cell: Any) -> str | None:
    """Return a cell of sd_dn as text, because some formats read a name such as 80 as a number."""
    return None if cell is None else str(cell)
