"""The manual that ships with the plugin, as pages for a browser. It needs no network."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QTextDocument

from .version import ROOT

_STYLE = (
    "<style>body{font:15px/1.45 sans-serif!important;max-width:60em;margin:2em auto;padding:0 1em}"
    "p,li{margin:.5em 0!important}h1,h2{margin:1em 0 .4em!important}img{max-width:100%}"
    "table{border-collapse:collapse}td{padding:.1em .6em!important;border:1px solid #ccc}</style>"
)


def _as_html(markdown: str, folder: Path) -> str:
    """Qt reads the Markdown. Links are turned to the other pages, and pictures to their files."""
    document = QTextDocument()
    document.setMarkdown(markdown)

    def link(found: re.Match[str]) -> str:
        target = folder / found[2]
        is_page = target.suffix == ".md"
        return f'{found[1]}="{target.stem + ".html" if is_page else target.resolve().as_uri()}'

    def anchored(found: re.Match[str]) -> str:
        words = re.sub(r"<.*?>|[^\w -]", "", found[2]).strip().lower()
        return f'<{found[1]} id="{words.replace(" ", "-")}" {found[0][4:]}'

    html = re.sub(r'\b(href|src)="([^":#]+)(?=["#])', link, document.toHtml())
    html = re.sub(r"<(h[23]) [^>]*>(.*?)</h", anchored, html)
    return html.replace("<head>", '<head><meta charset="utf-8">').replace(
        "</head>", f"{_STYLE}</head>"
    )


@cache
def _written() -> Path:
    folder = Path(QgsProcessingUtils.tempFolder()) / "subdrain-manual"
    folder.mkdir(parents=True, exist_ok=True)
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        html = _as_html(page.read_text("utf-8"), page.parent)
        (folder / f"{page.stem}.html").write_text(html, encoding="utf-8")
    return folder


def manual_url(page: str = "README") -> str:
    """Empty where there is no manual, as in the package that pip installs."""
    try:
        return str(QUrl.fromLocalFile(str(_written() / f"{page}.html")).toString())
    except OSError:
        return ""
