"""Says what grading does at outlets for which the run gives no level.

Such an outlet keeps the level of an earlier design, or else stays above the bed of the ditch that
the DEM shows. The user is warned where neither can be relied on.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.basis import OutletSource
from ...hydraulics.design.grading import Limits
from ...hydraulics.numerics.arrays import Bools, take
from ...hydraulics.topology.ditches import nearest_ditch
from ...hydraulics.topology.site import Site
from ..runtime.log import RunLog
from ..runtime.messages import tr
from .levels import has_no_data_on_water
from .plane import Plane
from .stored_basis import StoredBasis


def log_missing_levels(
    log: RunLog, plane: Plane, site: Site, limits: Limits, stored_basis: StoredBasis
) -> None:
    """Log where the levels of a site's outlets come from, and warn of those that have none."""
    ditch_distance, _ = nearest_ditch(site.terrain.ditches, site.tree.outlets.xy)
    is_at_ditch = np.isfinite(ditch_distance)
    has_no_limit = np.isinf(limits.lowest_outlets(site))
    if (is_at_ditch & has_no_limit & site.live_networks).any():
        text = tr(
            "The DEM shows no bed for some lines of DITCHES, so outlets may lie below the "
            "bed. Give DITCH_LEVEL or OUTLET_INVERT."
        )
        log.warn(text)
    _warn_of_unseen_water(log, plane, site, limits)
    _log_remembered_levels(log, plane, site, stored_basis, has_no_limit)


def _warn_of_unseen_water(log: RunLog, plane: Plane, site: Site, limits: Limits) -> None:
    """Warn if an outlet is held too high for its cover, because the DEM shows only the bank."""
    ditches = site.dem_ditches
    outlets = site.tree.outlets
    has_no_level = np.isinf(site.outlet_level) & np.isinf(limits.given_outlets(site))
    depth = ditches.bank_top - limits.lowest_outlets(site)
    lacks_cover = depth < limits.minimum_cover + site.drains.diameter[outlets.line]
    network = np.flatnonzero(has_no_level & lacks_cover & site.live_networks)
    if not len(network) or site.terrain.ground_at is None:
        return
    bed_xy = outlets.xy[network] + site.outlet_heading[network] * ditches.ahead[network, None]
    is_unseen = has_no_data_on_water(site.terrain.ground_at, bed_xy)
    if is_unseen.any():
        text = tr(
            "The DEM has no data on the water at {place}, so the outlet is kept above the lowest "
            "point of the bank. Give DITCH_LEVEL.",
            place=plane.places(bed_xy[is_unseen])[0],
        )
        log.warn(text)


def _log_remembered_levels(
    log: RunLog, plane: Plane, site: Site, stored_basis: StoredBasis, has_no_limit: Bools
) -> None:
    """Say that outlets keep their designed levels, and warn of those that have lost them."""
    outlets = site.tree.outlets
    remembered = site.remembered_outlets
    if np.isfinite(np.fmax(remembered.water_level, remembered.lowest_invert)).any():
        log.inform(tr("Outlets that are given no levels keep those of the design."))
    stored = take(stored_basis.outlets, site.drains.feature[outlets.line])
    had_level = np.isfinite(np.fmax(stored.water_level, stored.lowest_invert))
    has_lost_level = had_level & has_no_limit & (site.outlet_source != OutletSource.NONE)
    if has_lost_level.any():
        text = tr(
            "The outlet at {place} is far from the designed one, so it does not keep that "
            "outlet's level. Give DITCH_LEVEL or OUTLET_INVERT.",
            place=plane.places(outlets.xy[has_lost_level])[0],
        )
        log.warn(text)
