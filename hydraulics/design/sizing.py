"""Sizing: choosing the cheapest catalogue pipes for a whole site, and listing what to buy.

The pipes must carry the design flow full-bore, must never become narrower downstream, and must keep
each size for a minimum length. `demand.py` says what each few metres of pipe must carry, and
`cheapest.py` finds the cheapest sizes for that demand exactly.

However, the design flow itself depends a little on the answer: a wider pipe has a larger entry
radius, and the inflow depends on where the lines are cut. So `size_pipes` proves its choice by
treating the result as a user would:

1. Find the demand with the smallest pipe throughout.
2. Choose the cheapest sizes for that demand.
3. Cut the lines into *pieces* of one size, and build a new site from those pieces.
4. Work out the *load* of each piece on the new site: the gradient that its design flow needs,
   divided by the gradient that it has. Wherever that is above 1, raise the demand and go back to 2.

The demand only ever rises, so the choice cannot swing back and forth. Assessing the sized layer
afterwards then finds no overloaded pipe, except where even the largest size is too small.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..basis import DesignOutlets
from ..catalogue import Catalogue
from ..drains import Drains, Survey
from ..network.assessment import Assessment, NetworkTotals
from ..numerics.arrays import Floats, Ints, group_max, group_sum
from ..numerics.progress import Progress, no_progress
from ..topology import forest
from ..topology.outlet_sources import outlets_of_pieces, present_outlets
from ..topology.site import Site, build_site
from .demand import CellDemand, line_loads

_MAXIMUM_ROUNDS = 30
_RAISE_MARGIN = 1.002  # a flow is raised by slightly more than is needed, to save further rounds


@dataclass(frozen=True)
class SizedPipes:
    """A site's lines, cut into pieces of one size. Arrays have one value for each piece.

    Attributes:
        site: The site that was sized.
        line: The line of that site from which the piece was cut.
        upper: The chainage of the piece's upstream end, which is its distance along that line (m).
        lower: The chainage of its downstream end (m).
        size: Its index into the catalogue, or the catalogue's length if no size will do. In that
            case the largest size is assessed.
        outlets: The outlet that it drains to.
        assessment: The assessment of the sized pipes. The lines of its own site are the pieces.
    """

    site: Site
    line: Ints
    upper: Floats
    lower: Floats
    size: Ints
    outlets: DesignOutlets
    assessment: Assessment

    @cached_property
    def networks(self) -> NetworkTotals:
        """The networks' totals, with the flow that they are sized for: that at a free outfall."""
        free_outfall = self.assessment.model.at_free_outfall()
        design_flow = self.assessment.at_outlets(free_outfall.design_flow)
        return replace(self.assessment.networks, design_flow=design_flow)


@dataclass(frozen=True)
class Bill:
    """A bill of materials. Arrays have one value for each size that is used.

    Attributes:
        size: The index into the catalogue, or the catalogue's length for pipe that has no size.
        length: The length of pipe (m).
        cost: The cost of that pipe without fittings, or NaN if it has no price.
        junctions: The number of junctions that lead into this size.
        reducers: The number of changes of size that lead into this size.
        end_caps: The number of upstream ends.
        outlets: The number of pipes that end at an outlet.
    """

    size: Ints
    length: Floats
    cost: Floats
    junctions: Ints
    reducers: Ints
    end_caps: Ints
    outlets: Ints


def size_pipes(
    site: Site,
    survey: Survey,
    catalogue: Catalogue,
    minimum_run: float,
    progress: Progress = no_progress,
    size_group: Ints | None = None,
    outlets: DesignOutlets | None = None,
) -> SizedPipes:
    """Choose the cheapest pipes that carry the design flow.

    Args:
        site: The site, with its inverts. Its present diameters are ignored.
        survey: A function that returns the terrain along any drains. It is used for the pieces.
        catalogue: The sizes to choose from.
        minimum_run: The minimum length of one size (m).
        progress: A function that receives the share of the work that is done.
        size_group: For each reach (a stretch between junctions), a group number, or −1 for none.
            The reaches of a group get one size.
        outlets: The outlet of each network, with the levels that the site was graded to. By
            default the outlets have their usual levels.

    Returns:
        The pieces with their sizes, and their assessment.
    """
    if outlets is None:
        outlets = present_outlets(site)
    drains = replace(site.drains, diameter=np.full(len(site.drains), catalogue.diameter[0]))
    demand = CellDemand(replace(site, drains=drains), size_group)
    for rounds_done in range(_MAXIMUM_ROUNDS):
        # The number of rounds is not known, so the progress creeps up towards 70%.
        progress(0.7 * (1 - 0.7**rounds_done))
        cell_size = demand.choose_sizes(catalogue, minimum_run)
        piece_of_cell, top_cell, bottom_cell = demand.merge_into_pieces(cell_size)
        line = demand.line[top_cell]
        upper = demand.upper[top_cell]
        lower = demand.lower[bottom_cell]
        size = cell_size[top_cell]

        lines = drains.lines.cut(line, upper, lower, site.invert)
        network = demand.network[top_cell]
        piece_outlets = outlets_of_pieces(site, outlets, line, network)
        pieces = drains.recut(line, lines, network, piece_outlets)
        pieces = replace(_with_sizes(pieces, catalogue, size), faulty=site.skipped[line])
        # Pieces that share a trench are not duplicates of each other.
        sized_site = build_site(pieces, survey(pieces), site.settings, keep_duplicates=True)
        actual_load = line_loads(sized_site)
        is_too_small = (actual_load > 1) & (size < len(catalogue))
        if not is_too_small.any():
            break

        # The load grows with about the square of the flow, so this factor corrects the demand.
        cell_load = demand.load(pieces.diameter[piece_of_cell], pieces.roughness[piece_of_cell])
        expected_load = group_max(piece_of_cell, cell_load, len(line))
        factor = _RAISE_MARGIN * np.sqrt(actual_load / expected_load)
        demand.raise_flows(np.where(is_too_small, factor, 1)[piece_of_cell])

    assessment = Assessment(sized_site, lambda done: progress(0.7 + 0.3 * done))
    return SizedPipes(
        site=site,
        line=line,
        upper=upper,
        lower=lower,
        size=size,
        outlets=piece_outlets,
        assessment=assessment,
    )


def _with_sizes(pieces: Drains, catalogue: Catalogue, size: Ints) -> Drains:
    """Give each piece the diameter of its size, and its roughness if the catalogue has one."""
    installed = np.minimum(size, len(catalogue) - 1)
    roughness = catalogue.roughness[installed]
    basis = pieces.basis
    if basis is not None:  # A piece for which no size will do cannot be ordered.
        basis = replace(basis, has_unclear_size=size == len(catalogue))
    return replace(
        pieces,
        basis=basis,
        diameter=catalogue.diameter[installed],
        roughness=np.where(np.isnan(roughness), pieces.roughness, roughness),
    )


def bill_of(sized: SizedPipes, catalogue: Catalogue) -> Bill:
    """Add up the length, the cost and the fittings of each size. Skipped lines are left out.

    Args:
        sized: The sized pipes.
        catalogue: The catalogue from which they were chosen.
    """
    site = sized.assessment.site
    tree = site.tree
    # These arrays are by reach. A fitting belongs to the reach that it leads into.
    size = sized.size[tree.line]
    is_counted = ~site.skipped[tree.line]
    inflow_count = forest.child_count(tree.parent)
    is_straightest, _ = tree.bends(site.drains.lines)
    ends_in_reducer = is_counted & is_straightest & (size != size[tree.parent])
    reducer_count = np.bincount(tree.parent[ends_in_reducer], minlength=len(tree))

    def total_by_size(values: Floats) -> Floats:
        return group_sum(size[is_counted], values[is_counted], len(catalogue) + 1)

    length = total_by_size(tree.length)
    cost = length * np.append(catalogue.price, np.nan)
    used = np.flatnonzero(length > 0)

    def count_by_used_size(fittings: Ints) -> Ints:
        return total_by_size(fittings)[used].astype(int)

    return Bill(
        size=used,
        length=length[used],
        cost=cost[used],
        junctions=count_by_used_size(np.maximum(inflow_count - 1, 0)),
        reducers=count_by_used_size(reducer_count),
        end_caps=count_by_used_size(inflow_count == 0),
        outlets=count_by_used_size(tree.parent < 0),
    )


def saving(sized: SizedPipes, catalogue: Catalogue) -> float:
    """Return the share of the cost that is saved by changing size along the lines.

    The comparison is with laying the whole of each input line in its largest size.

    Args:
        sized: The sized pipes.
        catalogue: The catalogue from which they were chosen.
    """
    sized_site = sized.assessment.site
    is_counted = ~sized_site.skipped & (sized.size < len(catalogue))
    line = sized.line[is_counted]
    size = sized.size[is_counted]
    length = sized_site.drains.lines.length[is_counted]
    largest_size = group_max(line, size.astype(float), len(sized.site.drains))[line].astype(int)
    cost_in_one_size = float(catalogue.cost[largest_size] @ length)
    if not cost_in_one_size:
        return 0.0
    return 1 - float(catalogue.cost[size] @ length) / cost_in_one_size
