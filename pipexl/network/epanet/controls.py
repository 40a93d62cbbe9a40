"""A file's [STATUS] and [CONTROLS]: the changes at its first instant, and the switches on pressure."""

import re
from collections.abc import Iterator, Mapping
from math import nan

import numpy as np

from pipexl.network.epanet.settings import Scales, Settings
from pipexl.network.epanet.text import Entry, InputFile, keyword
from pipexl.network.model import Change, Kind, Network, Switch


def setting_scale(kind: int, scales: Scales) -> float:
    """The size in SI of the unit of a link's setting."""
    if kind in (Kind.PRV, Kind.PSV, Kind.PBV):
        return scales.pressure
    return {Kind.FCV.value: scales.flow, Kind.PCV.value: 0.01}.get(kind, 1.0)


class Controls:
    """The reader of both sections."""

    def __init__(
        self, file: InputFile, settings: Settings, network: Network, links: Mapping[str, int]
    ) -> None:
        self._file, self._settings, self._network, self._links = file, settings, network, links

    def initial(self) -> Iterator[Change]:
        """The changes in [STATUS]. A line may name one link, or the first and last of a range."""
        for entry in self._file.entries("STATUS", least=2):
            *names, _ = entry
            if len(names) == 1:
                links = self._file.places([entry], 0, self._links, "link").tolist()
            elif names[0].isdigit() and names[1].isdigit():
                numbers = {name: int(found[0]) for name in self._links if (found := re.match(r"\d+", name))}
                links = [
                    self._links[name]
                    for name, number in numbers.items()
                    if int(names[0]) <= number <= int(names[1])
                ]
            else:
                links = [link for name, link in self._links.items() if names[0] <= name <= names[1]]
            for link in links:
                is_number = not keyword(entry[-1], "OPEN", "CLOSED")
                if link >= 0 and not (is_number and self._network.links.kind[link] <= Kind.CHECK):
                    yield self._change(entry, link, len(names))

    def read(self, nodes: Mapping[str, int], tanks: set[int]) -> tuple[list[Change], list[Switch]]:
        """The controls that act at once, and those that depend on a junction's pressure."""
        file, settings, table = self._file, self._settings, self._network.nodes
        changes, switches = [], []
        for entry in file.entries("CONTROLS", least=6):
            [link] = file.places([entry], 1, self._links, "link").tolist()
            if link < 0 or keyword(entry[-1], "DISABLED"):
                continue
            change = self._change(entry, link, 2)
            if timer := keyword(entry[4], "TIME", "CLOCKTIME"):
                moment = settings.seconds(entry, 5)
                changes += [change] * (moment == 0 if timer == "TIME" else moment % 86400 == settings.clock)
                continue
            [node] = file.places([entry], 5, nodes, "node").tolist()
            if len(entry) < 8 or not (side := keyword(entry[6], "ABOVE", "BELOW")):
                file.refuse(entry, "a control on a node ends with ABOVE or BELOW and a value.")
            elif np.isnan(table.head[node]):
                level = table.elevation[node] + file.number(entry, 7) * settings.scales.pressure
                switches.append(Switch(node, side == "ABOVE", level, change))
            else:
                # EPANET compares volumes, so a control on a reservoir, which has none, always acts.
                over = table.head[node] - (
                    table.elevation[node] + file.number(entry, 7) * settings.scales.length
                )
                changes += [change] * bool(node not in tanks or (over >= 0 if side == "ABOVE" else over <= 0))
        return changes, switches

    def _change(self, entry: Entry, link: int, position: int) -> Change:
        kind = self._network.links.kind[link]
        if word := keyword(entry[position], "OPEN", "CLOSED"):
            return Change(link, word == "CLOSED", 1.0 if kind == Kind.PUMP else nan)
        value = self._file.number(entry, position)
        if value < 0 and kind not in (Kind.PRV, Kind.PSV):
            self._file.refuse(entry, "a setting cannot be negative.")
        return Change(
            link, bool(value == 0 and kind <= Kind.PUMP), value * setting_scale(kind, self._settings.scales)
        )
