"""SCS and Clarabel. Usage: python -m benches.peers.conic SCS|Clarabel FILE DIGITS

A .csv file is a clustering problem, and any other a graph for Max-4-Cut. The variables are the entries below the
diagonal of X, so the unit diagonal costs the peer no constraint.
"""

import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse

from ..instances import read_graph
from . import report


@dataclass
class Program:
    """Minimise cost.x with a x <= b and X positive semidefinite. The objective is offset + sign * cost.x."""

    size: int
    cost: np.ndarray
    a: sparse.spmatrix
    b: np.ndarray
    offset: float = 0.0
    sign: float = 1.0


def entry(i: int, j: int) -> int:
    """The variable that holds X[i, j], for i > j."""
    return i * (i - 1) // 2 + j


def max_4_cut(path: Path) -> Program:
    size, edges = read_graph(path)
    count = entry(size, 0)
    cost = np.zeros(count)
    for i, j, weight in edges:
        cost[entry(max(i, j), min(i, j))] += 0.75 * weight
    return Program(
        size,
        cost,
        -sparse.identity(count),
        np.full(count, 1 / 3),
        float(cost.sum()),
        -1.0,
    )


def clustering(path: Path) -> Program:
    """Each entry of |K - A| gets a variable that bounds it."""
    affinity = np.loadtxt(path, delimiter=",")
    p = len(affinity)
    count = entry(2 * p, 0)
    columns = [entry(p + j, i) for i in range(p) for j in range(p)]
    k = sparse.csc_matrix(
        (np.ones(p * p), (range(p * p), columns)), shape=(p * p, count)
    )
    bound = -sparse.identity(p * p)
    cost = np.concatenate([np.zeros(count), np.ones(p * p)])
    return Program(
        2 * p,
        cost,
        sparse.bmat([[k, bound], [-k, bound]]),
        np.concatenate([affinity.ravel(), -affinity.ravel()]),
    )


def stacked(
    program: Program, order: list[tuple[int, int]]
) -> tuple[sparse.csc_matrix, np.ndarray]:
    """The rows of b - a x, then those of X's triangle in the solver's order, scaled as both solvers ask."""
    rows, columns = zip(
        *((row, entry(i, j)) for row, (i, j) in enumerate(order) if i != j)
    )
    shape = (len(order), len(program.cost))
    triangle = sparse.csc_matrix(
        (np.full(len(rows), -math.sqrt(2)), (rows, columns)), shape=shape
    )
    return sparse.vstack([program.a, triangle], format="csc"), np.concatenate(
        [program.b, [float(i == j) for i, j in order]]
    )


def run_scs(program: Program, tolerance: float) -> None:
    import scs

    a, b = stacked(
        program, [(i, j) for j in range(program.size) for i in range(j, program.size)]
    )
    cones = {"l": len(program.b), "s": [program.size]}
    started = time.perf_counter()
    info = scs.solve(
        {"A": a, "b": b, "c": program.cost},
        cones,
        eps_abs=tolerance,
        eps_rel=tolerance,
        verbose=False,
    )["info"]
    seconds = time.perf_counter() - started
    report(
        info["status"] == "solved",
        info["status"],
        seconds,
        program.offset + program.sign * info["pobj"],
    )


def run_clarabel(program: Program, tolerance: float) -> None:
    import clarabel

    a, b = stacked(program, [(i, j) for i in range(program.size) for j in range(i + 1)])
    cones = [
        clarabel.NonnegativeConeT(len(program.b)),
        clarabel.PSDTriangleConeT(program.size),
    ]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance
    quadratic = sparse.csc_matrix((len(program.cost), len(program.cost)))
    started = time.perf_counter()
    solution = clarabel.DefaultSolver(
        quadratic, program.cost, a, b, cones, settings
    ).solve()
    seconds, status = time.perf_counter() - started, str(solution.status)
    report(
        status == "Solved",
        status,
        seconds,
        program.offset + program.sign * solution.obj_val,
    )


def main(solver: str, path: Path, digits: int) -> None:
    program = clustering(path) if path.suffix == ".csv" else max_4_cut(path)
    {"SCS": run_scs, "Clarabel": run_clarabel}[solver](program, 10.0**-digits)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
