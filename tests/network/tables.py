"""Small networks, written as the tables that a user would type."""

from pipexl import CellError, call

WATER = "1000 kg/m3 1 cP, vapour pressure 2.3 kPa"


def table(*rows):
    """Rows given as dictionaries, under one header."""
    header = list(dict.fromkeys(key for row in rows for key in row))
    return [header, *([row.get(key) for key in header] for row in rows)]


def pipe(name, start, end, diameter=250, length=1000, roughness=100, **more):
    return {
        "ID": name,
        "From": start,
        "To": end,
        "Diameter": diameter,
        "Length": length,
        "Roughness": roughness,
    } | more


def link(name, start, end, kind, setting=None, **more):
    return {"ID": name, "From": start, "To": end, "Type": kind, "Setting": setting} | more


def hazen_williams(flow, diameter=250, length=1000, roughness=100):
    """The loss in m at a flow in L/s, written out from the design's formula."""
    return (
        10.67
        * length
        * abs(flow / 1000 / roughness) ** 1.852
        / (diameter / 1000) ** 4.8704
        * (-1 if flow < 0 else 1)
    )


def hazen_williams_flow(loss, **sizes):
    return (loss / hazen_williams(1, **sizes)) ** (1 / 1.852)


class Solved:
    """SOLVENET's outputs in metric units under Hazen-Williams, by ID and by the first word of a header."""

    def __init__(self, nodes, links, curves=None, settings=None):
        self._given = table(*nodes), table(*links), curves, settings
        self.summary = self.output("summary")
        self.failure = self.summary.reason if isinstance(self.summary, CellError) else ""
        if not self.failure:
            self.warnings = [row[1] for row in self.summary if row[0] == "Warning"]
            nodes, links = self.output("nodes"), self.output("links")
            self.head, self.pressure, self.demand = (
                {row[0]: row[at] for row in nodes[1:]} for at in (1, 2, 3)
            )
            self.flow, self.status = ({row[0]: row[at] for row in links[1:]} for at in (1, 6))

    def output(self, name):
        nodes, links, curves, settings = self._given
        return call("SOLVENET", nodes, links, WATER, name, "metric", "hazen-williams", curves, settings)
