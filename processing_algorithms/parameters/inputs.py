"""The values of one run's parameters, checked and in SI units."""

from __future__ import annotations

import math
from typing import Any, NoReturn

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

from ..runtime.compat.versions import is_empty
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .description import DIAMETER_SIZES, HEIGHT_SIZES, ChosenUnits, RunDescription, UsedValue
from .kinds import Choice, Column, Crs, FileOutput, Number, Parameter, Raster, Sink, Source, Unit
from .layers import Layers, RasterSnapshot, VectorSnapshot
from .numbers import parse_choice, parse_quantity, why_unreadable
from .shared import DIAMETER_UNIT, HEIGHT_UNIT


class Inputs:
    """A parameter that the algorithm does not declare reads as not set."""

    def __init__(self, algorithm: Any, values: dict[str, Any], context: Any, feedback: Any) -> None:
        self.algorithm, self.values = algorithm, values
        self.context = context
        self.declared: dict[str, Parameter] = {p.name: p for p in algorithm.declared}
        self.log = RunLog(feedback, self._label_of)
        self.taken: Layers | None = None
        self.drafts: Any = None  # the run's outputs, until they take their places

    def given(self, parameter: Parameter) -> bool:
        value = self.values.get(parameter.name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):  # blank in QGIS's batch dialog
            value = self._evaluated(parameter, value.sink)
        return parameter.name in self.declared and not is_empty(value)

    def value(self, parameter: Parameter) -> Any:
        """The value as it was given, with an expression worked out."""
        value = self.values.get(parameter.name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        return self._evaluated(parameter, value)

    def _evaluated(self, parameter: Parameter, value: Any) -> Any:
        if not isinstance(value, QgsProperty):
            return value
        if value.propertyType() == QgsProperty.Type.StaticProperty or not value.isActive():
            return value.staticValue()
        expression = QgsExpression(value.asExpression())
        if expression.referencedColumns() or expression.needsGeometry():
            text = tr("an expression is worked out once, and cannot read the features.")
            if (column := f"{parameter.name}_FIELD") in self.declared:
                text += " " + tr("Choose a field as {name}.", name=column)
            raise InputError(parameter.name, text)
        result = expression.evaluate(self.context.expressionContext())
        if is_empty(result):
            text = tr(
                'the expression "{text}" gives no value. Correct it.', text=value.asExpression()
            )
            raise InputError(parameter.name, text)
        return result

    def imply(self, parameter: Parameter, value: Any) -> None:
        """Go on as if the user had given this value."""
        self.values = {**self.values, parameter.name: value}

    def _get(self, method: str, parameter: Parameter) -> Any:
        return getattr(self.algorithm, method)(self.values, parameter.name, self.context)

    def choice(self, parameter: Choice) -> int:
        return (
            parse_choice(parameter, self.value(parameter))
            if self.given(parameter)
            else parameter.preset
        )

    def text(self, parameter: Parameter) -> str:
        return str(self._get("parameterAsString", parameter)) if self.given(parameter) else ""

    def size_of(self, unit: Unit) -> float:
        """What one of the user's units is in SI."""
        if unit == Unit.HEIGHT:
            return HEIGHT_SIZES[self.choice(HEIGHT_UNIT)]
        return DIAMETER_SIZES[self.choice(DIAMETER_UNIT)] if unit == Unit.DIAMETER else unit.size

    def optional(self, parameter: Number) -> float | None:
        """The number or its default, if there is either."""
        unit = parameter.unit
        if not self.given(parameter):
            return None if parameter.default is None else parameter.default * unit.size
        value = parse_quantity(given := self.value(parameter), unit, self.size_of(unit))
        if math.isnan(value):
            raise InputError(parameter.name, why_unreadable(given))
        if parameter.whole and value != int(value):
            raise InputError(parameter.name, tr("it must be a whole number."))
        if not parameter.low - 1e-12 <= value / unit.size <= parameter.high + 1e-9:
            raise InputError(parameter.name, out_of_range(parameter, value))
        return float(value)

    def number(self, parameter: Number) -> float:
        """The number or its default; NaN if there is neither."""
        value = self.optional(parameter)
        return float("nan") if value is None else value

    def column_of(self, number: Number) -> Column | None:
        column = self.declared.get(f"{number.name}_FIELD")
        return column if isinstance(column, Column) and self.given(column) else None

    def take_layers(self) -> Layers:
        """To be called on the thread that owns them, if the run will be on another."""
        wanted = [p for p in self.declared.values() if isinstance(p, (Source, Raster))]
        given = list(filter(self.given, wanted))
        self.taken = Layers(self.algorithm, given, self.values, self.context)
        return self.taken

    @property
    def layers(self) -> Layers:
        return self.taken or self.take_layers()

    def source(self, parameter: Source) -> VectorSnapshot:
        return self.layers.vectors.get(parameter.name) or self._refuse(parameter)

    def raster(self, parameter: Raster) -> RasterSnapshot:
        return self.layers.rasters.get(parameter.name) or self._refuse(parameter)

    def _refuse(self, parameter: Parameter) -> NoReturn:
        if not self.given(parameter):
            raise InputError(parameter.name, tr("it is required. Choose a layer."))
        text = tr(
            'cannot open "{name}". Check the path and the format.', name=self.shown(parameter)
        )
        raise InputError(parameter.name, text)

    def crs(self, parameter: Crs) -> Any:
        """None if it is not set, for which the dialog passes an invalid one."""
        value = self.values.get(parameter.name)
        if isinstance(value, QgsCoordinateReferenceSystem):
            return value if value.isValid() else None
        if not self.given(parameter):
            return None
        if not (crs := self._get("parameterAsCrs", parameter)).isValid():
            text = tr('"{value}" is not a CRS. Give one such as EPSG:32635.', value=value)
            raise InputError(parameter.name, text)
        return crs

    def shown(self, parameter: Parameter) -> str:
        """The value as the user would name it."""
        if isinstance(parameter, Choice):
            return tr(parameter.options[self.choice(parameter)])
        if isinstance(parameter, Number):
            return parameter.unit.text(self.number(parameter))
        if isinstance(parameter, Crs):
            return str(crs.authid() or crs.description()) if (crs := self.crs(parameter)) else ""
        if layer := self.layers.of(parameter.name):
            return layer.name
        return self.text(parameter)

    def plain_values(self) -> dict[str, Any]:
        """The inputs that were given, as numbers and text that another run can take."""
        values: dict[str, Any] = {}
        for name, parameter in self.declared.items():
            if not self.given(parameter) or isinstance(parameter, (Sink, FileOutput)):
                continue
            if isinstance(parameter, Number):
                values[name] = float(
                    f"{self.number(parameter) / self.size_of(parameter.unit):.14g}"
                )
            elif isinstance(parameter, Choice):
                values[name] = self.choice(parameter)
            elif layer := self.layers.of(name):
                values[name] = layer.reference
            else:
                values[name] = self.text(parameter)
        return values

    @property
    def units(self) -> ChosenUnits:
        """The units that were chosen for heights and diameters."""
        return ChosenUnits(self.choice(HEIGHT_UNIT), self.choice(DIAMETER_UNIT))

    def describe(self) -> RunDescription:
        """Return what a report says about this run."""
        used = [self._used_value(p) for p in self.declared.values() if self._has_value(p)]
        return RunDescription(self.units, used, frozenset(self.declared), self.log)

    def _has_value(self, parameter: Parameter) -> bool:
        if isinstance(parameter, (Sink, FileOutput)):
            return False
        has_default = isinstance(parameter, Number) and parameter.default is not None
        return self.given(parameter) or has_default or isinstance(parameter, Choice)

    def _used_value(self, parameter: Parameter) -> UsedValue:
        metres = None
        if isinstance(parameter, Number) and parameter.unit in (Unit.HEIGHT, Unit.METRE):
            metres = self.number(parameter)
        return UsedValue(
            name=parameter.name,
            label=parameter.caption,
            text=self.shown(parameter),
            is_number=isinstance(parameter, Number),
            metres=metres,
        )

    def _label_of(self, name: str) -> str | None:
        return self.declared[name].caption if name in self.declared else None


def out_of_range(parameter: Number, value: float) -> str:
    """Why an SI value cannot be, and what to check."""
    unit = parameter.unit
    value_text, high = unit.text(value), unit.text(parameter.high * unit.size)
    text = tr(
        "{value} is not possible. Give a value from {low:g} to {high}.",
        value=value_text,
        low=float(parameter.low),
        high=high,
    )
    if unit == Unit.DIAMETER:
        return text + " " + tr("If it is in another unit, set DIAMETER_UNIT.")
    if unit == Unit.HEIGHT and parameter.high < 100:
        return text + " " + tr("It is a distance in the height unit, not an elevation.")
    return text
