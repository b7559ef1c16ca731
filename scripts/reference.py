"""Writes docs/reference.md from the declarations. `scripts/update` runs it."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
INTRODUCTION = """# Reference

`scripts/update` writes this page from the plugin's own declarations. The ids, parameters,
options, outputs and fields here keep working in every later release.

A parameter means the same in every algorithm. Beside a number `X`, the field `X_FIELD` gives each
feature its own value; empty cells use the number, with a note. Defaults and limits are
in the unit shown, whatever `HEIGHT_UNIT` and `DIAMETER_UNIT` say.
"""


def row(parameter: Any, names: set[str]) -> str:
    name = f"`{parameter.name}`" + (" (+ `_FIELD`)" if f"{parameter.name}_FIELD" in names else "")
    values = "required" if parameter.required else ""
    if options := getattr(parameter, "options", None):
        values = ", ".join(f"{index} {option}" for index, option in enumerate(options))
    if unit := getattr(parameter, "unit", None):
        default = "" if parameter.default is None else f"**{parameter.default:g}**; "
        values = f"{default}{parameter.low:g} to {parameter.high:g} {unit.symbol}".strip()
    return f"| {name} | {parameter.label}. {parameter.help} | {values} |"


def page() -> str:
    from subdrain.processing_algorithms.parameters.kinds import ValueColumn
    from subdrain.processing_algorithms.registry import ALGORITHMS
    from subdrain.processing_algorithms.results import fields

    lines = [INTRODUCTION]
    told: set[str] = set()
    for algorithm in ALGORITHMS:
        names = {parameter.name for parameter in algorithm.declared}
        rows = {p.name: row(p, names) for p in algorithm.declared if not isinstance(p, ValueColumn)}
        lines += [
            f"## subdrain:{algorithm.key}\n",
            f"**{algorithm.title}.** " + " ".join(algorithm.about) + "\n",
        ]
        if shared := [f"`{name}`" for name, text in rows.items() if text in told]:
            lines.append(f"As above: {', '.join(shared)}.\n")
        if own := [text for text in rows.values() if text not in told]:
            lines += [
                "| Parameter | Meaning | Default and values |",
                "| --- | --- | --- |",
                *own,
                "",
            ]
        if algorithm.numbers:
            outputs = "; ".join(f"`{name}`: {label}" for name, label in algorithm.numbers.items())
            lines.append(f"It also returns {outputs}.\n")
        told |= set(rows.values())
    lines += [
        "## Fields\n",
        "[Results](results.md) says how to read them.\n",
        "| Field | Alias |",
        "| --- | --- |",
    ]
    return "\n".join(lines + [f"| `{field.name}` | {field.alias} |" for field in fields.ALL]) + "\n"


if __name__ == "__main__":
    spec: Any = importlib.util.spec_from_file_location("subdrain", ROOT / "__init__.py")
    sys.modules["subdrain"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["subdrain"])
    (ROOT / "docs" / "reference.md").write_text(page(), encoding="utf-8")
