"""subdrain:export"""

from __future__ import annotations

from typing import Any

from .algorithm import Algorithm
from .assess import assessed
from .exporting.epanet import epanet_input
from .exporting.pipework import ExportedNetwork
from .exporting.swmm import swmm_input
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.kinds import Choice, FileOutput
from .results.outcome import TOTALS
from .runtime.compat.systems import local_encoding
from .runtime.messages import tr, translatable
from .writing.destinations import write_text

FORMAT = Choice(
    "FORMAT",
    "Format",
    "EPANET is for networks that run full.",
    basic=True,
    options=("SWMM", "EPANET"),
)
OUTPUT = FileOutput(
    "OUTPUT",
    "File for SWMM or EPANET",
    "With coordinates in the layer's CRS.",
    required=True,
    pattern="SWMM, EPANET (*.inp)",
)


class Export(Algorithm):
    key = "export"
    title = translatable("Export to SWMM or EPANET")
    section = "data"
    page = "export"
    about = (
        translatable(
            "Writes the network, with its inflow from the soil, as an input file for SWMM or "
            "EPANET, so that an engineer can check the flows in another program. The file's "
            "title gives Subdrain's own outflow."
        ),
    )
    declared = (*p.NETWORK, FORMAT, OUTPUT)
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        outcome = assessed(inputs)
        outcome.log()
        pipework = ExportedNetwork(outcome)
        for_epanet = inputs.choice(FORMAT) == 1
        if for_epanet and pipework.part_full > 0:
            inputs.log.warn(
                tr(
                    "EPANET is for full pipes only, but {share:.1%} of this network runs "
                    "part-full. "
                    "Its flows will differ. Use SWMM.",
                    share=pipework.part_full,
                )
            )
        text = epanet_input(pipework) if for_epanet else swmm_input(pipework)
        inputs.log.progress(0.9)
        return outcome.totals() | write_text(inputs, OUTPUT, text, local_encoding())
