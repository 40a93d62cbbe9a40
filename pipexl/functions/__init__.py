"""The worksheet functions: one declaration each, in one module per topic."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module

from pipexl.cells.values import CellError, Value
from pipexl.errors import unknown
from pipexl.functions._declaration import WorksheetFunction

__all__ = ["WorksheetFunction", "call", "registry"]

_FIRST = (
    "line",
    "friction",
    "working",
    "pipes",
    "fittings",
    "fluids",
    "sizing",
    "systems",
    "pumps",
    "networks",
)


@cache
def registry() -> Mapping[str, WorksheetFunction]:
    """Every worksheet function by name, topic by topic."""
    topics = [module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")]
    topics.sort(key=lambda topic: _FIRST.index(topic) if topic in _FIRST else len(_FIRST))
    found: dict[str, WorksheetFunction] = {}
    for topic in topics:
        for member in vars(import_module(f"{__name__}.{topic}")).values():
            if isinstance(member, WorksheetFunction) and found.setdefault(member.name, member) is not member:
                raise TypeError(f"{member.name} is declared twice")
    return found


def call(name: str, *arguments: object) -> Value:
    """Call a worksheet function exactly as a cell does.

    Arguments and results are numbers, text, booleans, None for a blank, `CellError`, and lists of
    rows for ranges. Errors are returned, never raised.

    >>> call("FFACTOR", [[1000], [-1]], 0)[1]
    [CellError(code='#NUM!', reason='Re: it must be above zero.')]
    """
    function = registry().get(str(name).upper())
    if function is None:
        return CellError("#NAME?", str(unknown(str(name), "a pipexl function", registry())))
    return function(*arguments)
