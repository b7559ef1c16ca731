"""Brings i18n/*.ts up to date with the source, and compiles them. It needs Qt's lrelease.

New texts are added without a translation, for a translator to fill in, and unused ones go.
"""

from __future__ import annotations

import ast
import subprocess
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
_PARAMETERS = {
    "RasterOutput",
    "Number",
    "Choice",
    "Column",
    "Source",
    "Raster",
    "Path",
    "Crs",
    "Sink",
    "FileOutput",
}


def _texts_of(call: ast.Call) -> list[ast.expr]:
    name = getattr(call.func, "id", getattr(call.func, "attr", ""))
    if name in ("tr", "translatable"):
        return call.args[:1]
    if name == "ResultField":
        return call.args[1:2]
    found = call.args[1:3] if name in _PARAMETERS else []
    for keyword in call.keywords if name in (*_PARAMETERS, "replace") else ():
        if keyword.arg in ("label", "help", "options"):
            found += getattr(keyword.value, "elts", [keyword.value])
    return found


def source_texts() -> list[str]:
    """Every text that is marked for translation, or is declared with a parameter or a field."""
    files = sorted(
        file
        for folder in ("plugin", "processing_algorithms")
        for file in (ROOT / folder).rglob("*.py")
    )
    calls = [
        n
        for file in files
        for n in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(n, ast.Call)
    ]
    nodes = [node for call in calls for node in _texts_of(call)]
    return sorted(
        {str(node.value) for node in nodes if isinstance(node, ast.Constant) and node.value}
    )


def translations(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message")
    return {m.findtext("source", ""): m.findtext("translation", "") for m in messages}


def update(path: Path, known: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language=path.stem.split("_", 1)[1])
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "Subdrain"
    for text in source_texts():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        state = {} if known.get(text) else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root, "")
    path.write_bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")
    subprocess.run(["/usr/lib/qt5/bin/lrelease", str(path)], check=True)


if __name__ == "__main__":
    for file in (ROOT / "i18n").glob("*.ts"):
        update(file, translations(file))
