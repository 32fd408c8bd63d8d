"""CVXPY models through PROXPATH and Clarabel. Usage: python -m benches.models FILE [NAME ...]

FILE is Python, with a list MODELS of functions that each return a model. This prints a table of CPU
times on one thread, the least of three: proxpath's at 12 proved digits, Clarabel's at its defaults.
"""

import runpy
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import cvxpy as cp
from proxpath.cvxpy import PROXPATH

REPEATS = 3
#: A solve that takes more seconds than this is not repeated.
LONG = 5
LIMIT = 60


def seconds(
    make: Callable[[], Any], solver: Any, **options: Any
) -> tuple[Any, float, float]:
    """The solver's result, its time, and its time with CVXPY's reformulation."""
    alone, whole = [], []
    for _ in range(REPEATS):
        model, start = make(), time.process_time()
        data, chain, _ = model.get_problem_data(solver)
        middle = time.process_time()
        result = chain.solve_via_data(model, data, solver_opts=dict(options))
        end = time.process_time()
        alone.append(end - middle)
        whole.append(end - start)
        if alone[-1] > LONG:
            break
    return result, min(alone), min(whole)


def main(path: str, names: list[str]) -> None:
    warnings.simplefilter("ignore")
    models = runpy.run_path(path)["MODELS"]
    print("| Model | Answer | proxpath, s | Clarabel, s | Ratio | With CVXPY's time |")
    print("|---|---|---|---|---|---|")
    ratios = []
    for make in (make for make in models if make.__name__ in names or not names):
        (_, answer, _), ours, our_whole = seconds(
            make, PROXPATH(), digits=12, threads=1, time_limit=LIMIT
        )
        _, theirs, their_whole = seconds(make, cp.CLARABEL, max_threads=1)
        ratios.append((ours / theirs, our_whole / their_whole))
        marks = {"loosened": answer.loosened, "fragile": answer.fragile}
        status = ", ".join([answer.status, *(mark for mark in marks if marks[mark])])
        cells = [f"{ours:.3f}", f"{theirs:.3f}", *(f"{it:.1f}" for it in ratios[-1])]
        print(f"| {make.__name__} | {status} | {' | '.join(cells)} |", flush=True)
    means = (f"{statistics.geometric_mean(it):.1f}" for it in zip(*ratios, strict=True))
    print(f"| Geometric mean | | | | {' | '.join(means)} |")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
