"""Certificates, and what they prove."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native
from ._data import Path
from ._display import Shown, decimal, interval_digits
from ._problem import as_problem


@dataclass(frozen=True, repr=False)
class Conclusion(Shown):
    """What a certificate proves. Values are in the problem's own sense."""

    #: "bounds", "infeasible" or "unbounded".
    kind: str
    #: The optimum is at least this, and at most that.
    lower: Fraction | None
    upper: Fraction | None
    #: `(radius, bound)`: no feasible point with `|x| <= radius` has a better objective than `bound`.
    within_radius: tuple[Fraction, Fraction] | None

    def _rows(self) -> Iterable[tuple[str, Any]]:
        yield "proved", self.kind
        yield from bound_rows(self.lower, self.upper)


def bound_rows(lower: Fraction | None, upper: Fraction | None) -> list[tuple[str, Any]]:
    """Rounded outward, so that what is shown is as true as what was proved."""
    digits = interval_digits(lower, upper)
    return [
        ("lower bound", decimal(lower, digits, -1)),
        ("upper bound", decimal(upper, digits, 1)),
    ]


class Certificate:
    """A claim about one problem, with evidence that can be checked in exact arithmetic."""

    def __init__(self, native: _native.Certificate) -> None:
        self._inner = native

    @classmethod
    def read(cls, path: Path) -> "Certificate":
        """Reads a certificate's file. Nothing is proved until `check` accepts it."""
        return cls(_native.Certificate.read(os.fspath(path)))

    def save(self, path: Path) -> None:
        """Writes the file that `proxpath check` reads."""
        self._inner.save(os.fspath(path))

    def to_json(self) -> str:
        """The text of that file."""
        return self._inner.to_json()

    def check(self, problem: Any) -> Conclusion:
        """What the certificate proves of a problem, a path or a CVXPY model. A rejection raises ValueError."""
        return Conclusion(*self._inner.check(as_problem(problem)._inner))

    def __deepcopy__(self, memo: Any) -> "Certificate":
        return self
