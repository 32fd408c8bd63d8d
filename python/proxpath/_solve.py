"""Solving a problem, a file or a CVXPY model."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _data, _native
from ._answer import Answer
from ._data import Number
from ._display import amount
from ._problem import Problem, as_problem, is_model

if TYPE_CHECKING:
    from ._model import Reformulation

#: The amounts by which a model is loosened, in turn, to undo rounding. The last is where `fragile` ends.
LOOSENINGS = [Fraction("1e-14"), Fraction("1e-11")]
#: The bits beyond a bound's own with which its exponential is bounded.
SPARE_BITS = 64


def solve(problem: Any, *, loosen: Number | None = None, **options: Any) -> Answer:
    """Solves a Problem, a file or a CVXPY model, and proves the answer.

    The options are the flags of `proxpath solve`. The usual ones are:

        digits=8       stop at a gap of 10^-digits max(1, |objective|); or give an absolute `eps`
        relative=True  count the digits against the objective, even below 1
        exact=True     try for the optimum as a fraction, in `objective_exact`
        loosen=E       answer the nearby problem; see `Problem`
        start=x        begin from another solver's point, or its dictionary with "x" and "dual"
        time_limit, steps, threads, method, precision

    "infeasible" and "undecided" are answers, not exceptions. The GIL is released, and Ctrl-C raises
    KeyboardInterrupt. A model is solved as `proxpath.cvxpy.PROXPATH` does it, but its own values
    are left as they are.
    """
    if is_model(problem):
        from ._model import reformulated

        return solve_model(reformulated(problem), loosen=loosen, **options)
    return _solved(as_problem(problem, loosen), options)


def _solved(problem: Problem, options: dict[str, Any]) -> Answer:
    return Answer._of(problem, _native.solve(problem._inner, _data.options(options)))


def solve_model(
    form: "Reformulation", *, loosen: Number | None = None, **options: Any
) -> Answer:
    """The answer, with bounds on the model's own objective. `loosen=0` forbids any loosening."""
    build = partial(Problem._built, *form.parts(), None)
    if loosen is None:
        answer = _despite_rounding(build, options)
    else:
        answer = _solved(build(loosen or None), options)
    if answer.fragile:
        _data.warn(f"the answer is fragile: {answer.reason}")
    note = "; the proof is about CVXPY's conic form of the model, and does not cover that reformulation"
    answer = replace(answer, reason=answer.reason + note)
    return _exponentiated(answer) if form.is_logarithmic else answer


def _despite_rounding(build: Callable[..., Problem], options: dict[str, Any]) -> Answer:
    """Loosens the model where only a margin as small as rounding makes it non-convex or infeasible."""
    answer = first = _solved(build(None, LOOSENINGS), options)
    if first.status == "infeasible" and first.fragile:
        wider = (loosen for loosen in LOOSENINGS if loosen > (first.loosened or 0))
        answers = (_solved(build(loosen), options) for loosen in wider)
        answer = next((it for it in answers if it.status != "infeasible"), first)
    if answer.loosened:
        fault = "not convex" if first.loosened else "infeasible"
        _data.warn(
            f"in exact arithmetic the model is {fault}, by a margin that rounding can explain; the answer "
            f"is about the model loosened by {amount(answer.loosened)} (loosen=0 forbids this)"
        )
    return answer


def _exponentiated(answer: Answer) -> Answer:
    """The answer to a geometric program, from the answer about its logarithm."""

    def exp(power: Fraction | None, above: bool) -> Fraction | None:
        if power is None:
            return None
        bits = max(power.denominator.bit_length(), answer.bits) + SPARE_BITS
        return _native.exp_bound(power, bits, above)

    return replace(
        answer,
        reason=answer.reason + ", which is in logarithms, as the certificate and x are",
        objective=exp(answer.objective, answer.problem.sense == "min"),
        objective_exact=Fraction(1) if answer.objective_exact == 0 else None,
        lower=exp(answer.lower, False),
        upper=exp(answer.upper, True),
        within_radius=None,
    )
