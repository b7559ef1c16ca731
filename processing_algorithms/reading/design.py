"""The design that a layer carries from the step that made it.

Format 2 keeps words in `sd_design`, which say what each row's geometry and fields have decided.
Format 1 had no such field, and is known by the result fields that each of its steps wrote.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...hydraulics.friction import Friction, darcy_factor
from ...hydraulics.numerics.arrays import Bools, Floats, group_max
from ..parameters import shared as p
from ..parameters.description import HEIGHT_SIZES
from ..parameters.inputs import Inputs
from ..parameters.kinds import Parameter, Unit
from ..parameters.numbers import parse_number
from ..runtime.compat.versions import is_empty
from ..runtime.messages import tr
from .features import Features
from .geometry import Drawing

WORDS_FIELD, NETWORK_FIELD, PERFORATED_FIELD = "sd_design", "sd_net", "sd_perf"
SIZE_FIELD, DIAMETER_FIELD, ROUGHNESS_FIELD = "sd_dn", "sd_d_mm", "sd_rough"
NAME_FIELD, ROLE_FIELD = "sd_name", "sd_role"
DIRECTION = "direction"  # it is drawn downstream, and sd_net tells the networks apart
INVERTS = ("inverts-m", "inverts-ft")  # Z is the invert, in this unit
SIZED = ("size-manning", "size-colebrook", "size-lambda")  # with the law of sd_rough
DUPLICATE = "duplicate"  # it lay on another drain, and is no part of the design


@dataclass(frozen=True)
class StoredDesign:
    """One value a feature; NaN where the design has none. `roughness` is as the field has it."""

    words: list[str]
    network: Floats
    z_unit: Floats
    law: Friction | None  # None if it is not sized
    size: list[Any]
    diameter: Floats
    roughness: Floats
    perforated: Floats

    @classmethod
    def none(cls, count: int) -> StoredDesign:
        nothing = np.full(count, np.nan)
        return cls([""] * count, nothing, nothing, None, [None] * count, nothing, nothing, nothing)

    @property
    def exists(self) -> bool:
        return any(self.words)

    @property
    def has_inverts(self) -> bool:
        return bool(np.isfinite(self.z_unit).any())

    def says(self, word: str) -> Bools:
        return _says(self.words, word)


def _says(words: list[str], word: str) -> Bools:
    answers = {text: word in text.split() for text in set(words)}
    if not any(answers.values()):
        return np.zeros(len(words), bool)
    return np.array([answers[text] for text in words], bool)


def _has(features: Features, name: str) -> bool:
    return bool(features.fields.lookupField(name) >= 0)


def _cells(features: Features, name: str) -> list[Any]:
    if not _has(features, name):
        return [None] * len(features)
    return [None if is_empty(cell) else cell for cell in features.column(p.INPUT.name, name)]


def _numbers(features: Features, name: str) -> Floats:
    if not _has(features, name):
        return np.full(len(features), np.nan)
    return np.array([parse_number(cell) for cell in features.column(p.INPUT.name, name)])


def read_design(features: Features, drawing: Drawing, inputs: Inputs) -> StoredDesign:
    perforated = _numbers(features, PERFORATED_FIELD)
    if _has(features, WORDS_FIELD):
        words = [str(cell or "") for cell in _cells(features, WORDS_FIELD)]
    else:
        words = _words_of_format_1(features, drawing, inputs)
        if _has(features, ROUGHNESS_FIELD) and not _has(features, PERFORATED_FIELD):
            perforated = _perforation_of_format_1(features)
    laws = [law for law in Friction if _says(words, SIZED[law]).any()]

    def of_sizing(name: str) -> Floats:
        return _numbers(features, name) if laws else np.full(len(features), np.nan)

    network = np.nan_to_num(_numbers(features, NETWORK_FIELD)) if any(words) else 0.0
    return StoredDesign(
        words,
        np.where(_says(words, DIRECTION), network, np.nan),
        np.select([_says(words, word) for word in INVERTS], HEIGHT_SIZES, np.nan),
        _one_law(laws, words, features),
        _cells(features, SIZE_FIELD) if laws else [None] * len(features),
        of_sizing(DIAMETER_FIELD) * Unit.MILLIMETRE.size,
        of_sizing(ROUGHNESS_FIELD),
        perforated,
    )


def _one_law(laws: list[Friction], words: list[str], features: Features) -> Friction | None:
    """A run has one friction law, so designs that were merged must agree on it."""
    for other in laws[1:]:
        text = tr("It was sized under another friction law than the rest. Size them together.")
        features.notes.skip(np.flatnonzero(_says(words, SIZED[other])), text)
    return laws[0] if laws else None


def _words_of_format_1(features: Features, drawing: Drawing, inputs: Inputs) -> list[str]:
    was_sized = _has(features, ROUGHNESS_FIELD) and _has(features, DIAMETER_FIELD)
    was_graded = was_sized or _has(features, "sd_breaks")
    was_repaired = _has(features, "sd_reverse") and not _has(features, "sd_len_m")
    if not (was_graded or was_repaired):
        return [""] * len(features)
    words = [DIRECTION]
    top = group_max(drawing.feature, drawing.lines.heights.ends()[:, 0], len(features))
    if was_graded and np.nan_to_num(top).any():
        words.append(INVERTS[_unit_of_format_1(_numbers(features, "sd_inv_up"), top, inputs)])
    if was_sized:
        words.append(SIZED[_law_of_format_1(features, inputs)])
        if (_numbers(features, DIAMETER_FIELD) == p.DIAMETER.default).all():
            inputs.log.warn(
                tr(
                    "Every size in sd_d_mm is 80 mm, which an assessment with the defaults may "
                    "have written over the design. Size the drains again."
                )
            )
    done = np.isfinite(_numbers(features, NETWORK_FIELD))
    return [" ".join(words) * bool(row) for row in done]


def _unit_of_format_1(metric: Floats, z: Floats, inputs: Inputs) -> int:
    """The unit in which Z agrees with the metric field; the run's if neither clearly does."""
    known = np.isfinite(metric + z)
    gaps = [np.abs(metric - z * size)[known].sum() for size in HEIGHT_SIZES]
    return int(np.argmin(gaps)) if min(gaps) < max(gaps) / 10 else inputs.choice(p.HEIGHT_UNIT)


def _law_of_format_1(features: Features, inputs: Inputs) -> Friction:
    """Told by the friction number, ζ = λl/D. Colebrook's roughness in mm is too large for n."""
    roughness, zeta, length, millimetres = (
        _numbers(features, name)
        for name in (ROUGHNESS_FIELD, "sd_zeta", "sd_len_m", DIAMETER_FIELD)
    )
    if (roughness > 0.2).any():
        return Friction.COLEBROOK
    diameter = np.where(millimetres > 0, millimetres / 1000, np.nan)
    for law in (Friction.MANNING, Friction.FIXED):
        expected = darcy_factor(law, roughness, diameter, 1.0) * length / diameter
        if np.isclose(zeta, expected, rtol=1e-3).any():
            return law
    return Friction(inputs.choice(p.FRICTION))


def _perforation_of_format_1(features: Features) -> Floats:
    """A solid pipe was solved, but got neither a spacing nor a Φ."""
    flow, spacing, phi = (_numbers(features, name) for name in ("sd_q_ls", "sd_space_m", "sd_phi"))
    return np.where(np.isfinite(flow) & np.isnan(spacing) & np.isnan(phi), 0.0, 1.0)


def take_pipes(design: StoredDesign, inputs: Inputs) -> list[str]:
    """Let the design's fields stand for the parameters that are not given. Returns what it took."""
    taken: list[str] = []
    if design.law is None:
        return taken

    def field_of(number: Parameter) -> Parameter | None:
        """The field parameter of a number, if the run has it and gives neither."""
        column = inputs.declared.get(f"{number.name}_FIELD")
        return None if column is None or inputs.given(number) or inputs.given(column) else column

    roughness = field_of(p.ROUGHNESS)
    # The dialog always passes a law, so its first one counts as not given.
    if inputs.choice(p.FRICTION) == Friction.MANNING and not inputs.given(p.ROUGHNESS):
        own_field = inputs.column_of(p.ROUGHNESS)
        if own_field is None or inputs.text(own_field).lower() == ROUGHNESS_FIELD:
            inputs.imply(p.FRICTION, int(design.law))
    if diameter := field_of(p.DIAMETER):
        inputs.imply(diameter, DIAMETER_FIELD)
        taken.append(tr("diameters"))
    sizes_anew = p.DIAMETER.name not in inputs.declared
    if roughness and not sizes_anew and inputs.choice(p.FRICTION) == design.law:
        inputs.imply(roughness, ROUGHNESS_FIELD)
        taken.append(tr("roughness"))
    return taken


def warn_of_override(inputs: Inputs, parameter: Parameter) -> None:
    column = inputs.declared.get(f"{parameter.name}_FIELD")
    name = column.name if column and inputs.given(column) else parameter.name
    inputs.log.warn(
        tr("{name} overrides the layer's design. Leave it unset to keep the design.", name=name)
    )
