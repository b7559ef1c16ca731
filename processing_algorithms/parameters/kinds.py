"""The kinds of parameter, and how each kind appears in a QGIS dialog.

Each parameter is declared once, as an instance of one of these classes. The dialog, the columns of
a batch, the command's help and the reference page are all made from that declaration.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
)

from ...hydraulics.drains import Settings
from ..runtime.messages import decimals, tr, translatable

# The kinds of geometry that a layer may have.
LINES = QgsProcessing.SourceType.TypeVectorLine
POINTS = QgsProcessing.SourceType.TypeVectorPoint
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLE = QgsProcessing.SourceType.TypeVector


class Unit(Enum):
    """A unit in which users give or read numbers.

    Each member holds the unit's symbol and its size in SI units. HEIGHT and DIAMETER also name the
    parameter with which the user can switch them to another unit, such as feet or inches.
    """

    NONE = ("", 1.0)
    METRE = (translatable("m"), 1.0)
    HEIGHT = (translatable("m"), 1.0, "HEIGHT_UNIT")
    MILLIMETRE = (translatable("mm"), 1e-3)
    DIAMETER = (translatable("mm"), 1e-3, "DIAMETER_UNIT")
    SPEED = (translatable("m/s"), 1.0)
    CONDUCTIVITY = (translatable("m/day"), 1 / 86400)
    RATE = (translatable("mm/day"), 1e-3 / 86400)
    PERCENT = ("%", 0.01)
    DEGREE = ("°", 1.0)
    FLOW = (translatable("l/s"), 1e-3)
    SLOPE = (translatable("m/m"), 1.0)
    AREA = (translatable("ha"), 1e4)

    @property
    def symbol(self) -> str:
        """The unit's symbol, in the user's language."""
        return tr(self.value[0])

    @property
    def size(self) -> float:
        """The size of the unit in SI units. For example, a millimetre is 0.001."""
        return float(self.value[1])

    @property
    def switchable(self) -> bool:
        """Whether the user can choose another unit for such numbers."""
        return self in (Unit.HEIGHT, Unit.DIAMETER)

    def text(self, value: float) -> str:
        """Return a value, which is in SI units, as text in this unit and with its symbol."""
        number = decimals(f"{value / self.size:.6g}")
        return f"{number} {self.symbol}".strip()


class _KeywordOptions(type):
    """Makes a parameter take everything after its name, label and help by keyword only.

    The dataclasses of Python 3.9 have no option for that.
    """

    def __call__(cls, name: str, label: str, help: str, **options: Any) -> Any:
        return super().__call__(name, label, help, **options)


@dataclass(frozen=True)
class Parameter(metaclass=_KeywordOptions):
    """What every kind of parameter has.

    Attributes:
        name: The id by which scripts and models know it. It never changes after a release.
        label: What the dialog calls it, in English. It is translated when it is shown.
        help: A sentence or two for its tooltip and for the reference page.
        basic: Whether it is in the main part of the dialog, as opposed to the advanced part.
        required: Whether a run fails without it.
    """

    name: str
    label: str
    help: str
    basic: bool = False
    required: bool = False

    @property
    def caption(self) -> str:
        """What the dialog and the log call the parameter, in the user's language."""
        return tr(self.label)

    @property
    def title(self) -> str:
        """The caption, followed by the unit and the default if the dialog must state them."""
        return self.caption

    def define(self) -> Any:
        """Return the QgsProcessingParameterDefinition of this parameter."""
        # Every number and choice is optional, as QGIS finds a saved model invalid if it leaves out
        # a mandatory parameter, even one with a default.
        definition = self._bare_definition()
        definition.setHelp(tr(self.help))
        if not self.basic and not definition.isDestination():
            advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
            definition.setFlags(definition.flags() | advanced)
        return definition

    def _bare_definition(self) -> Any:
        """Return the QGIS definition without its help and flags. Each kind has its own."""
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Parameter):
    """A number with a unit and a valid range.

    Attributes:
        unit: The unit of the number.
        default: The value that is used if none is given, or None if there is no such value.
        low: The minimum valid value.
        high: The maximum valid value. Like `default` and `low`, it is in the metric `unit`,
            whatever the user has chosen as HEIGHT_UNIT or DIAMETER_UNIT.
        whole: Whether it must be a whole number.
        setting: The attribute of the core's `Settings` that receives the number, in SI units.
    """

    unit: Unit = Unit.NONE
    default: float | None = None
    low: float = -1e5
    high: float = 1e5
    whole: bool = False
    setting: str | None = None

    def __post_init__(self) -> None:
        if self.setting is not None and self.setting not in Settings.__dataclass_fields__:
            raise ValueError(
                f"The parameter {self.name} is to fill Settings.{self.setting}, "
                "but there is no such attribute."
            )

    @property
    def title(self) -> str:
        """The caption with the unit, and with the default if the dialog's box cannot show it."""
        label = self.caption
        unit = self.unit.symbol
        if self.unit.switchable and self.default is not None:
            value = float(self.default)
            return tr("{label} ({value:g} {unit} if not set)", label=label, value=value, unit=unit)
        if self.unit == Unit.HEIGHT:
            return tr("{label} (m or ft)", label=label)
        if self.unit == Unit.DIAMETER:
            return tr("{label} (mm, or as set)", label=label)
        return f"{label} ({unit})" if unit else label

    def _bare_definition(self) -> Any:
        # A default in the box would change its meaning when the user switches the unit.
        default = None if self.unit.switchable else self.default
        types = QgsProcessingParameterNumber.Type
        kind = types.Integer if self.whole else types.Double
        return QgsProcessingParameterNumber(self.name, self.title, kind, default, optional=True)


@dataclass(frozen=True)
class Choice(Parameter):
    """A choice from a list.

    Attributes:
        options: The labels of the options. Scripts give an option by its number or its label, so
            neither the order nor the labels change after a release.
        preset: The number of the option that is used if none is given.
    """

    options: tuple[str, ...] = ()
    preset: int = 0

    def _bare_definition(self) -> Any:
        options = [tr(option) for option in self.options]
        return QgsProcessingParameterEnum(
            self.name, self.title, options, defaultValue=self.preset, optional=True
        )


@dataclass(frozen=True)
class Column(Parameter):
    """An attribute field of the layer whose parameter id is `parent`.

    A field of any type can be chosen, because people often keep numbers as text.
    """

    parent: str = "INPUT"

    def _bare_definition(self) -> Any:
        return QgsProcessingParameterField(self.name, self.title, None, self.parent, optional=True)


@dataclass(frozen=True)
class ValueColumn(Column):
    """The attribute field that gives each feature its own value of a number."""

    @property
    def caption(self) -> str:
        """The number's caption, followed by "from a field"."""
        return tr("{label}, from a field", label=tr(self.label))


def field_for(number: Number, parent: str = "INPUT") -> ValueColumn:
    """Return the parameter X_FIELD, which overrides the number X feature by feature.

    Args:
        number: The number X.
        parent: The id of the layer that has the field.
    """
    text = translatable(
        "This field gives each feature its own value, in the same unit. Empty cells use the value "
        "above."
    )
    return ValueColumn(
        f"{number.name}_FIELD", number.label, text, basic=number.basic, parent=parent
    )


def with_column(number: Number, parent: str = "INPUT") -> tuple[Parameter, Parameter]:
    """Return a number X followed by X_FIELD, which is a field of the layer `parent`."""
    return number, field_for(number, parent)


@dataclass(frozen=True)
class Source(Parameter):
    """A vector layer to read, which has the given kind of `geometry`, or one of `also`."""

    geometry: Any = LINES
    also: tuple[Any, ...] = ()

    def _bare_definition(self) -> Any:
        return QgsProcessingParameterFeatureSource(
            self.name, self.title, [self.geometry, *self.also], optional=not self.required
        )


@dataclass(frozen=True)
class Raster(Parameter):
    """A raster whose first band is read."""

    def _bare_definition(self) -> Any:
        return QgsProcessingParameterRasterLayer(self.name, self.title, optional=not self.required)


@dataclass(frozen=True)
class Crs(Parameter):
    """A coordinate reference system."""

    def _bare_definition(self) -> Any:
        return QgsProcessingParameterCrs(self.name, self.title, optional=True)


@dataclass(frozen=True)
class Path(Parameter):
    """A file to read, or a folder to read if `folder` is set."""

    folder: bool = False

    def _bare_definition(self) -> Any:
        kinds = QgsProcessingParameterFile.Behavior
        kind = kinds.Folder if self.folder else kinds.File
        return QgsProcessingParameterFile(self.name, self.title, kind, optional=True)


@dataclass(frozen=True)
class Sink(Parameter):
    """A vector layer to write. The dialog makes it by default if it is required or `basic`."""

    geometry: Any = LINES

    def _bare_definition(self) -> Any:
        return QgsProcessingParameterFeatureSink(
            self.name,
            self.title,
            self.geometry,
            optional=not self.required,
            createByDefault=self.required or self.basic,
        )


@dataclass(frozen=True)
class FileOutput(Parameter):
    """A file to write. `pattern` is the file dialog's filter; without one, this is a folder."""

    pattern: str = ""

    def _bare_definition(self) -> Any:
        if not self.pattern:
            return QgsProcessingParameterFolderDestination(self.name, self.title)
        return QgsProcessingParameterFileDestination(
            self.name,
            self.title,
            self.pattern,
            optional=not self.required,
            createByDefault=self.required or self.basic,
        )


@dataclass(frozen=True)
class RasterOutput(FileOutput):
    """A raster to write."""

    pattern: str = "GeoTIFF (*.tif)"

    def _bare_definition(self) -> Any:
        return QgsProcessingParameterRasterDestination(
            self.name, self.title, optional=True, createByDefault=self.basic
        )
