"""Repairs the lines that are about to be designed, so that they meet exactly."""

from __future__ import annotations

from dataclasses import replace

from ...hydraulics.numerics.lines import Lines
from ...hydraulics.topology.mending import MendedLines, mend_loose_ends
from ...hydraulics.topology.repair import with_gaps_closed
from ...hydraulics.topology.site import Site
from ..runtime.messages import tr
from .layout import Layout


def repaired(layout: Layout) -> tuple[Layout, Site]:
    """Return the layout with its laterals led to their mains and its gaps closed, and its site.

    A line that is trimmed or extended gets a note. An end that moves by less than the snapping
    distance gets none.
    """
    site = layout.site()
    mended = mend_loose_ends(site)
    if mended is not None:
        _note_mended_lines(layout, mended)
        layout, site = _with_lines(layout, site, mended.lines)
    closed = with_gaps_closed(site)
    if closed is not None:
        layout, site = _with_lines(layout, site, closed)
    return layout, site


def _with_lines(layout: Layout, site: Site, lines: Lines) -> tuple[Layout, Site]:
    """Return the layout with other lines, and its new site."""
    # Skipped lines stay skipped, so that a duplicate cannot change places with its original.
    drains = replace(layout.drains.moved(lines), faulty=site.skipped)
    layout = replace(layout, drains=drains)
    return layout, layout.site()


def _note_mended_lines(layout: Layout, mended: MendedLines) -> None:
    """Say in each mended line's notes what was done to it, and count them in the log."""
    features = layout.features
    rows = layout.drains.feature[mended.line].tolist()
    main_rows = layout.drains.feature[mended.into_line].tolist()
    for row, main_row, change in zip(rows, main_rows, mended.change.tolist()):
        main = features.label(main_row)
        if change < 0:
            text = tr(
                'It was trimmed by {length:.1f} m to join "{name}".', length=-change, name=main
            )
        else:
            text = tr(
                'It was extended by {length:.1f} m to join "{name}".', length=change, name=main
            )
        features.notes.add([row], text)
    text = tr(
        "{count} of the drains were trimmed or extended to join their mains. See sd_notes for "
        "each.",
        count=len(rows),
    )
    layout.log.inform(text)
