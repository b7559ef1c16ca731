"""The limits that graded inverts must keep, and the room that they must leave for the pipes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..basis import DesignOutlets
from ..numerics.arrays import Floats
from ..topology.outlet_sources import present_outlets
from ..topology.site import Site


@dataclass(frozen=True)
class Limits:
    """The user's limits on grade, cover, depth and outlet level.

    Attributes:
        minimum_grade: The minimum fall of a pipe (m/m).
        minimum_cover: The minimum depth of soil over the pipe's crown (m).
        maximum_depth: The maximum depth from the ground to the invert (m).
        outlet_invert: The lowest invert that any outlet may have (m), or −inf for no limit.
        outlet_inverts: The same for each of the user's outlet points (m), if they have their own.
            NaN stands for `outlet_invert`.
        freeboard: The height of an outlet's invert above its ditch's water or bed (m).
    """

    minimum_grade: float = 0.001
    minimum_cover: float = 0.7
    maximum_depth: float = 1.8
    outlet_invert: float = -np.inf
    outlet_inverts: Floats | None = None
    freeboard: float = 0.15

    def given_outlets(self, site: Site) -> Floats:
        """Return the lowest invert (m) that the user gives for each network's outlet, or −inf.

        Where this run gives none, the one that was given to an earlier design still holds.
        """
        from_point = site.tree.outlets.of_points(self.outlet_inverts)
        given = np.where(np.isnan(from_point), self.outlet_invert, from_point)
        remembered = site.remembered_outlets.lowest_invert
        return np.where(np.isinf(given) & np.isfinite(remembered), remembered, given)

    def graded_outlets(self, site: Site) -> DesignOutlets:
        """Return each network's outlet, with the levels that grading keeps it above."""
        lowest_invert = self.given_outlets(site)
        return replace(
            present_outlets(site),
            water_level=np.where(np.isinf(site.outlet_level), np.nan, site.outlet_level),
            lowest_invert=np.where(np.isinf(lowest_invert), np.nan, lowest_invert),
        )

    def lowest_outlets(self, site: Site) -> Floats:
        """Return the lowest invert (m) that each network's outlet may have, or −inf.

        An outlet lies at or above its given invert, and the freeboard above the water at the
        outlet. If neither is known, it lies the freeboard above the bed of a ditch that the DEM
        shows, with enough fall left to reach that ditch.
        """
        lowest = np.maximum(self.given_outlets(site), site.outlet_level + self.freeboard)
        ditches = site.dem_ditches
        fall_to_ditch = self.minimum_grade * np.maximum(ditches.ahead, 0)
        above_bed = ditches.bed + self.freeboard + fall_to_ditch
        return np.where(np.isinf(lowest) & np.isfinite(above_bed), above_bed, lowest)


@dataclass(frozen=True)
class PipeClearance:
    """The room that grading leaves for the pipe in each reach (a stretch between junctions).

    Attributes:
        diameter: The diameter (m) over which the cover must hold.
        entry_height: How far (m) the reach should enter above the invert of the next pipe.
    """

    diameter: Floats
    entry_height: Floats

    @classmethod
    def of(cls, site: Site) -> PipeClearance:
        """Return the room for the site's present pipes, which may enter invert to invert."""
        return cls(
            diameter=site.drains.diameter[site.tree.line], entry_height=np.zeros(len(site.tree))
        )
