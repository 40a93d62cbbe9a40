"""The house style of a sheet, on top of XlsxWriter."""

import datetime
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Self

import xlsxwriter

from pipexl.cells.values import CellError
from pipexl.tracing.formulas import address

NAVY, GREY, PALE = "#1F3864", "#595959", "#D9D9D9"
_RULED = {"bottom": 1, "bottom_color": PALE}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": NAVY},
    "purpose": {"italic": True, "font_color": GREY},
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True},
    "label": _RULED,
    "unit": _RULED | {"font_color": GREY, "indent": 1},
    "note": _RULED | {"font_color": GREY, "font_size": 10, "text_wrap": True, "indent": 1},
    "input": {
        "font_color": "#0000FF",
        "bg_color": "#FFF9E5",
        "border": 1,
        "border_color": PALE,
        "align": "right",
    },
    "result": _RULED | {"bold": True, "bg_color": "#E2EFDA", "align": "right"},
    "value": _RULED | {"align": "right"},
    "quoted": _RULED | {"font_color": GREY, "align": "right"},
    "check": _RULED | {"align": "center"},
    "spilled": {},
    "prose": {"text_wrap": True, "font_color": GREY},
}
_LINE_HEIGHT = 14.0
_CHARACTERS_PER_WIDTH = 1.08  # a unit of width is a digit, and prose is narrower
_EXCEL_ENGINE = 191029
_CREATED = datetime.datetime(2026, 1, 1)  # fixed, so that a rebuild changes a file only if its content did


class Workbook:
    """A workbook being written."""

    def __init__(self, path: Path, title: str) -> None:
        self.writer = xlsxwriter.Workbook(path, {"in_memory": True, "use_future_functions": True})
        self.writer.set_properties({"title": title, "author": "pipexl", "created": _CREATED})
        # Excel keeps the cached values of a file from its own calculation engine that does not ask to be
        # recalculated. So the sheets read well without the add-in, which recalculates them if it is there.
        self.writer.set_calc_mode("auto", _EXCEL_ENGINE)
        self.writer.calc_on_load = False
        self._formats: dict[str, Any] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.writer.close()

    def style(self, name: str, **changes: object) -> Any:
        """A named style as an XlsxWriter format."""
        key = repr((name, changes))
        if key not in self._formats:
            self._formats[key] = self.writer.add_format({"valign": "vcenter"} | _STYLES[name] | changes)
        return self._formats[key]


class Page:
    """A sheet with a title and a purpose, which prints one page wide. Rows and columns count from 1.

    Attributes:
        row: The next free row.
    """

    def __init__(self, book: Workbook, name: str, title: str, purpose: str, widths: Sequence[float]) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.sheet = book.writer.add_worksheet(name)
        self._heights: dict[int, int] = {}
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.sheet.hide_gridlines(2)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_paper(9)
        self.sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        self.sheet.set_footer("&L&F, &A&RPage &P of &N")
        if sum(widths) > 135:
            self.sheet.set_landscape()
        self.sheet.set_row(0, 26)
        self.text(1, 1, title, "title")
        self.row = 2
        if purpose:
            self.paragraph(purpose, "purpose")

    def text(self, row: int, column: int, text: str, style: str = "label", **changes: object) -> None:
        """Write text, which stays text whatever it looks like."""
        self.sheet.write_string(row - 1, column - 1, text, self.book.style(style, **changes))
        if (_STYLES[style] | changes).get("text_wrap"):
            self._fit(row, text, self.widths[column - 1])

    def put(
        self, row: int, column: int, entry: str | float | None, style: str = "value", **changes: object
    ) -> None:
        """Write a number, a blank, a formula or our own text."""
        look = self.book.style(style, **changes)
        if entry is None or entry == "":
            self.sheet.write_blank(row - 1, column - 1, None, look)
        elif not isinstance(entry, str):
            self.sheet.write_number(row - 1, column - 1, entry, look)
        elif entry.startswith("="):
            self.sheet.write_formula(row - 1, column - 1, entry, look)
        else:
            self.text(row, column, entry, style, **changes)

    def cells(self, row: int, column: int, values: Iterable[object], look: Any) -> None:
        """Write a column of the user's values, in which text stays text."""
        for at, value in enumerate(values, row):
            if isinstance(value, CellError):
                self.sheet.write_formula(at - 1, column - 1, "=NA()", look, "#N/A")
            elif isinstance(value, str) and value:
                self.sheet.write_string(at - 1, column - 1, value, look)
                if look.text_wrap:
                    self._fit(at, value, self.widths[column - 1])
            else:
                self.sheet.write(at - 1, column - 1, value, look)

    def spill(
        self, row: int, column: int, formula: str, digits: Sequence[str], *, rows: int, header: bool = True
    ) -> None:
        """Write a formula that spills, and format the cells that it will fill. Empty `digits` mark words."""
        for at, number_format in enumerate(digits, column):
            changes = {
                "align": "right" if number_format else "left",
                "indent": int(not number_format and at > 1),
            }
            body = self.book.style(
                "spilled", num_format=number_format or "General", text_wrap=not number_format, **changes
            )
            first = self.book.style("heading", **changes) if header else body
            for line in range(row, row + rows + header):
                self.sheet.write_blank(line - 1, at - 1, None, body if line > row else first)
            if at == column:
                self.sheet.write_dynamic_array_formula(row - 1, at - 1, row - 1, at - 1, formula, first)

    def keep_header(self, row: int) -> None:
        """Keep a header row in view while scrolling, and on every printed page."""
        self.sheet.freeze_panes(row, 0)
        self.sheet.repeat_rows(row - 1)

    def heading(self, *labels: str, align: str = "") -> None:
        """Start a section with a band across the page. `align` has l, r or c for each label."""
        self.row += 1
        sides = {"l": "left", "r": "right", "c": "center"}
        for column in range(len(self.widths)):
            label, side = (
                labels[column] if column < len(labels) else "",
                sides[align[column : column + 1] or "l"],
            )
            indent = int(side == "left" and column > 0)
            self.put(
                self.row, column + 1, label, "heading", align=side, indent=indent, text_wrap=len(labels) > 1
            )
        self.row += 1

    def paragraph(self, text: str, style: str = "prose") -> None:
        """Write text across the page."""
        look = self.book.style(style, text_wrap=True, valign="top")
        if len(self.widths) > 1:
            self.sheet.merge_range(self.row - 1, 0, self.row - 1, len(self.widths) - 1, "", look)
        self.sheet.write_string(self.row - 1, 0, text, look)
        self._fit(self.row, text, sum(self.widths))
        self.row += 1

    def define(self, name: str, row: int, column: int) -> None:
        """Name a cell, for this sheet only."""
        letters = address(1, column)[:-1]
        self.book.writer.define_name(f"'{self.name}'!{name}", f"='{self.name}'!${letters}${row}")

    def validate(self, row: int, column: int, rule: dict[str, object]) -> None:
        """Limit what can be typed into a cell."""
        self.sheet.data_validation(row - 1, column - 1, row - 1, column - 1, dict(rule))

    def flag(self, cells: str, failing: str) -> None:
        """Turn cells red while a formula, written for the first of them, is true."""
        red = self.book.writer.add_format({"font_color": "#9C0006", "bg_color": "#FFC7CE"})
        self.sheet.conditional_format(cells, {"type": "formula", "criteria": failing, "format": red})

    def _fit(self, row: int, text: str, width: float) -> None:
        lines = math.ceil(len(text) / (width * _CHARACTERS_PER_WIDTH))
        if lines > self._heights.get(row, 1):
            self._heights[row] = lines
            self.sheet.set_row(row - 1, lines * _LINE_HEIGHT + 2)
