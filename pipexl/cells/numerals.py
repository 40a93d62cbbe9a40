"""Numbers as people type them: fractions, decimal commas and thousands separators."""

import math
import re
import unicodedata
from typing import Any

import numpy as np

from pipexl.errors import PhysicsError, PipexlError, quoted

MAX_TEXT = 2000

NUMBER = (
    r"[-+]?(?:(?:\d+[- ])?\d+/\d+"  # 1-1/2
    r"|[1-9]\d{0,2}(?: \d{3})+(?![\d/])(?:[.,]\d+)?"  # 12 500
    r"|(?:\d+(?:[.,]\d+)*(?:\.(?!\S*\d))?|[.,]\d+)(?:[eE][-+]?\d+)?)"
)
_MEASURE = re.compile(rf"({NUMBER})(?![\d.,])\s*(.*)")
_NEXT_MEASURE = re.compile(rf"(?:^|(?<=[ (=@])|(?<=\D[,;])){NUMBER}")
_FRACTION = re.compile(r"([-+]?)(?:(\d+)[- ])?(\d+)/(\d+)")

# These come before Unicode's own folding, which would make 11/2 of 1½ and 103 of 10³.
_SYMBOLS = str.maketrans(
    {symbol: " " + unicodedata.normalize("NFKC", symbol).replace("⁄", "/") for symbol in "¼½¾⅓⅔⅛⅜⅝⅞"}
    | {symbol: f"^{digit}" for digit, symbol in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("′’", "'")
    | dict.fromkeys("µμ", "u")
    | dict.fromkeys("º˚", "°")
    | {"×": "x", "⁄": "/"}
)


def may_be_date(numbers: Any) -> Any:
    """Whether numbers are those of days from 2000 to 2049, as Excel makes of an entry such as 3/4 or 1-2."""
    return (numbers >= 36526) & (numbers <= 54788) & (abs(numbers - np.round(numbers)) < 1e-9)


def tidy(text: str) -> str:
    """Text with typographic symbols made plain and runs of space made single.

    >>> tidy(" 1½″ ")
    '1 1/2"'
    """
    if len(text) > MAX_TEXT:
        raise PipexlError(f"the text is longer than {MAX_TEXT} characters; shorten it.")
    if not text.isascii():
        text = re.sub(r"(?<=-) (?=\d/)", "", unicodedata.normalize("NFKC", text.translate(_SYMBOLS)))
    return " ".join(text.split())


def read_number(text: str) -> float:
    """The value of text that matches `NUMBER`.

    >>> [read_number(text) for text in ("1-1/2", "0,045", "1,500.5", "12 500")]
    [1.5, 0.045, 1500.5, 12500.0]
    """
    if fraction := _FRACTION.fullmatch(text):
        sign, whole, top, bottom = fraction.groups()
        if float(bottom) == 0 or (float(top) >= float(bottom) and (whole or len(top) > 1)):
            # 11/2 is how 1 1/2 looks once its space is lost.
            raise PipexlError(f'{quoted(text)} is not a proper fraction; write it as in "1-1/2" or "1.5".')
        value = (float(whole or 0) + float(top) / float(bottom)) * (-1 if sign == "-" else 1)
    else:
        digits, mark, exponent = text.lower().replace(" ", "").partition("e")
        value = float(_with_decimal_point(digits, grouped=" " in text) + mark + exponent)
    if not math.isfinite(value):
        raise PhysicsError(f"{quoted(text)} is too large a number.")
    return value


def _with_decimal_point(digits: str, *, grouped: bool) -> str:
    if not grouped and re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        small, large = float(digits.replace(",", ".")), digits.replace(",", "")
        raise PipexlError(f"{quoted(digits)} could be {small:g} or {large}; write the one you mean.")
    if digits.count(",") + digits.count(".") <= 1:
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{point}]\d*)?", digits):
            return digits.replace(group, "").replace(point, ".")
    raise PipexlError(f"{quoted(digits)} is not a number; check its commas and points.")


def split_measure(text: str) -> tuple[float, str] | None:
    """The number that starts some tidy text and the rest of it, or None if no number does.

    >>> split_measure("1-1/2 in")
    (1.5, 'in')
    """
    found = _MEASURE.fullmatch(text)
    return (read_number(found[1]), found[2]) if found else None


def split_measures(text: str) -> tuple[str, list[tuple[float, str]]]:
    """The words that start some tidy text, then each number with the words that follow it.

    >>> split_measures("oil 815 kg/m3, 2.7 cSt")
    ('oil', [(815.0, 'kg/m3'), (2.7, 'cSt')])
    """
    found = list(_NEXT_MEASURE.finditer(text))
    starts = [match.start() for match in found] + [len(text)]
    measures = [
        (read_number(match[0]), text[match.end() : end].strip(" ,;@"))
        for match, end in zip(found, starts[1:], strict=True)
    ]
    return text[: starts[0]].strip(" ,;@"), measures
