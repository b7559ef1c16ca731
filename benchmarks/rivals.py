"""The core against EPANET and SWMM, on the files that subdrain:export writes."""

from __future__ import annotations

import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

import layouts
import timed

start = cache(timed.start)


def _ours(values: dict[str, Any], form: int) -> tuple[float, float]:
    """Export the network. Returns the core's time from tree to solved cells, and its outflow."""
    start()
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    from subdrain.hydraulics.network.assessment import Assessment
    from subdrain.processing_algorithms.assess import Assess
    from subdrain.processing_algorithms.parameters.inputs import Inputs
    from subdrain.processing_algorithms.reading.layout import read_layout

    flow = timed.run("subdrain:export", values | {"FORMAT": form})["TOTAL_FLOW"]
    site = read_layout(
        Inputs(Assess().create(), values, QgsProcessingContext(), QgsProcessingFeedback())
    ).site()
    times = []
    for _ in range(5):
        begin = time.perf_counter()
        Assessment(site)
        times.append(time.perf_counter() - begin)
    return sorted(times)[2], flow


def epanet(folder: Path) -> tuple[float, float, float]:
    """Our seconds, those of its solve, and the gap in outflow, on 1,000 drowned laterals."""
    from wntr.epanet.toolkit import ENepanet

    drains = layouts.comb(0, 0, 1000, main=1000)
    site = layouts.write_site(
        folder / "drowned", drains, lambda x, y: 100, lambda x, y: 100.4 + 1e-4 * y
    )
    path = str(folder / "drowned.inp")
    ours, flow = _ours(
        site | {"DIRECTION": 1, "OUTLET_LEVEL": 99.95, "PHI": 1.6, "OUTPUT": path}, 1
    )
    engine, begin = ENepanet(), time.perf_counter()
    engine.ENopen(path, f"{path}.rpt", f"{path}.bin")
    loading = time.perf_counter() - begin
    engine.ENopenH()
    times = []
    for _ in range(5):
        begin = time.perf_counter()
        engine.ENinitH(10)  # from fresh flows
        engine.ENrunH()
        times.append(time.perf_counter() - begin)
    theirs = sorted(times)[2]
    print(f"       Before it solves, EPANET takes {loading:.1f} s to load its file.")
    return ours, theirs, engine.ENgetnodevalue(engine.ENgetnodeindex("OUT1"), 9) / flow - 1


def swmm(folder: Path) -> tuple[float, float, float]:
    """The same on 100 part-full laterals. SWMM stops once ten minutes change under 0.01%."""
    from pyswmm import Nodes, Simulation

    site = layouts.write_site(folder / "open", layouts.comb(0, 0, 100, main=350))
    path = str(folder / "open.inp")
    ours, flow = _ours(site | {"PHI": 1.6, "OUTPUT": path}, 0)
    with Simulation(path) as simulation:
        outfall, before, begin = Nodes(simulation)["OUT1"], 0.0, time.perf_counter()
        simulation.step_advance(600)
        for _ in simulation:
            if abs((now := outfall.total_inflow) - before) < 1e-4 * now:
                break
            before = now
        return ours, time.perf_counter() - begin, now / flow - 1


def agreement(folder: Path) -> None:
    """Print the table of outflows in docs/export.md, from the tests' own networks."""
    start()
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    from support.engines import as_files, epanet_outflow, flooded, swmm_outflow
    from support.layers import Field
    from support.networks import KINDS, REFERENCE, random_network

    def compare(values: dict[str, Any], form: int) -> tuple[float, float]:
        result = timed.run(
            "subdrain:export", values | {"FORMAT": form, "OUTPUT": str(folder / "net.inp")}
        )
        return result["TOTAL_FLOW"], (swmm_outflow, epanet_outflow)[form](result["OUTPUT"])

    for name in REFERENCE:
        for form in range(1 + (name == "drowned")):
            ours, theirs = compare(Field(folder, name).values(), form)
            engine, gap = ("SWMM", "EPANET")[form], theirs / ours - 1
            print(f"{name}, {engine}: {ours:.3f} and {theirs:.3f} l/s, {gap:+.2%}")
    for kind in KINDS:
        worst = [0.0, 0.0]
        for seed in range(5):
            network = random_network(seed, kind, 8)
            for form, case in enumerate((network, flooded(network))):
                ours, theirs = compare(as_files(case, Path(tempfile.mkdtemp(dir=folder))), form)
                worst[form] = max(worst[form], theirs / ours - 1, key=abs) if ours else worst[form]
        print(
            f"random {kind}, the worst of 5: SWMM {worst[0]:+.2%}, EPANET {worst[1]:+.2%}",
            flush=True,
        )
