"""The manual that ships with the plugin, as pages for a browser. It needs no network.

The manual is written in Markdown. When help is first asked for, Qt converts every page to HTML in
Processing's temporary folder.
"""

from __future__ import annotations

import re
from functools import cache, partial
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
# A link or picture with a relative path, up to its closing quote or its #anchor.
_LOCAL_LINK = re.compile(r'\b(?P<attribute>href|src)="(?P<path>[^":#]+)(?=["#])')
_HEADING = re.compile(r"<(?P<tag>h[23]) (?P<attributes>[^>]*)>(?P<title>.*?)</h")
_TAG_OR_PUNCTUATION = re.compile(r"<.*?>|[^\w -]")


def manual_url(page: str = "README") -> str:
    """Return the file URL of a page of the manual.

    Args:
        page: The name of its Markdown file, without the suffix.

    Returns:
        The URL, or "" where there is no manual, as in the package that pip installs.
    """
    try:
        file = _write_pages() / f"{page}.html"
    except OSError:
        return ""
    return str(QUrl.fromLocalFile(str(file)).toString())


@cache
def _write_pages() -> Path:
    """Write every page as HTML, once in a session, and return their folder."""
    folder = Path(QgsProcessingUtils.tempFolder()) / "subdrain-manual"
    folder.mkdir(parents=True, exist_ok=True)
    for page in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")):
        html = _as_html(page.read_text("utf-8"), page.parent)
        (folder / f"{page.stem}.html").write_text(html, encoding="utf-8")
    return folder


def _as_html(markdown: str, folder: Path) -> str:
    """Return a page as HTML. Its links and pictures are relative to `folder`."""
    document = QTextDocument()
    document.setMarkdown(markdown)
    html = _LOCAL_LINK.sub(partial(_redirected_link, folder), document.toHtml())
    html = _HEADING.sub(_heading_with_anchor, html)
    html = html.replace("<head>", '<head><meta charset="utf-8">')
    return html.replace("</head>", f"{_STYLE}</head>")


def _redirected_link(folder: Path, link: re.Match[str]) -> str:
    """Point a link to the HTML version of another page, or to a file in the plugin's folder."""
    target = folder / link["path"]
    url = f"{target.stem}.html" if target.suffix == ".md" else target.resolve().as_uri()
    return f'{link["attribute"]}="{url}'


def _heading_with_anchor(heading: re.Match[str]) -> str:
    """Give a heading the id by which Markdown links refer to it: its words joined by hyphens."""
    words = _TAG_OR_PUNCTUATION.sub("", heading["title"]).strip().lower()
    anchor = words.replace(" ", "-")
    return f'<{heading["tag"]} id="{anchor}" {heading["attributes"]}>{heading["title"]}</h'
