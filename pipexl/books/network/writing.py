"""Writing a network's workbook: its tables, its settings, its results and its diagram."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from pipexl.books.network import diagram
from pipexl.books.network.blocks import PLACES, Block, result_blocks
from pipexl.books.page import Page, Rule, Workbook
from pipexl.cells.network.reading import Tables, input_table
from pipexl.cells.network.settings import Settings
from pipexl.cells.unit_systems import PRESETS
from pipexl.cells.values import Cell, Rows, as_text
from pipexl.network.model import Kind, Network
from pipexl.network.solution import Solution

FIRST_ROW = 4
_PURPOSES = {
    "Nodes": "A Head or a gauge Pressure makes a node a tank or reservoir. Negative demand is inflow.",
    "Links": "Pipes, pumps and valves. Flow is positive from From to To. Type under the table and it grows.",
    "Curves": "The points of each pump's or valve's curve, under the ID that its link names.",
}
_CHOICES = {"Type": [kind.label for kind in Kind], "Status": ["open", "closed", "fully open"]}
_WITH_A_UNIT: Rule = {
    "validate": "any",
    "input_message": "Type the unit too, as in 250 kPa. A plain number changes its meaning with the Units setting.",
}
_TEXT_COLUMNS = ("ID", "From", "To", "Curve")
_SETTINGS = {
    "Title": "",
    "Fluid": 'Such as "water 20 C" or "998 kg/m3 1.002 cP"',
    "Units": "SI, metric or US, where a header gives no unit",
    "Method": "Churchill if blank",
    "Max velocity": "Warn above this",
    "Min velocity": "Warn below this",
    "Required pressure": "Give this to make demands fall with pressure",
    "Minimum pressure": "Below this nothing is delivered. 0 if blank.",
    "Pressure exponent": "0.5 if blank",
    "Emitter exponent": "0.5 if blank",
    "Emitter backflow": "Whether an emitter can draw in. No if blank.",
}


def write_network(
    path: Path, network: Network, tables: Tables, solution: Solution | None, notes: Sequence[str]
) -> None:
    """Write a whole workbook."""
    with Workbook(path, network.title or "Network") as book:
        for block in result_blocks(solution) if solution else ():
            write_block(book, block)
        for name in _PURPOSES:
            write_table(book, name, input_table(name, getattr(tables, name.lower())))
        settings = Settings(tables.settings)
        write_settings(book, {name: settings.cell(name) for name in _SETTINGS}, notes)
        diagram.draw(book, network)


def write_table(book: Workbook, name: str, rows: Rows) -> Page:
    """An input table on a sheet of its name. IDs are formatted as text, so that Excel makes no date of 1-2."""
    headers = _distinct([as_text(cell) or "Column" for cell in rows[0]])
    body = rows[1:] or [[None] * len(headers)]
    sample = zip(headers, *body[:500], strict=True)
    widths = [
        min(max(10, len(header) + 5, *(len(cell) + 3 for cell in cells if isinstance(cell, str))), 44)
        for header, *cells in sample
    ]
    page = Page(book, name, name, _PURPOSES[name], widths + [70 - sum(widths)] * (sum(widths) < 60))
    columns = []
    for column, (header, *cells) in enumerate(zip(headers, *body, strict=True), 1):
        is_text = header in _TEXT_COLUMNS
        side = "left" if is_text or all(not isinstance(cell, float) for cell in cells) else "right"
        look = book.style("input", align=side, indent=1, num_format="@" if is_text else "General")
        columns.append(
            {
                "header": header,
                "format": look,
                "header_format": book.style("heading", align=side, indent=1, text_wrap=False),
            }
        )
        page.cells(FIRST_ROW + 1, column, [as_text(cell) for cell in cells] if is_text else cells, look)
        if name == "Links" and header in _CHOICES:
            page.validate(FIRST_ROW + 1, column, book.one_of(_CHOICES[header], or_typed=True), len(body))
        elif header in ("Setting", "Emitter"):
            page.validate(FIRST_ROW + 1, column, _WITH_A_UNIT, len(body))
    options = {"name": name, "columns": columns, "style": None, "autofilter": False}
    page.sheet.add_table(FIRST_ROW - 1, 0, FIRST_ROW - 1 + len(body), len(headers) - 1, options)
    page.keep_header(FIRST_ROW)
    return page


def write_settings(book: Workbook, values: Mapping[str, Cell], notes: Sequence[str] = ()) -> Page:
    """The Settings sheet, with a row for every setting."""
    width = min(max(30, *(len(as_text(value)) + 2 for value in values.values())), 80)
    page = Page(
        book,
        "Settings",
        "Settings",
        "What applies to the whole network. Only the fluid is needed.",
        (20, width, 52),
    )
    page.heading("Setting", "Value", "Note")
    for name, note in _SETTINGS.items():
        page.text(page.row, 1, name)
        page.cells(page.row, 2, [values.get(name)], book.style("input", align="left"))
        page.put(page.row, 3, note, "note")
        if name == "Units":
            page.validate(page.row, 2, book.one_of(PRESETS, or_typed=True))
        elif name.endswith(("velocity", "pressure")):
            page.validate(page.row, 2, _WITH_A_UNIT)
        page.row += 1
    for note in notes:
        page.row += 1
        page.paragraph(note)
    return page


def write_block(book: Workbook, block: Block) -> None:
    """Results as values, marked so that the ribbon's Solve replaces them."""
    place, (header, *rows) = PLACES[block.kind], block.table
    page = Page(book, place.sheet, place.sheet, "", block.widths())
    page.text(2, 1, "These are values. Solve again after any change.", "purpose")
    for column, (label, digits, *cells) in enumerate(
        zip(header, block.number_formats(), *rows, strict=True), 1
    ):
        side = "right" if digits else "left"
        page.text(3, column, str(label), "heading", align=side, indent=int(not digits and column > 1))
        look = book.style(
            "value",
            align=side,
            num_format=digits or "General",
            text_wrap=not digits,
            indent=int(not digits and column > 1),
        )
        page.cells(4, column, cells, look)
    page.keep_header(3)
    last = chr(ord("A") + len(header) - 1)
    book.writer.define_name(place.name, f"='{place.sheet}'!$A$2:${last}${len(rows) + 3}")


def _distinct(headers: list[str]) -> list[str]:
    """An Excel table cannot have two columns of one name."""
    seen: set[str] = set()
    found = []
    for header in headers:
        name = next(
            name
            for n in range(1, 10**4)
            if (name := header if n == 1 else f"{header} {n}").lower() not in seen
        )
        seen.add(name.lower())
        found.append(name)
    return found
