"""Pipe catalogues: the sizes that can be bought."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .numerics.arrays import Floats, Ints, Numbers

BUILT_IN = ("european", "north_american")


@dataclass(frozen=True)
class Catalogue:
    """Sizes by rising inner diameter (m). Roughness and price per metre are NaN if unknown."""

    name: Floats
    diameter: Floats
    roughness: Floats
    price: Floats

    def __len__(self) -> int:
        return len(self.diameter)

    def next_size(self, diameter: Numbers) -> Ints:
        """The smallest size at least this wide; the catalogue's length if there is none."""
        return np.searchsorted(self.diameter, diameter * (1 - 1e-9))

    def names(self, size: Ints) -> Floats:
        """The name of each size, or None for one that is past the end."""
        return np.append(self.name.astype(object), [None])[size]  # type: ignore[arg-type]

    @property
    def cost(self) -> Floats:
        """What a metre counts for: its price if every size has one, else its diameter."""
        return self.price if np.isfinite(self.price).all() else self.diameter


def built_in(index: int) -> Catalogue:
    """A catalogue of `BUILT_IN`. Its roughness is Manning's n."""
    path = Path(__file__).with_name("data") / f"{BUILT_IN[index]}.csv"
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    return Catalogue(
        np.array([row["name"] for row in rows], object),
        np.array([float(row["inner_mm"]) / 1000 for row in rows]),
        np.array([float(row["roughness"]) for row in rows]),
        np.full(len(rows), np.nan),
    )
