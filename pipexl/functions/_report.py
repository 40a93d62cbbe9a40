"""Labelled working, as a table that a checker can follow."""

from math import isfinite

import numpy as np

from pipexl.cells.unit_systems import UnitSystem
from pipexl.hydraulics.arrays import Floats


class Report:
    """Rows of quantity, value, unit and note, and then the warnings."""

    def __init__(self, units: UnitSystem) -> None:
        self.units = units
        self.rows: list[list[object]] = [["Quantity", "Value", "Unit", "Note"]]
        self.warnings: list[str] = []

    def add(
        self, label: str, value: Floats | float | str, quantity: str | None = None, note: str = ""
    ) -> None:
        """Add an SI value or text. A value that is not known is left out."""
        if isinstance(value, str):
            self.rows.append([label, value, "", note])
        elif isfinite(number := float(np.ravel(value)[0])):
            unit = self.units[quantity] if quantity else None
            self.rows.append(
                [label, unit.from_si(number) if unit else number, unit.symbol if unit else "", note]
            )

    def table(self) -> list[list[object]]:
        """All the rows."""
        warnings: list[list[object]] = [["Warning", text] for text in self.warnings]
        return self.rows + (warnings or [["Warnings", "none"]])
