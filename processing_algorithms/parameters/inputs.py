"""The values of one run's parameters, checked and converted to SI units.

QGIS hands an algorithm a dictionary of raw values. A value may be a number, a text such as "0,8",
an expression, a layer or a path, depending on whether it comes from the dialog, a model or a
script. `Inputs` reads them all in one way, and raises an InputError for one that cannot be used.

Only the algorithms, and the folders `reading`, `writing` and `batching`, use this class. Code that
builds results, styles, reports and exports is given the values that it needs.
"""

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
from ..runtime.credentials import without_secrets
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .description import CONDUCTIVITY_SIZES, US_CUSTOMARY, ChosenUnits, RunDescription, UsedValue
from .display import Units
from .kinds import Choice, Column, Crs, FileOutput, Number, Parameter, Raster, Sink, Source, Unit
from .layers import Layers, RasterSnapshot, VectorSnapshot
from .numbers import parse_choice, parse_quantity, why_unreadable
from .shared import (
    DIAMETER_UNIT,
    DISPLAY_UNITS,
    DRAINAGE_RATE,
    GROUNDWATER,
    GROUNDWATER_KIND,
    GROUNDWATER_SCALE,
    HEIGHT_UNIT,
    INPUT,
    K_RASTER,
    K_UNIT,
    SOIL,
    SOILS_K_FIELD,
    K,
)

# A height parameter whose maximum is under this many metres is a depth, and not an elevation.
_MAXIMUM_OF_A_DEPTH = 100


class Inputs:
    """The parameters of one run. One that the algorithm does not declare reads as not set.

    Attributes:
        algorithm: The algorithm that is running.
        values: The raw values from QGIS, by parameter id.
        context: The run's QgsProcessingContext.
        declared: The algorithm's parameters, by id.
        log: The run's log and progress bar.
        taken: Snapshots of the input layers, or None until they have been taken.
        drafts: The run's unfinished outputs, which the algorithm sets before it executes.
    """

    def __init__(self, algorithm: Any, values: dict[str, Any], context: Any, feedback: Any) -> None:
        self.algorithm = algorithm
        self.values = values
        self.context = context
        self.declared: dict[str, Parameter] = {
            parameter.name: parameter for parameter in algorithm.declared
        }
        self.log = RunLog(feedback, self._label_of, self._in_display_units)
        self.taken: Layers | None = None
        self.drafts: Any = None
        self._implied: set[str] = set()
        self._set_aside: set[str] = set()

    def given(self, parameter: Parameter) -> bool:
        """Return whether the algorithm has this parameter, and the user gave it a value."""
        value = self.values.get(parameter.name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            # QGIS's batch dialog passes a definition even for an output that was left blank.
            value = self._evaluated(parameter, value.sink)
        return parameter.name in self.declared and not is_empty(value)

    def value(self, parameter: Parameter) -> Any:
        """Return the value as it was given, or the result if it was given as an expression."""
        value = self.values.get(parameter.name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        return self._evaluated(parameter, value)

    def imply(self, parameter: Parameter, value: Any) -> None:
        """Continue the run as if the user had given this value."""
        self.values = {**self.values, parameter.name: value}
        self._implied.add(parameter.name)

    def set_aside(self, parameter: Parameter) -> None:
        """Record that other inputs override this one everywhere, so that no report lists it."""
        self._set_aside.add(parameter.name)

    @property
    def uses_conductivity_unit(self) -> bool:
        """Whether a field or a raster gives the conductivity, so that K_UNIT plays a part."""
        return bool(self.given(K_RASTER) or self.given(SOILS_K_FIELD) or self.column_of(K))

    def choice(self, parameter: Choice) -> int:
        """Return the number of the chosen option, or of the preset one."""
        if not self.given(parameter):
            return parameter.preset
        return parse_choice(parameter, self.value(parameter))

    def text(self, parameter: Parameter) -> str:
        """Return the value as text, such as a path or a field's name. It is empty if not set."""
        if not self.given(parameter):
            return ""
        return str(self.algorithm.parameterAsString(self.values, parameter.name, self.context))

    @property
    def units(self) -> ChosenUnits:
        """The units that were chosen for heights and diameters, and for showing results."""
        return ChosenUnits(
            self.choice(HEIGHT_UNIT), self.choice(DIAMETER_UNIT), self.choice(DISPLAY_UNITS)
        )

    def size_of(self, unit: Unit) -> float:
        """Return the size in SI of the unit that such values have in the user's layers."""
        if unit == Unit.CONDUCTIVITY:
            return CONDUCTIVITY_SIZES[self.choice(K_UNIT)]
        return self._size_of_typed(unit)

    def _size_of_typed(self, unit: Unit) -> float:
        """Return the size in SI of the unit of such a number when it is typed into a parameter."""
        if unit == Unit.HEIGHT:
            return self.units.height
        if unit == Unit.DIAMETER:
            return self.units.diameter
        return unit.size

    def optional(self, parameter: Number) -> float | None:
        """Return the number or its default in SI units, or None if there is neither.

        Raises:
            InputError: If the value is not a number, or is outside the parameter's range.
        """
        unit = parameter.unit
        if not self.given(parameter):
            return None if parameter.default is None else parameter.default * unit.size
        given = self.value(parameter)
        value = parse_quantity(given, unit, self._size_of_typed(unit))
        if math.isnan(value):
            raise InputError(parameter.name, why_unreadable(given))
        if parameter.whole and value != int(value):
            raise InputError(parameter.name, tr("The value must be a whole number."))
        # The margins let a limit itself pass after the rounding of a change of unit.
        if not parameter.low - 1e-12 <= value / unit.size <= parameter.high + 1e-9:
            raise InputError(parameter.name, out_of_range(parameter, value))
        return float(value)

    def number(self, parameter: Number) -> float:
        """Return the number or its default in SI units, or NaN if there is neither."""
        value = self.optional(parameter)
        return float("nan") if value is None else value

    def column_of(self, number: Number) -> Column | None:
        """Return the parameter X_FIELD of the number X, if the user has chosen a field for it."""
        column = self.declared.get(f"{number.name}_FIELD")
        if isinstance(column, Column) and self.given(column):
            return column
        return None

    def column_name(self, number: Number) -> str:
        """Return the lower-case name of the field that is chosen for a number, or empty text."""
        column = self.column_of(number)
        return "" if column is None else self.text(column).lower()

    def crs(self, parameter: Crs) -> Any:
        """Return the QgsCoordinateReferenceSystem that was given, or None if it is not set."""
        value = self.values.get(parameter.name)
        if isinstance(value, QgsCoordinateReferenceSystem):
            # The dialog passes an invalid CRS for "not set".
            return value if value.isValid() else None
        if not self.given(parameter):
            return None
        crs = self.algorithm.parameterAsCrs(self.values, parameter.name, self.context)
        if not crs.isValid():
            text = tr('"{value}" is not a CRS. Give one such as EPSG:32635.', value=value)
            raise InputError(parameter.name, text)
        return crs

    def take_layers(self) -> Layers:
        """Take snapshots of the input layers, which any thread can then read.

        This must be called on the thread that owns the layers, if the run will be on another.
        """
        given = [
            parameter
            for parameter in self.declared.values()
            if isinstance(parameter, (Source, Raster)) and self.given(parameter)
        ]
        self.taken = Layers(self.algorithm, given, self.values, self.context)
        return self.taken

    @property
    def layers(self) -> Layers:
        """The snapshots of the input layers. They are taken now if that has not been done."""
        return self.taken or self.take_layers()

    def source(self, parameter: Source) -> VectorSnapshot:
        """Return a vector layer, or raise InputError if it is not set or cannot be opened."""
        return self.layers.vectors.get(parameter.name) or self._refuse_layer(parameter)

    def raster(self, parameter: Raster) -> RasterSnapshot:
        """Return a raster layer, or raise InputError if it is not set or cannot be opened."""
        return self.layers.rasters.get(parameter.name) or self._refuse_layer(parameter)

    def shown(self, parameter: Parameter) -> str:
        """Return the value as the user would name it, such as a layer's name or "80 mm"."""
        if isinstance(parameter, Choice):
            return tr(parameter.options[self.choice(parameter)])
        if isinstance(parameter, Number):
            return parameter.unit.text(self.number(parameter))
        if isinstance(parameter, Crs):
            crs = self.crs(parameter)
            return str(crs.authid() or crs.description()) if crs else ""
        layer = self.layers.of(parameter.name)
        return layer.name if layer else without_secrets(self.text(parameter))

    def plain_values(self) -> dict[str, Any]:
        """Return the inputs that were given, by id, as numbers and text for another run."""
        values: dict[str, Any] = {}
        for name, parameter in self.declared.items():
            if not self.given(parameter) or isinstance(parameter, (Sink, FileOutput)):
                continue
            layer = self.layers.of(name)
            if isinstance(parameter, Number):
                in_users_unit = self.number(parameter) / self._size_of_typed(parameter.unit)
                # Rounding undoes the error of converting to SI units and back.
                values[name] = float(f"{in_users_unit:.14g}")
            elif isinstance(parameter, Choice):
                values[name] = self.choice(parameter)
            elif layer:
                values[name] = layer.reference
            else:
                values[name] = self.text(parameter)
        return values

    def describe(self) -> RunDescription:
        """Return what a report says about this run."""
        parameters = filter(self._is_used, self.declared.values())
        used = [self._used_value(parameter) for parameter in parameters]
        return RunDescription(self.units, used, frozenset(self.declared), self.log)

    def _is_used(self, parameter: Parameter) -> bool:
        """Return whether this is an input that was given or has a default, and plays a part."""
        if isinstance(parameter, (Sink, FileOutput)) or parameter.name in self._set_aside:
            return False
        # A value that comes from the layer's own design is not an input of this run.
        if isinstance(parameter, Column) and parameter.name in self._implied:
            return False
        if f"{parameter.name}_FIELD" in self._implied:
            return False
        if parameter == K_UNIT and not self.uses_conductivity_unit:
            return False
        if parameter in (GROUNDWATER_KIND, GROUNDWATER_SCALE) and not self.given(GROUNDWATER):
            return False
        # Where drains are assessed at a fixed rate, that rate takes the place of the soil.
        if parameter in SOIL and self.given(DRAINAGE_RATE) and INPUT in self.declared.values():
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

    def _in_display_units(self, text: str) -> str:
        """Return a metric message in US customary units, if the user has asked for those."""
        if self.choice(DISPLAY_UNITS) != US_CUSTOMARY:
            return text
        return Units(self.units).convert_sentence(text)

    def _label_of(self, name: str) -> str | None:
        return self.declared[name].caption if name in self.declared else None

    def _evaluated(self, parameter: Parameter, value: Any) -> Any:
        """Return the result of a data-defined value. Any other value is returned as it is."""
        if not isinstance(value, QgsProperty):
            return value
        if value.propertyType() == QgsProperty.Type.StaticProperty or not value.isActive():
            return value.staticValue()
        expression = QgsExpression(value.asExpression())
        if expression.referencedColumns() or expression.needsGeometry():
            text = tr("An expression is evaluated only once, so it cannot read the features.")
            column = f"{parameter.name}_FIELD"
            if column in self.declared:
                text += " " + tr("Use {name} instead.", name=column)
            raise InputError(parameter.name, text)
        result = expression.evaluate(self.context.expressionContext())
        if is_empty(result):
            text = tr(
                'The expression "{text}" gives no value. Correct it.', text=value.asExpression()
            )
            raise InputError(parameter.name, text)
        return result

    def _refuse_layer(self, parameter: Parameter) -> NoReturn:
        if not self.given(parameter):
            raise InputError(parameter.name, tr("This input is required. Choose a layer."))
        text = tr(
            'Subdrain cannot open "{name}". Check the path and the format.',
            name=self.shown(parameter),
        )
        raise InputError(parameter.name, text)


def out_of_range(parameter: Number, value: float) -> str:
    """Return the sentences that refuse a value, given in SI units, and say what to check."""
    unit = parameter.unit
    text = tr(
        "{value} is not possible. Give a value from {low:g} to {high}.",
        value=unit.text(value),
        low=float(parameter.low),
        high=unit.text(parameter.high * unit.size),
    )
    if unit == Unit.DIAMETER:
        return text + " " + tr("If it is in another unit, set DIAMETER_UNIT.")
    if unit == Unit.HEIGHT and parameter.high < _MAXIMUM_OF_A_DEPTH:
        return text + " " + tr("It is a distance in the height unit, not an elevation.")
    if unit == Unit.CONDUCTIVITY:
        return text + " " + tr("If it is in another unit, write that unit after it, or set K_UNIT.")
    if unit == Unit.SLOPE:
        return text + " " + tr("It is not a percentage: give 0.001 for 0.1%.")
    if parameter.name == "ROUGHNESS":
        return text + " " + tr("This range belongs to the law that is chosen in FRICTION.")
    return text
