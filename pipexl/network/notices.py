"""Warnings about a network, which can be worded in any units."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

Show = Callable[[str, float], str]
"""Writes the SI value of a quantity, with its unit."""

_SI = {"flow": "m3/s", "head": "m", "velocity": "m/s"}
_MOST_NAMED = 5


def show_si(quantity: str, value: float) -> str:
    """The `Show` for SI."""
    return f"{value:.4g} {_SI[quantity]}"


class Notice(NamedTuple):
    """A sentence, with a ``{quantity}`` field for each of its figures."""

    text: str
    figures: Mapping[str, float] | None = None

    def worded(self, show: Show = show_si) -> str:
        """The sentence with its figures in place."""
        text = self.text
        for quantity, value in (self.figures or {}).items():
            text = text.replace(f"{{{quantity}}}", show(quantity, value))
        return text


def named(noun: str, ids: Sequence[str], which: Iterable[int]) -> str:
    """Some nodes or links in words.

    >>> named("node", "ABCDEFG", [0]), named("node", "ABCDEFG", range(7))
    ('node A', 'nodes A, B, C, D, E and 2 more')
    """
    indices = list(which)
    names = [ids[index] for index in indices[:_MOST_NAMED]]
    if len(indices) > _MOST_NAMED:
        names.append(f"{len(indices) - _MOST_NAMED} more")
    return f"{noun} {names[0]}" if len(names) == 1 else f"{noun}s {', '.join(names[:-1])} and {names[-1]}"
