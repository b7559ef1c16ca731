"""Reads the design that an earlier step has stored in a layer of drains.

A layer that has been repaired, graded or sized carries those decisions in its geometry and its
result fields. The next step uses them without being told to, so that an assessment of a design
assesses the pipes that were designed.

There are three formats. From format 2 on, the field `sd_design` holds words that say what has been
decided for each feature, such as "direction inverts-m size-manning". Format 1 has no such field.
It is recognised by the result fields that each of its steps wrote, and the same words are
worked out from those. Format 3 adds the outlets and the limits, which `stored_basis.py` reads,
and a record of each size, which `sizes.py` uses.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...hydraulics.friction import Friction, darcy_factor
from ...hydraulics.numerics.arrays import Bools, Floats, group_max
from ..parameters import shared
from ..parameters.description import HEIGHT_SIZES
from ..parameters.inputs import Inputs
from ..parameters.kinds import Parameter, Unit
from ..parameters.numbers import parse_number
from ..runtime.compat.versions import is_empty
from ..runtime.messages import tr
from .features import Features
from .geometry import Drawing

# The fields in which a design is stored.
WORDS_FIELD = "sd_design"
NETWORK_FIELD = "sd_net"
PERFORATED_FIELD = "sd_perf"
SIZE_FIELD = "sd_dn"
DIAMETER_FIELD = "sd_d_mm"
SIZE_RECORD_FIELD = "sd_sized"
ROUGHNESS_FIELD = "sd_rough"
NAME_FIELD = "sd_name"
ROLE_FIELD = "sd_role"

# The words that sd_design can hold.
# The line is drawn downstream, and sd_net tells the networks apart.
DIRECTION = "direction"
# Vertex Z is the invert. There is one word for each option of HEIGHT_UNIT.
INVERTS = ("inverts-m", "inverts-ft")
# The pipe has been sized. There is one word for each friction law, which sd_rough belongs to.
SIZED = ("size-manning", "size-colebrook", "size-lambda")
# The line lay on another drain, and is not part of the design.
DUPLICATE = "duplicate"

_MAX_MANNING_N = 0.2  # A larger roughness is taken for Colebrook's, which is in mm.
_CLEARLY_BETTER = 10  # A height unit is recognised if it fits this many times better.


@dataclass(frozen=True)
class StoredDesign:
    """The design that a layer holds. Every list and array has one entry for each feature.

    A number is NaN where the design has none.

    Attributes:
        words: What has been decided, as words separated by spaces. It is empty if nothing has.
        network: The number of the network, where the direction of flow has been decided.
        z_unit: The size of the unit of vertex Z (m), where Z is a designed invert.
        law: The friction law under which the pipes were sized, or None if they were not.
        size: The name of the catalogue size, or None.
        diameter: The inner diameter (m).
        roughness: The roughness as the field holds it, so Colebrook's is in mm.
        perforated: 1 for perforated pipe, and 0 for solid pipe.
        size_record: The size and the diameter as they were last written, or None.
        has_unclear_size: Whether `size` and `diameter` could not be brought to agree.
    """

    words: list[str]
    network: Floats
    z_unit: Floats
    law: Friction | None
    size: list[Any]
    diameter: Floats
    roughness: Floats
    perforated: Floats
    size_record: list[str | None]
    has_unclear_size: Bools

    @classmethod
    def none(cls, count: int) -> StoredDesign:
        """Return the design of `count` features for which nothing has been decided."""
        unknown = np.full(count, np.nan)
        return cls(
            words=[""] * count,
            network=unknown,
            z_unit=unknown,
            law=None,
            size=[None] * count,
            diameter=unknown,
            roughness=unknown,
            perforated=unknown,
            size_record=[None] * count,
            has_unclear_size=np.zeros(count, bool),
        )

    @property
    def exists(self) -> bool:
        """Whether anything has been decided for any feature."""
        return any(self.words)

    @property
    def has_inverts(self) -> bool:
        """Whether any feature has designed inverts."""
        return bool(np.isfinite(self.z_unit).any())

    def says(self, word: str) -> Bools:
        """Return, for each feature, whether its design includes this word."""
        return _has_word(self.words, word)


def read_design(features: Features, drawing: Drawing, inputs: Inputs) -> StoredDesign:
    """Return the design that a layer holds in either format. It is empty for an ordinary layer.

    Args:
        features: The layer's features. Those sized under a conflicting friction law are skipped.
        drawing: Their lines, whose Z shows the height unit of format 1.
        inputs: The run's parameters, which decide where format 1 leaves doubt.
    """
    perforated = stored_numbers(features, PERFORATED_FIELD)
    if _has_field(features, WORDS_FIELD):
        words = [str(cell or "") for cell in stored_cells(features, WORDS_FIELD)]
    else:
        words = _words_of_format_1(features, drawing, inputs)
        if _has_field(features, ROUGHNESS_FIELD) and not _has_field(features, PERFORATED_FIELD):
            perforated = _perforation_of_format_1(features)

    network = np.full(len(features), np.nan)
    is_directed = _has_word(words, DIRECTION)
    if is_directed.any():
        network[is_directed] = np.nan_to_num(stored_numbers(features, NETWORK_FIELD))[is_directed]
    z_unit = np.select([_has_word(words, word) for word in INVERTS], HEIGHT_SIZES, np.nan)

    law = _common_friction_law(words, features)
    if law is None:
        size = [None] * len(features)
        diameter = np.full(len(features), np.nan)
        roughness = np.full(len(features), np.nan)
    else:
        size = stored_cells(features, SIZE_FIELD)
        diameter = stored_numbers(features, DIAMETER_FIELD) * Unit.MILLIMETRE.size
        roughness = stored_numbers(features, ROUGHNESS_FIELD)

    return StoredDesign(
        words=words,
        network=network,
        z_unit=z_unit,
        law=law,
        size=size,
        diameter=diameter,
        roughness=roughness,
        perforated=perforated,
        size_record=[cell and str(cell) for cell in stored_cells(features, SIZE_RECORD_FIELD)],
        has_unclear_size=np.zeros(len(features), bool),
    )


def adopt_designed_pipes(design: StoredDesign, inputs: Inputs) -> list[str]:
    """Make the run use the designed diameters, roughness and friction law, unless it has its own.

    This changes `inputs`, as if the user had chosen the design's fields in the dialog.

    Returns:
        The translated names of the values that were adopted, for the log.
    """
    adopted: list[str] = []
    if design.law is None:
        return adopted

    # The dialog always passes a friction law, so its first option counts as not given.
    if inputs.choice(shared.FRICTION) == Friction.MANNING and not inputs.given(shared.ROUGHNESS):
        chosen_field = inputs.column_of(shared.ROUGHNESS)
        if chosen_field is None or inputs.text(chosen_field).lower() == ROUGHNESS_FIELD:
            inputs.imply(shared.FRICTION, int(design.law))

    diameter_field = _unset_field_parameter(inputs, shared.DIAMETER)
    if diameter_field is not None:
        inputs.imply(diameter_field, DIAMETER_FIELD)
        adopted.append(tr("diameters"))

    # An algorithm that takes no diameter sizes the pipes again, so their roughness may change.
    keeps_sizes = shared.DIAMETER.name in inputs.declared
    roughness_field = _unset_field_parameter(inputs, shared.ROUGHNESS)
    if roughness_field is not None and keeps_sizes and inputs.choice(shared.FRICTION) == design.law:
        inputs.imply(roughness_field, ROUGHNESS_FIELD)
        adopted.append(tr("roughness"))
    return adopted


def warn_of_override(inputs: Inputs, parameter: Parameter) -> None:
    """Warn that a parameter, or the field that was chosen for it, overrides the stored design."""
    column = inputs.declared.get(f"{parameter.name}_FIELD")
    name = column.name if column and inputs.given(column) else parameter.name
    inputs.log.warn(
        tr("{name} overrides the layer's design. Leave it unset to keep the design.", name=name)
    )


def _unset_field_parameter(inputs: Inputs, number: Parameter) -> Parameter | None:
    """Return the field parameter of a number, if the run has one and gives neither of the two."""
    column = inputs.declared.get(f"{number.name}_FIELD")
    if column is None or inputs.given(number) or inputs.given(column):
        return None
    return column


def _has_word(words: list[str], word: str) -> Bools:
    """Return whether each text includes the word. For speed, each distinct text is split once."""
    answers = {text: word in text.split() for text in set(words)}
    if not any(answers.values()):
        return np.zeros(len(words), bool)
    return np.array([answers[text] for text in words], bool)


def _has_field(features: Features, name: str) -> bool:
    return bool(features.fields.lookupField(name) >= 0)


def stored_cells(features: Features, name: str) -> list[Any]:
    """Return a field's cells, with None where a cell is empty or the field is missing."""
    if not _has_field(features, name):
        return [None] * len(features)
    return [None if is_empty(cell) else cell for cell in features.column(shared.INPUT.name, name)]


def stored_numbers(features: Features, name: str) -> Floats:
    """Return a field's numbers, with NaN where a cell has none or the field is missing."""
    if not _has_field(features, name):
        return np.full(len(features), np.nan)
    return np.array([parse_number(cell) for cell in features.column(shared.INPUT.name, name)])


def _common_friction_law(words: list[str], features: Features) -> Friction | None:
    """Return the friction law under which the pipes were sized, or None if they were not.

    A run has one law, but a layer that was merged from several designs may have more. The first
    law is then used, and the features that were sized under the others are skipped.
    """
    laws = [law for law in Friction if _has_word(words, SIZED[law]).any()]
    for other_law in laws[1:]:
        text = tr("It was sized under another friction law than the rest. Size them together.")
        features.notes.skip(np.flatnonzero(_has_word(words, SIZED[other_law])), text)
    return laws[0] if laws else None


def _words_of_format_1(features: Features, drawing: Drawing, inputs: Inputs) -> list[str]:
    """Return the words that sd_design would hold, judging by the layer's result fields."""
    was_sized = _has_field(features, ROUGHNESS_FIELD) and _has_field(features, DIAMETER_FIELD)
    was_graded = was_sized or _has_field(features, "sd_breaks")
    was_repaired = _has_field(features, "sd_reverse") and not _has_field(features, "sd_len_m")
    if not (was_graded or was_repaired):
        return [""] * len(features)

    words = [DIRECTION]
    first_vertex_z = drawing.lines.heights.ends()[:, 0]
    upper_z = group_max(drawing.feature, first_vertex_z, len(features))
    if was_graded and np.nan_to_num(upper_z).any():
        upper_invert = stored_numbers(features, "sd_inv_up")
        words.append(INVERTS[_height_unit_of_format_1(upper_invert, upper_z, inputs)])
    if was_sized:
        words.append(SIZED[_law_of_format_1(features, inputs)])
        if (stored_numbers(features, DIAMETER_FIELD) == shared.DIAMETER.default).all():
            text = tr(
                "Every size in sd_d_mm is 80 mm, which an assessment with the defaults may "
                "have written over the design. Size the drains again."
            )
            inputs.log.warn(text)

    # A feature without a network number was not designed.
    has_network = np.isfinite(stored_numbers(features, NETWORK_FIELD))
    joined_words = " ".join(words)
    return [joined_words if is_designed else "" for is_designed in has_network]


def _height_unit_of_format_1(invert: Floats, z: Floats, inputs: Inputs) -> int:
    """Return the option of HEIGHT_UNIT in which `z` agrees with `invert`, which is in metres.

    If neither unit is clearly better, the run's own is returned.
    """
    known = np.isfinite(invert + z)
    misfits = [np.abs(invert - z * size)[known].sum() for size in HEIGHT_SIZES]
    if min(misfits) < max(misfits) / _CLEARLY_BETTER:
        return int(np.argmin(misfits))
    return inputs.choice(shared.HEIGHT_UNIT)


def _law_of_format_1(features: Features, inputs: Inputs) -> Friction:
    """Return the friction law under which a layer in format 1 was sized.

    Colebrook's roughness in mm is too large to be Manning's n. The other two laws are told apart
    by the stored friction number ζ = λ·l/D, where λ is the Darcy factor, l the length and D the
    diameter. If neither law reproduces it, the run's own is returned.
    """
    roughness = stored_numbers(features, ROUGHNESS_FIELD)
    if (roughness > _MAX_MANNING_N).any():
        return Friction.COLEBROOK

    stored_zeta = stored_numbers(features, "sd_zeta")
    length = stored_numbers(features, "sd_len_m")
    diameter_mm = stored_numbers(features, DIAMETER_FIELD)
    diameter = np.where(diameter_mm > 0, diameter_mm / 1000, np.nan)
    any_speed = 1.0  # m/s. Under these two laws, λ does not depend on it.
    for law in (Friction.MANNING, Friction.FIXED):
        zeta = darcy_factor(law, roughness, diameter, any_speed) * length / diameter
        if np.isclose(stored_zeta, zeta, rtol=1e-3).any():
            return law
    return Friction(inputs.choice(shared.FRICTION))


def _perforation_of_format_1(features: Features) -> Floats:
    """Return 1 for each perforated feature, and 0 for each solid one.

    A solid pipe has a flow, but neither a spacing nor a filtration resistance Φ.
    """
    flow = stored_numbers(features, "sd_q_ls")
    spacing = stored_numbers(features, "sd_space_m")
    resistance = stored_numbers(features, "sd_phi")
    is_solid = np.isfinite(flow) & np.isnan(spacing) & np.isnan(resistance)
    return np.where(is_solid, 0.0, 1.0)
