"""Checking other solvers: their answers, and their iterates."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from . import _data, _native
from ._answer import Answer, Check
from ._certificate import bound_rows
from ._data import Array, Number
from ._display import Shown, abridged, amount
from ._problem import as_problem, is_model

#: What a CVXPY status claims. Many solvers' "dual infeasible" is CVXPY's "unbounded".
CVXPY_CLAIMS = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "dual_infeasible",
    "infeasible_or_unbounded": "infeasible_or_unbounded",
}


@dataclass(frozen=True, repr=False, kw_only=True)
class Judgement(Shown):
    """The grade of another solver's answer."""

    #: "confirmed", "refuted" or "undecided".
    verdict: str
    reason: str
    #: What is false in a refuted answer: its "status", "objective", "feasibility" or "value".
    fault: str | None
    #: The digits of the objective that are proved correct, relative to `max(1, |optimum|)`.
    correct_digits: int | None
    #: Whether the point is feasible and has its claimed value, to the tolerance.
    residuals_within_tol: bool | None
    #: The constraint that the point misses by most, and by how much, relative to its size.
    worst: tuple[str, Fraction] | None
    #: The verdict on the answer's `dual`, and why. It never changes `verdict`.
    dual_verdict: str | None
    dual_reason: str | None
    #: What was proved about the problem, with its certificate.
    oracle: Answer

    @property
    def fragile(self) -> bool:
        """Whether the problem's answer rests on differences as small as rounding; see `Answer`."""
        return self.oracle.fragile

    @property
    def loosened(self) -> Fraction | None:
        """The E of `loosen`, if the answer was judged against a loosened problem."""
        return self.oracle.loosened

    def _rows(self) -> Iterable[tuple[str, Any]]:
        yield "verdict", self.verdict + (", fragile" if self.fragile else "")
        yield "loosened by", amount(self.loosened)
        yield "reason", self.reason
        yield "correct digits", self.correct_digits
        yield "dual", self.dual_verdict and f"{self.dual_verdict}: {self.dual_reason}"
        yield from bound_rows(self.oracle.lower, self.oracle.upper)


def judge(
    problem: Any,
    answer: Mapping[str, Any] | _data.Path | None = None,
    *,
    status: str | None = None,
    objective: Number | None = None,
    x: Any = None,
    dual: Any = None,
    tol: Number = "1e-6",
    loosen: Number | None = None,
    **options: Any,
) -> Judgement:
    """Grades another solver's answer to a Problem, a file or a CVXPY model, in exact arithmetic.

    Give the claim as keywords, as a dictionary with those keys, or as the path of a solver's file.
    A CVXPY model that has been solved supplies its own status and value. The status is "optimal",
    "feasible", "infeasible", "unbounded", "dual_infeasible", "infeasible_or_unbounded" or "unknown".
    `tol` is relative. The other options are those of `solve`.

    >>> from proxpath import Problem
    >>> judge(Problem.qp(None, [1], lb=-1), status="optimal", objective=-0.9995).verdict
    'refuted'
    """
    given = {"status": status, "objective": objective, "x": x, "dual": dual}
    claim = {key: value for key, value in given.items() if value is not None}
    if claim and answer is not None:
        raise TypeError("give the answer as keywords or as one argument, not both")
    if isinstance(answer, Mapping):
        claim, answer = dict(answer), None
    elif answer is None and not claim:
        claim = _claim_of(problem)
    if is_model(problem):
        claim = _in_conic_form(problem, claim)
    asked = as_problem(problem, loosen)
    source = answer_text(claim) if answer is None else os.fspath(answer)
    tolerance, settings = _data.number("tol", tol), _data.options(options)
    fields = _native.judge(
        asked._inner, source, answer is not None, tolerance, settings
    )
    return Judgement(**{**fields, "oracle": Answer._of(asked, fields["oracle"])})


def answer_text(claim: Mapping[str, Any]) -> str:
    """The answer as a JSON file would hold it. Of a key that is not judged, only the name counts."""
    judged = ("status", "objective", "x", "dual")
    return _data.to_json({key: claim[key] if key in judged else "" for key in claim})


def _claim_of(model: Any) -> dict[str, Any]:
    if not is_model(model) or model.status is None:
        raise TypeError("there is nothing to judge: give an answer, or a solved model")
    status = CVXPY_CLAIMS.get(model.status, "unknown")
    return {"status": status} | (
        {"objective": model.value} if status == "optimal" else {}
    )


def _in_conic_form(model: Any, claim: dict[str, Any]) -> dict[str, Any]:
    from ._model import is_geometric

    if claim.get("objective") is None or not is_geometric(model):
        return claim
    value = Fraction(_data.number("objective", claim["objective"]))
    if value <= 0:
        raise ValueError("the objective of a geometric program must be above zero")
    _data.warn("a geometric program is judged by the logarithm of its objective")
    return claim | {"objective": math.log(value)}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Replay(Shown):
    """What `replay` found."""

    #: "confirmed" if every step is one of the method's, "refuted" if one is not, or "undecided".
    verdict: str
    reason: str
    #: The first k whose iterate is shown to be wrong, and the check that fails there.
    first_bad_step: int | None
    check: str | None
    #: The steps that were replayed.
    steps: int
    #: The usual mistakes that the trace seems to have, such as "stale t". They are guesses.
    mistakes: list[str]
    #: What the method gives at the first bad step, from the iterate before it.
    expected: Array | None
    #: Each invariant, at the step where it had the least room.
    margins: list[Check]

    def _rows(self) -> Iterable[tuple[str, Any]]:
        yield "verdict", self.verdict
        yield "reason", self.reason
        yield "first bad step", self.first_bad_step
        yield "check", self.check
        yield "expected x", abridged(self.expected)
        yield "steps", self.steps


def replay(
    problem: Any,
    t: Any,
    x: Any = None,
    *,
    method: str = "paper",
    tol: Number = "1e-6",
    xi0: Any = None,
    bits: int | None = None,
    **options: Any,
) -> Replay:
    """Checks another implementation of the method, from its iterates `t[k]` and `x[k]`, for k from 0.

    The path of a trace may stand for the two arrays. Each iterate must follow from the one before by
    a step of the method, within its inexactness. t and the equalities may be off by `tol`, relative.

    Give `xi0`, and options such as `nu`, `beta`, `eta` and `radius`, if the implementation chose its
    own. `bits` is its precision, to which the numbers are rounded; by default that of x's floats.
    """
    if x is None and not isinstance(t, str | os.PathLike):
        raise TypeError("give the arrays t and x, or the path of a trace")
    asked = as_problem(problem)
    fields = _native.replay(
        asked._inner,
        os.fspath(t) if x is None else _iterates(t, x, bits),
        None if xi0 is None else _data.values("xi0", _data.array(xi0).ravel()),
        _data.number("tol", tol),
        _data.options({"method": method, **options}),
    )
    fields["margins"] = [Check(*check) for check in fields["margins"]]
    if fields["expected"] is not None:
        fields["expected"] = _data.doubles(fields["expected"]).reshape(asked.shape)
    return Replay(**fields)


def _iterates(t: Any, x: Any, bits: int | None) -> tuple[Any, Any, int]:
    t, points = _data.line("t", t), [_data.array(point).ravel() for point in x]
    if len(points) != len(t) or len({point.size for point in points}) != 1:
        raise ValueError(
            "t and x must hold the same number of iterates, all of one shape"
        )
    flat = np.concatenate(points)
    if bits is None:
        bits = int(np.finfo(flat.dtype if flat.dtype.kind == "f" else float).nmant) + 1
    if not 2 <= bits <= 2**20:
        raise ValueError(f"bits must be from 2 to {2**20}")
    return _data.values("t", t), _data.values("x", flat), bits
