"""What the adapters share."""

import time
from typing import Any

from .._forms import Conic, Form
from .._problem import Problem


def conic(problem: Problem | Conic) -> Conic:
    return problem if isinstance(problem, Conic) else problem.to_conic()


def reply(
    form: Form, start: float, said: Any, claim: str | None, value: float, x: Any
) -> dict[str, Any]:
    """The answer from a solve that began at `start` and has just ended, with the status `said`."""
    seconds = time.perf_counter() - start
    return form.answer(claim or "unknown", value, x) | {
        "solver_status": str(said),
        "solver_objective": form.objective(value),
        "seconds": seconds,
    }
