"""Exported files in the real SWMM and EPANET."""

import warnings
from dataclasses import replace

import numpy as np

from support.layers import line, point, write_raster, write_vector


def swmm_outflow(path):
    """The mean flow at the outfalls over the last hour, l/s."""
    from pyswmm import Nodes, Simulation

    with Simulation(str(path)) as simulation:
        outfalls = [node for node in Nodes(simulation) if node.nodeid.startswith("OUT")]
        simulation.step_advance(60)
        flows = [sum(node.total_inflow for node in outfalls) for _ in simulation]
    return float(np.mean(flows[-60:]))


def epanet_outflow(path):
    """The flow into the outlets' reservoirs, l/s, with wntr's reader checking the file as well."""
    import wntr
    from wntr.epanet.toolkit import ENepanet

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        names = wntr.network.WaterNetworkModel(str(path)).reservoir_name_list
    engine = ENepanet()
    engine.ENopen(str(path), f"{path}.rpt", f"{path}.bin")
    engine.ENopenH()
    engine.ENinitH(0)
    engine.ENrunH()
    demand = 9
    flow = sum(engine.ENgetnodevalue(engine.ENgetnodeindex(n), demand) for n in names if "OUT" in n)
    engine.ENclose()
    return flow


def as_files(network, folder):
    """The parameters that read a `Network` from files."""
    values = network.values
    rows = [
        {
            "wkt": line(*points),
            "d": 1000 * float(values["diameter"][i]),
            "k": 86400 * float(values["conductivity"][i]),
            "phi": float(values["resistance"][i]),
            "depth": float(values["depth"][i]),
            "holes": int(values["perforated"][i]),
        }
        for i, points in enumerate(network.lines)
    ]
    points = np.concatenate(network.lines)
    bounds = (*(points.min(axis=0) // 10 * 10 - 10), *(points.max(axis=0) // 10 * 10 + 20))
    return {
        "INPUT": write_vector(folder / "drains.gpkg", rows),
        "OUTLETS": write_vector(folder / "outlet.gpkg", [{"wkt": point(0, 0)}]),
        "DEM": write_raster(folder / "dem.tif", network.ground, bounds),
        "GROUNDWATER": write_raster(folder / "water.tif", network.water, bounds),
        "DIAMETER_FIELD": "d",
        "K_FIELD": "k",
        "PHI_FIELD": "phi",
        "DEPTH_FIELD": "depth",
        "PERFORATED_FIELD": "holes",
        "OUTLET_LEVEL": network.settings.get("outlet_level"),
    }


def flooded(network):
    """The same network wholly under the ditch's level, with the water table higher still."""
    ground = network.ground
    top = max(ground(*end) for points in network.lines for end in points)

    def low(x, y):
        return 100 + (ground(x, y) - 100) * min(0.3 / max(top - 100, 1e-9), 1)

    return replace(
        network, ground=low, water=lambda x, y: low(x, y) - 0.1, settings={"outlet_level": 99.6}
    )
