"""What Python can ask the add-in's VBA to do. Each step has a case in PxSteps.bas.

An action is a generator that yields steps and is sent their answers. Only plain values cross COM, so
all the logic stays in Python and Python never holds on to an Excel object.
"""

from collections.abc import Generator
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from pipexl.excel import wire
from pipexl.tracing.reasons import Asking, Sight

T = TypeVar("T")
Steps: TypeAlias = Generator[tuple[object, ...], Any, T]

_WARNING, _INFORMATION = 48, 64  # MsgBox's icons
_LONGEST_MESSAGE = 1000


def say(text: str, *, warning: bool = False) -> Steps[None]:
    """Show a message."""
    if len(text) > _LONGEST_MESSAGE:
        text = text[: _LONGEST_MESSAGE - 3] + "..."
    yield "say", text, _WARNING if warning else _INFORMATION


def open_copy(path: Path) -> Steps[None]:
    """Open an unsaved copy of a workbook."""
    yield "open", str(path)


def active_cell() -> Steps[Sight]:
    """The cell that the user is on."""
    return as_sight((yield ("active",)))


def answered(enquiry: Asking[T]) -> Steps[T]:
    """Have Excel answer each question of an enquiry."""
    try:
        question = next(enquiry)
        while True:
            question = enquiry.send(as_sight((yield ("look", *question))))
    except StopIteration as finished:
        result: T = finished.value
        return result


def as_sight(description: tuple[Any, ...]) -> Sight:
    """Read what the VBA's PxDescribe gives."""
    return Sight(wire.receive_grid(description[0]), *description[1:])
