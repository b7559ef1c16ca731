"""What results and reports need to know of a run's parameters, as plain values."""

from __future__ import annotations

from dataclasses import dataclass

from ..runtime.log import RunLog
from .numbers import FOOT, INCH

# The size in metres of each option of HEIGHT_UNIT, and of DIAMETER_UNIT.
HEIGHT_SIZES = (1.0, FOOT)
DIAMETER_SIZES = (1e-3, 1e-2, 1.0, INCH)
# The size in m/s of each option of K_UNIT.
CONDUCTIVITY_SIZES = (1 / 86400, 1e-2 / 86400, 1e-3 / 3600, 1e-6, INCH / 3600)
# The options of DISPLAY_UNITS.
AS_INPUT, METRIC, US_CUSTOMARY = range(3)


@dataclass(frozen=True)
class ChosenUnits:
    """The options that were chosen for HEIGHT_UNIT, DIAMETER_UNIT and DISPLAY_UNITS."""

    height_option: int
    diameter_option: int
    display_option: int = AS_INPUT

    @property
    def height(self) -> float:
        """The size of the height unit, in metres."""
        return HEIGHT_SIZES[self.height_option]

    @property
    def diameter(self) -> float:
        """The size of the diameter unit, in metres."""
        return DIAMETER_SIZES[self.diameter_option]


@dataclass(frozen=True)
class UsedValue:
    """The value that a run used for one parameter, whether it was given or is the default.

    Attributes:
        name: The parameter's id.
        label: Its label, in the user's language.
        text: The value as the user would name it. A number is metric, and has its unit.
        is_number: Whether the value is a number, as opposed to a layer, a field or a choice.
        metres: The value in metres if it is a length or a level, and otherwise None.
    """

    name: str
    label: str
    text: str
    is_number: bool
    metres: float | None


@dataclass(frozen=True)
class RunDescription:
    """What a report says about the run that made it.

    Attributes:
        units: The units in which the report gives lengths and diameters.
        values: The inputs, in the order of the dialog.
        parameter_ids: The ids of all of the algorithm's parameters.
        log: The run's log, which holds its warnings and receives the report's progress.
    """

    units: ChosenUnits
    values: list[UsedValue]
    parameter_ids: frozenset[str]
    log: RunLog
