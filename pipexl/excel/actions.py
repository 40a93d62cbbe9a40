"""What each ribbon button does."""

import sys
import tempfile
from pathlib import Path

from pipexl.books.templates import find_template
from pipexl.excel import steps
from pipexl.excel.steps import Steps
from pipexl.tracing.formulas import address
from pipexl.tracing.reasons import reasons
from pipexl.version import __version__


def new_from_template(name: str) -> Steps[None]:
    """Open a fresh copy of a template."""
    yield from steps.open_copy(find_template(name).path)


def explain_error() -> Steps[None]:
    """Say why the active cell shows an error."""
    cell = yield from steps.active_cell()
    if not cell.column:
        yield from steps.say("Select the cell that shows the error, and press this button again.")
        return
    [[reason]] = yield from steps.answered(reasons(cell))
    place = address(cell.row, cell.column)
    yield from steps.say(
        f"{place} shows {cell.values.cells[0]}\n\n{reason}" if reason else f"{place} has no error."
    )


def function_help() -> Steps[None]:
    """Open the function reference."""
    from pipexl.books.reference import write_reference_book

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "pipexl functions.xlsx")
        write_reference_book(path)
        yield from steps.open_copy(path)


def about() -> Steps[None]:
    """Show the version, and where the functions run."""
    yield from steps.say(
        f"pipexl {__version__}: pipe-flow hydraulics for Excel.\n"
        "Free software under the MIT licence, without warranty.\n\n"
        f"Python {sys.version.split()[0]} in {sys.prefix}"
    )
