"""Every result field, declared once for layers, aliases, reports and the docs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from ...hydraulics.arrays import Floats
from ..compat.versions import new_field
from ..messages import tr
from ..parameters.kinds import Unit
from ..reading import design


@dataclass(frozen=True)
class Field:
    """Names have at most ten characters, to fit a Shapefile."""

    name: str
    label: str
    unit: Unit = Unit.NONE
    decimals: int = 2
    kind: type = float

    @property
    def alias(self) -> str:
        return f"{tr(self.label)} ({self.unit.symbol})" if self.unit.symbol else tr(self.label)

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


Table = dict[Field, Any]  # a column of SI values for each field
_MM, _M = Unit.MILLIMETRE, Unit.METRE

STATUS = Field("sd_status", "Status", kind=str)
FLOW = Field("sd_q_ls", "Flow", Unit.FLOW, 3)
VELOCITY = Field("sd_v_ms", "Velocity", Unit.SPEED)
OPTIMAL = Field("sd_dopt_mm", "Optimal inner diameter", _MM, 0)
SIZE = Field(design.SIZE_FIELD, "Catalogue size", kind=str)
SLOPE = Field("sd_i", "Pipe slope i", Unit.SLOPE, 5)
WATER_SLOPE = Field("sd_i_gw", "Water-table slope Ī", Unit.SLOPE, 5)
CASE = Field("sd_case", "Slope case", kind=int)
INFLOW = Field("sd_qin_ls", "Own inflow", Unit.FLOW, 3)
DESIGN_FLOW = Field("sd_q0_ls", "Design flow Q₀", Unit.FLOW, 3)
FILL = Field("sd_fill", "Filling, depth over diameter")
LEVEL = Field("sd_head_m", "Water level in the pipe", _M)
SILTING = Field("sd_silt_m", "Length slower than the least velocity", _M, 0)
CLEANSING = Field("sd_dvel_mm", "Self-cleansing diameter", _MM, 0)
HIGHEST = Field("sd_vmax_ms", "Highest constant velocity", Unit.SPEED, 3)
HEAD = Field("sd_z_m", "Head at the lower end z_k", _M)
PHI = Field("sd_phi", "Filtration resistance Φ")
ZETA = Field("sd_zeta", "Friction number ζ", decimals=1)
A = Field("sd_a", "Drain number A", decimals=3)
B = Field("sd_b", "Slope number B", decimals=3)
LENGTH = Field("sd_len_m", "Length", _M, 1)
SPACING = Field("sd_space_m", "Drain spacing", _M, 1)
COVER = Field("sd_cover_m", "Least cover", _M)
INVERT_UP = Field("sd_inv_up", "Upper invert", _M)
INVERT_DOWN = Field("sd_inv_dn", "Lower invert", _M)
NETWORK = Field(design.NETWORK_FIELD, "Network", kind=int)
REVERSE = Field("sd_reverse", "Drawn against the flow", kind=int)
DIAMETER = Field(design.DIAMETER_FIELD, "Inner diameter", _MM, 1)
NOTES = Field("sd_notes", "Notes", kind=str)

AREA = Field("sd_area_ha", "Drained area", Unit.AREA)
RATE = Field("sd_rate", "Design flow over the area", Unit.RATE, 1)
GUESSED = Field("sd_guessed", "Outlet was guessed", kind=int)
PROBLEM = Field("sd_problem", "Problem", kind=str)
SOURCE = Field("sd_source", "Input feature", kind=str)

END_DIAMETER = Field("sd_dend_mm", "End diameter", _MM, 1)
TOP_HEAD = Field("sd_ztop_m", "Head at the top z_n", _M, 3)
EQ_12 = Field("sd_v12_ms", "Velocity by the published formula", Unit.SPEED, 3)
EQ_13 = Field("sd_dfin_mm", "Diameter by the published formula", _MM, 1)
LEAST = Field("sd_vmin_ms", "Least velocity", Unit.SPEED, 3)
TOP_VELOCITY = Field("sd_vtop_ms", "Velocity at the upper end", Unit.SPEED)
SAVED = Field("sd_saved", "Saved against one size", Unit.PERCENT, 0)

PEAK = Field("sd_vpk_ms", "Peak velocity", Unit.SPEED)
DROP = Field("sd_drop_m", "Deepest drop under the river", _M)
COLUMN = Field("sd_dcol_mm", "Recommended column diameter", _MM, 0)
COLUMN_USED = Field("sd_duse_mm", "Column diameter used", _MM, 0)
LIFT = Field("sd_lift_m", "Least lift that scours", _M)
SCOURING = Field("sd_vcr_ms", "Velocity that scours", Unit.SPEED)
SCOURS = Field("sd_scours", "Sediment moves", kind=int)
AIR = Field("sd_air", "Air gets in", kind=int)

BREACH = Field("sd_over_m", "Breach of a limit", _M)
BREACH_LENGTH = Field("sd_bad_m", "Length outside the limits", _M, 0)
CUT = Field("sd_cut_m", "Cut, ground to invert", _M)
GRADE = Field("sd_grade", "Grade", Unit.SLOPE, 5)
BREAKS = Field("sd_breaks", "Grade breaks", kind=int)
CHAINAGE = Field("sd_chain_m", "Chainage from the upper end", _M, 1)
GROUND = Field("sd_ground", "Ground level", _M)
INVERT = Field("sd_invert", "Invert", _M)
LINE = Field("sd_line", "Graded line", kind=int)

DESIGN = Field(design.WORDS_FIELD, "What the design has decided", kind=str)
PERFORATED = Field(design.PERFORATED_FIELD, "Perforated", kind=int)
ROUGHNESS = Field(design.ROUGHNESS_FIELD, "Roughness", decimals=3)
COST = Field("sd_cost", "Cost")
JUNCTIONS = Field("sd_tees", "Junctions", kind=int)
REDUCERS = Field("sd_reducer", "Reducers", kind=int)
END_CAPS = Field("sd_caps", "End caps", kind=int)
OUTLETS = Field("sd_outlets", "Outlets", kind=int)

NAME = Field(design.NAME_FIELD, "Run", kind=str)
ROLE = Field(design.ROLE_FIELD, "Role", kind=str)
INTO = Field("sd_into", "Joins the run", kind=str)
REASON = Field("sd_reason", "Reason", kind=str)
PATCH_AREA = Field("sd_ha", "Area", Unit.AREA, 3)
BLAME = Field("sd_blame", "To blame", kind=str)
LEAST_DEPTH = Field("sd_depth_m", "Least depth of the water table", _M)

EQUIVALENT_DEPTH = Field("sd_deq_m", "Equivalent depth", _M)

JOB = Field("name", "Job", kind=str)
JOB_STATUS = Field("status", "Status", kind=str)
MESSAGE = Field("message", "Message", kind=str)
TOTAL_FLOW = Field("total_flow", "Total flow, l/s", decimals=3)
NETWORKS = Field("networks", "Networks", kind=int)
FLAGGED = Field("flagged", "Flagged drains", kind=int)
FILE = Field("file", "Result file", kind=str)

ALL = tuple(value for value in list(globals().values()) if isinstance(value, Field))
