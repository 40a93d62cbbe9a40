"""The function reference, as a manual page and as a workbook. Run this module to write the page."""

import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from pipexl.books.engine import Book
from pipexl.books.page import Page, Workbook
from pipexl.cells.values import Cell, as_text
from pipexl.functions import WorksheetFunction, registry

_INTRODUCTION = "Arguments in brackets are optional. Most arguments take a range, and the result then spills."


def topics() -> Iterator[tuple[str, Iterator[WorksheetFunction]]]:
    """The functions, topic by topic."""
    return groupby(registry().values(), key=lambda function: function.topic)


def _shown(cell: Cell) -> str:
    return f"{cell:.6g}" if isinstance(cell, float) else as_text(cell)


def _example(function: WorksheetFunction) -> str:
    rows = Book().evaluate("Sheet1", function.example)
    if len(rows) == len(rows[0]) == 1:
        return f"`{function.example}` gives `{_shown(rows[0][0])}` {function.example_unit}".rstrip() + "."
    first = " | ".join(map(_shown, rows[0]))
    return f"`{function.example}` spills {len(rows)} by {len(rows[0])} cells, starting `{first}`."


def reference_page() -> str:
    """The reference in Markdown, with each example's result."""
    lines = [
        "# Functions",
        "",
        "<!-- Generated: python install/run.py generate -->",
        "",
    ]
    lines += [f"{_INTRODUCTION} See [units and text forms](inputs.md) for what each accepts.", ""]
    for topic, functions in topics():
        lines.append(f"- {topic}: " + ", ".join(f"[{each.name}](#{each.name.lower()})" for each in functions))
    for topic, functions in topics():
        lines += ["", f"## {topic}"]
        for function in functions:
            lines += ["", f"### {function.name}", "", f"`{function.signature}`", ""]
            lines += [f"{function.summary} {function.remarks}".strip(), ""]
            lines += [f"- `{each.name}`: {each.help}" for each in function.parameters]
            lines += ["", _example(function)]
    return "\n".join(lines) + "\n"


def write_reference_book(path: Path) -> None:
    """The reference as a sheet, for the ribbon's help button."""
    with Workbook(path, "pipexl functions") as book:
        page = Page(book, "Functions", "pipexl functions", _INTRODUCTION, widths=(24, 104))
        for topic, functions in topics():
            page.heading(topic)
            for function in functions:
                page.text(page.row, 1, function.name, "result", align="left")
                page.text(page.row, 2, function.signature, "result", align="left", text_wrap=True)
                entries = [("", f"{function.summary} {function.remarks}".strip())]
                entries += [(each.name, each.help) for each in function.parameters]
                for row, (label, text) in enumerate([*entries, ("Example", function.example)], page.row + 1):
                    page.text(row, 1, label, "unit")
                    page.text(row, 2, text, "label", text_wrap=True)
                page.row += len(entries) + 3


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(reference_page().encode())
