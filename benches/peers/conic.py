"""SCS and Clarabel. Usage: python -m benches.peers.conic SCS|Clarabel FILE DIGITS

A .json file is in the `matrix` form, a .csv file is a clustering problem, and any other a graph for Max-4-Cut. For
the last two the variables are the entries below the diagonal of X, so the unit diagonal costs the peer no constraint.
"""

import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from proxpath import Conic, Problem, adapters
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
    sign: int = 1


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
        -1,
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


def conic(program: Program) -> Conic:
    """The rows of b - a x, then those of X's lower triangle."""
    i, j = np.tril_indices(program.size)
    rows, count = np.flatnonzero(i != j), len(program.cost)
    triangle = sparse.csc_matrix(
        (-np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(len(i), count)
    )
    return Conic(
        sparse.csc_matrix((count, count)),
        program.cost,
        sparse.vstack([program.a, triangle], format="csc"),
        np.concatenate([program.b, i == j]),
        [("nonnegative", len(program.b)), ("psd", program.size)],
        sign=program.sign,
        offset=program.sign * program.offset,
    )


def main(solver: str, path: Path, digits: int) -> None:
    if path.suffix == ".json":
        form = Problem.read(path).to_conic()
    else:
        form = conic(clustering(path) if path.suffix == ".csv" else max_4_cut(path))
    tol, started = 10.0**-digits, time.process_time()
    if solver == "SCS":
        answer = adapters.scs(form, eps_abs=tol, eps_rel=tol)
    else:
        tolerances = {"tol_gap_abs": tol, "tol_gap_rel": tol, "tol_feas": tol}
        answer = adapters.clarabel(form, max_threads=1, **tolerances)
    solved, status = answer["status"] == "optimal", answer["solver_status"]
    report(solved, status, time.process_time() - started, answer["solver_objective"])


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
