"""The log of one run: its notes, its warnings and its progress bar.

In the source, a message names a parameter by its id alone, as in "Increase SNAP." Users of the
dialog know the label, and users of scripts know the id, so the log shows both:
"Increase Snapping distance (SNAP)."
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from typing import Any

from ...hydraulics.numerics.progress import Progress, stage
from .credentials import without_secrets
from .messages import CancelledError

_QUOTED = r'"[^"]*"|«[^»]*»'  # What stands in quotes is the user's own text.
_PARAMETER_ID = r"(?<![\w(=/\\.-])(?P<id>[A-Z][A-Z_]*)(?![\w=/\\])"


def with_labels(text: str, label_of: Callable[[str], str | None]) -> str:
    """Return a message in which each parameter is named by its label, and once by its id too.

    A message that has been through this function comes back unchanged.

    Args:
        text: A message that names parameters by their ids.
        label_of: A function that returns the label of an id, or None if it is no parameter.
    """
    already_named: set[str] = set()

    def named(match: re.Match[str]) -> str:
        name = match["id"]
        # Within a sentence, "the DEM" is a thing and not a parameter.
        if name is None or (name == "DEM" and not text.startswith("DEM:", match.start())):
            return match[0]
        label = label_of(name)
        if label is None:
            return name
        if name in already_named:
            return label
        already_named.add(name)
        return f"{label} ({name})"

    return re.sub(f"{_QUOTED}|{_PARAMETER_ID}", named, text)


def without_ids(text: str, names: Collection[str]) -> str:
    """Return a labelled message without these parameter ids, for a paper that is handed on."""

    def dropped(match: re.Match[str]) -> str:
        return "" if match["id"] in names else match[0]

    return re.sub(rf"{_QUOTED}| \((?P<id>[A-Z][A-Z_]*)\)", dropped, text)


class RunLog:
    """Passes a run's messages and progress on to QGIS.

    Attributes:
        feedback: The QgsProcessingFeedback that receives them.
        warnings: The warnings so far, as they were shown. Reports repeat them.
    """

    def __init__(
        self, feedback: Any, label_of: Callable[[str], str | None], convert: Callable[[str], str]
    ) -> None:
        """Start an empty log.

        Args:
            feedback: The QgsProcessingFeedback that receives the messages.
            label_of: A function that returns the label of a parameter id, or None if the run has
                no such id.
            convert: A function that returns a metric message in the units that are to be shown.
        """
        self.feedback = feedback
        self.warnings: list[str] = []
        self._label_of = label_of
        self._convert = convert

    def with_labels(self, text: str) -> str:
        """Return a message in which this run's parameters are named by label and id.

        Every message and error passes through here, so passwords and tokens are removed too.
        """
        return with_labels(without_secrets(text), self._label_of)

    def as_shown(self, text: str) -> str:
        """Return a message as the log shows it: with labels, and in the chosen units."""
        return self._convert(self.with_labels(text))

    def inform(self, text: str) -> None:
        """Write a line that needs no action from the user."""
        self.feedback.pushInfo(self.as_shown(text))

    def warn(self, text: str) -> None:
        """Write a warning, unless the same warning has been given already."""
        text = self.as_shown(text)
        if text not in self.warnings:
            self.warnings.append(text)
            self.feedback.pushWarning(text)

    def progress(self, share: float) -> None:
        """Show the share of the run that is done (0 to 1), and stop if the user has cancelled."""
        self.feedback.setProgress(100 * share)
        self.stop_if_cancelled()

    def stage(self, begin: float, end: float) -> Progress:
        """Return a progress function for a stage that takes the run from `begin` to `end`."""
        return stage(self.progress, begin, end)

    def stop_if_cancelled(self) -> None:
        """Raise CancelledError if the user has pressed Cancel."""
        if self.feedback.isCanceled():
            raise CancelledError
