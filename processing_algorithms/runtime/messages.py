"""Translation of the texts that users see, and the errors that carry such texts.

Texts are written in English inside `tr(...)` or `translatable(...)`, where scripts/translations.py
finds them. Values are filled in after translation, so that each language can put them in its own
order and write numbers with its own decimal mark.
"""

from __future__ import annotations

from string import Formatter
from typing import Any

from qgis.core import QgsProcessingException
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from .version import ROOT

_TRANSLATION_CONTEXT = "Subdrain"  # Qt files the texts in i18n/ under this name.


class InputError(QgsProcessingException):
    """A problem that stops the run, and that the user can put right."""

    def __init__(self, parameter: str, message: str) -> None:
        """Make the error "PARAMETER: message".

        Args:
            parameter: The id of the parameter at fault. The user is shown its label too.
            message: Translated sentences that say what is wrong and what to do about it.
        """
        super().__init__(f"{parameter}: {message}")


class CancelledError(Exception):
    """The user pressed Cancel."""


def tr(text: str, /, **values: object) -> str:
    """Return an English text in the user's language, with its `{placeholders}` filled in."""
    translated: str = QCoreApplication.translate(_TRANSLATION_CONTEXT, text)
    return filled(translated, **values) if values else translated


def translatable(text: str) -> str:
    """Return a text unchanged, but mark it for the translators. Pass it to `tr` to show it."""
    return text


def filled(text: str, /, **values: object) -> str:
    """Fill in the `{placeholders}` of a translated text, with the language's decimal mark."""
    if writes_commas():
        return _DecimalCommaFormatter().format(text, **values)
    return text.format(**values)


class _DecimalCommaFormatter(Formatter):
    """A formatter that works like `str.format`, but writes floats with a decimal comma."""

    def format_field(self, value: Any, format_spec: str) -> str:
        """Return the text of one value."""
        text = format(value, format_spec)
        return text.replace(".", ",") if isinstance(value, float) else text


def decimals(number: str) -> str:
    """Return a number that is already formatted, with the language's decimal mark."""
    return number.replace(".", ",") if writes_commas() else number


def writes_commas() -> bool:
    """Return whether the user's language writes numbers with a decimal comma."""
    return language() == "uk"


def as_sentence(text: str) -> str:
    """Return a message from the system or a library with a capital letter and one full stop."""
    words = text.strip().rstrip(".")
    return f"{words[:1].upper()}{words[1:]}."


def language() -> str:
    """Return the two-letter code of the language in which messages are shown."""
    return tr("en")  # Each translation gives its own code for this text.


def install_translation(language: str) -> Any:
    """Show messages in this language from here on, if Subdrain has been translated into it.

    Args:
        language: A code such as "uk", or a locale such as "uk_UA".

    Returns:
        The QTranslator, which is needed to remove the translation again.
    """
    translator = QTranslator(QCoreApplication.instance())
    if translator.load(str(ROOT / "i18n" / f"subdrain_{language[:2]}.qm")):
        QCoreApplication.installTranslator(translator)
    return translator
