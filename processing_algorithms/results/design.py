"""The fields in which a result passes its design on to the next step."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.findings import Kind
from ...hydraulics.numerics.arrays import Bools, Floats
from ...hydraulics.topology.site import Site
from ..parameters import shared as p
from ..parameters.kinds import Number
from ..reading import design as stored
from ..reading.layout import Layout
from . import fields as f
from .outcome import Outcome
from .shapes import RedrawnLines


def _by_feature(layout: Layout, values: Floats) -> Floats:
    column = np.full(len(layout.features), np.nan)
    column[layout.drains.feature] = values
    return column


def redrawn_design(
    layout: Layout, site: Site, drawn: RedrawnLines, graded: bool, sized: bool = False
) -> f.Table:
    """For lines that a step has drawn downstream. What it has not decided anew is passed on."""
    design, source = layout.design, drawn.source
    is_new, live = np.arange(len(drawn)) < drawn.new, (drawn.line >= 0) & ~site.skipped[drawn.line]
    said: dict[str, Bools] = {stored.DIRECTION: is_new}
    if graded:
        said[stored.INVERTS[layout.units.height_option]] = live
    else:
        said |= {word: design.says(word)[source] for word in stored.INVERTS}
    if sized:
        said[stored.SIZED[layout.settings.law]] = live
    else:
        said |= {word: design.says(word)[source] for word in stored.SIZED}
    is_copy = np.isin(drawn.line, site.findings.lines(Kind.DUPLICATE))
    said[stored.DUPLICATE] = is_copy | design.says(stored.DUPLICATE)[source]

    table: f.Table = {f.PERFORATED: _by_feature(layout, layout.drains.perforated)[source]}
    if design.law is not None and not sized:
        table |= {
            f.SIZE: [_name(design.size[row]) for row in source.tolist()],
            f.DIAMETER: design.diameter[source],
            f.ROUGHNESS: design.roughness[source],
        }
    rows = zip(*(mask.tolist() for mask in said.values()))
    words = [" ".join(word for word, holds in zip(said, row) if holds) or None for row in rows]
    return table | {f.DESIGN: words}


def _name(cell: Any) -> str | None:
    return None if cell is None else str(cell)


def assessed_fields(layout: Layout) -> list[f.ResultField]:
    """Those of `with_design`, which are known before anything is solved."""
    design, fields = layout.design, [f.STATUS, *f.ASSESSED, f.NOTES]
    if design.exists:
        fields += [f.PERFORATED] * bool(np.isfinite(design.perforated).any())
        fields += [f.ROUGHNESS] * (design.law is not None) + [f.DESIGN]
    return fields


def with_design(outcome: Outcome) -> f.Table:
    """An assessment of the input's own features, which keeps what it can of their design."""
    layout, table = outcome.layout, outcome.table()
    design, words = layout.design, layout.design.words
    if not design.exists:
        return table
    if np.isfinite(design.perforated).any():
        table[f.PERFORATED] = _by_feature(layout, layout.drains.perforated)
    if design.law is not None:

        def used(number: Number, own_field: str, values: Floats, designed: Floats) -> Floats:
            """A default that served for an empty cell must not pass for a design later."""
            if layout.column_name(number) == own_field:
                return designed
            values = _by_feature(layout, values)
            return np.where(np.isnan(values), designed, values)

        roughness = layout.drains.roughness / layout.roughness_unit
        diameter = used(p.DIAMETER, stored.DIAMETER_FIELD, layout.drains.diameter, design.diameter)
        table[f.DIAMETER] = diameter
        table[f.SIZE] = _laid_sizes(design, diameter, outcome.catalogue)
        table[f.ROUGHNESS] = used(p.ROUGHNESS, stored.ROUGHNESS_FIELD, roughness, design.roughness)
        law = stored.SIZED[design.law], stored.SIZED[layout.settings.law]
        words = [text.replace(*law) for text in words]
    return table | {f.DESIGN: [text or None for text in words]}


def _laid_sizes(
    design: stored.StoredDesign, diameter: Floats, catalogue: Catalogue
) -> list[str | None]:
    """The design's names. A pipe whose diameter has changed since gets the catalogue's, or none."""
    width_of = dict(zip(catalogue.name.tolist(), catalogue.diameter.round(5).tolist()))
    name_of = {width: name for name, width in width_of.items()}
    names = []
    for cell, designed, width in zip(design.size, design.diameter.round(5), diameter.round(5)):
        name = _name(cell)
        was_edited = width in name_of and width_of.get(name, width) != width
        names.append(name_of.get(width) if was_edited or width != designed or not name else name)
    return names
