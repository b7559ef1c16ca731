"""A hollow, a pair of ditches and a soil boundary, against MODFLOW 6 models of the same land.

The ditches and the boundary are modelled as vertical sections in thin layers, so MODFLOW finds the
flow that converges on a ditch or climbs a step, which Subdrain only estimates. The hollow is
modelled in three dimensions. Its pond is MODFLOW's river package, whose level is sought until it
loses exactly what seeps out of the rest of the hollow. MODFLOW's figures are also the tests'
expected values.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import layouts
import modflow
import numpy as np
from comparing import judge, timed
from osgeo import gdal
from scipy.ndimage import map_coordinates
from scipy.optimize import brentq
from shapely.geometry import LineString

GROUND = 100.0  # m
RECHARGE = 0.007  # m/day

_EXACT = {
    "OPTIONS": "COMPLEXITY MODERATE\nNO_PTC ALL",
    "NONLINEAR": "OUTER_DVCLOSE 1e-5\nOUTER_MAXIMUM 500",
    "LINEAR": "INNER_MAXIMUM 500\nINNER_DVCLOSE 1e-7\nINNER_RCLOSE 1e-5\n"
    "LINEAR_ACCELERATION BICGSTAB",
}
_RAIN = {"OPTIONS": "READASARRAYS", "PERIOD 1": f"RECHARGE\nCONSTANT {RECHARGE}"}
_HEADS = {"OPTIONS": "HEAD FILEOUT heads", "PERIOD 1": "SAVE HEAD ALL"}
_SECTION_CELL = 0.1  # m, both across and down
_FIELD_LENGTH = 200  # m along the ditches or the boundary

# The bowl, in metres and days.
_BOWL_K = 0.5
_BOWL_SOIL_DEPTH = 3.0
_LAYER = 0.25
_DRAIN_OFFSETS = (10.5, 30.5)  # to each side of its middle
_PIPE_INVERT = 98.6
_PIPE_LEVEL = 99.0
_PIPE_RADIUS = 0.05


def _package(entries: list[str]) -> dict[str, str]:
    return {"DIMENSIONS": f"MAXBOUND {len(entries)}", "PERIOD 1": "\n".join(entries)}


def _section(folder: Path, k: Any, soil_depth: Any, level: float, is_held: Any) -> Any:
    """Return the water table of a level section, given each column's k (m/day) and soil depth (m).

    `is_held` takes the middle of each cell, as x and elevation, and says where `level` holds.
    The top layer reaches from the ground to just under that level, so that no cell runs dry.
    """
    bottoms = np.arange(level - _SECTION_CELL, GROUND - soil_depth.max() - 1e-6, -_SECTION_CELL)
    x = _SECTION_CELL * (np.arange(len(k)) + 0.5)
    x, middle = np.meshgrid(x, bottoms + _SECTION_CELL / 2)
    is_soil = middle > GROUND - soil_depth
    held = zip(*np.nonzero(is_held(x, middle) & is_soil))
    packages = {
        "dis": {"DIMENSIONS": f"NLAY {len(bottoms)}\nNROW 1\nNCOL {len(k)}"}
        | modflow.arrays(
            DELR=_SECTION_CELL,
            DELC=1,
            TOP=GROUND,
            BOTM=middle - _SECTION_CELL / 2,
            IDOMAIN=is_soil.astype(int),
        ),
        "ic": modflow.arrays(STRT=level + 0.2),
        "npf": modflow.arrays(ICELLTYPE=1, K=np.broadcast_to(k, x.shape)),
        "chd": _package([f"{layer + 1} 1 {column + 1} {level}" for layer, column in held]),
        "rch": _RAIN,
        "oc": _HEADS,
    }
    return modflow.run(folder, packages, (1, len(k)), solver=_EXACT)[1][0, 0]


def _our_depths(folder: Path, width: float, values: dict[str, Any], xy: Any) -> Any:
    """Run Subdrain on a field of this width (m), and return the depths (m) at some points."""
    path = str(folder / "depth.tif")
    field = layouts.write_boxes(folder / "field.gpkg", [(0, 0, width, _FIELD_LENGTH)])
    level_ground = layouts.write_raster(
        folder / "level.tif", lambda x, y: GROUND, (-20, -20), (width + 20, _FIELD_LENGTH + 20)
    )
    run = timed(
        "subdrain:watertable", {"FIELDS": field, "DEM": level_ground, "WATER_DEPTH": path} | values
    )
    if "error" in run:
        raise RuntimeError(run["error"])
    return _sample(path, xy)


def _sample(path: Any, xy: Any) -> Any:
    """Interpolate a raster at some points."""
    raster = gdal.Open(path)
    west, cell, _, north = raster.GetGeoTransform()[:4]
    x, y = (np.array(xy) + (layouts.WEST, layouts.SOUTH)).T
    places = [(north - y) / cell - 0.5, (x - west) / cell - 0.5]
    return map_coordinates(raster.ReadAsArray(), places, order=1)


def _ditches(folder: Path, apart: float, width: float, barrier: float) -> None:
    """Compare the crest between ditches that hold 0.4 m of water. All sizes are in metres."""
    folder.mkdir()
    level = GROUND - 1.5
    columns = np.ones(round(apart / 2 / _SECTION_CELL))
    theirs = _section(
        folder / "modflow",
        k=columns,
        soil_depth=(1.5 + barrier) * columns,
        level=level,
        is_held=lambda x, z: (x < width / 2) & (z > level - 0.4),
    )[-1]
    lines = [LineString([(x, -10), (x, _FIELD_LENGTH + 10)]) for x in (0, apart)]
    values = {
        "DITCHES": layouts.write_shapes(folder / "ditches.gpkg", lines),
        "DITCH_LEVEL": level,
        "DITCH_WIDTH": width,
        "SOIL_DEPTH": 1.5 + barrier,
        "K": 1,
    }
    ours = GROUND - _our_depths(folder, apart, values, [(apart / 2, 100)])[0]
    judge(
        f"ditches {apart} m apart and {width} m wide, barrier {barrier} m down, error of crest",
        abs(ours - theirs) / (theirs - level),
        f"{ours - level:.3f} m against {theirs - level:.3f} m",
        most=0.15,
    )


def _soil_boundary(folder: Path) -> None:
    """Compare a strip that has a shallow, tight soil on one side and a deep, open one beside it."""
    folder.mkdir()
    width, boundary, level = 60, 22, GROUND - 1.5
    k, soil_depth = (0.5, 2.0), (3.0, 6.0)
    x = _SECTION_CELL * (np.arange(round(width / _SECTION_CELL)) + 0.5)
    theirs = _section(
        folder / "modflow",
        k=np.where(x < boundary, *k),
        soil_depth=np.where(x < boundary, *soil_depth),
        level=level,
        is_held=lambda x, _: (x < _SECTION_CELL) | (x > width - _SECTION_CELL),
    )
    boxes = [(-10, -10, boundary, 210), (boundary, -10, width + 10, 210)]
    values = {
        "SOILS": layouts.write_boxes(folder / "soils.gpkg", boxes, k=[*k], deep=[*soil_depth]),
        "SOILS_K_FIELD": "k",
        "SOILS_DEPTH_FIELD": "deep",
        "GROUNDWATER_DEPTH": GROUND - level,
    }
    probes = np.array([8, 12, 16, 28, 40, 52])
    ours = _our_depths(folder, width, values, [(at, 100) for at in probes])
    expected = GROUND - np.interp(probes, x, theirs)
    detail = f"{ours.round(3)} against {expected.round(3)}"
    judge("soil boundary, largest error in m", np.abs(ours - expected).max(), detail, most=0.03)


def _bowl(x: Any, y: Any) -> Any:
    """A cone whose floor is in the middle of a square of 200 m."""
    return GROUND + 0.01 * np.hypot(x - 100, y - 100)


def _quarter_bowl(folder: Path, pond: float) -> tuple[Any, float]:
    """Model the north-east quarter of the bowl in layers, with its pond at this level (m).

    Returns:
        The depth of the water table in each column (m), and what the drains take (m³/day).
    """
    ground = _bowl(*np.meshgrid(np.arange(100) + 100.5, np.arange(100) + 100.5))
    layer_count = round(_BOWL_SOIL_DEPTH / _LAYER)
    bottoms = ground - _LAYER * np.arange(1, layer_count + 1)[:, None, None]
    rows, columns = np.meshgrid(np.arange(50), np.array(_DRAIN_OFFSETS, int))
    layers = ((ground[rows, columns] - _PIPE_INVERT - _PIPE_RADIUS) // _LAYER).astype(int)
    pipe_cells = (layers.ravel(), rows.ravel(), columns.ravel())
    # By Peaceman, a cell's head is that at this distance from a pipe in it.
    head_radius = 0.14 * np.hypot(1, _LAYER)
    pipe_conductance = 2 * np.pi * _BOWL_K / np.log(head_radius / _PIPE_RADIUS)
    top_conductance = _BOWL_K / (_LAYER / 2)

    sinks = [
        f"{layer + 1} {row + 1} {column + 1} {_PIPE_LEVEL} {pipe_conductance}"
        for layer, row, column in zip(*pipe_cells)
    ]
    bed = []
    for (row, column), top in np.ndenumerate(ground):
        if top < pond:
            bed.append(f"1 {row + 1} {column + 1} {pond} {top_conductance} {top - _LAYER / 2}")
        else:
            sinks.append(f"1 {row + 1} {column + 1} {top} {top_conductance}")
    packages = {
        "dis": {"DIMENSIONS": f"NLAY {layer_count}\nNROW 100\nNCOL 100"}
        | modflow.arrays(DELR=1, DELC=1, TOP=ground, BOTM=bottoms),
        "ic": modflow.arrays(STRT=np.broadcast_to(ground, bottoms.shape)),
        "npf": modflow.arrays(ICELLTYPE=1, K=_BOWL_K),
        "drn": _package(sinks),
        "riv": _package(bed),
        "rch": _RAIN,
        "oc": _HEADS,
    }
    heads = modflow.run(folder, packages, ground.shape, solver=_EXACT)[1]
    highest_wet_layer = (heads > bottoms).argmax(axis=0)
    water_table = np.take_along_axis(heads, highest_wet_layer[None], axis=0)[0]
    drained = pipe_conductance * np.maximum(heads[pipe_cells] - _PIPE_LEVEL, 0).sum()
    return np.maximum(ground - water_table, 0), float(drained)


def _hollow(folder: Path) -> None:
    """Compare a bowl whose only way out is four drains across its floor, which stand full."""
    folder.mkdir()

    def spare_water(pond: float) -> float:
        return RECHARGE * 100**2 - _quarter_bowl(folder / "modflow", pond)[1]

    pond = brentq(spare_water, GROUND + 0.2, GROUND + 0.7, xtol=2e-3)
    probes = np.array([(20, 45), (30, 45), (40, 35), (45, 0), (10, 58), (70, 70)])
    depths = _quarter_bowl(folder / "modflow", pond)[0]
    expected = map_coordinates(depths, (probes - 0.5).T[::-1], order=1, mode="nearest")

    drain_x = [100 + side * offset for offset in _DRAIN_OFFSETS for side in (1, -1)]
    lines = [LineString([(x, 150, _PIPE_INVERT), (x, 50, _PIPE_INVERT)]) for x in drain_x]
    values = {
        "INPUT": layouts.write_shapes(folder / "drains.gpkg", lines),
        "DEM": layouts.write_raster(folder / "bowl.tif", _bowl, (-20, -20), (220, 220), 1),
        "MIDWAY": str(folder / "midway.tif"),
        "INVERT_SOURCE": 2,
        "DIRECTION": 1,
        "DIAMETER": 300,
        "ENTRY_RADIUS": _PIPE_RADIUS,
        "OUTLET_LEVEL": _PIPE_LEVEL,
        "SOIL_DEPTH": _BOWL_SOIL_DEPTH,
        "K": _BOWL_K,
    }
    ours = _our_depths(folder, 200, values, probes + 100)
    our_pond = _sample(values["MIDWAY"], [(100, 100)])[0]
    detail = f"{our_pond - GROUND:.3f} m deep against {pond - GROUND:.3f} m"
    judge("pond in a hollow, error in m", abs(our_pond - pond), detail, most=0.1)
    print(f"       depths around it: {ours.round(3)} against {expected.round(3)}")


def water_checks(folder: Path) -> None:
    """Run all the comparisons."""
    _hollow(folder / "hollow")
    for number, sizes in enumerate([(60, 2, 10), (40, 0.6, 3), (100, 4, 20)]):
        _ditches(folder / f"ditches{number}", *sizes)
    _soil_boundary(folder / "soils")
