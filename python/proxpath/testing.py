"""Finding bugs in a solver that is a Python function."""

import json
import pprint
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import _data, _native
from ._data import Number
from ._display import printable
from ._problem import Problem
from ._verify import answer_text

__all__ = ["SolverFailure", "check_solver"]

Solver = Callable[[Problem], Mapping[str, Any]]


class SolverFailure(AssertionError):
    """A solver failed on `problem`, which has been shrunk. The message has it as code to paste."""

    def __init__(self, message: str, outcome: str, problem: Problem, code: str) -> None:
        super().__init__(f"{message}\n\n{code}")
        #: As `proxpath fuzz` names it, such as "wrong" or "crashed".
        self.outcome = outcome
        self.problem = problem
        self.code = code


def check_solver(
    solver: Solver,
    family: str | Iterable[str] = "qp",
    count: int = 100,
    *,
    first: int = 0,
    tol: Number = "1e-6",
    strict: bool = False,
    **settings: Any,
) -> Counter[str]:
    """Runs `solver` on generated problems, and raises AssertionError with the first failure, shrunk.

    `solver(problem)` returns a dictionary with "status", and for an optimum "objective" and "x", as
    `judge` takes it. Each problem minimises with no constant, so the objective of `problem.to_qp()`
    or `problem.to_conic()` is the problem's own.

    The families are "lp", "qp", "socp", "sdp", "maxcut", "composite", "power", "squares", "matrix",
    "weak" and "gap". Set `tol` about a hundred times the solver's own tolerance. The other settings
    are the flags of `proxpath fuzz`: `seed`, `size`, `conditioning`, `scaling`, `thinness`,
    `degeneracy`, `infeasible`, `unbounded`, `shrink_runs` and `oracle_time_limit`.

    A wrong answer, an exception or an answer that cannot be read is a failure. With `strict`, so are
    giving up and a wrong answer whose residuals are within `tol`. A fragile problem never is. If no
    answer at all is confirmed, that fails too. Otherwise this returns the count of each outcome.
    """
    __tracebackhide__ = True
    if count < 1:
        raise ValueError("count must be at least 1")
    families = family.split(",") if isinstance(family, str) else list(family)
    settings = _data.options({"tol": tol, "strict": strict, **settings})
    outcomes: Counter[str] = Counter()
    for index in range(first, first + count):
        trial = _native.Trial(families, index, settings)
        (outcome, fails, reason, case), raised = _serve(trial, solver)
        outcomes[outcome] += 1
        if fails:
            problem = Problem._of(case)
            message = f"{outcome}, on a case from problem {index}: {printable(reason)}"
            failure = SolverFailure(
                message, outcome, problem, _code(problem, solver, tol)
            )
            raise failure from raised if outcome == "crashed" else None
    if not outcomes["confirmed"]:
        raise AssertionError(
            f"no answer was confirmed: {dict(outcomes)}; the last: {printable(reason)}"
        )
    return outcomes


def _serve(trial: _native.Trial, solver: Solver) -> tuple[Any, Exception | None]:
    """Answers each problem that the trial asks about. Gives its result, and the solver's first exception."""
    raised = None
    try:
        while isinstance(asked := trial.next(), _native.Problem):
            problem = Problem._of(asked)
            try:
                answer = solver(problem)
            except Exception as error:  # noqa: BLE001
                raised = raised or error
                trial.crashed(f"it raised {type(error).__name__}: {error}")
            else:
                trial.answered(*_text(problem, answer))
    finally:
        trial.close()
    return asked, raised


def _text(problem: Problem, answer: Any) -> tuple[str, bool]:
    """The answer as JSON; or why it cannot be written so, and False."""
    if not isinstance(answer, Mapping):
        return f"it returned {type(answer).__name__}, not a dictionary", False
    answer = dict(answer)
    if answer.get("status") not in (None, "optimal", "feasible"):
        answer = {"status": answer["status"]}
    try:
        if answer.get("x") is not None:
            x = _data.line("x", answer["x"])
            # The point of the conic form may go on with the variables that it adds.
            is_conic = len(x) > problem.size and len(x) == len(problem.to_conic().q)
            answer["x"] = x[: problem.size] if is_conic else x
        return answer_text(answer), True
    except (TypeError, ValueError) as error:
        return str(error), False


def _code(problem: Problem, solver: Solver, tol: Number) -> str:
    """Code that makes the problem, exactly, and judges the solver on it."""
    keys = json.loads(problem.to_json(), parse_float=_literal)
    lines = ["problem = proxpath.Problem("]
    for key in [key for key in keys if key not in ("version", "sense")]:
        text = pprint.pformat(keys[key], width=90, compact=True, sort_dicts=False)
        lines.append(f"    {key}={text},".replace("\n", "\n" + " " * (5 + len(key))))
    name = getattr(solver, "__name__", "")
    call = f"{name if name.isidentifier() else 'solver'}(problem)"
    judged = f"print(proxpath.judge(problem, {call}, tol={str(tol)!r}))"
    return "\n".join([*lines, ")", judged])


def _literal(decimal: str) -> float | str:
    """A float where that is exact, and otherwise the decimal as a string."""
    value = float(decimal)
    return value if _native.spelling(value) == _native.spelling(decimal) else decimal
