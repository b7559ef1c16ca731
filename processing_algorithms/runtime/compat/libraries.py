"""Checking the Python libraries that Subdrain needs, and telling the user how to get them.

Subdrain uses the libraries that come with QGIS. One of them may be missing, too old, or broken by
a copy that pip has installed. Nothing runs without numpy and scipy. The lack of shapely or
matplotlib stops only the runs that need them.
"""

from __future__ import annotations

import importlib
import re
from dataclasses import dataclass

from ..messages import InputError, tr
from . import systems

_MAX_REASON_LENGTH = 200  # characters. numpy's import errors run to many paragraphs.


@dataclass(frozen=True)
class Library:
    """A library that Subdrain uses.

    Attributes:
        name: The name by which it is imported.
        minimum_version: The oldest version that works, as (major, minor).
        submodules: The submodules that are used. One can fail to load though the library loads.
    """

    name: str
    minimum_version: tuple[int, int]
    submodules: tuple[str, ...]


NUMPY = Library(name="numpy", minimum_version=(1, 20), submodules=("linalg", "random"))
SCIPY = Library(
    name="scipy",
    minimum_version=(1, 5),
    submodules=(
        "integrate",
        "linalg",
        "linalg.blas",
        "linalg.lapack",
        "ndimage",
        "optimize",
        "sparse",
        "sparse.csgraph",
        "sparse.linalg",
        "spatial",
        "special",
    ),
)
SHAPELY = Library(
    name="shapely",
    minimum_version=(1, 7),
    submodules=("affinity", "geometry", "ops", "prepared", "wkb"),
)
MATPLOTLIB = Library(
    name="matplotlib",
    minimum_version=(3, 3),
    submodules=("backends.backend_agg", "collections", "colors", "figure", "ticker"),
)


def startup_problem() -> str:
    """Return the message that says why Subdrain cannot run at all, or "" if it can."""
    problem = problem_with(NUMPY) or problem_with(SCIPY)
    if not problem:
        return ""
    return tr("Subdrain cannot start: {problem}", problem=problem)


def require(library: Library, parameter: str) -> None:
    """Stop a run if a library that it needs does not work.

    Args:
        library: The library, which other runs can do without.
        parameter: The id of the parameter that calls for it.

    Raises:
        InputError: The library is missing, too old or broken.
    """
    problem = problem_with(library)
    if problem:
        text = tr("This needs the library {name}. {problem}", name=library.name, problem=problem)
        raise InputError(parameter, text)


def problem_with(library: Library) -> str:
    """Return what is wrong with a library and how to put it right, or "" if it works."""
    diagnosis = _diagnosis(library)
    if not diagnosis:
        return ""
    return f"{diagnosis} {_installation_advice(library)}"


def _diagnosis(library: Library) -> str:
    """Import a library and its submodules, and return what went wrong, or "" if nothing did."""
    module_name = library.name
    try:
        version = importlib.import_module(module_name).__version__
        major_and_minor = tuple(int(number) for number in re.findall(r"\d+", version)[:2])
        if major_and_minor < library.minimum_version:
            return tr(
                "{name} is version {version}, but {oldest} or later is needed.",
                name=library.name,
                version=version,
                oldest="{}.{}".format(*library.minimum_version),
            )
        for submodule in library.submodules:
            module_name = f"{library.name}.{submodule}"
            importlib.import_module(module_name)
    except Exception as error:  # A library built for another numpy or GEOS can raise anything.
        if isinstance(error, ModuleNotFoundError) and module_name == library.name:
            return tr("{name} is not installed.", name=library.name)
        reason = " ".join(str(error).split())[:_MAX_REASON_LENGTH]
        return tr("{name} cannot be loaded ({reason}).", name=module_name, reason=reason)
    return ""


def _installation_advice(library: Library) -> str:
    """Return how to get a working copy of a library on this operating system."""
    package = f"python3-{library.name}"
    if systems.is_windows():
        return tr(
            "Choose {package} in the OSGeo4W installer, or use QGIS's standalone installer, which "
            "has it. Then restart QGIS.",
            package=package,
        )
    if systems.is_macos():
        return tr(
            "QGIS for macOS includes this library. Remove any copy that pip has installed, or "
            "install a current QGIS."
        )
    return tr(
        'Install it (on Debian or Ubuntu, "sudo apt install {package}"), remove any copy that pip '
        "has installed, and restart QGIS.",
        package=package,
    )
