"""Ground, water table and soil along the drains, and whether they can be believed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...hydraulics.drains import Drains, Terrain
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.profiles import Profile
from ..parameters import shared as p
from ..parameters.inputs import Inputs, out_of_range
from ..parameters.kinds import Raster, Unit
from ..parameters.water import RECHARGE
from ..runtime.messages import InputError, tr
from .plane import Plane
from .rasters import Holds, RasterReader

_STEPS = (2.0, 10.0)  # m: samples are a cell apart, within these limits
_STEEP, _STEEPEST, _HIGHEST_FIELDS = 0.1, 0.7, 3500.0  # m/m, m/m and m
_GAP = 30.0  # m: longer holes skip a drain, unless they are under three cells


def _in_centimetres() -> str:
    return tr("If it is in centimetres, multiply it by 0.01 in the raster calculator.")


def _usual(values: Floats) -> float:
    """The median of a thinned sample, ignoring holes."""
    known = values[np.isfinite(values)]
    return float(np.median(known[:: len(known) // 20000 + 1])) if len(known) else np.nan


class TerrainReader:
    """Opens the rasters that a run needs, and samples them along any drains."""

    def __init__(self, inputs: Inputs, plane: Plane, step: float | None = None) -> None:
        self._inputs, self._plane, self._step = inputs, plane, step
        height = inputs.size_of(Unit.HEIGHT)
        self._as_depth = inputs.choice(p.GROUNDWATER_KIND) == 1
        self._depth = inputs.optional(p.GROUNDWATER_DEPTH)
        self._ground = self._open(p.DEM, Holds.LEVELS, height)
        self._water = self._soil = None
        self.finds_water = (
            RECHARGE.name in inputs.declared
        )  # any water that is given is at the edge
        if p.GROUNDWATER.name not in inputs.declared:
            return
        sources = [
            s for s in (p.DRAINAGE_RATE, p.GROUNDWATER_DEPTH, p.GROUNDWATER) if inputs.given(s)
        ]
        if not sources and self.finds_water:
            self._soil = self._open(p.K_RASTER, Holds.CONDUCTIVITIES, Unit.CONDUCTIVITY.size)
            return
        if not sources:
            text = tr("no water is given. Choose a water-table raster, or give GROUNDWATER_DEPTH.")
            raise InputError(p.GROUNDWATER.name, text)
        for unused in sources[1:]:
            inputs.log.warn(
                tr(
                    "{used} is given, so {unused} is not used.",
                    used=sources[0].name,
                    unused=unused.name,
                )
            )
        if sources[0] == p.DRAINAGE_RATE:
            self._depth = None
            return
        self._soil = self._open(p.K_RASTER, Holds.CONDUCTIVITIES, Unit.CONDUCTIVITY.size)
        if sources[0] == p.GROUNDWATER:
            scale = inputs.number(p.GROUNDWATER_SCALE)
            if not scale:
                raise InputError(p.GROUNDWATER_SCALE.name, tr("0 wipes out the raster. Give 1."))
            holds = Holds.DEPTHS if self._as_depth else Holds.LEVELS
            self._water = self._open(p.GROUNDWATER, holds, height, scale)
        if self._ground is None and (self._water is None or self._as_depth):
            text = tr("the water table is given as a depth, which needs the ground. Choose a DEM.")
            raise InputError(p.DEM.name, text)

    def _open(
        self, parameter: Raster, holds: Holds, unit: float, scale: float = 1.0
    ) -> RasterReader | None:
        if not self._inputs.given(parameter):
            return None
        return RasterReader(self._inputs, parameter, self._plane, holds, unit, scale)

    @property
    def dem(self) -> RasterReader:
        if self._ground is None:
            raise InputError(p.DEM.name, tr("it is required. Choose a layer."))
        return self._ground

    @property
    def has_water_raster(self) -> bool:
        return self._water is not None

    def water_at(self, xy: Floats) -> Floats:
        """The water table's level at any points; NaN where none is given."""
        if self._water is None:
            return self.dem.sample(xy) - (np.nan if self._depth is None else self._depth)
        values = self._water.sample(xy)
        return self.dem.sample(xy) - values if self._as_depth else values

    def soil_at(self, xy: Floats) -> Floats:
        """The conductivity of the raster, or else of the number."""
        return self._soil.sample(xy) if self._soil else np.full(len(xy), self._inputs.number(p.K))

    def __call__(self, drains: Drains) -> Terrain:
        lines, readers = drains.lines, (self._ground, self._water, self._soil)
        middle = np.median(lines.xy[:: len(lines.xy) // 1000 + 1], axis=0)
        cells = [reader.cell_size(middle) for reader in readers if reader]
        if not cells:
            return Terrain()
        stations = Profile.regular(lines.length, self._step or np.clip(min(cells), *_STEPS))
        xy = lines.points_of(stations)
        ground, water, soil = (self._sample(reader, xy) for reader in readers)
        if ground is not None:
            self._check_ground(stations.with_value(ground))
        if self._water and self._water.moves_in_whole_steps and not self._as_depth:
            self._warn_of_whole_numbers(self._water.name)
        if soil is not None and _usual(soil) / p.K.unit.size < p.K.low:
            raise InputError(p.K_RASTER.name, out_of_range(p.K, _usual(soil)))
        few = slice(None, None, len(xy) // 20000 + 1)
        invert = (
            drains.invert.at(stations.line[few], stations.chainage[few]) if drains.invert else None
        )
        if ground is not None and invert is not None:
            self._check_inverts(_usual(invert), _usual(ground[few] - invert))
        if ground is not None and self._depth is not None:
            water = ground - self._depth
        elif ground is not None and water is not None and self._as_depth:
            self._check_depths(_usual(water), _usual(ground - water))
            water = ground - water
        elif water is not None and ground is not None:
            self._check_levels(_usual(water), depth := _usual(ground - water))
            if depth <= 0:
                text = tr(
                    "The water table is at or above the ground along most drains. "
                    "Check that DEM and GROUNDWATER are the right way round."
                )
                self._inputs.log.warn(text)
        elif water is not None and invert is not None:
            self._check_inverts(_usual(invert), max(_usual(water[few] - invert), 0))
            self._check_levels(_usual(water), max(_usual(invert - water[few]), 0))
        along = [None if v is None else stations.with_value(v) for v in (ground, water, soil)]
        terrain = Terrain(along[0], along[1], along[2], max(_GAP, 3 * max(cells)))
        if self._ground is None:
            return terrain
        return replace(terrain, ground_at=self._ground.sample, cell=cells[0])

    def _sample(self, reader: RasterReader | None, xy: Floats) -> Floats | None:
        if reader is None:
            return None
        values = reader.sample(xy)
        if np.isnan(values).all() and reader is self._water and self.finds_water:
            return None
        if np.isnan(values).all():
            text = tr(
                "the raster has no data under any drain. Check that it covers them, and that the "
                "CRS of both layers is right."
            )
            if reader is self._ground and reader.is_too_high:
                text = tr("its values are higher than any land.") + " " + _in_centimetres()
            if reader is self._soil and reader.is_too_high:
                text = tr("its values are too large for a conductivity. Give them in m/day.")
            if reader is self._water:
                text += " " + tr("Check GROUNDWATER_KIND and GROUNDWATER_SCALE too.")
            raise InputError(reader.name, text)
        if np.isnan(values).any():
            reader.warn_of_undeclared_holes()
        return values

    def _check_ground(self, ground: Profile) -> None:
        """Centimetres make land a hundred times as high and as steep as it is."""
        run, rise = (np.diff(v[: 10**5]) for v in (ground.chainage, ground.value))
        slope, level = _usual(np.abs(rise[run > 0]) / run[run > 0]), _usual(ground.value)
        is_whole = self._ground is not None and self._ground.moves_in_whole_steps
        if slope > _STEEPEST or slope > _STEEP and (is_whole or level > _HIGHEST_FIELDS):
            text = tr(
                "DEM: the ground slopes by {slope:.0%} along most drains, at about {level:.0f} m.",
                slope=slope,
                level=level,
            )
            self._inputs.log.warn(f"{text} {_in_centimetres()}")
        if is_whole:
            self._warn_of_whole_numbers(p.DEM.name)

    def _warn_of_whole_numbers(self, name: str) -> None:
        text = tr(
            "{name}: it holds whole numbers only, which are too coarse for the slopes of drains. "
            "Use a raster with decimals.",
            name=name,
        )
        self._inputs.log.warn(text)

    def _check_inverts(self, invert: float, depth: float) -> None:
        if depth > 20 or depth < -3 or (depth > 5 and abs(invert) < 4):
            text = tr(
                "the inverts are about {invert:.1f} m, but the land is at about {land:.1f} m. "
                "Inverts must be elevations, in the datum of the rasters and in HEIGHT_UNIT. "
                "If they are depths, use DEPTH_FIELD.",
                invert=invert,
                land=invert + depth,
            )
            by_fields = self._inputs.choice(p.INVERT_SOURCE) == 1
            raise InputError((p.INVERT_START_FIELD if by_fields else p.INVERT_SOURCE).name, text)

    def _check_depths(self, depth: float, level: float) -> None:
        if depth > 5 and abs(level) < min(depth / 2, 10):
            text = tr(
                "values of about {value:.1f} m look like elevations, not depths. "
                'Set GROUNDWATER_KIND to "Elevation".',
                value=depth,
            )
            raise InputError(p.GROUNDWATER.name, text)
        if depth > 45 or depth < -0.3:
            text = tr(
                "a depth of about {value:.1f} m is not believable. Set GROUNDWATER_SCALE: "
                "0.01 for centimetres, and a negative factor if down is negative.",
                value=depth,
            )
            raise InputError(p.GROUNDWATER.name, text)

    def _check_levels(self, level: float, depth: float) -> None:
        if abs(depth) > 5 and (abs(level) < 5 or level < 0 < level + depth):
            text = tr(
                "values of about {value:.1f} m look like depths, not elevations: the land is at "
                'about {land:.1f} m. Set GROUNDWATER_KIND to "Depth below ground".',
                value=level,
                land=level + depth,
            )
            raise InputError(p.GROUNDWATER.name, text)
        if depth < -3 or depth > 45:
            text = tr(
                "the water table is at about {value:.1f} m, but the land is at about {land:.1f} m. "
                "Check GROUNDWATER_KIND and GROUNDWATER_SCALE, and that both have one datum.",
                value=level,
                land=level + depth,
            )
            raise InputError(p.GROUNDWATER.name, text)
