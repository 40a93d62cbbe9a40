"""An input file as sections of lines of words."""

import codecs
import re
from collections.abc import Iterator, Mapping
from math import isfinite, nan
from typing import NamedTuple

import numpy as np

from pipexl.errors import PipexlError, quoted
from pipexl.hydraulics.arrays import Floats, Indices

_HEADING = re.compile(r"\n[ \t]*\[([A-Za-z]+)\][^\n]*")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_MOST_SHOWN = 10


class Entry(NamedTuple):
    """One line of a section."""

    number: int
    words: list[str]


def decode(data: bytes) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with any line ending and any padding."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    elif b"\0" in data[:2] and data[:40].count(0) > 10:
        text = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("cp1252", "replace")
    return (
        text.replace("\r\n", "\n")
        .replace("\r", "\n")
        .replace("\0", "")
        .replace("\x1a", "")
        .replace("\ufeff", "")
    )


class InputFile:
    """The sections of a file. Faults are collected, so that they can all be reported at once."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.faults: list[tuple[int, str]] = []
        self._blocks: dict[str, list[tuple[int, str]]] = {}
        before, *pieces = _HEADING.split("\n" + decode(data))
        number = before.count("\n")
        for heading, body in zip(pieces[::2], pieces[1::2], strict=True):
            if heading.upper() == "END":
                break
            self._blocks.setdefault(heading.upper(), []).append((number + 1, body))
            number += body.count("\n") + 1
        if not self._blocks.keys() & {"JUNCTIONS", "RESERVOIRS", "TANKS"}:
            raise PipexlError(f"{name} is not an EPANET input file: it has no [JUNCTIONS] section.")

    def used(self) -> Iterator[str]:
        """The sections that hold anything."""
        for name, blocks in self._blocks.items():
            if any(re.search(r"(?m)^[ \t]*[^\s;]", body) for _, body in blocks):
                yield name

    def entries(self, section: str, least: int = 1) -> list[Entry]:
        """A section's lines. One with too few words is a fault."""
        found = []
        for first, body in self._blocks.get(section, ()):
            for number, line in enumerate(body.split("\n"), first):
                line = line.partition(";")[0]
                words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
                if len(words) >= least:
                    found.append(Entry(number, words))
                elif words:
                    self.faults.append((number, f"a line of [{section}] needs at least {least} values."))
        return found

    def refuse(self, entry: Entry, reason: str) -> None:
        """Record a fault."""
        self.faults.append((entry.number, f"{quoted(entry.words[0])}: {reason}"))

    def number(self, entry: Entry, position: int, default: float = nan) -> float:
        """A word as a number, or a default if the line is too short for it."""
        if position >= len(entry.words):
            return default
        word = entry.words[position]
        try:
            if isfinite(value := float(word)) and "_" not in word:
                return value
        except ValueError:
            pass
        self.refuse(entry, f"{quoted(word)} is not a number" + "; use a decimal point" * ("," in word) + ".")
        return nan

    def numbers(self, entries: list[Entry], position: int, default: float = nan) -> Floats:
        """A column of numbers."""
        try:
            values = np.array(
                [float(words[position]) if position < len(words) else default for _, words in entries]
            )
            if np.isfinite(values).all():
                return values
        except ValueError:
            pass
        return np.array([self.number(entry, position, default) for entry in entries])

    def index(self, entries: list[Entry], noun: str) -> dict[str, int]:
        """Where each ID is among some lines. A repeat is a fault."""
        found = {entry.words[0]: place for place, entry in enumerate(entries)}
        if len(found) < len(entries):
            for place, entry in enumerate(entries):
                if found[entry.words[0]] != place:
                    self.refuse(
                        entry,
                        f"this {noun} ID is used again on line {entries[found[entry.words[0]]].number}.",
                    )
        return found

    def places(self, entries: list[Entry], position: int, index: Mapping[str, int], noun: str) -> Indices:
        """Where the IDs in a column are in an index, or -1 with a fault."""
        found = np.array([index.get(words[position], -1) for _, words in entries], dtype=np.intp)
        for place in np.flatnonzero(found < 0):
            self.refuse(entries[place], f"there is no {noun} {quoted(entries[place].words[position])}.")
        return found

    def check(self) -> None:
        """Raise the faults, if there are any."""
        if faults := sorted(set(self.faults)):
            lines = [f"{self.name} line {number}: {reason}" for number, reason in faults[:_MOST_SHOWN]]
            more = [f"There are {len(faults) - _MOST_SHOWN} more faults."] * (len(faults) > _MOST_SHOWN)
            raise PipexlError("\n".join(lines + more))


def keyword(word: str, *starts: str) -> str:
    """The first of some keywords that a word starts with, as EPANET matches them, or empty text."""
    return next((start for start in starts if word.upper().startswith(start)), "")
