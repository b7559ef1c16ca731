"""The algorithm subdrain:export, which writes a network as an input file for SWMM or EPANET.

The network is assessed first, because the file uses the solver's own cells and states Subdrain's
outflow for comparison.
"""

from __future__ import annotations

from typing import Any

from .algorithm import Algorithm
from .assess import assessed
from .exporting.epanet import epanet_input
from .exporting.pipework import ExportedNetwork
from .exporting.swmm import swmm_input
from .parameters import shared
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
    "The file's coordinates are in the CRS of the drains.",
    required=True,
    pattern="SWMM, EPANET (*.inp)",
)


class Export(Algorithm):
    """Exports a network, with its inflow from the soil, to another hydraulic solver."""

    key = "export"
    title = translatable("Export to SWMM or EPANET")
    section = "data"
    page = "export"
    about = (
        translatable(
            "This writes the network, with its inflow from the soil, as an input file for SWMM or "
            "EPANET, so that an engineer can check the flows in another program. The file's title "
            "gives Subdrain's own outflow."
        ),
    )
    declared = (*shared.NETWORK, FORMAT, OUTPUT)
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        outcome = assessed(inputs)
        outcome.log()
        network = ExportedNetwork(outcome)
        for_epanet = FORMAT.options[inputs.choice(FORMAT)] == "EPANET"
        if for_epanet and network.part_full > 0:
            inputs.log.warn(
                tr(
                    "EPANET is for full pipes only, but {share:.1%} of this network runs "
                    "part-full. Its flows will differ. Use SWMM.",
                    share=network.part_full,
                )
            )
        text = epanet_input(network) if for_epanet else swmm_input(network)
        inputs.log.progress(0.9)
        return outcome.totals() | write_text(inputs, OUTPUT, text, local_encoding())
