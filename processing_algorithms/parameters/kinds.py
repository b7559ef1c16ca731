"""The kinds of parameter, and how each appears in QGIS."""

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

from ..runtime.messages import decimals, tr, translatable

LINES = QgsProcessing.SourceType.TypeVectorLine
POINTS = QgsProcessing.SourceType.TypeVectorPoint
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLE = QgsProcessing.SourceType.TypeVector


class Unit(Enum):
    """A unit's symbol and size in SI. HEIGHT and DIAMETER follow the unit parameters."""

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
        return tr(self.value[0])

    @property
    def size(self) -> float:
        return float(self.value[1])

    def text(self, value: float) -> str:
        """An SI value in this unit, with its symbol."""
        return f"{decimals(f'{value / self.size:.6g}')} {self.symbol}".strip()

    @property
    def switchable(self) -> bool:
        return len(self.value) > 2


class _NamedOptions(type):
    """Takes all but name, label and help by keyword only, which Python 3.9's dataclasses cannot."""

    def __call__(cls, name: str, label: str, help: str, **options: Any) -> Any:
        return super().__call__(name, label, help, **options)


@dataclass(frozen=True)
class Parameter(metaclass=_NamedOptions):
    """`basic` parameters show in the dialog at once; the others are folded away."""

    name: str
    label: str
    help: str
    basic: bool = False
    required: bool = False

    @property
    def caption(self) -> str:
        """What the dialog calls it."""
        return tr(self.label)

    @property
    def title(self) -> str:
        """The same, with any unit and default."""
        return self.caption

    def _make(self) -> Any:
        raise NotImplementedError

    def define(self) -> Any:
        """The QGIS definition."""
        definition = self._make()
        definition.setHelp(tr(self.help))
        if not self.basic and not definition.isDestination():
            advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
            definition.setFlags(definition.flags() | advanced)
        return definition


@dataclass(frozen=True)
class Number(Parameter):
    """`default`, `low` and `high` are in `unit`, whatever the unit parameters say."""

    unit: Unit = Unit.NONE
    default: float | None = None
    low: float = -1e5
    high: float = 1e5
    whole: bool = False

    @property
    def title(self) -> str:
        label, unit = tr(self.label), self.unit.symbol
        if self.unit.switchable and self.default is not None:
            return tr(
                "{label} ({value:g} {unit} if not set)",
                label=label,
                value=float(self.default),
                unit=unit,
            )
        if self.unit == Unit.HEIGHT:
            return tr("{label} (m or ft)", label=label)
        if self.unit == Unit.DIAMETER:
            return tr("{label} (mm, or as set)", label=label)
        return f"{label} ({unit})" if unit else label

    def _make(self) -> Any:
        # A default shown as a number would change its meaning with the unit.
        shown = None if self.unit.switchable else self.default
        types = QgsProcessingParameterNumber.Type
        kind = types.Integer if self.whole else types.Double
        return QgsProcessingParameterNumber(self.name, self.title, kind, shown, shown is None)


@dataclass(frozen=True)
class Choice(Parameter):
    """The order of the options is part of the interface."""

    options: tuple[str, ...] = ()
    preset: int = 0

    def _make(self) -> Any:
        options = [tr(option) for option in self.options]
        return QgsProcessingParameterEnum(self.name, self.title, options, False, self.preset)


@dataclass(frozen=True)
class Column(Parameter):
    """A field of the layer `parent`. Any type will do, as numbers may be kept as text."""

    parent: str = "INPUT"

    def _make(self) -> Any:
        return QgsProcessingParameterField(self.name, self.title, None, self.parent, optional=True)


@dataclass(frozen=True)
class ValueColumn(Column):
    """The field that gives each feature its own value of a number."""

    @property
    def caption(self) -> str:
        return tr("{label}, from a field", label=tr(self.label))


def with_column(number: Number, parent: str = "INPUT") -> tuple[Parameter, Parameter]:
    """A number, and the field that overrides it."""
    text = translatable(
        "Overrides the number, in the same unit. Where a cell is empty the number serves."
    )
    return number, ValueColumn(
        f"{number.name}_FIELD", number.label, text, basic=number.basic, parent=parent
    )


@dataclass(frozen=True)
class Source(Parameter):
    """A vector layer to read."""

    geometry: Any = LINES

    def _make(self) -> Any:
        return QgsProcessingParameterFeatureSource(
            self.name, self.title, [self.geometry], None, not self.required
        )


@dataclass(frozen=True)
class Raster(Parameter):
    """A raster whose first band is read."""

    def _make(self) -> Any:
        return QgsProcessingParameterRasterLayer(self.name, self.title, None, not self.required)


@dataclass(frozen=True)
class Crs(Parameter):
    """A coordinate reference system."""

    def _make(self) -> Any:
        return QgsProcessingParameterCrs(self.name, self.title, None, True)


@dataclass(frozen=True)
class Path(Parameter):
    """A file or a folder to read."""

    folder: bool = False

    def _make(self) -> Any:
        kinds = QgsProcessingParameterFile.Behavior
        kind = kinds.Folder if self.folder else kinds.File
        return QgsProcessingParameterFile(self.name, self.title, kind, optional=True)


@dataclass(frozen=True)
class Sink(Parameter):
    """A layer to write. One that is not required is made by default only if it is `basic`."""

    geometry: Any = LINES

    def _make(self) -> Any:
        wanted = self.required or self.basic
        return QgsProcessingParameterFeatureSink(
            self.name, self.title, self.geometry, None, not self.required, wanted
        )


@dataclass(frozen=True)
class FileOutput(Parameter):
    """A file to write, or a folder if there is no `pattern`."""

    pattern: str = ""

    def _make(self) -> Any:
        if not self.pattern:
            return QgsProcessingParameterFolderDestination(self.name, self.title)
        wanted = self.required or self.basic
        return QgsProcessingParameterFileDestination(
            self.name, self.title, self.pattern, None, not self.required, wanted
        )


@dataclass(frozen=True)
class RasterOutput(FileOutput):
    """A raster to write."""

    pattern: str = "GeoTIFF (*.tif)"

    def _make(self) -> Any:
        return QgsProcessingParameterRasterDestination(
            self.name, self.title, None, True, self.basic
        )
