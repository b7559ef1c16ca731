"""The libraries that QGIS may lack, have too old, or have broken; and the cure on each system."""

from __future__ import annotations

import importlib
import re
from dataclasses import dataclass

from ..messages import InputError, tr
from . import systems


@dataclass(frozen=True)
class Library:
    """`parts` are the submodules that are used. They can fail to load where the library does."""

    name: str
    oldest: tuple[int, int]
    parts: tuple[str, ...]


NUMPY = Library("numpy", (1, 20), ("linalg", "random"))
SCIPY = Library(
    "scipy",
    (1, 5),
    (
        *("integrate", "linalg", "linalg.blas", "linalg.lapack", "ndimage", "optimize"),
        *("sparse", "sparse.csgraph", "sparse.linalg", "spatial", "special"),
    ),
)
SHAPELY = Library("shapely", (1, 7), ("affinity", "geometry", "ops", "prepared", "wkb"))
MATPLOTLIB = Library(
    "matplotlib", (3, 3), ("backends.backend_agg", "collections", "colors", "figure", "ticker")
)


def _fault(library: Library) -> str:
    name = library.name
    try:
        version = importlib.import_module(name).__version__
        if tuple(map(int, re.findall(r"\d+", version)[:2])) < library.oldest:
            return tr(
                "{name} is version {version}, but {oldest} or later is needed.",
                name=name,
                version=version,
                oldest="{}.{}".format(*library.oldest),
            )
        for part in library.parts:
            importlib.import_module(name := f"{library.name}.{part}")
    except Exception as error:  # one that was built for another numpy or GEOS can raise anything
        if isinstance(error, ModuleNotFoundError) and name == library.name:
            return tr("{name} is not installed.", name=name)
        reason = " ".join(str(error).split())[:200]
        return tr("{name} cannot be loaded ({reason}).", name=name, reason=reason)
    return ""


def _cure(library: Library) -> str:
    package = f"python3-{library.name}"
    if systems.is_windows():
        return tr(
            "Choose {package} in the OSGeo4W installer, or use QGIS's standalone installer, which "
            "has it. Then restart QGIS.",
            package=package,
        )
    if systems.is_macos():
        return tr(
            "QGIS for macOS brings its own. Remove any copy that pip has installed, or install a "
            "current QGIS."
        )
    return tr(
        'Install it (on Debian or Ubuntu, "sudo apt install {package}"), remove any copy that pip '
        "has installed, and restart QGIS.",
        package=package,
    )


def problem_with(library: Library) -> str:
    """What is wrong with it and the cure; empty if nothing is."""
    fault = _fault(library)
    return fault and f"{fault} {_cure(library)}"


def complaint() -> str:
    """Why Subdrain cannot run at all; empty if it can."""
    problem = problem_with(NUMPY) or problem_with(SCIPY)
    return problem and tr("Subdrain cannot start: {problem}", problem=problem)


def require(library: Library, parameter: str) -> None:
    """Stop a run that needs a library which the others can do without."""
    if problem := problem_with(library):
        text = tr("this needs {name}. {problem}", name=library.name, problem=problem)
        raise InputError(parameter, text)
