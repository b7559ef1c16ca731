"""Every result field, declared once for layers, aliases, reports and the docs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from ...hydraulics.network.results import Results
from ...hydraulics.numerics.arrays import Floats
from ..parameters.kinds import Unit
from ..reading import design
from ..runtime.compat.versions import new_field
from ..runtime.messages import tr


@dataclass(frozen=True)
class ResultField:
    """Names have at most ten characters, to fit a Shapefile."""

    name: str
    label: str
    unit: Unit = Unit.NONE
    decimals: int = 2
    kind: type = float
    attribute: str | None = None  # of the core's Results, if an assessment fills this field

    def __post_init__(self) -> None:
        if self.attribute is not None and self.attribute not in Results.__dataclass_fields__:
            raise ValueError(
                f"The field {self.name} is to be filled from Results.{self.attribute}, "
                "but there is no such attribute."
            )

    @property
    def alias(self) -> str:
        return f"{tr(self.label)} ({self.unit.symbol})" if self.unit.symbol else tr(self.label)

    def values_in(self, results: Results) -> Floats:
        """Return this field's column of an assessment's results, in SI units."""
        if self.attribute is None:
            raise ValueError(f"An assessment does not fill the field {self.name}.")
        return cast("Floats", getattr(results, self.attribute))

    def define(self) -> Any:
        field = new_field(self.name, self.kind)
        field.setAlias(self.alias)
        return field

    def numbers(self, values: Any) -> Floats:
        """SI values in the field's unit, with NaN for all that is not finite."""
        numbers = np.asarray(values, float) / self.unit.size + 0.0
        if self.unit == Unit.MILLIMETRE:  # 71.5 must not come back as 71.49999999999999
            numbers = numbers.round(9)
        return np.where(np.isfinite(numbers), numbers, np.nan)

    def cells(self, values: Any) -> list[Any]:
        """SI values as Python's own in the field's unit, since QGIS drops numpy's. NaN is None."""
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
        """One SI value as a report shows it."""
        cell = self.cells([value])[0]
        return (
            "–"
            if cell is None
            else f"{cell:.{self.decimals}f}"
            if self.kind is float
            else str(cell)
        )


Table = dict[ResultField, Any]  # a column of SI values for each field
_MM, _M = Unit.MILLIMETRE, Unit.METRE

STATUS = ResultField("sd_status", "Status", kind=str)
FLOW = ResultField("sd_q_ls", "Flow", Unit.FLOW, 3, attribute="flow")
VELOCITY = ResultField("sd_v_ms", "Velocity", Unit.SPEED, attribute="velocity")
OPTIMAL = ResultField("sd_dopt_mm", "Optimal inner diameter", _MM, 0, attribute="optimal_diameter")
SIZE = ResultField(design.SIZE_FIELD, "Catalogue size", kind=str)
SLOPE = ResultField("sd_i", "Pipe slope i", Unit.SLOPE, 5, attribute="slope")
WATER_SLOPE = ResultField("sd_i_gw", "Water-table slope Ī", Unit.SLOPE, 5, attribute="water_slope")
CASE = ResultField("sd_case", "Slope case", kind=int, attribute="slope_case")
INFLOW = ResultField("sd_qin_ls", "Own inflow", Unit.FLOW, 3, attribute="inflow")
DESIGN_FLOW = ResultField("sd_q0_ls", "Design flow Q₀", Unit.FLOW, 3, attribute="design_flow")
FILL = ResultField("sd_fill", "Filling, depth over diameter", attribute="fill")
LEVEL = ResultField("sd_head_m", "Water level in the pipe", _M, attribute="level")
SILTING = ResultField(
    "sd_silt_m", "Length slower than the least velocity", _M, 0, attribute="silting_length"
)
CLEANSING = ResultField(
    "sd_dvel_mm", "Self-cleansing diameter", _MM, 0, attribute="cleansing_diameter"
)
HIGHEST = ResultField(
    "sd_vmax_ms", "Highest constant velocity", Unit.SPEED, 3, attribute="highest_velocity"
)
HEAD = ResultField("sd_z_m", "Head at the lower end z_k", _M, attribute="head")
PHI = ResultField("sd_phi", "Filtration resistance Φ", attribute="resistance")
ZETA = ResultField("sd_zeta", "Friction number ζ", decimals=1, attribute="zeta")
A = ResultField("sd_a", "Drain number A", decimals=3, attribute="a")
B = ResultField("sd_b", "Slope number B", decimals=3, attribute="b")
LENGTH = ResultField("sd_len_m", "Length", _M, 1, attribute="length")
SPACING = ResultField("sd_space_m", "Drain spacing", _M, 1, attribute="spacing")
COVER = ResultField("sd_cover_m", "Least cover", _M, attribute="cover")
INVERT_UP = ResultField("sd_inv_up", "Upper invert", _M, attribute="invert_up")
INVERT_DOWN = ResultField("sd_inv_dn", "Lower invert", _M, attribute="invert_down")
DIAMETER = ResultField(design.DIAMETER_FIELD, "Inner diameter", _MM, 1, attribute="diameter")
NETWORK = ResultField(design.NETWORK_FIELD, "Network", kind=int, attribute="network")
REVERSE = ResultField("sd_reverse", "Drawn against the flow", kind=int, attribute="against_drawing")
NOTES = ResultField("sd_notes", "Notes", kind=str)

AREA = ResultField("sd_area_ha", "Drained area", Unit.AREA)
RATE = ResultField("sd_rate", "Design flow over the area", Unit.RATE, 1)
GUESSED = ResultField("sd_guessed", "Outlet was guessed", kind=int)
PROBLEM = ResultField("sd_problem", "Problem", kind=str)
SOURCE = ResultField("sd_source", "Input feature", kind=str)

END_DIAMETER = ResultField("sd_dend_mm", "End diameter", _MM, 1)
TOP_HEAD = ResultField("sd_ztop_m", "Head at the top z_n", _M, 3)
EQ_12 = ResultField("sd_v12_ms", "Velocity by the published formula", Unit.SPEED, 3)
EQ_13 = ResultField("sd_dfin_mm", "Diameter by the published formula", _MM, 1)
LEAST = ResultField("sd_vmin_ms", "Least velocity", Unit.SPEED, 3)
TOP_VELOCITY = ResultField("sd_vtop_ms", "Velocity at the upper end", Unit.SPEED)
SAVED = ResultField("sd_saved", "Saved against one size", Unit.PERCENT, 0)

PEAK = ResultField("sd_vpk_ms", "Peak velocity", Unit.SPEED)
DROP = ResultField("sd_drop_m", "Deepest drop under the river", _M)
COLUMN = ResultField("sd_dcol_mm", "Recommended column diameter", _MM, 0)
COLUMN_USED = ResultField("sd_duse_mm", "Column diameter used", _MM, 0)
LIFT = ResultField("sd_lift_m", "Least lift that scours", _M)
SCOURING = ResultField("sd_vcr_ms", "Velocity that scours", Unit.SPEED)
SCOURS = ResultField("sd_scours", "Sediment moves", kind=int)
AIR = ResultField("sd_air", "Air gets in", kind=int)

BREACH = ResultField("sd_over_m", "Breach of a limit", _M)
BREACH_LENGTH = ResultField("sd_bad_m", "Length outside the limits", _M, 0)
CUT = ResultField("sd_cut_m", "Cut, ground to invert", _M)
GRADE = ResultField("sd_grade", "Grade", Unit.SLOPE, 5)
BREAKS = ResultField("sd_breaks", "Grade breaks", kind=int)
CHAINAGE = ResultField("sd_chain_m", "Chainage from the upper end", _M, 1)
GROUND = ResultField("sd_ground", "Ground level", _M)
INVERT = ResultField("sd_invert", "Invert", _M)
LINE = ResultField("sd_line", "Graded line", kind=int)

DESIGN = ResultField(design.WORDS_FIELD, "What the design has decided", kind=str)
PERFORATED = ResultField(design.PERFORATED_FIELD, "Perforated", kind=int)
ROUGHNESS = ResultField(design.ROUGHNESS_FIELD, "Roughness", decimals=3)
COST = ResultField("sd_cost", "Cost")
JUNCTIONS = ResultField("sd_tees", "Junctions", kind=int)
REDUCERS = ResultField("sd_reducer", "Reducers", kind=int)
END_CAPS = ResultField("sd_caps", "End caps", kind=int)
OUTLETS = ResultField("sd_outlets", "Outlets", kind=int)

NAME = ResultField(design.NAME_FIELD, "Run", kind=str)
ROLE = ResultField(design.ROLE_FIELD, "Role", kind=str)
INTO = ResultField("sd_into", "Joins the run", kind=str)
REASON = ResultField("sd_reason", "Reason", kind=str)
PATCH_AREA = ResultField("sd_ha", "Area", Unit.AREA, 3)
BLAME = ResultField("sd_blame", "To blame", kind=str)
LEAST_DEPTH = ResultField("sd_depth_m", "Least depth of the water table", _M)

EQUIVALENT_DEPTH = ResultField("sd_deq_m", "Equivalent depth", _M)

JOB = ResultField("name", "Job", kind=str)
JOB_STATUS = ResultField("status", "Status", kind=str)
MESSAGE = ResultField("message", "Message", kind=str)
TOTAL_FLOW = ResultField("total_flow", "Total flow, l/s", decimals=3)
NETWORKS = ResultField("networks", "Networks", kind=int)
FLAGGED = ResultField("flagged", "Flagged drains", kind=int)
FILE = ResultField("file", "Result file", kind=str)

ALL = tuple(value for value in list(globals().values()) if isinstance(value, ResultField))

# The fields of an assessment between sd_status and sd_notes, in the order of the result layer.
ASSESSED = tuple(field for field in ALL if field.attribute is not None or field == SIZE)
