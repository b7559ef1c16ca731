"""Everything that a network algorithm reads, as the core wants it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...hydraulics.constants import USUAL_SNAP
from ...hydraulics.design.grading import Limits
from ...hydraulics.design.laying import lay_to_grade
from ...hydraulics.drains import EXACT, Drains, Settings, Terrain
from ...hydraulics.findings import Kind
from ...hydraulics.numerics.arrays import Bools, Floats
from ...hydraulics.numerics.profiles import Profile
from ...hydraulics.numerics.progress import Progress
from ...hydraulics.topology.ditches import nearest_ditch
from ...hydraulics.topology.nearby import NearestPoints
from ...hydraulics.topology.problems import note_left_out
from ...hydraulics.topology.repair import with_gaps_closed
from ...hydraulics.topology.site import Site, build_site, outlet_levels
from ..parameters import shared as p
from ..parameters.description import ChosenUnits
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .catalogues import read_catalogue
from .design import DUPLICATE, StoredDesign, read_design, take_pipes, warn_of_override
from .features import Features
from .geometry import Drawing, read_lines
from .inverts import AUTOMATIC, FROM_Z, LAID_TO_GRADE, invert_source, read_inverts
from .left_out import cut_places
from .plane import Plane
from .settings import read_limits, read_settings, roughness_of
from .surroundings import Surroundings, check_reach, read_surroundings
from .terrain import TerrainReader
from .values import read_flags, read_values

GRADING_STEP = 1.0  # m between samples of the ground
_FAR = 20.0  # m: a level this far from every outlet is no elevation


@dataclass(frozen=True)
class Layout:
    """The input layer, and what the core needs of it."""

    inputs: Inputs
    features: Features
    plane: Plane
    drains: Drains
    design: StoredDesign
    invert_source: int
    rasters: TerrainReader
    surroundings: Surroundings
    settings: Settings
    cuts: NearestPoints | None  # where drains that were not read join those that were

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
        column = self.inputs.column_of(number)
        return "" if column is None else self.inputs.text(column).lower()

    def survey(self, drains: Drains) -> Terrain:
        """The land along these drains, or along others that are cut from them."""
        return replace(
            self.rasters(drains), ditches=self.surroundings.ditches, inlets=self.surroundings.inlets
        )

    def site(self, water_needed: bool = True, progress: Progress | None = None) -> Site:
        """The drains placed in the land."""
        progress = progress or self.log.progress
        terrain = self.survey(self.drains)
        progress(0.15)
        site = build_site(self.drains, terrain, self.settings, water_needed)
        self._check(site)
        self._warn_of_a_wide_snap(site)
        if self.cuts is not None:
            note_left_out(site, self.cuts)
        if self.invert_source == LAID_TO_GRADE:
            site = self._laid_to_grade(site)
        progress(0.25)
        return site

    def repaired(self) -> tuple[Layout, Site]:
        """The layout with its ends moved onto the lines that they join, and its site."""
        site = self.site()
        if (lines := with_gaps_closed(site)) is None:
            return self, site
        # A copy that was left out must not change places with its original.
        layout = replace(self, drains=replace(self.drains.moved(lines), faulty=site.skipped))
        return layout, layout.site()

    def _laid_to_grade(self, site: Site) -> Site:
        """OUTLET_LEVEL is a state to assess, such as a flood, and moves no pipe."""
        usual = self.inputs.number(p.DITCH_LEVEL) if self.surroundings.ditches is None else np.nan
        settings = replace(self.settings, outlet_levels=None, outlet_level=np.fmax(usual, -np.inf))
        as_built = replace(site, outlet_level=outlet_levels(site.tree, site.terrain, settings))
        laid = lay_to_grade(as_built, self.limits(as_built), self.log.stage(0.15, 0.25))
        return replace(laid, outlet_level=site.outlet_level)

    def limits(self, site: Site) -> Limits:
        """The limits for grading this site."""
        limits = read_limits(self.inputs, self.surroundings, float(np.nanmin(site.drains.diameter)))
        outlets = site.tree.outlets
        for name, level in (
            (p.OUTLET_INVERT.name, limits.given_outlets(site)),
            (self._level_name(), site.outlet_level),
        ):
            gaps = _gaps_at_outlets(site, level)
            if len(gaps) and gaps.min() > _FAR:
                text = tr(
                    "it is over 20 m from the ground at every outlet. Give an elevation, not a "
                    "depth."
                )
                raise InputError(name, text)
        at_ditch = np.isfinite(nearest_ditch(self.surroundings.ditches, outlets.xy)[0])
        if (at_ditch & np.isinf(limits.lowest_outlets(site)) & site.live_networks).any():
            self.log.warn(
                tr(
                    "The DEM shows no bed for some DITCHES, so outlets may lie under them. Give "
                    "DITCH_LEVEL or OUTLET_INVERT."
                )
            )
        return limits

    def _level_name(self) -> str:
        own = self.inputs.given(p.OUTLET_LEVEL) or self.inputs.column_of(p.OUTLET_LEVEL)
        return (p.OUTLET_LEVEL if own else p.DITCH_LEVEL).name

    def _warn_of_a_wide_snap(self, site: Site) -> None:
        """Now, as what follows may fail for want of the drains that it has swallowed."""
        gaps = [found.value for found in site.findings.only([Kind.DUPLICATE])]
        swallowed = sum(int((gap > USUAL_SNAP).sum()) for gap in gaps)
        has_loops = self.settings.snap > 4 * USUAL_SNAP and len(site.findings.lines(Kind.LOOP))
        if swallowed or has_loops:
            text = tr(
                "it is so wide that drains which lie side by side are joined, or taken for one. "
                "Keep it well under the spacing."
            )
            self.log.warn(f"{p.SNAP.name}: {text}")

    def _check(self, site: Site) -> None:
        """Stop if no drain is left. Warn of levels that cannot be, and of a design turned round."""
        if site.skipped.all() and len(site.findings.lines(Kind.ODD_INVERT)):
            text = tr(
                "every drain has an invert that is many metres from the ground. Correct them."
            )
            raise InputError(p.INVERT_SOURCE.name, text)
        if site.skipped.all():
            text = tr(
                "every drain is faulty or lies partly off a raster. Use rasters that cover them."
            )
            raise InputError(p.INPUT.name, text)
        gaps = _gaps_at_outlets(site, site.outlet_level)
        if len(gaps) and gaps.min() > _FAR:
            self.log.warn(
                tr(
                    "{name} is {gap:.0f} m from the nearest outlet's invert. "
                    "It must be an elevation, not a depth.",
                    name=self._level_name(),
                    gap=gaps.min(),
                )
            )
        tree = site.tree
        turned = np.isfinite(self.drains.designed_network[tree.line]) & (tree.upper > tree.lower)
        for layer in (p.OUTLETS, p.DITCHES) if turned.any() else ():
            if self.inputs.given(layer):
                warn_of_override(self.inputs, layer)


def _gaps_at_outlets(site: Site, level: Floats) -> Floats:
    """How far each level that is given lies from its outlet's invert."""
    outlets = site.tree.outlets
    gap = np.abs(level - site.invert.at(outlets.line, outlets.chainage))
    return gap[np.isfinite(gap)]


def read_drawing(inputs: Inputs) -> tuple[Features, Drawing]:
    """INPUT's features and lines. A layer without a CRS takes a raster's."""
    features = Features(inputs, p.INPUT)
    settle_crs(features, inputs)
    return features, read_lines(features, inputs, features.crs)


def settle_crs(features: Features, inputs: Inputs) -> None:
    if features.crs.isValid():
        return
    for raster in (p.DEM, p.GROUNDWATER):
        if inputs.given(raster) and (crs := inputs.raster(raster).crs).isValid():
            features.crs = crs
            inputs.log.warn(
                tr("The drains have no CRS, so they take that of {name}.", name=raster.name)
            )
            return
    inputs.log.warn(tr("The drains have no CRS. Their coordinates are taken as metres."))


def read_layout(inputs: Inputs, step: float | None = None, levels_optional: bool = False) -> Layout:
    """Read and check the drains, the outlets and the settings. `step` is that of raster samples."""
    features, drawing = read_drawing(inputs)
    design = read_design(features, drawing, inputs)
    drawing = _without_copies(features, drawing, design)
    source = invert_source(inputs, design)
    rasters = TerrainReader(
        inputs, drawing.plane, GRADING_STEP if source == LAID_TO_GRADE else step
    )
    invert = read_inverts(features, inputs, drawing, design, source)
    if invert is None and not inputs.given(p.DEM):
        invert = _level_inverts(inputs, drawing, levels_optional and source != LAID_TO_GRADE)
    drains = _read_drains(features, inputs, drawing, design, invert, source)
    surroundings = read_surroundings(inputs, drawing.plane)
    check_reach(surroundings, drawing.lines, drawing.plane, inputs)
    settings = read_settings(inputs, surroundings)
    cuts = cut_places(inputs, features, drawing)
    return Layout(
        inputs,
        features,
        drawing.plane,
        drains,
        design,
        source,
        rasters,
        surroundings,
        settings,
        cuts,
    )


def _without_copies(features: Features, drawing: Drawing, design: StoredDesign) -> Drawing:
    """A copy that a design left out lies on its pieces, and would be taken for their original."""
    left_out = design.says(DUPLICATE)
    kept = np.flatnonzero(~left_out[drawing.feature])
    if len(kept) in (0, len(drawing.feature)):
        return drawing
    text = tr(
        "It lay on another drain, and the design left it out. Delete it, or empty its sd_design."
    )
    features.notes.skip(np.flatnonzero(left_out), text)
    return replace(drawing, lines=drawing.lines.take(kept), feature=drawing.feature[kept])


def _level_inverts(inputs: Inputs, drawing: Drawing, will_do: bool) -> Profile:
    if not will_do:
        text = tr(
            "inverts are measured from the ground. Choose a DEM, or set INVERT_SOURCE to "
            "fields or vertex Z."
        )
        raise InputError(p.DEM.name, text)
    inputs.log.warn(tr("Without a DEM or inverts, levels are not checked and outlets are a guess."))
    length = drawing.lines.length
    return Profile.straight(length, 0 * length, 0 * length)


def _read_drains(
    features: Features,
    inputs: Inputs,
    drawing: Drawing,
    design: StoredDesign,
    invert: Profile | None,
    source: int,
) -> Drains:
    row, taken = drawing.feature, take_pipes(design, inputs)

    def values(number: Number, used: bool = True, fallback: float | None = None) -> Floats:
        if not used:
            return np.full(len(row), inputs.number(number))
        return read_values(features, inputs, number, fallback)[row]

    by_soil, perforated = (
        not inputs.given(p.DRAINAGE_RATE),
        _perforated(features, inputs, design, taken),
    )
    with features.notes.only_for(perforated):  # a solid pipe needs no soil values
        conductivity = values(p.K, by_soil, np.nan if inputs.given(p.K_RASTER) else None)
        resistance, spacing = values(p.PHI, by_soil), values(p.SPACING)
    diameter = read_values(features, inputs, p.DIAMETER, catalogue=lambda: read_catalogue(inputs))[
        row
    ]
    roughness = values(roughness_of(inputs))
    depth = values(p.DEPTH, invert is None or source == AUTOMATIC)
    if features.notes.skipped.all():
        raise features.notes.nothing_usable()
    is_exact = np.isfinite(design.z_unit[row]) & (source in (FROM_Z, AUTOMATIC))
    tolerance = np.where(is_exact, EXACT, np.nan)
    drains = Drains(
        lines=drawing.lines,
        feature=row,
        diameter=diameter,
        roughness=roughness,
        perforated=perforated[row],
        conductivity=conductivity,
        resistance=resistance,
        spacing=spacing,
        depth=depth,
        invert=invert,
        faulty=features.notes.skipped[row],
        z_tolerance=np.fmax(tolerance, inputs.number(p.Z_TOLERANCE)),
        designed_network=design.network[row],
    )
    _tell_of_design(inputs, design, drains, source, taken)
    return drains


def _perforated(
    features: Features, inputs: Inputs, design: StoredDesign, taken: list[str]
) -> Bools:
    designed = design.perforated != 0
    if not inputs.given(p.PERFORATED_FIELD):
        if np.isfinite(design.perforated).any():
            taken.append(tr("perforation"))
        return designed
    given = read_flags(features, inputs, p.PERFORATED_FIELD)
    # Before sizing, a design in which all pipe is perforated has merely not been told.
    decided = design.law is not None or not designed.all()
    if decided and (given != designed)[np.isfinite(design.perforated)].any():
        warn_of_override(inputs, p.PERFORATED_FIELD)
    return given


def _tell_of_design(
    inputs: Inputs, design: StoredDesign, drains: Drains, source: int, taken: list[str]
) -> None:
    """Say what is taken from the design, and warn of what overrides it."""
    if source == AUTOMATIC:
        taken.insert(0, tr("inverts"))
    if np.isfinite(design.network).any():
        taken.insert(0, tr("direction"))
    if taken:
        inputs.log.inform(tr("Taken from the layer's design: {things}.", things=", ".join(taken)))
    if design.law is None or p.DIAMETER.name not in inputs.declared:
        return

    def differs(used: Floats, designed: Floats) -> bool:
        return bool((np.abs(used / designed[drains.feature] - 1) > 1e-3).any())

    with np.errstate(divide="ignore", invalid="ignore"):
        if differs(drains.diameter, design.diameter):
            warn_of_override(inputs, p.DIAMETER)
        if p.FRICTION.name not in inputs.declared:
            return
        if differs(drains.roughness, design.roughness * roughness_of(inputs).unit.size):
            same_law = inputs.choice(p.FRICTION) == design.law
            warn_of_override(inputs, p.ROUGHNESS if same_law else p.FRICTION)
