"""Synthetic fields to lay out, as files and parameters."""

import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates
from shapely.affinity import translate

from support.layers import SOUTH, WEST, coordinates, line, point, write_raster, write_vector

RECTANGLE = [(0, 0), (400, 0), (400, 200), (0, 200)]
L_SHAPE = [(0, 0), (450, 0), (450, 160), (180, 160), (180, 420), (0, 420)]


def polygon(*rings):
    return f"POLYGON ({', '.join(f'({coordinates([*ring, ring[0]])})' for ring in rings)})"


def turn(points, bearing):
    turned = (np.array(points, float) @ (1, 1j)) * np.exp(-1j * np.radians(bearing))
    return list(zip(turned.real.tolist(), turned.imag.tolist()))


def waves(rng, height, length):
    """Smooth random ground of this standard deviation, with hills about `length` m wide."""
    grid = gaussian_filter(rng.normal(size=(200, 200)), length / 40, mode="wrap")
    grid *= height / grid.std()
    return lambda x, y: map_coordinates(grid, [y / 10, x / 10], mode="grid-wrap")


def files(folder, rings, ground, outlets=(), ditch=None, cell=1, **more):
    """Parameters for one field with these rings."""
    folder.mkdir(parents=True, exist_ok=True)
    corners = np.array([*rings[0], *outlets])
    bounds = (*(corners.min(axis=0) // 10 * 10 - 40), *(corners.max(axis=0) // 10 * 10 + 50))
    values = {
        "FIELDS": write_vector(folder / "fields.gpkg", [{"name": "home", "wkt": polygon(*rings)}]),
        "DEM": write_raster(folder / "dem.tif", ground, bounds, cell),
        "SPACING": 18,
    }
    if outlets:
        rows = [{"wkt": point(*place)} for place in outlets]
        values["OUTLETS"] = write_vector(folder / "outlets.gpkg", rows)
    if ditch:
        values["DITCHES"] = write_vector(folder / "ditch.gpkg", [{"wkt": line(*ditch)}])
    return values | more


def rectangle(folder, bearing=0, slope=(0.003, 0.002), **more):
    def ground(x, y):
        local = (x + 1j * y) * np.exp(1j * np.radians(bearing))
        return 100 + slope[0] * local.real + slope[1] * local.imag

    return files(folder, [turn(RECTANGLE, bearing)], ground, [(0, 0)], cell=2, **more)


def _lowest_on(ring, ground):
    corners = np.array([*ring, ring[0]], float)
    places = np.concatenate([np.linspace(a, b, 30) for a, b in zip(corners, corners[1:])])
    return tuple(places[ground(*places.T).argmin()].tolist())


def seeded(folder, kind, seed):
    """A field of one of the `KINDS`, with its outlet at the lowest point of its boundary."""
    rng = np.random.default_rng([KINDS.index(kind), seed])
    size = rng.uniform(300, 550), rng.uniform(220, 380)
    ring = (np.array(RECTANGLE) / (400, 200) * size + rng.uniform(-25, 25, (4, 2))).tolist()
    ring = turn(L_SHAPE if kind == "L-shaped" else ring, rng.uniform(0, 360))
    slope, height, length = {
        "flat": (0.0005, 0.04, 60),
        "rolling": (0.008, 0.7, 220),
        "hollows": (0.003, 0.1, 150),
        "L-shaped": (0.004, 0.2, 200),
    }[kind]
    tilt, relief = slope * np.exp(2j * np.pi * rng.random()), waves(rng, height, length)
    middle = np.mean(ring, axis=0) @ (1, 1j)
    pits = middle + rng.uniform(-130, 130, (3 * (kind == "hollows"), 2)) @ (1, 1j)
    depths = rng.uniform(0.6, 1.9, len(pits))

    def smooth(x, y):
        hollows = sum(
            d * np.exp(-(np.abs(x + 1j * y - p) ** 2) / 35**2) for p, d in zip(pits, depths)
        )
        return 100 + tilt.real * x + tilt.imag * y + relief(x, y) - hollows

    def ground(x, y):
        return smooth(x, y) + rng.normal(0, 0.025, np.shape(x))

    return files(
        folder, [ring], ground, [_lowest_on(ring, smooth)], SPACING=rng.choice([12, 15, 20]).item()
    )


KINDS = ["flat", "rolling", "hollows", "L-shaped"]


def local(shape):
    return translate(shape, -WEST, -SOUTH)
