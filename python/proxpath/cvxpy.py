"""A solver for CVXPY, whose answers come with proved bounds.

>>> import cvxpy as cp
>>> from proxpath.cvxpy import PROXPATH
>>> x = cp.Variable(2)
>>> model = cp.Problem(cp.Maximize(3 * x[0] + 4 * x[1]), [cp.norm2(x) <= 1])
>>> value = model.solve(solver=PROXPATH(), digits=30)
>>> answer = model.solver_stats.extra_stats
>>> answer.lower <= 5 <= answer.upper and answer.upper - answer.lower < 1e-29
True
"""

import inspect
import time
from fractions import Fraction
from typing import Any

from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.solving_chain import SolvingChain

from . import _data
from ._answer import Answer
from ._model import Reformulation, Target
from ._solve import solve_model

__all__ = ["PROXPATH", "Undecided"]

#: CVXPY passes these options on, though they are its own.
CVXPY_OPTIONS = {"use_quad_obj"}
#: An undecided answer counts as inaccurate if its bounds agree to this share.
INACCURATE_GAP = Fraction("1e-4")


class Undecided(SolverError):
    """The solve gave nothing that CVXPY has a status for. `answer` holds any bound that was proved."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(f"PROXPATH's answer is {answer.status}: {answer.reason}")
        self.answer = answer


class PROXPATH(Target):
    """Pass an instance as `model.solve(solver=PROXPATH(), ...)`, with the options of `proxpath.solve`.

    The variables and the constraints get their values and duals, in doubles. The `Answer` is
    `model.solver_stats.extra_stats`, and its bounds are on the model's own objective.

    What is proved is about the conic form that CVXPY makes of the model, in doubles. proxpath adds no
    rounding, but that reformulation is not part of the proof.

    If rounding alone makes the model infeasible or non-convex, it is loosened, with a
    `ProxpathWarning`. `loosen=0` forbids that, and `loosen=E` sets the amount.
    """

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: Any = None,
    ) -> tuple[Reformulation, Answer, float]:
        form, start = Reformulation(data, self._reductions()), time.perf_counter()
        options = {key: solver_opts[key] for key in solver_opts.keys() - CVXPY_OPTIONS}
        answer = solve_model(form, **options)
        if verbose:
            print(answer)
        return form, answer, time.perf_counter() - start

    def _reductions(self) -> list[Any]:
        """Those of the chain that is calling.

        CVXPY does not tell a solver that it has negated the objective, or taken its logarithm. Bounds on
        the model's own objective depend on both.
        """
        frame = inspect.currentframe()
        while frame is not None:
            caller = frame.f_locals.get("self")
            if isinstance(caller, SolvingChain) and caller.solver is self:
                return caller.reductions
            frame = frame.f_back
        return []

    def invert(
        self, solution: tuple[Reformulation, Answer, float], inverse_data: Any
    ) -> Solution:
        form, answer, seconds = solution
        status = _status(answer)
        attributes = {
            settings.SOLVE_TIME: seconds,
            settings.NUM_ITERS: answer.iterations,
            settings.EXTRA_STATS: answer,
        }
        duals = {}
        if answer.dual is not None:
            rows = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            dual = form.spread(answer.dual)
            duals = utilities.get_dual_values(dual, utilities.extract_dual_value, rows)
        if status not in settings.SOLUTION_PRESENT:
            failure = failure_solution(status, attributes)
            failure.dual_vars = duals
            return failure
        point = {inverse_data[self.VAR_ID]: answer.x}
        return Solution(status, form.value(answer.x), point, duals, attributes)


def _status(answer: Answer) -> str:
    if answer.status in (settings.OPTIMAL, settings.INFEASIBLE, settings.UNBOUNDED):
        if answer.proved:
            return answer.status
        _data.warn(f"the answer is not proved: {answer.reason}")
        return answer.status + "_inaccurate"
    is_stopped = answer.status == "stopped"
    if answer.x is None or not (is_stopped or _is_nearly_decided(answer)):
        raise Undecided(answer)
    _data.warn(f"the answer is {answer.status}: {answer.reason}")
    return settings.USER_LIMIT if is_stopped else settings.OPTIMAL_INACCURATE


def _is_nearly_decided(answer: Answer) -> bool:
    if answer.lower is None or answer.upper is None:
        return False
    return answer.upper - answer.lower <= INACCURATE_GAP * max(
        Fraction(1), abs(answer.upper)
    )
