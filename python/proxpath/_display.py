"""Results as tables: in text, and in HTML for notebooks."""

import html
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from . import _native

#: The significant digits of a value that no interval says more about.
DIGITS = 17
#: The entries of a vector that are shown.
ENTRIES = 5


class Shown:
    """Displays the rows of `_rows` that have a value."""

    def _rows(self) -> Iterable[tuple[str, Any]]:
        raise NotImplementedError

    def _cells(self) -> list[tuple[str, str]]:
        rows = self._rows()
        return [(name, str(value)) for name, value in rows if value is not None]

    def __repr__(self) -> str:
        cells = self._cells()
        width = max(len(name) for name, _ in cells)
        return "\n".join(f"{name:{width}}  {printable(text)}" for name, text in cells)

    def _repr_html_(self) -> str:
        rows = (_cell("th", name) + _cell("td", text) for name, text in self._cells())
        return _table(rows)


def grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """An HTML table with a header."""
    head = "".join(_cell("th", name) for name in header)
    return _table([head, *("".join(_cell("td", text) for text in row) for row in rows)])


def _table(rows: Iterable[str]) -> str:
    # The classes keep MathJax from reading a name with dollars in it as a formula.
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table class="tex2jax_ignore mathjax_ignore">{body}</table>'


def _cell(tag: str, text: str) -> str:
    style = "text-align: left; overflow-wrap: anywhere"
    style += "; white-space: nowrap" if tag == "th" else ""
    return f'<{tag} style="{style}">{html.escape(printable(text))}</{tag}>'


def printable(text: str) -> str:
    """The text, with each control character spelt as an escape."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def decimal(value: Fraction | None, digits: int, direction: int = 0) -> str | None:
    return None if value is None else _native.decimal(value, digits, direction)


def amount(value: Fraction | None) -> str | None:
    return decimal(value, 6)


def interval_digits(lower: Fraction | None, upper: Fraction | None) -> int:
    """Enough digits that rounding the two bounds outward barely widens their interval."""
    if lower is None or upper is None or lower >= upper:
        return DIGITS
    widths = int(max(abs(lower), abs(upper)) / (upper - lower))
    return max(widths.bit_length() * 31 // 100 + 3, 8)


def abridged(x: Any) -> str | None:
    if x is None:
        return None
    if np.ndim(x) == 2:
        return f"a {len(x)} x {len(x)} matrix"
    more = [f"{len(x) - ENTRIES} more"] if len(x) > ENTRIES else []
    return "[" + ", ".join([f"{entry:.6g}" for entry in x[:ENTRIES]] + more) + "]"
