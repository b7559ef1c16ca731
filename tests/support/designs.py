"""A finished design on a plane, whose levels can be worked out by hand, ready to be edited."""

import re

from support.editing import editable, saved
from support.layers import FlatField, line


class PlaneDesign:
    """The comb of `FlatField`, designed into a drawn ditch 3 m west of its outlet at (0, 0)."""

    def __init__(self, folder, ground=lambda x, y: 100 + 0.002 * (x + y), **values):
        self.field, self.ground = FlatField(folder, ground), ground
        self.ditch = self.field.vector([{"wkt": line((-3, -30), (-3, 200))}])
        given = {"PERFORATED_FIELD": "holes", "DITCHES": self.ditch, "DITCH_LEVEL": 98.5} | values
        self.result = self.field.run("design", **given)
        self.rows = editable(self.result["OUTPUT"])

    def named(self, name):
        return [row for row in self.rows if row["name"] == name]

    @property
    def last_piece(self):
        return min(self.named("main"), key=lambda row: row["xyz"][-1, 0])

    def delete(self, deleted):
        self.rows = [row for row in self.rows if row is not deleted]

    def run(self, algorithm, suffix=".gpkg", **values):
        if algorithm == "stakeout":
            values.setdefault("RUNS", "memory:")
        return self.field.run(algorithm, INPUT=saved(self.field, self.rows, suffix), **values)

    def defects(self, **values):
        """Return the messages, having checked that assessing and staking out give the same."""
        found = defects_in(self.run("assess", **values))
        assert defects_in(self.run("stakeout", **values)) == found
        return found


def defects_in(result):
    return [text for text in result.log.warnings if text.startswith("Defect in")]


def metres_in(message):
    return float(re.search(r"([\d.]+) m ", message)[1])
