"""The result of a solve."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _data, _native
from ._certificate import Certificate, bound_rows
from ._data import Array
from ._display import DIGITS, Shown, abridged, amount, decimal, interval_digits
from ._problem import Problem

#: The most bits of a fraction that is shown in full.
SHOWN_BITS = 400


@dataclass(frozen=True)
class Check:
    """One claim of the theory, tested at one step."""

    name: str
    step: int
    #: "holds", "fails", "not_applicable" or "undecided".
    verdict: str
    value: float | None
    bound: float | None
    #: Where the paper makes the claim.
    source: str
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Answer(Shown):
    """The result of `solve`. Values are exact, and in the problem's own sense."""

    #: "optimal", "infeasible", "unbounded", "undecided", "stopped" or "violated".
    status: str
    #: Why, in a sentence.
    reason: str
    #: Why, in a word, for a program to read.
    cause: str
    #: Whether the certificate proves the status.
    proved: bool
    #: The objective at the point.
    objective: Fraction | None
    #: The optimum, where it is proved exactly.
    objective_exact: Fraction | None
    #: Proved bounds on the optimum.
    lower: Fraction | None
    upper: Fraction | None
    #: `(radius, bound)`: no feasible point with `|x| <= radius` has a better objective than `bound`.
    within_radius: tuple[Fraction, Fraction] | None
    #: An estimate: whether the status or the first four digits rest on differences in the data
    #: below 1e-11 of their size. `reason` then gives the margin and the rows at fault.
    fragile: bool
    #: The E of `loosen`. All that is proved is then about the loosened problem.
    loosened: Fraction | None
    #: Which search found the answer.
    engine: str
    #: The number of steps, and the precision of the last in bits.
    iterations: int
    bits: int
    #: The checks of the paper's lemmas that failed.
    violations: list[Check]
    #: For a cut or a clustering, the part of each node.
    labels: list[int] | None
    #: The evidence for the status and the bounds.
    certificate: Certificate | None
    #: The problem that was solved, against which the certificate checks.
    problem: Problem
    _inner: _native.Answer

    @classmethod
    def _of(cls, problem: Problem, native: _native.Answer) -> "Answer":
        fields = native.fields()
        fields["violations"] = [Check(*check) for check in fields["violations"]]
        if fields["certificate"] is not None:
            fields["certificate"] = Certificate(fields["certificate"])
        return cls(**fields, loosened=problem.loosened, problem=problem, _inner=native)

    @cached_property
    def x(self) -> Array | None:
        """The point, in the nearest doubles. They need not be feasible: see `x_distance`."""
        raw = self._inner.x(False)
        return None if raw is None else _data.doubles(raw).reshape(self.problem.shape)

    @cached_property
    def x_exact(self) -> NDArray[Any] | None:
        """The point, as an array of Fractions."""
        x = self._inner.x(True)
        return None if x is None else np.array(x, object).reshape(self.problem.shape)

    @cached_property
    def x_distance(self) -> Fraction | None:
        """A feasible point with an objective within the bounds is proved to lie this near `x`, in every entry."""
        return self._inner.x_distance()

    @cached_property
    def dual(self) -> Array | None:
        """The multipliers, in the nearest doubles; of an infeasible problem, those that prove it so."""
        raw = self._inner.dual(False)
        return None if raw is None else _data.doubles(raw)

    @cached_property
    def dual_exact(self) -> NDArray[Any] | None:
        """The multipliers, as an array of Fractions."""
        dual = self._inner.dual(True)
        return None if dual is None else np.array(dual, object)

    def __deepcopy__(self, memo: Any) -> "Answer":
        return self

    def _rows(self) -> Iterable[tuple[str, Any]]:
        proof = ", not proved" if self.status == "optimal" else ""
        status = self.status + (", proved" if self.proved else proof)
        yield "status", status + (", fragile" if self.fragile else "")
        yield "loosened by", amount(self.loosened)
        yield "reason", self.reason
        digits = interval_digits(self.lower, self.upper)
        yield "objective", decimal(self.objective, digits)
        exact = self.objective_exact
        if exact is not None:
            bits = exact.numerator.bit_length() + exact.denominator.bit_length()
            yield "exactly", exact if bits <= SHOWN_BITS else None
        yield from bound_rows(self.lower, self.upper)
        if self.within_radius:
            radius, bound = self.within_radius
            outward = decimal(bound, DIGITS, -1 if self.problem.sense == "min" else 1)
            inward = decimal(radius, 3, -1)
            yield "in the ball", f"no point with |x| <= {inward} beats {outward}"
        is_vector = len(self.problem.shape) == 1
        yield "x", abridged(self.x) if is_vector else None
        yield "labels", abridged(self.labels)
        yield "steps", f"{self.iterations}, at {self.bits} bits"
        yield "first failed check", self.violations[0] if self.violations else None
