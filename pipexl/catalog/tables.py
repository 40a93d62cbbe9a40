"""Reading the data files, and finding an entry by its name."""

import csv
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Generic, TypeVar

from pipexl.errors import unknown

T = TypeVar("T")

_FILLERS = {"pipe", "pipes", "tube", "type", "deg", "degree", "degrees", "fully", "open", "the", "a"}
_WORDS = {
    "schedule": "sch",
    "sched": "sch",
    "sdr": "dr",
    "galvanised": "galvanized",
    "miter": "mitre",
    "disk": "disc",
    "ell": "elbow",
    "lr": "long radius",
    "sr": "short radius",
    "di": "ductile iron",
    "inlet": "entrance",
    "entry": "entrance",
    "outlet": "exit",
    "std": "standard",
    **{
        f"{word}s": word
        for word in ("elbow", "bend", "tee", "valve", "strainer", "mitre", "exit", "entrance")
    },
}


def read_rows(name: str) -> list[dict[str, str]]:
    """The rows of a data file, without its comments."""
    lines = Path(__file__).with_name("data").joinpath(f"{name}.csv").read_text("utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def number(text: str) -> float:
    """A figure from a data file, where a blank is unknown."""
    return float(text or "nan")


def key(name: str) -> tuple[str, ...]:
    """A name's words, whatever their order, case and punctuation.

    >>> key("90° LR Elbows") == key("long-radius elbow 90")
    True
    """
    words = re.findall(r"\d+(?:[./]\d+)?(?:s\b|%)?|[^\W\d_]+", name.lower())
    return tuple(
        sorted(part for word in words for part in _WORDS.get(word, word).split() if part not in _FILLERS)
    )


class Catalog(Generic[T]):
    """Entries that each have one or more names, given as "name|other name"."""

    def __init__(self, kind: str, listing: str, entries: Iterable[tuple[str, T]]) -> None:
        self._kind, self._listing = kind, listing
        self._entries = list(entries)
        self._index = {key(name): entry for names, entry in self._entries for name in names.split("|")}

    def __iter__(self) -> Iterator[T]:
        return (entry for _, entry in self._entries)

    def named(self) -> Iterator[tuple[str, T]]:
        """Each entry, after its first name."""
        return ((names.partition("|")[0], entry) for names, entry in self._entries)

    def get(self, name: str) -> T | None:
        """The entry of a name, if there is one."""
        return self._index.get(key(name))

    def __getitem__(self, name: str) -> T:
        if (entry := self.get(name)) is None:
            known = (each for names, _ in self._entries for each in names.split("|"))
            raise unknown(name, self._kind, known, f'=PIPELIST("{self._listing}") lists them.')
        return entry
