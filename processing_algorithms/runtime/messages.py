"""Translation, and the errors that users see."""

from __future__ import annotations

from string import Formatter
from typing import Any

from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from .version import ROOT

CONTEXT = "Subdrain"


def tr(text: str, /, **values: object) -> str:
    """`text` in the user's language, with its `{names}` filled in."""
    translated: str = QCoreApplication.translate(CONTEXT, text)
    return filled(translated, **values) if values else translated


class _WithCommas(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.replace(".", ",") if isinstance(value, float) else text


def filled(text: str, /, **values: object) -> str:
    """A text that is translated already, with its numbers as that language writes them."""
    return _WithCommas().format(text, **values) if writes_commas() else text.format(**values)


def writes_commas() -> bool:
    return language() == "uk"


def decimals(number: str) -> str:
    """A formatted number, with the language's decimal mark."""
    return number.replace(".", ",") if writes_commas() else number


def translatable(text: str) -> str:
    """Marks a text for the translators that goes through `tr` later."""
    return text


class InputError(QgsProcessingException):
    """A fault in the run. Its message names the parameter, the cause and the cure."""

    def __init__(self, parameter: str, message: str) -> None:
        super().__init__(f"{parameter}: {message}")


class CancelledError(Exception):
    """The user pressed Cancel."""


def install_translation(language: str) -> Any:
    """Speak the language of a locale such as uk_UA, if there is a translation into it."""
    translator = QTranslator(QCoreApplication.instance())
    if translator.load(str(ROOT / "i18n" / f"subdrain_{language[:2]}.qm")):
        QCoreApplication.installTranslator(translator)
    return translator


def language() -> str:
    """The code of the language that is being spoken."""
    return tr("en")
