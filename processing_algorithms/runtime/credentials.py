"""Removing passwords and tokens from a text before it is stored or shown.

A layer's source can hold a database password or a web service's token. Results, reports and logs
are handed on to other people, so they get the source without these. QGIS's own `publicSource()` is
not enough: it leaves the secrets in GDAL's connection strings and in web addresses.
"""

from __future__ import annotations

import re
from typing import Any
from urllib.parse import unquote

# A value without quotes ends at a space, at the next setting, or at a message's closing quote.
_END_OF_BARE_VALUE = r"""\s|$|[&;,|][\w.:-]+=|["»][.,:;)]?(?:\s|$)"""
# This finds password='...' in a QGIS source, PWD=... in an ODBC string, and the like.
_SECRET_SETTING = re.compile(
    rf"""(?:[ &;,]|(?<![\w/\\.-]))
    (?:[\w.-]*(?:password|passwd|pwd|token|secret|api[_-]?key|access_?key|cookie|authorization)
      |(?:http-)?header[:.][\w-]+)
    \s*=\s*(?:(?:Bearer|Basic)\s)?
    (?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\{{[^}}]*\}}|(?:\\.|[^\\]|\\$)*?(?={_END_OF_BARE_VALUE}))""",
    re.IGNORECASE | re.VERBOSE,
)
# This finds user:password@ in an address. An address that was taken for a path has only one slash.
_LOGIN_IN_ADDRESS = re.compile(
    r"(\b\w{2,}://|\b(?:https?|ftps?|postgres(?:ql)?):[/\\])(?:[^\s/@:]*:(?!\d+/)\S*|[^\s/]*)@",
    re.IGNORECASE,
)
# GDAL's drivers for these databases take user/password@server, and some take commas instead.
_LOGIN_IN_CONNECTION = re.compile(
    r'\b((?:OCI|ODBC|georaster):[^\s/,@]*)[/,][^\s@,"]+', re.IGNORECASE
)
_ADDRESS_WITH_QUERY = re.compile(
    r"""(?P<address>\b(?:https?|ftps?):[/\\][^\s?"'|]*)\?(?P<query>[^\s"'|»]*)""", re.IGNORECASE
)
# A token can have any name, so a query keeps only these settings, which say what data is meant.
_PUBLIC_SETTINGS = frozenset(
    (
        *("service", "request", "version", "format", "outputformat", "f", "crs", "srs", "srsname"),
        *("layer", "layers", "typename", "typenames", "coverage", "coverageid", "identifier"),
        *("map", "bbox", "styles", "authcfg"),
    )
)


def without_secrets(text: str) -> str:
    """Return a layer's source, or a message that may quote one, without passwords and tokens.

    A text that holds none is returned unchanged.
    """
    public = _LOGIN_IN_ADDRESS.sub(r"\1", text)
    public = _LOGIN_IN_CONNECTION.sub(r"\1", public)
    public = _SECRET_SETTING.sub("", public)
    public = _ADDRESS_WITH_QUERY.sub(_with_public_query, public)

    # Virtual layers and web services hold other sources within their own, in percent-encoding.
    decoded = unquote(public)
    if decoded == public:
        return public
    decoded_public = without_secrets(decoded)
    return public if decoded_public == decoded else decoded_public


def values_without_secrets(values: dict[str, Any]) -> dict[str, Any]:
    """Return parameter values, by id, with the passwords and tokens removed from every text."""
    return {
        name: without_secrets(value) if isinstance(value, str) else value
        for name, value in values.items()
    }


def _with_public_query(match: re.Match[str]) -> str:
    """Return a web address with only those settings of its query that cannot be a secret."""
    settings = match["query"].split("&")
    kept = [setting for setting in settings if setting.split("=")[0].lower() in _PUBLIC_SETTINGS]
    if not kept:
        return match["address"]
    return match["address"] + "?" + "&".join(kept)
