"""The paper's method, one iterate at a time."""

import time
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from . import _data, _native
from ._answer import Check
from ._certificate import Certificate
from ._data import Array, Number
from ._display import Shown, abridged, grid
from ._problem import as_problem

#: A run shows between this many and twice this many of the iterates that it has been through.
SHOWN_ITERATES = 6
SHOWN_CONSTANTS = ["nu", "beta", "sigma", "t0", "psi", "k_max"]


class Iterate(Shown):
    """A run after k steps. It never changes.

    Each quantity that the REPL knows is `iterate[name]`, in doubles, such as `iterate["lambda"]`.
    One that has no value here raises KeyError, with the reason.
    """

    def __init__(self, native: _native.Run) -> None:
        self._inner = native

    @staticmethod
    def quantities() -> dict[str, str]:
        """The name and the meaning of each quantity."""
        return dict(_native.Run.quantities())

    def __getitem__(self, name: str) -> Any:
        shape, values = self._inner.value(name, False)
        return values if shape is None else _data.doubles(values).reshape(shape)[()]

    def exact(self, name: str) -> Any:
        """A quantity in Fractions, with all the bits of the working precision."""
        shape, values = self._inner.value(name, True)
        return values if shape is None else np.array(values, object).reshape(shape)[()]

    def get(self, name: str) -> Any:
        """As `iterate[name]`, but None where the quantity has no value."""
        if name not in self.quantities():
            raise KeyError(f"no quantity has the name {name!r}")
        try:
            return self[name]
        except KeyError:
            return None

    @property
    def k(self) -> int:
        """The number of steps so far."""
        return self._inner.k

    @property
    def t(self) -> float:
        """The path's parameter."""
        return float(self["t"])

    @cached_property
    def x(self) -> Array:
        """The iterate: a vector, or a matrix."""
        return self["x"]

    @property
    def objective(self) -> float | None:
        """The objective, in the problem's own sense; None if x is not feasible."""
        return self.get("objective")

    @property
    def gap(self) -> float | None:
        """`t psi`, which bounds the distance from the optimum while the checks hold (Lemma 8)."""
        return self.get("gap")

    @property
    def checks(self) -> list[Check]:
        """Each claim of the theory, tested at this step."""
        return [Check(*check) for check in self._inner.checks(False)]

    @property
    def violations(self) -> list[Check]:
        """The checks that fail."""
        return [Check(*check) for check in self._inner.checks(True)]

    def step(self) -> "Iterate":
        """The next iterate, whatever the stop rule says. If there is none, ArithmeticError says why."""
        following, halt = self._inner.step()
        if following is None:
            raise ArithmeticError(halt)
        return Iterate(following)

    def certify(self) -> Certificate:
        """A certificate of the bounds that this iterate gives. If there is none, ValueError says why."""
        return Certificate(self._inner.certify())

    def _rows(self) -> Iterable[tuple[str, Any]]:
        yield from zip(["k", "t", "objective", "gap"], self._line())
        yield "x", abridged(self.x)

    def _line(self) -> list[str]:
        formats = [(self.t, ".4g"), (self.objective, ".12g"), (self.gap, ".3g")]
        shown = [
            "none" if value is None else f"{value:{form}}" for value, form in formats
        ]
        return [str(self.k), *shown]


class Run(Shown):
    """The iterates of the paper's method, from k = 0 until its stop rule, a failed check or a limit.

    It takes what `solve` does. Each loop over it starts afresh, and gives the same iterates.

    >>> from proxpath import Problem
    >>> run = Run(Problem.qp(None, [1], lb=-1, ub=1), digits=3)
    >>> *_, last = run
    >>> bool(last.objective < -0.999), run.ending
    (True, 'the stop rule t psi <= eps is met')
    """

    def __init__(
        self,
        problem: Any,
        *,
        method: str = "paper",
        loosen: Number | None = None,
        **options: Any,
    ) -> None:
        self.problem = as_problem(problem, loosen)
        self._options = _data.options({"method": method, **options})
        #: The iterate at k = 0.
        self.start = Iterate(_native.Run(self.problem._inner, self._options))
        #: The method that is followed, which is "two-phase" where no single-phase start exists.
        self.method = self.start._inner.method
        #: Why the last loop ended; None until one has. A failed check or step gets a warning too.
        self.ending: str | None = None
        self._seen = [self.start]
        for note in self.start._inner.notes:
            _data.warn(note)

    def __iter__(self) -> Iterator[Iterate]:
        kept: list[Iterate] = []
        spacing = 1
        for iterate in self._iterates():
            if len(kept) == 2 * SHOWN_ITERATES:
                kept, spacing = kept[::2], 2 * spacing
            self._seen = [*kept, iterate]
            if iterate.k % spacing == 0:
                kept.append(iterate)
            yield iterate

    def _iterates(self) -> Iterator[Iterate]:
        iterate, started, self.ending = self.start, time.monotonic(), None
        is_checked = self._options.get("checks", True)
        while self.ending is None:
            yield iterate
            native = iterate._inner
            if is_checked and native.stops_on_violation and iterate.violations:
                self._fail(iterate, iterate.violations[0])
            elif ending := native.ending or self._limit(iterate.k, started):
                self.ending = ending
            else:
                try:
                    iterate = iterate.step()
                except ArithmeticError as halt:
                    self._fail(iterate, halt)

    def _fail(self, iterate: Iterate, cause: object) -> None:
        self.ending = str(cause)
        _data.warn(f"the run ended at k = {iterate.k}: {cause}")

    def _limit(self, k: int, started: float) -> str | None:
        if k >= self._options.get("steps", np.inf):
            return f"reached the limit of {k} steps"
        if time.monotonic() - started >= float(self._options.get("time_limit", np.inf)):
            return "reached the time limit"
        return None

    def _rows(self) -> Iterable[tuple[str, Any]]:
        yield from self.problem._rows()
        yield "method", self.method
        values = ((name, self.start.get(name)) for name in SHOWN_CONSTANTS)
        shown = [f"{name} = {value:.6g}" for name, value in values if value is not None]
        yield "constants", ", ".join(shown)
        yield "steps", self._seen[-1].k or None
        yield "ending", self.ending

    def _repr_html_(self) -> str:
        lines = (iterate._line() for iterate in self._seen)
        return super()._repr_html_() + grid(["k", "t", "objective", "gap"], lines)
