"""The defects of a design, in the words that every step uses for them.

The core's check returns each defect as a kind, a line and a place. This module adds the name of
the drain and the cure. The log, the notes, the reports, the panel and the stake-out files all take
their text from here, so a defect reads the same wherever it is shown. No cure names a parameter,
because the steps do not all have the same ones.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...hydraulics.design.defects import find_defects
from ...hydraulics.findings import Findings, Kind
from ...hydraulics.numerics.arrays import Floats, Ints
from ...hydraulics.topology.site import Site
from ..reading.plane import Plane
from ..runtime.log import RunLog
from ..runtime.messages import tr, translatable
from .wording import Wording

NOT_FOR_CONSTRUCTION = translatable("NOT FOR CONSTRUCTION")
WITHOUT_GROUND = translatable(
    "Without a DEM, the cover and the depth of the design are not checked."
)

_MAXIMUM_WARNINGS = 10  # Any further defects of one kind are only counted.
_DESIGN_AGAIN = translatable("Design the drains again.")

# The word for each kind of defect in sd_defect and sd_problem, and its cure. The words are
# released, and are the same in every language.
_WORDS_AND_CURES = {
    Kind.LOOSE_END: (
        "loose_end",
        translatable(
            "Join it to a pipe. If it is meant as an outlet, lead it into a ditch or mark it "
            "with an outlet point, and design the drains again."
        ),
    ),
    Kind.NOT_DESIGNED: ("not_designed", _DESIGN_AGAIN),
    Kind.NOT_CHECKED: (
        "not_checked",
        translatable("Check its Z and its size, and give a DEM that covers it."),
    ),
    Kind.UNCLEAR_SIZE: (
        "unclear_size",
        translatable(
            "Give it a size from the catalogue. If none is large enough, add one or split the "
            "network."
        ),
    ),
    Kind.RISES: ("rises", _DESIGN_AGAIN),
    Kind.COLLIDES: ("collision", translatable("Move one of the two pipes, or join them.")),
    Kind.ABOVE_GROUND: (
        "above_ground",
        translatable("Design the drains again, if need be with a lower outlet or another route."),
    ),
    Kind.TOO_SHALLOW: (
        "low_cover",
        translatable("Design the drains again, if need be with a lower outlet or another route."),
    ),
    Kind.TOO_DEEP: (
        "too_deep",
        translatable("Design the drains again, if need be with a flatter grade or another route."),
    ),
    Kind.BELOW_MAIN: ("below_main", _DESIGN_AGAIN),
    Kind.OUTLET_DROWNED: ("low_outlet", _DESIGN_AGAIN),
    Kind.OUTLET_TOO_LOW: ("low_outlet", _DESIGN_AGAIN),
    Kind.OUTLET_BURIED: ("low_outlet", _DESIGN_AGAIN),
}

# Other findings that would say the same again of a drain that has a defect.
_REPEATED_BY = {
    Kind.LOOSE_END: (Kind.NEAR_MISS, Kind.OUTLET_NOT_LOWEST, Kind.OUTLET_IN_DOUBT),
    Kind.COLLIDES: (Kind.CROSSING,),
    Kind.RISES: (Kind.ADVERSE, Kind.SAG),
    Kind.ABOVE_GROUND: (Kind.LOW_COVER, Kind.TOO_SHALLOW),
    Kind.TOO_SHALLOW: (Kind.LOW_COVER, Kind.TOO_SHALLOW),
    Kind.TOO_DEEP: (Kind.TOO_DEEP,),
    Kind.BELOW_MAIN: (Kind.BELOW_MAIN,),
}


@dataclass(frozen=True)
class Defect:
    """One defect of a design.

    Attributes:
        word: Its kind, such as "loose_end".
        line: The line of the site that it is on.
        name: The name of that drain.
        xy: Its place in the plane, with shape (2,).
        description: The sentences that say what is wrong, where, and what to do.
    """

    word: str
    line: int
    name: str
    xy: Floats
    description: str

    @property
    def message(self) -> str:
        """The description, with the name of the drain before it."""
        return tr('Defect in "{name}": {description}', name=self.name, description=self.description)


class Defects:
    """The result of checking the design in a site. It is empty if the site holds no design.

    Attributes:
        findings: The defects as the core reports them, on the lines of the site.
    """

    def __init__(self, site: Site, plane: Plane, label: Callable[[int], str]) -> None:
        """Check a site. `label` returns the name of each of the features that its lines are in."""
        self.findings = find_defects(site)
        self._site = site
        self._label = label
        self._wording = Wording(plane, site.drains.lines)

    def __len__(self) -> int:
        return self.findings.count()

    @property
    def lacks_ground(self) -> bool:
        """Whether there are designed inverts, but no ground to check them against."""
        basis = self._site.drains.basis
        return basis is not None and basis.knows_inverts and self._site.terrain.ground is None

    def listed(self, limit: int | None = None) -> list[Defect]:
        """Return the defects kind by kind, or only the first `limit` of each kind."""
        drains = self._site.drains
        defects = []
        for finding in self.findings:
            word, cure = _WORDS_AND_CURES[finding.kind]
            sentences = self._wording.sentences(finding, limit)
            lines = finding.line[:limit]
            places = drains.lines.point_at(lines, finding.chainage[:limit])
            for line, xy, sentence in zip(lines.tolist(), places, sentences):
                name = self._label(int(drains.feature[line]))
                defects.append(Defect(word, line, name, xy, f"{sentence} {tr(cure)}"))
        return defects

    def verdict(self) -> str:
        """Return the sentence that heads a report on a design that has defects."""
        text = tr("Defects in the design: {count}.", count=len(self))
        return f"{tr(NOT_FOR_CONSTRUCTION)}. {text}"

    def warnings(self) -> list[str]:
        """Return the messages of the first few defects of each kind, and a count of the others."""
        messages = [defect.message for defect in self.listed(_MAXIMUM_WARNINGS)]
        if len(self) > len(messages):
            messages.append(tr("There are {count} more defects.", count=len(self) - len(messages)))
        return messages

    def warn(self, log: RunLog) -> None:
        """Write those warnings to a run's log, and say if the check has had no ground."""
        if self.lacks_ground:
            log.inform(tr(WITHOUT_GROUND))
        for text in self.warnings():
            log.warn(text)

    def warn_of_limits(self, log: RunLog) -> None:
        """Name the limits that a designing step has not kept, so that the user can ease them."""
        shallow = np.union1d(*map(self.findings.lines, (Kind.TOO_SHALLOW, Kind.ABOVE_GROUND)))
        for name, lines in (
            ("MIN_COVER", shallow),
            ("MAX_DEPTH", self.findings.lines(Kind.TOO_DEEP)),
        ):
            if len(lines):
                log.warn(
                    tr("{limit} is not kept on {count} of the pipes.", limit=name, count=len(lines))
                )

    def words(self, row_count: int, line: Ints | None = None) -> list[str | None]:
        """Return the cells of sd_defect: the kinds of defect in each row, or None.

        Args:
            row_count: The number of rows.
            line: The line of each row. By default, the rows are the features of the site.
        """
        cells: list[str | None] = [None] * row_count
        for word in dict.fromkeys(word for word, _ in _WORDS_AND_CURES.values()):
            kinds = [kind for kind, (other, _) in _WORDS_AND_CURES.items() if other == word]
            lines = np.concatenate([self.findings.lines(kind) for kind in kinds])
            if line is None:
                rows = np.unique(self._site.drains.feature[lines])
            else:
                rows = np.flatnonzero(np.isin(line, lines))
            for row in rows.tolist():
                cells[row] = f"{cells[row]} {word}" if cells[row] else word
        return cells

    def without_repeats(self, others: Findings, by_feature: bool = False) -> Findings:
        """Return other findings, without those that only repeat a defect of the same drain.

        Args:
            others: Findings on the lines of the site.
            by_feature: Whether they are on its features instead.
        """
        for kind, repeating_kinds in _REPEATED_BY.items():
            lines = self.findings.lines(kind)
            if len(lines):
                on = self._site.drains.feature[lines] if by_feature else lines
                others = others.without_on(repeating_kinds, on)
        return others
