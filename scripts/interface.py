"""Adds what is new to tests/data/interface.txt, the list of all that users' scripts can rely on.

Lines are only ever added. If a listed line is no longer true, a release's promise has been broken,
and this script stops instead of dropping the line. `scripts/update` runs it.
"""

from __future__ import annotations

import importlib.util
import inspect
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
LIST = ROOT / "tests" / "data" / "interface.txt"


def interface() -> list[str]:
    """Return one line for each field, parameter, option, output and public Python argument."""
    from subdrain import hydraulics
    from subdrain.processing_algorithms.registry import ALGORITHMS
    from subdrain.processing_algorithms.results import fields

    lines = [f"field {field.name} {field.kind.__name__} {field.unit.name}" for field in fields.ALL]
    for algorithm in ALGORITHMS:
        lines += [f"{algorithm.key} returns {name}" for name in algorithm.numbers]
        for parameter in algorithm.declared:
            lines += _parameter_lines(algorithm.key, parameter)
    for name in hydraulics.__all__:
        lines += _python_lines(name, getattr(hydraulics, name))
    return lines


def _parameter_lines(algorithm: str, parameter: Any) -> list[str]:
    name = f"{algorithm} {parameter.name}"
    line = name
    if parameter.required:
        line += " required"
    if getattr(parameter, "default", None):
        line += f" = {parameter.default:g}"
    options = getattr(parameter, "options", ())
    return [line] + [f"{name} {number} {option}" for number, option in enumerate(options)]


def _python_lines(name: str, thing: Any) -> list[str]:
    """Return the members of an enum, or else the arguments with their positions."""
    if hasattr(thing, "__members__"):
        return [f"{name}.{member.name} = {member.value}" for member in thing]
    maker = getattr(thing, "of", thing)  # Users make some classes with their method `of`.
    lines = []
    for number, argument in enumerate(inspect.signature(maker).parameters.values()):
        position = "*" if argument.kind == argument.KEYWORD_ONLY else number
        lines.append(f"{name}({position} {argument.name})")
    return lines


def main() -> None:
    listed = LIST.read_text("utf-8").splitlines()
    current = interface()
    broken = [line for line in listed if line not in current]
    if broken:
        advice = f"If one of them was never released, delete its line from {LIST.name}."
        sys.exit("\n".join(["These parts of the interface are gone:", *broken, advice]))
    added = [line for line in current if line not in listed]
    LIST.write_text("\n".join(listed + added) + "\n", encoding="utf-8")


if __name__ == "__main__":
    spec: Any = importlib.util.spec_from_file_location("subdrain", ROOT / "__init__.py")
    sys.modules["subdrain"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["subdrain"])
    main()
