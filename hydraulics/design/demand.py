"""What the pipes of a site must carry, and which catalogue sizes can carry it.

A pipe is sized for its *design flow*, which is the flow that would arrive if no pipe held any water
back. It must carry that flow full-bore on the *sizing gradient*, which is its own grade, or a
slight hydraulic gradient where it has hardly any fall. The *load* of a pipe is

    load = gradient that the design flow needs in this pipe / sizing gradient

and the pipe is large enough if its load is 1 or less.

The flow grows along a drain, so the site is cut into short *cells*, and each cell has its own
demand. A size can change from one cell to the next.
"""

from __future__ import annotations

import numpy as np

from ..catalogue import Catalogue
from ..friction import full_gradient
from ..network.inflow import find_inflow
from ..network.model import NO_FLOW, NetworkModel, build_model
from ..numerics.arrays import Floats, Ints, firsts, group_max
from ..topology.site import Site
from .cheapest import cheapest_sizes

_MAXIMUM_CELL_LENGTH = 5.0  # m: a size can change at least this often
_MINIMUM_RAISED_FLOW = 1e3 * NO_FLOW  # m³/s, so that raising a flow of zero has an effect
_NO_SIZE_PRICE_FACTOR = 100  # having no size costs this many times as much as the dearest size
_TIE_BREAK = 1e-7  # the share added to the price for each size up, so the smaller pipe wins a tie


def _outlet_cases(model: NetworkModel) -> list[NetworkModel]:
    """Return the model at its own outlet levels and, if that differs, at a free outfall.

    A ditch is not always high, so pipes must also carry what comes when it is low.
    """
    free_outfall = model.at_free_outfall()
    return [model] if free_outfall is model else [model, free_outfall]


def line_loads(site: Site) -> Floats:
    """Return the highest load along each line of a site, with its own pipes; 0 if it is skipped."""
    model = build_model(site, find_inflow(site))
    node = model.cells.bottom  # the flow of each stretch on one grade is largest at its lower end
    roughness = model.pipes.roughness[node]
    diameter = model.pipes.diameter[node]
    loads = []
    for case in _outlet_cases(model):
        flow = np.maximum(case.design_flow[node], NO_FLOW)
        needed_gradient = full_gradient(site.settings.law, roughness, diameter, flow)
        loads.append(needed_gradient / case.sizing_gradient)
    line = model.cells.segments.line
    highest_load = group_max(line, np.max(loads, axis=0), len(site.drains), 0.0)
    return np.where(site.skipped, 0, highest_load)


class CellDemand:
    """The design flow and the sizing gradient of every cell of a site.

    Args:
        site: The site.
        size_group: For each reach (a stretch between junctions), a group number, or −1 for none.
            The reaches of a group get one size. None means that there are no groups.

    Attributes:
        line: The line that each cell lies on.
        upper: The chainage of each cell's upstream end, which is its distance along that line (m).
        lower: The chainage of its downstream end (m).
        network: Its network.
    """

    def __init__(self, site: Site, size_group: Ints | None) -> None:
        tree = site.tree
        # A path, along which a size must last for the minimum length, goes up the straightest way.
        continues_path, _ = tree.bends(site.drains.lines)
        if size_group is not None:
            # Otherwise the minimum length of a main's size would reach up into a lateral.
            continues_path &= size_group == size_group[tree.parent]
        model = build_model(
            site,
            find_inflow(site),
            longest_cell=_MAXIMUM_CELL_LENGTH,
            leads=site.segments.continuing(continues_path),
        )

        # The model's values are at its nodes. Each cell runs from a node down to the node before.
        cells = model.cells
        upper_node = np.flatnonzero(cells.link > 0)
        lower_node = upper_node - 1
        reach = cells.each(cells.segments.reach)[upper_node]
        self.line = cells.line[upper_node]
        self.upper = cells.chainage[upper_node]
        self.lower = cells.chainage[lower_node]
        self.network = cells.each(cells.segments.network)[upper_node]
        self._site = site
        self._parent = cells.numbered(upper_node)[lower_node]
        self._length = cells.link[upper_node]
        self._path_level = cells.each(cells.level)[upper_node]
        self._run = tree.run[reach]
        self._size_group = None if size_group is None else size_group[reach]

        # There is one array of flows (m³/s) and one of gradients (m/m) for each outlet case.
        self._flows = []
        self._gradients = []
        is_sized = ~site.skipped[self.line]
        for case in _outlet_cases(model):
            flow = cells.at_nodes(case.design_flow, case.design_inflow)[lower_node]
            self._flows.append(flow * is_sized)
            self._gradients.append(cells.each(case.sizing_gradient)[upper_node])

    def load(self, diameter: Floats | float, roughness: Floats | float) -> Floats:
        """Return the load of each cell, in the worse of the outlet cases.

        Args:
            diameter: The inner diameter (m), for all cells or for each.
            roughness: The roughness in the terms of the site's friction law, for all cells or for
                each. NaN stands for the drain's own roughness.
        """
        own_roughness = self._site.drains.roughness[self.line]
        roughness = np.where(np.isnan(roughness), own_roughness, roughness)
        law = self._site.settings.law
        loads = [
            full_gradient(law, roughness, diameter, np.maximum(flow, NO_FLOW)) / gradient
            for flow, gradient in zip(self._flows, self._gradients)
        ]
        return np.max(loads, axis=0)

    def raise_flows(self, factor: Floats) -> None:
        """Multiply the flow of each cell by its factor, where that factor is above 1."""
        for flow in self._flows:
            raised = np.maximum(flow * factor, _MINIMUM_RAISED_FLOW)
            flow[:] = np.where(factor > 1, raised, flow)

    def choose_sizes(self, catalogue: Catalogue, minimum_run: float) -> Ints:
        """Choose the cheapest sizes that meet the demand.

        Args:
            catalogue: The sizes to choose from.
            minimum_run: The minimum length of one size (m).

        Returns:
            Each cell's index into the catalogue, or the catalogue's length if no size will do.
        """
        fits = []
        for diameter, roughness in zip(catalogue.diameter, catalogue.roughness):
            is_large_enough = self.load(diameter, roughness) <= 1
            fits.append(self._maximum_in_group(~is_large_enough) == 0)

        # One more size, which fits everywhere and is very dear, stands for "no size will do".
        fits.append(np.ones(len(self.line), bool))
        price = np.append(catalogue.cost, _NO_SIZE_PRICE_FACTOR * catalogue.cost.max() + 1)
        price = price * (1 + _TIE_BREAK * np.arange(len(price)))
        size = cheapest_sizes(
            self._parent, self._path_level, self._length, price, np.array(fits), minimum_run
        )
        return self._maximum_in_group(size)

    def _maximum_in_group(self, values: Ints) -> Ints:
        """Give each cell of a size group that group's maximum. Other cells keep their value."""
        if self._size_group is None:
            return values
        group = self._size_group + 1  # cells without a group are gathered in group 0
        maximum = group_max(group, values.astype(float), group.max() + 1)
        return np.where(group > 0, maximum[group], values).astype(int)

    def merge_into_pieces(self, size: Ints) -> tuple[Ints, Ints, Ints]:
        """Merge the cells into pieces, which are stretches of one line with one size.

        The pieces are numbered line by line, and downstream along each stretch that flows one way.
        A skipped line is not cut where its size changes.

        Args:
            size: The size of each cell.

        Returns:
            The piece of each cell, the top cell of each piece, and the bottom cell of each piece.
        """
        position_along_flow = np.sign(self.lower - self.upper) * self.upper
        order = np.lexsort((position_along_flow, self._run))
        size = np.where(self._site.skipped[self.line], 0, size)
        begins_piece = firsts(self._run[order], size[order])
        ends_piece = np.roll(begins_piece, -1)
        piece = np.empty(len(order), int)
        piece[order] = np.cumsum(begins_piece) - 1
        return piece, order[begins_piece], order[ends_piece]
