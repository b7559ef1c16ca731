"""Checks the source's Qt names against PyQt6, which QGIS 4 uses. Its argument is PyQt6's folder.

PyQt6 cannot be loaded beside QGIS 3, so its stub files are read. It also wants every member of an
enum to be named with its enum, and that holds for QGIS's own classes too.
"""

from __future__ import annotations

import ast
import enum
import importlib
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ("plugin", "processing_algorithms")
QT_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtXml")
# What qgis.PyQt puts back, and what only QGIS before 3.38 reaches.
ALLOWED = {
    "qgis.PyQt.sip",
    "QtWidgets.QAction",
    "QVariant.Double",
    "QVariant.Int",
    "QVariant.String",
}


def names_in(body: list[ast.stmt], prefix: str = "") -> Iterator[str]:
    """The dotted names that a stub declares."""
    for node in body:
        if isinstance(node, ast.AnnAssign):
            yield prefix + ast.unparse(node.target)
        elif isinstance(node, ast.Assign):
            yield prefix + ast.unparse(node.targets[0])
        elif isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            yield prefix + node.name
            if isinstance(node, ast.ClassDef):
                yield from names_in(node.body, f"{prefix}{node.name}.")


def methods_of(*modules: str) -> set[str]:
    classes = [kind for name in modules for kind in vars(importlib.import_module(name)).values()]
    return {name for kind in classes if isinstance(kind, type) for name in vars(kind)}


def _is_a_member(value: Any) -> bool:
    """Of one of sip's enums, which are kinds of int, or of Python's."""
    return isinstance(value, enum.Enum) or isinstance(value, int) and type(value) not in (int, bool)


class Checker:
    def __init__(self, stubs: Path) -> None:
        self.known = set(ALLOWED)
        for module in QT_MODULES:
            declared = set(names_in(ast.parse((stubs / f"{module}.pyi").read_text()).body))
            self.known |= declared | {f"{module}.{name}" for name in declared}
        self.last_parts = {name.rpartition(".")[2] for name in self.known}
        self.removed = methods_of(*(f"PyQt5.{module}" for module in QT_MODULES)) - self.last_parts
        others = methods_of("builtins", "numpy", "pathlib", "qgis.core", "qgis.gui")
        self.removed -= (others | set(dir(math))) - {"exec_"}

    def faults(self, tree: ast.AST) -> Iterator[tuple[int, str]]:
        imported: dict[str, Any] = {}
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("qgis"):
                module = __import__(
                    node.module or "", fromlist=[alias.name for alias in node.names]
                )
                for name in (alias.name for alias in node.names):
                    imported[name] = getattr(module, name)
                    place = f"{module.__name__.removeprefix('qgis.PyQt.')}.{name}"
                    if "PyQt" in module.__name__ and place not in self.known:
                        yield node.lineno, f"PyQt6 has no {place}"
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and (fault := self._fault(node, imported)):
                yield node.lineno, fault
            if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in self.removed:
                yield node.lineno, f"PyQt6 has no method {ast.unparse(node.func)}"

    def _fault(self, node: ast.Attribute, imported: dict[str, Any]) -> str:
        first, *rest = (name := ast.unparse(node)).split(".")
        if first not in imported or name in self.known or not all(map(str.isidentifier, rest)):
            return ""
        value = imported[first]
        for part in rest:
            value = getattr(value, part, None)
        if _is_a_member(value) and len(rest) == 1:
            return f"{name} must name its enum"
        is_qts = getattr(imported[first], "__module__", "").startswith("PyQt")
        is_inherited = callable(value) and node.attr in self.last_parts
        return f"PyQt6 has no {name}" if is_qts and not is_inherited else ""


def main() -> None:
    checker = Checker(Path(sys.argv[1]))
    sample = "from qgis.PyQt.QtCore import QRegExp, Qt; Qt.AlignLeft; Qt.Key.Key_A; dialog.exec_()"
    if len(list(checker.faults(ast.parse(sample)))) != 3:
        sys.exit("The check no longer finds names that PyQt6 is known to lack.")
    faults = [
        f"{file.relative_to(ROOT)}:{line}: {fault}"
        for folder in FOLDERS
        for file in sorted((ROOT / folder).rglob("*.py"))
        for line, fault in checker.faults(ast.parse(file.read_text("utf-8")))
    ]
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
