"""Every field of every result layer.

Each field is declared once, here. Layers, field aliases, map tips, reports and the reference in
the docs all take the name, label, unit and number of decimals from that declaration.

To add a field to an assessment, declare it between STATUS and NOTES, with `attribute=` naming the
attribute of the core's `Results` that fills it. Fields appear in the order of declaration. Their
names are released and must never change. The name and the label are given by position, because
`scripts/translations.py` finds the label that way.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from ...hydraulics.network.results import Results
from ...hydraulics.numerics.arrays import Floats
from ..parameters import shared
from ..parameters.kinds import Unit
from ..reading import design, stored_basis
from ..runtime.compat.versions import new_field
from ..runtime.messages import tr
from .conversions import without_negative_zero

NO_VALUE = "–"  # What a report shows in place of a missing value.
_MAXIMUM_NAME_LENGTH = 10  # characters
_MILLIMETRE_DECIMALS = 9  # Rounding keeps 71.5 mm from coming back as 71.49999999999999.


@dataclass(frozen=True)
class ResultField:
    """One field of a result layer.

    Attributes:
        name: The field's name. It has at most ten characters, to fit a Shapefile.
        label: Its description in English, without the unit.
        unit: The unit in which its values are stored.
        decimals: The number of decimals to show. Values are stored with all their digits.
        kind: The type of its values: float, int or str.
        attribute: The attribute of the core's `Results` that fills it, if an assessment does.
    """

    name: str
    label: str
    unit: Unit = Unit.NONE
    decimals: int = 2
    kind: type = float
    attribute: str | None = None

    def __post_init__(self) -> None:
        if len(self.name) > _MAXIMUM_NAME_LENGTH:
            raise ValueError(f"The field name {self.name} is too long for a Shapefile.")
        if self.attribute is not None and self.attribute not in Results.__dataclass_fields__:
            raise ValueError(
                f"The field {self.name} is to be filled from Results.{self.attribute}, "
                "but there is no such attribute."
            )

    @property
    def alias(self) -> str:
        """The label in the user's language, followed by the unit if there is one."""
        if self.unit.symbol:
            return f"{tr(self.label)} ({self.unit.symbol})"
        return tr(self.label)

    def values_in(self, results: Results) -> Floats:
        """Return this field's column of an assessment's results, in SI units."""
        if self.attribute is None:
            raise ValueError(f"An assessment does not fill the field {self.name}.")
        return cast("Floats", getattr(results, self.attribute))

    def define(self) -> Any:
        """Return a new QgsField with this field's name, type and alias."""
        field = new_field(self.name, self.kind)
        field.setAlias(self.alias)
        return field

    def numbers(self, values: Any) -> Floats:
        """Return a column of SI values in the field's unit. Infinite values become NaN."""
        numbers = without_negative_zero(np.asarray(values, float) / self.unit.size)
        if self.unit == Unit.MILLIMETRE:
            numbers = numbers.round(_MILLIMETRE_DECIMALS)
        return np.where(np.isfinite(numbers), numbers, np.nan)

    def cells(self, values: Any) -> list[Any]:
        """Return a column of SI values as attribute values for QGIS, in the field's unit.

        The values have Python's own types, because QGIS drops numpy's. A missing number is None.
        """
        if self.kind is str:
            return list(values)
        numbers = self.numbers(values)
        missing = np.isnan(numbers)
        cells: Any = np.where(missing, 0, numbers).astype(self.kind)
        if missing.any():
            cells = cells.astype(object)
            cells[missing] = None
        return cast("list[Any]", cells.tolist())

    def text(self, value: Any) -> str:
        """Return one SI value as a report shows it: in the field's unit, without the symbol."""
        cell = self.cells([value])[0]
        if cell is None:
            return NO_VALUE
        if self.kind is float:
            return f"{cell:.{self.decimals}f}"
        return str(cell)


# A result table has a column for each field: an array or a list of SI values, one for each row.
Table = dict[ResultField, Any]


# Assessed drains.
STATUS = ResultField("sd_status", "Status", kind=str)
FLOW = ResultField("sd_q_ls", "Flow", unit=Unit.FLOW, decimals=3, attribute="flow")
VELOCITY = ResultField("sd_v_ms", "Velocity", unit=Unit.SPEED, attribute="velocity")
OPTIMAL_DIAMETER = ResultField(
    "sd_dopt_mm",
    "Optimal inner diameter",
    unit=Unit.MILLIMETRE,
    decimals=0,
    attribute="optimal_diameter",
)
SIZE = ResultField(design.SIZE_FIELD, "Catalogue size", kind=str)
SLOPE = ResultField("sd_i", "Pipe slope i", unit=Unit.SLOPE, decimals=5, attribute="slope")
WATER_SLOPE = ResultField(
    "sd_i_gw", "Water-table slope Ī", unit=Unit.SLOPE, decimals=5, attribute="water_slope"
)
SLOPE_CASE = ResultField("sd_case", "Slope case", kind=int, attribute="slope_case")
INFLOW = ResultField(
    "sd_qin_ls", "Inflow along the drain", unit=Unit.FLOW, decimals=3, attribute="inflow"
)
DESIGN_FLOW = ResultField(
    "sd_q0_ls", "Design flow Q₀", unit=Unit.FLOW, decimals=3, attribute="design_flow"
)
FILL = ResultField("sd_fill", "Filling ratio h/D", attribute="fill")
LEVEL = ResultField("sd_head_m", "Water level in the pipe", unit=Unit.METRE, attribute="level")
SILTING_LENGTH = ResultField(
    "sd_silt_m",
    "Length below the minimum velocity",
    unit=Unit.METRE,
    decimals=0,
    attribute="silting_length",
)
CLEANSING_DIAMETER = ResultField(
    "sd_dvel_mm",
    "Self-cleansing diameter",
    unit=Unit.MILLIMETRE,
    decimals=0,
    attribute="cleansing_diameter",
)
HIGHEST = ResultField(
    "sd_vmax_ms",
    "Maximum constant velocity",
    unit=Unit.SPEED,
    decimals=3,
    attribute="highest_velocity",
)
HEAD = ResultField("sd_z_m", "Head at the lower end z_k", unit=Unit.METRE, attribute="head")
PHI = ResultField("sd_phi", "Filtration resistance Φ", attribute="resistance")
ZETA = ResultField("sd_zeta", "Friction number ζ", decimals=1, attribute="zeta")
A = ResultField("sd_a", "Drain number A", decimals=3, attribute="a")
B = ResultField("sd_b", "Slope number B", decimals=3, attribute="b")
LENGTH = ResultField("sd_len_m", "Length", unit=Unit.METRE, decimals=1, attribute="length")
SPACING = ResultField(
    "sd_space_m", "Drain spacing", unit=Unit.METRE, decimals=1, attribute="spacing"
)
COVER = ResultField("sd_cover_m", "Minimum cover", unit=Unit.METRE, attribute="cover")
INVERT_UP = ResultField("sd_inv_up", "Upper invert", unit=Unit.METRE, attribute="invert_up")
INVERT_DOWN = ResultField("sd_inv_dn", "Lower invert", unit=Unit.METRE, attribute="invert_down")
DIAMETER = ResultField(
    design.DIAMETER_FIELD, "Inner diameter", unit=Unit.MILLIMETRE, decimals=1, attribute="diameter"
)
NETWORK = ResultField(design.NETWORK_FIELD, "Network", kind=int, attribute="network")
REVERSE = ResultField("sd_reverse", "Drawn against the flow", kind=int, attribute="against_drawing")
NOTES = ResultField("sd_notes", "Notes", kind=str)

# Outlets, and the problems of a layout.
AREA = ResultField("sd_area_ha", "Drained area", unit=Unit.AREA)
RATE = ResultField("sd_rate", "Design flow per unit area", unit=Unit.RATE, decimals=1)
GUESSED = ResultField("sd_guessed", "Outlet was guessed", kind=int)
PROBLEM = ResultField("sd_problem", "Problem", kind=str)
SOURCE = ResultField("sd_source", "Input feature", kind=str)

# Tapered drains. The published formulas are eqs. 12 and 13 of Kravchuk and Kravchuk (2025).
END_DIAMETER = ResultField("sd_dend_mm", "End diameter", unit=Unit.MILLIMETRE, decimals=1)
TOP_HEAD = ResultField("sd_ztop_m", "Head at the top z_n", unit=Unit.METRE, decimals=3)
EQ_12 = ResultField("sd_v12_ms", "Velocity by the published formula", unit=Unit.SPEED, decimals=3)
EQ_13 = ResultField(
    "sd_dfin_mm", "Diameter by the published formula", unit=Unit.MILLIMETRE, decimals=1
)
LEAST = ResultField("sd_vmin_ms", "Minimum velocity", unit=Unit.SPEED, decimals=3)
TOP_VELOCITY = ResultField("sd_vtop_ms", "Velocity at the upper end", unit=Unit.SPEED)
SAVED = ResultField("sd_saved", "Saving compared with one size", unit=Unit.PERCENT, decimals=0)

# Impulse flushing of an intake line.
PEAK = ResultField("sd_vpk_ms", "Peak velocity", unit=Unit.SPEED)
DROP = ResultField("sd_drop_m", "Maximum drop below the river", unit=Unit.METRE)
COLUMN = ResultField("sd_dcol_mm", "Recommended column diameter", unit=Unit.MILLIMETRE, decimals=0)
COLUMN_USED = ResultField("sd_duse_mm", "Column diameter used", unit=Unit.MILLIMETRE, decimals=0)
LIFT = ResultField("sd_lift_m", "Minimum lift for scouring", unit=Unit.METRE)
SCOURING = ResultField("sd_vcr_ms", "Scouring velocity", unit=Unit.SPEED)
SCOURS = ResultField("sd_scours", "Sediment moves", kind=int)
AIR = ResultField("sd_air", "Air gets in", kind=int)

# Graded drains and their stations.
BREACH = ResultField("sd_over_m", "Breach of the cover or depth limit", unit=Unit.METRE)
BREACH_LENGTH = ResultField("sd_bad_m", "Length outside the limits", unit=Unit.METRE, decimals=0)
CUT = ResultField("sd_cut_m", "Cut from ground to invert", unit=Unit.METRE)
GRADE = ResultField("sd_grade", "Grade", unit=Unit.SLOPE, decimals=5)
BREAKS = ResultField("sd_breaks", "Grade breaks", kind=int)
CHAINAGE = ResultField("sd_chain_m", "Chainage from the upper end", unit=Unit.METRE, decimals=1)
GROUND = ResultField("sd_ground", "Ground level", unit=Unit.METRE)
INVERT = ResultField("sd_invert", "Invert", unit=Unit.METRE)
LINE = ResultField("sd_line", "Graded line", kind=int)

# The design that a layer carries, and the bill of quantities.
DESIGN = ResultField(design.WORDS_FIELD, "Completed design steps", kind=str)
PERFORATED = ResultField(design.PERFORATED_FIELD, "Perforated", kind=int)
ROUGHNESS = ResultField(design.ROUGHNESS_FIELD, "Roughness", decimals=3)
SIZE_RECORD = ResultField(design.SIZE_RECORD_FIELD, "Size as last written", kind=str)
DEFECT = ResultField(stored_basis.DEFECT_FIELD, "Defects", kind=str)
OUTLET_SOURCE = ResultField(stored_basis.OUTLET_SOURCE_FIELD, "What shows the outlet", kind=str)
OUTLET_X = ResultField(stored_basis.OUTLET_X_FIELD, "Outlet's x", decimals=6)
OUTLET_Y = ResultField(stored_basis.OUTLET_Y_FIELD, "Outlet's y", decimals=6)
OUTLET_CRS = ResultField(stored_basis.OUTLET_CRS_FIELD, "CRS of the outlet's x and y", kind=str)
OUTLET_WATER_LEVEL = ResultField(
    stored_basis.OUTLET_LEVEL_FIELD, "Water level at the outlet", unit=Unit.METRE
)
OUTLET_LOWEST_INVERT = ResultField(
    stored_basis.OUTLET_INVERT_FIELD, "Lowest invert at the outlet", unit=Unit.METRE
)
WANTED_DEPTH = ResultField(stored_basis.LIMIT_FIELDS[shared.DEPTH], "Drain depth", unit=Unit.METRE)
GRADE_LIMIT = ResultField(
    stored_basis.LIMIT_FIELDS[shared.MIN_GRADE], "Limit of grade", unit=Unit.SLOPE, decimals=5
)
COVER_LIMIT = ResultField(
    stored_basis.LIMIT_FIELDS[shared.MIN_COVER], "Limit of cover", unit=Unit.METRE
)
DEPTH_LIMIT = ResultField(
    stored_basis.LIMIT_FIELDS[shared.MAX_DEPTH], "Limit of depth", unit=Unit.METRE
)
FREEBOARD = ResultField(
    stored_basis.LIMIT_FIELDS[shared.FREEBOARD], "Freeboard of the outlet", unit=Unit.METRE
)
COST = ResultField("sd_cost", "Cost")
JUNCTIONS = ResultField("sd_tees", "Junctions", kind=int)
REDUCERS = ResultField("sd_reducer", "Reducers", kind=int)
END_CAPS = ResultField("sd_caps", "End caps", kind=int)
OUTLETS = ResultField("sd_outlets", "Outlets", kind=int)

# Staked runs.
NAME = ResultField(design.NAME_FIELD, "Run", kind=str)
ROLE = ResultField(design.ROLE_FIELD, "Role", kind=str)
RECEIVING_RUN = ResultField("sd_into", "Receiving run", kind=str)

# Undrained land and wet areas.
REASON = ResultField("sd_reason", "Reason", kind=str)
PATCH_AREA = ResultField("sd_ha", "Area", unit=Unit.AREA, decimals=3)
BLAME = ResultField("sd_blame", "Cause", kind=str)
SECOND_BLAME = ResultField("sd_blame2", "Second cause", kind=str)
MINIMUM_WATER_DEPTH = ResultField("sd_depth_m", "Minimum depth of the water table", unit=Unit.METRE)

# Closed hollows.
HOLLOW_DEPTH = ResultField("sd_deep_m", "Depth under the spill level", unit=Unit.METRE)
CATCHMENT_AREA = ResultField("sd_cat_ha", "Catchment", unit=Unit.AREA)
IS_DRAINED = ResultField("sd_drained", "A drain reaches it", kind=int)
POND_DEPTH = ResultField("sd_pond_m", "Depth of standing water", unit=Unit.METRE)

# Drain spacing.
EQUIVALENT_DEPTH = ResultField("sd_deq_m", "Equivalent depth", unit=Unit.METRE)

# The summary table of a batch.
JOB = ResultField("name", "Job", kind=str)
JOB_STATUS = ResultField("status", "Status", kind=str)
MESSAGE = ResultField("message", "Message", kind=str)
TOTAL_FLOW = ResultField("total_flow", "Total flow, l/s", decimals=3)
NETWORKS = ResultField("networks", "Networks", kind=int)
FLAGGED = ResultField("flagged", "Flagged drains", kind=int)
FILE = ResultField("file", "Result file", kind=str)

# Every field that is declared above, in that order.
ALL = tuple(value for value in list(globals().values()) if isinstance(value, ResultField))

# The fields of an assessment between sd_status and sd_notes, in the order of the result layer.
ASSESSED = tuple(field for field in ALL if field.attribute is not None or field == SIZE)

# The field that holds each of the limits of a design, by the limit's parameter.
LIMITS = {
    shared.DEPTH: WANTED_DEPTH,
    shared.MIN_GRADE: GRADE_LIMIT,
    shared.MIN_COVER: COVER_LIMIT,
    shared.MAX_DEPTH: DEPTH_LIMIT,
    shared.FREEBOARD: FREEBOARD,
}
