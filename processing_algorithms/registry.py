"""The list of all algorithms. The Toolbox, the command and the reference are made from it."""

from .algorithm import Algorithm
from .assess import Assess
from .assess_in_place import AssessInPlace
from .batch import Batch
from .check_layout import CheckLayout
from .design import DesignDrains
from .export import Export
from .flush import Flush
from .grade import Grade
from .layout_field import LayoutField
from .size import Size
from .spacing import Spacing
from .stake_out import StakeOut
from .taper import Taper
from .water_table import FindWaterTable

ALGORITHMS: tuple[type[Algorithm], ...] = (
    Assess,
    AssessInPlace,
    FindWaterTable,
    CheckLayout,
    Spacing,
    LayoutField,
    DesignDrains,
    Grade,
    Size,
    Taper,
    Flush,
    StakeOut,
    Export,
    Batch,
)
