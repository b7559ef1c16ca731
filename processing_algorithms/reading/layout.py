"""Reads a layer of drains and everything that goes with it, for any algorithm on networks.

This takes two steps. `read_layout` reads the lines, their values, the outlets and the settings
into a `Layout`. `Layout.site` then samples the rasters and has the core build a `Site`, in which
the lines are joined into networks, each with an outlet, a direction of flow and inverts.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...hydraulics.basis import OutletSource
from ...hydraulics.constants import USUAL_SNAP
from ...hydraulics.design.grading import Limits
from ...hydraulics.design.laying import lay_to_grade
from ...hydraulics.drains import Drains, Settings, Terrain
from ...hydraulics.findings import Kind
from ...hydraulics.numerics.profiles import Profile
from ...hydraulics.numerics.progress import Progress
from ...hydraulics.topology.nearby import NearestPoints
from ...hydraulics.topology.problems import note_left_out
from ...hydraulics.topology.remembered import SAME_OUTLET, distance_between
from ...hydraulics.topology.site import Site, build_site, outlet_levels
from ..parameters import shared
from ..parameters.description import ChosenUnits
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .assumptions import Assumption, find_assumptions
from .design import DIAMETER_FIELD, DUPLICATE, StoredDesign, read_design, warn_of_override
from .drains import read_drains
from .features import Features
from .geometry import Drawing, read_lines
from .inverts import FROM_DEM, LAID_TO_GRADE, invert_source, read_inverts
from .left_out import cut_places
from .levels import LevelChecks
from .missing_crs import fill_in_missing_crs
from .missing_levels import log_missing_levels
from .plane import Plane
from .settings import read_limits, read_settings, roughness_of
from .sizes import adopt_catalogue, with_one_size, with_used_diameters
from .stored_basis import LIMIT_FIELDS, StoredBasis, basis_of_run, read_stored_basis
from .surroundings import Surroundings, check_near_drains, read_surroundings
from .terrain import TerrainReader

GRADING_STEP = 1.0  # m between samples of the ground, when drains are to be graded

_WIDE_SNAP = 4 * USUAL_SNAP  # m. Above this, a loop is probably caused by the snapping distance.

# The share of a run that is done when the rasters are sampled, and when the site is built.
_PROGRESS_SAMPLED = 0.15
_PROGRESS_BUILT = 0.25


@dataclass(frozen=True)
class Layout:
    """A layer of drains as it was read, with the rasters, layers and settings that go with it.

    Attributes:
        inputs: The run's parameters.
        features: The layer's features, with their notes.
        plane: The plane, in ground metres, that all coordinates are in.
        drains: The lines and their values, in SI units.
        design: The design that an earlier step has stored in the layer.
        stored_basis: The outlets and the limits of that design.
        invert_source: Where the inverts come from, as one of the options in `inverts.py`.
        rasters: The reader of the ground, water-table and soil rasters.
        surroundings: The outlet points, ditches and inlets.
        settings: The settings that apply to all drains.
        left_out_joins: Where drains that a selection or a filter left out join these drains. It
            is None if no drain nearby was left out.
    """

    inputs: Inputs
    features: Features
    plane: Plane
    drains: Drains
    design: StoredDesign
    stored_basis: StoredBasis
    invert_source: int
    rasters: TerrainReader
    surroundings: Surroundings
    settings: Settings
    left_out_joins: NearestPoints | None

    @property
    def log(self) -> RunLog:
        """The log of the run."""
        return self.inputs.log

    @property
    def units(self) -> ChosenUnits:
        """The units of the user's heights and diameters."""
        return self.inputs.units

    @property
    def roughness_unit(self) -> float:
        """The size in SI of one unit of roughness, which depends on the friction law."""
        return roughness_of(self.inputs).unit.size

    def column_name(self, number: Number) -> str:
        """Return the lower-case name of the field that a number was read from, or empty text."""
        return self.inputs.column_name(number)

    def assumptions(self) -> list[Assumption]:
        """Return the defaults that stand in for the drains' diameter, conductivity and depth."""
        estimates_inverts = self.invert_source in (FROM_DEM, LAID_TO_GRADE)
        # To an algorithm that designs the inverts, the depth is a wish and not a fact.
        has_existing_inverts = shared.INVERT_SOURCE.name in self.inputs.declared
        uses_depth = estimates_inverts and has_existing_inverts
        return find_assumptions(self.inputs, self.features, uses_depth)

    def limit_values(self) -> dict[Number, float]:
        """Return the run's value of each limit that a design remembers, in SI units."""
        return {parameter: self.inputs.number(parameter) for parameter in LIMIT_FIELDS}

    def survey(self, drains: Drains) -> Terrain:
        """Sample the rasters along these drains, and add the ditches and inlets.

        The drains may be the layout's own, or others that a design has cut from them.
        """
        terrain = self.rasters(drains)
        return replace(terrain, ditches=self.surroundings.ditches, inlets=self.surroundings.inlets)

    def site(self, water_needed: bool = True, progress: Progress | None = None) -> Site:
        """Join the drains into networks, and give them their outlets and levels.

        Args:
            water_needed: Whether the calculation needs the water table and the soil. If it does
                not, a drain is not skipped for lying off those rasters.
            progress: A function that takes the share of the run that is done. By default the
                run's own progress bar is moved.

        Raises:
            InputError: If no drain is usable, or the rasters cannot be right.
        """
        progress = progress or self.log.progress
        terrain = self.survey(self.drains)
        progress(_PROGRESS_SAMPLED)
        site = build_site(self.drains, terrain, self.settings, water_needed)
        _check_any_drain_is_usable(site)
        self._check_ground_and_levels(site)
        self._warn_of_reversed_design(site)
        self._warn_of_wide_snap(site)
        if self.left_out_joins is not None:
            note_left_out(site, self.left_out_joins)
        if self.invert_source == LAID_TO_GRADE:
            site = self._laid_to_grade(site)
        progress(_PROGRESS_BUILT)
        return site

    def limits(self, site: Site) -> Limits:
        """Return the limits on grade, cover, depth and outlet invert for grading this site.

        Raises:
            InputError: If the limits leave no room for the narrowest pipe, or if a level that is
                given for the outlets is impossibly far from the ground.
        """
        smallest_diameter = float(np.nanmin(site.drains.diameter))
        limits = read_limits(self.inputs, self.surroundings, smallest_diameter)
        LevelChecks(self.inputs, self.plane, self.surroundings, lays_pipes=True).at_outlets(site)
        log_missing_levels(self.log, self.plane, site, limits, self.stored_basis)
        return limits

    def _laid_to_grade(self, site: Site) -> Site:
        """Return the site with the inverts that grading would have given its drains.

        OUTLET_LEVEL is a state to assess, such as a flood, and must not move any pipe. The drains
        are therefore graded against the usual level in the ditches, and it is put back afterwards.
        """
        # A layer of ditches carries its own levels. Without one, DITCH_LEVEL holds at every outlet.
        ditch_level = None
        if self.surroundings.ditches is None:
            ditch_level = self.inputs.optional(shared.DITCH_LEVEL)
        usual_settings = replace(
            self.settings,
            outlet_levels=None,
            outlet_level=-np.inf if ditch_level is None else ditch_level,
        )
        usual_levels = outlet_levels(site.tree, site.terrain, usual_settings, site.drains.basis)
        usual_site = replace(site, outlet_level=usual_levels)
        progress = self.log.stage(_PROGRESS_SAMPLED, _PROGRESS_BUILT)
        graded = lay_to_grade(usual_site, self.limits(usual_site), progress)
        return replace(graded, outlet_level=site.outlet_level)

    def _check_ground_and_levels(self, site: Site) -> None:
        """Warn of steps in the DEM, and of water levels that do not suit the ground."""
        terrain = site.terrain
        lines = site.drains.lines
        drained_xy = lines.end_points()[np.repeat(site.drains.perforated, 2)]
        if not len(drained_xy):
            drained_xy = lines.xy
        land = np.array([drained_xy.min(axis=0), drained_xy.max(axis=0)])
        if terrain.ground is not None:
            self.rasters.warn_of_steps(lines, terrain.ground, terrain.cell, land)

        if shared.INVERT_SOURCE.name not in self.inputs.declared:
            return  # The run designs the inverts, so `limits` checks the levels more strictly.
        checks = LevelChecks(self.inputs, self.plane, self.surroundings, lays_pipes=False)
        if self.rasters.finds_water and terrain.ditches is not None:
            # Here the ditches drain the land along their whole length, and not just at outlets.
            checks.along_ditches(terrain, land)
        checks.at_outlets(site)

    def _warn_of_reversed_design(self, site: Site) -> None:
        """Warn if outlet points or ditches make water flow against its designed direction."""
        tree = site.tree
        basis = self.drains.basis
        if basis is None or not basis.knows_outlets:
            return
        is_designed = np.isfinite(self.drains.designed_network[tree.line])
        is_turned = (tree.upper > tree.lower) != basis.is_reversed[tree.line]
        is_new_outlet = distance_between(site.remembered_outlets.xy, tree.outlets.xy) > SAME_OUTLET
        is_overridden = is_new_outlet & (site.outlet_source != OutletSource.NONE)
        if not (is_designed & is_turned & is_overridden[tree.network]).any():
            return
        for layer in (shared.OUTLETS, shared.DITCHES):
            if self.inputs.given(layer):
                warn_of_override(self.inputs, layer)

    def _warn_of_wide_snap(self, site: Site) -> None:
        """Warn if the snapping distance has joined parallel drains, or made duplicates of them.

        This cannot wait for the results, as the run may fail for want of those drains.
        """
        duplicates = site.findings.only([Kind.DUPLICATE])
        has_false_duplicates = any((finding.value > USUAL_SNAP).any() for finding in duplicates)
        has_false_loops = self.settings.snap > _WIDE_SNAP and len(site.findings.lines(Kind.LOOP))
        if has_false_duplicates or has_false_loops:
            text = tr(
                "The distance is so wide that drains which lie side by side are joined, or taken "
                "for one. Keep it well under the spacing."
            )
            self.log.warn(f"{shared.SNAP.name}: {text}")


def read_layout(inputs: Inputs, step: float | None = None, levels_optional: bool = False) -> Layout:
    """Read and check the drains, their surroundings and the settings of a run.

    Args:
        inputs: The run's parameters.
        step: The distance between raster samples along the drains (m). By default it follows the
            rasters' cell size. Drains that are laid to grade always use GRADING_STEP.
        levels_optional: Whether the run may go on with neither a DEM nor inverts. All inverts
            are then taken as 0.

    Raises:
        InputError: If an input is faulty in a way that affects the whole run.
    """
    features, drawing = read_drawing(inputs)
    design = read_design(features, drawing, inputs)
    drawing = _without_duplicates(features, drawing, design)

    if shared.DIAMETER.name in inputs.declared:
        design = with_one_size(design, inputs)
    else:  # The algorithm chooses the sizes anew.
        adopt_catalogue(design, inputs)
    source = invert_source(inputs, design)
    if source == LAID_TO_GRADE:
        step = GRADING_STEP
    rasters = TerrainReader(inputs, drawing.plane, step)
    invert = read_inverts(features, inputs, drawing, design, source)
    if invert is None and not inputs.given(shared.DEM):
        if source == LAID_TO_GRADE or not levels_optional:
            text = tr(
                "The inverts are measured from the ground. Choose a DEM, or set INVERT_SOURCE to "
                "fields or vertex Z."
            )
            raise InputError(shared.DEM.name, text)
        invert = _zero_inverts(inputs, drawing)

    stored_basis = read_stored_basis(features, drawing, design, inputs.number(shared.SNAP))
    keeps_inverts = source not in (FROM_DEM, LAID_TO_GRADE)
    basis = basis_of_run(inputs, features, drawing, design, stored_basis, keeps_inverts)
    drains = read_drains(features, inputs, drawing, design, invert, source)
    design = _with_run_diameters(design, inputs, drains)
    basis = replace(basis, has_unclear_size=design.has_unclear_size[drains.feature])
    drains = replace(drains, basis=basis)
    surroundings = read_surroundings(inputs, drawing.plane)
    check_near_drains(surroundings, drawing.lines, drawing.plane, inputs)
    settings = read_settings(inputs, surroundings)
    return Layout(
        inputs=inputs,
        features=features,
        plane=drawing.plane,
        drains=drains,
        design=design,
        stored_basis=stored_basis,
        invert_source=source,
        rasters=rasters,
        surroundings=surroundings,
        settings=settings,
        left_out_joins=cut_places(inputs, features, drawing),
    )


def read_drawing(inputs: Inputs) -> tuple[Features, Drawing]:
    """Return the features of INPUT and their lines. A layer without a CRS takes a raster's."""
    features = Features(inputs, shared.INPUT)
    fill_in_missing_crs(features, inputs)
    return features, read_lines(features, inputs, features.crs)


def _without_duplicates(features: Features, drawing: Drawing, design: StoredDesign) -> Drawing:
    """Skip and remove the lines that a design left out as duplicates, unless no others remain.

    Such a line lies on the pieces into which its original was cut, and could displace them.
    """
    is_duplicate = design.says(DUPLICATE)
    kept_lines = np.flatnonzero(~is_duplicate[drawing.feature])
    if len(kept_lines) in (0, len(drawing.feature)):
        return drawing
    text = tr(
        "It lay on another drain, and the design left it out. Delete it, or empty its sd_design."
    )
    features.notes.skip(np.flatnonzero(is_duplicate), text)
    lines = drawing.lines.take(kept_lines)
    return replace(drawing, lines=lines, feature=drawing.feature[kept_lines])


def _with_run_diameters(design: StoredDesign, inputs: Inputs, drains: Drains) -> StoredDesign:
    """Return a sized design with the diameters that the user gives in place of its own, if any."""
    has_diameters = design.law is not None and shared.DIAMETER.name in inputs.declared
    if not has_diameters or inputs.column_name(shared.DIAMETER) == DIAMETER_FIELD:
        return design
    diameter = np.full(len(design.diameter), np.nan)
    diameter[drains.feature] = drains.diameter
    return with_used_diameters(design, inputs, diameter)


def _zero_inverts(inputs: Inputs, drawing: Drawing) -> Profile:
    """Return an invert of 0 along every line, and warn that the run has no levels."""
    inputs.log.warn(tr("Without a DEM or inverts, levels are not checked and outlets are a guess."))
    line_count = len(drawing.lines)
    return Profile.straight(drawing.lines.length, np.zeros(line_count), np.zeros(line_count))


def _check_any_drain_is_usable(site: Site) -> None:
    """Stop the run if every drain has been skipped."""
    if not site.skipped.all():
        return
    if len(site.findings.lines(Kind.ODD_INVERT)):
        text = tr("Every drain has an invert that is many metres from the ground. Correct them.")
        raise InputError(shared.INVERT_SOURCE.name, text)
    text = tr("Every drain is faulty or lies partly off a raster. Use rasters that cover them.")
    raise InputError(shared.INPUT.name, text)
