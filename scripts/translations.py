"""Brings i18n/*.ts up to date with the source, and compiles them. `scripts/update` runs it.

A new text is added without a translation, for a translator to fill in, and an unused one is
removed. Until a text is translated, users see it in English.
"""

from __future__ import annotations

import ast
import subprocess
from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
TRANSLATED_FOLDERS = ("plugin", "processing_algorithms")
# The classes that declare a parameter. Their labels, help and options are translated.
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
    """Return those arguments of a call that users will read."""
    name = getattr(call.func, "id", getattr(call.func, "attr", ""))
    if name in ("tr", "translatable"):
        return call.args[:1]
    if name == "ResultField":
        return call.args[1:2]
    if name not in _PARAMETERS and name != "replace":
        return []
    found = call.args[1:3] if name in _PARAMETERS else []
    for keyword in call.keywords:
        if keyword.arg in ("label", "help", "options"):
            found += getattr(keyword.value, "elts", [keyword.value])
    return found


def texts_in(sources: Iterable[str]) -> list[str]:
    """Return, in order, every text that needs a translation in these Python sources."""
    texts = set()
    for source in sources:
        calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
        for call in calls:
            for node in _texts_of(call):
                if isinstance(node, ast.Constant) and node.value:
                    texts.add(str(node.value))
    return sorted(texts)


def source_texts() -> list[str]:
    """Return every text of the checkout that needs a translation."""
    files = [file for folder in TRANSLATED_FOLDERS for file in (ROOT / folder).rglob("*.py")]
    return texts_in(file.read_text("utf-8") for file in files)


def translations(ts_file: bytes) -> dict[str, str]:
    """Return the translations in the contents of a .ts file, by their English texts."""
    found = {}
    for message in ElementTree.fromstring(ts_file).iter("message"):
        if message.findtext("translation"):
            found[message.findtext("source", "")] = message.findtext("translation", "")
    return found


def update(path: Path, known: dict[str, str]) -> None:
    """Rewrite a .ts file with the source's texts and the `known` translations, and compile it."""
    texts = source_texts()
    root = ElementTree.Element("TS", version="2.1", language=path.stem.split("_", 1)[1])
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "Subdrain"
    for text in texts:
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        state = {} if text in known else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root, "")
    path.write_bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")
    subprocess.run(["/usr/lib/qt5/bin/lrelease", "-silent", str(path)], check=True)
    for text in texts:
        if text not in known:
            print(f"{path.name} has no translation yet of: {text}")


if __name__ == "__main__":
    for file in (ROOT / "i18n").glob("*.ts"):
        update(file, translations(file.read_bytes()))
