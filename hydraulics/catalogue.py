"""Pipe catalogues: the sizes that can be bought.

A *size* is a row number in a catalogue, counted from 0 for the narrowest pipe. The number one past
the last row means that no pipe in the catalogue is wide enough.
"""

from __future__ import annotations

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .numerics.arrays import Floats, Ints, Numbers

# The names of the CSV files in the folder `data`.
BUILT_IN = ("european", "north_american")

# A diameter that exceeds a size by less than this share does so by rounding, and still fits it.
_ROUNDING = 1e-9
_MM_PER_METRE = 1000


@dataclass(frozen=True)
class Catalogue:
    """A list of pipe sizes, in order of increasing inner diameter.

    Attributes:
        name: The trade name of each size, such as "80", in an array of objects.
        diameter: The inner diameter of each size, in m.
        roughness: The roughness of each size (see `Friction`), or NaN if it is unknown.
        price: The price of a metre of each size, or NaN if it is unknown.
    """

    name: Floats
    diameter: Floats
    roughness: Floats
    price: Floats

    def __len__(self) -> int:
        return len(self.diameter)

    def next_size(self, diameter: Numbers) -> Ints:
        """Return the smallest size that is at least as wide as each `diameter` (m).

        The result is `len(self)` where no size is wide enough, and where the diameter is NaN.
        """
        return np.searchsorted(self.diameter, diameter * (1 - _ROUNDING))

    def names(self, size: Ints) -> Floats:
        """Return the name of each size, or None for the size that is one past the last."""
        return np.append(self.name.astype(object), [None])[size]  # type: ignore[arg-type]

    @property
    def cost(self) -> Floats:
        """The cost by which a metre of each size is compared with the others.

        It is the price if every size has one. Otherwise the diameter stands in for the price.
        """
        return self.price if np.isfinite(self.price).all() else self.diameter


def built_in(index: int) -> Catalogue:
    """Read the catalogue `BUILT_IN[index]`. Its roughness is Manning's n, and it has no prices."""
    path = Path(__file__).with_name("data") / f"{BUILT_IN[index]}.csv"
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    return Catalogue(
        name=np.array([row["name"] for row in rows], object),
        diameter=np.array([float(row["inner_mm"]) / _MM_PER_METRE for row in rows]),
        roughness=np.array([float(row["roughness"]) for row in rows]),
        price=np.full(len(rows), np.nan),
    )
