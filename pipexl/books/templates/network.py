"""A network to start from: a pump, a loop, a tank and a zone behind a pressure reducing valve."""

from pipexl.books.calculation import first_reason
from pipexl.books.network import diagram
from pipexl.books.network.writing import write_settings, write_table
from pipexl.books.page import RED, Page, Workbook
from pipexl.cells.values import Rows, as_grid

_NODES = [
    ["ID", "Elevation (m)", "Demand (L/s)", "Head (m)", "Pressure (kPa)", "Emitter", "X", "Y"],
    ["Sump", 10, None, 12, None, None, 1, 3],
    ["Outlet", 9, None, None, None, None, 2.5, 3],
    ["A", 14, 4, None, None, None, 4, 3],
    ["B", 20, 8, None, None, None, 6, 4],
    ["C", 12, 6, None, None, None, 6, 2],
    ["D", 22, 5, None, None, None, 8, 3],
    ["Tank", 48, None, 52, None, None, 10, 4],
    ["E", 6, None, None, None, None, 7.5, 1],
    ["F", 2, 3, None, None, None, 10, 1],
]
_LINKS = [
    [
        "ID",
        "From",
        "To",
        "Type",
        "Diameter (mm)",
        "Length (m)",
        "Roughness (mm)",
        "K",
        "Setting",
        "Curve",
        "Status",
    ],
    ["Pump", "Sump", "Outlet", "pump", None, None, None, None, None, "Main", None],
    ["P1", "Outlet", "A", "pipe", "DN200 sch 40", 400, "steel", "swing check; gate valve", None, None, None],
    ["P2", "A", "B", "pipe", "160 mm HDPE SDR 11", 350, "HDPE", None, None, None, None],
    ["P3", "A", "C", "pipe", "160 mm HDPE SDR 11", 300, "HDPE", None, None, None, None],
    ["P4", "B", "D", "pipe", "110 mm HDPE SDR 11", 320, "HDPE", None, None, None, None],
    ["P5", "C", "D", "pipe", "110 mm HDPE SDR 11", 380, "HDPE", None, None, None, None],
    ["P6", "D", "Tank", "pipe", "160 mm HDPE SDR 11", 250, "HDPE", "exit", None, None, None],
    ["Valve", "C", "E", "PRV", 80, None, None, None, "250 kPa", None, None],
    ["P7", "E", "F", "pipe", "90 mm HDPE SDR 11", 450, "HDPE", None, None, None, None],
]
_CURVES = [
    ["ID", "Flow (L/s)", "Head (m)", "Efficiency", "NPSHr (m)"],
    ["Main", 0, 62, 0, 1.5],
    ["Main", 20, 58.5, 0.62, 2],
    ["Main", 40, 49, 0.78, 3.2],
    ["Main", 60, 32, 0.68, 5.5],
]
_SETTINGS = {"Title": "Starter network", "Fluid": "water 15 C", "Units": "metric", "Max velocity": "2 m/s"}
_SOLVE = (
    '=SOLVENET(Nodes[#All],Links[#All],Settings!B6,"{}",Settings!B7,Settings!B8,Curves[#All],Settings!A5:B15)'
)
# Each live sheet's output, and its columns' widths and number formats.
_LIVE = {
    "Live summary": ("summary", [(24, ""), (100, "General"), (10, "")]),
    "Live links": (
        "links",
        [
            (12, ""),
            (14, "0.00"),
            (16, "0.00"),
            (18, "#,##0"),
            (16, "0.0000"),
            (16, "0.00"),
            (10, ""),
            (40, ""),
        ],
    ),
    "Live nodes": ("nodes", [(12, ""), (14, "0.00"), (23, "0.0"), (16, "0.00"), (20, "0.00"), (40, "")]),
    "Live pumps": ("pumps", [(12, ""), *[(13, "0.00")] * 3, (13, "0%"), *[(13, "0.00")] * 4, (12, "")]),
}
_DRAWN = 40


def write(book: Workbook) -> None:
    """Write the tables, results that follow them, and a diagram that does too."""
    for name, rows in (("Nodes", _NODES), ("Links", _LINKS), ("Curves", _CURVES)):
        write_table(book, name, _cells(rows))
    write_settings(
        book,
        _SETTINGS,
        ["On a large network, delete the Live sheets and press Solve on the pipexl tab instead."],
    )
    for name, (output, columns) in _LIVE.items():
        page = Page(
            book,
            name,
            name,
            "One SOLVENET formula, which follows the tables as you type.",
            [width for width, _ in columns],
        )
        page.spill(
            4,
            1,
            _SOLVE.format(output),
            ["" if output == "summary" else digits for _, digits in columns],
            rows=_DRAWN,
        )
        page.put(3, 1, first_reason("A4"), "purpose", font_color=RED)
    _draw(book)


def _cells(rows: object) -> Rows:
    return as_grid(rows).rows


def _draw(book: Workbook) -> None:
    """Spare points sit on the first node, where they cannot be seen."""
    page = Page(
        book,
        "Diagram",
        "Diagram",
        f"Drawn from the X and Y of the nodes, for up to {_DRAWN} nodes and links.",
        (136,),
    )
    data = book.writer.add_worksheet(diagram.DATA)
    for number in range(1, _DRAWN + 1):
        for column, axis in enumerate("XY"):
            spare = f"INDEX(Nodes[{axis}],1)"
            for row, end in enumerate(("From", "To", "From"), diagram.ROWS_PER_LINK * (number - 1)):
                place = f"MATCH(INDEX(Links[{end}],{number}),Nodes[ID],0)"
                data.write_formula(row, column, f"=IFERROR(INDEX(Nodes[{axis}],{place}),{spare})")
            data.write_formula(number - 1, 3 + column, f"=IFERROR(INDEX(Nodes[{axis}],{number}),{spare})")
        data.write_formula(number - 1, 5, f'=IFERROR(INDEX(Nodes[ID],{number}),"\u00a0")')
    chart = diagram.links_chart(book, _DRAWN)
    diagram.add_markers(chart, "Node", 3, _DRAWN, ("circle", "#1F3864", 9))
    diagram.add_labels(chart, 3, _DRAWN)
    diagram.finish(page, data, chart, keyed=2)
