"""Clarabel at its defaults, on a file of a library. Usage: python -m benches.peers.library FILE.mps|FILE.cbf

Neither reader is proxpath's, so the peer's value is also a test of proxpath's reading.
"""

import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import clarabel
import highspy
import numpy as np
from scipy import sparse

from . import report

KEYWORDS = {"VER", "POWCONES", "OBJSENSE", "VAR", "CON", "OBJACOORD", "OBJBCOORD", "ACOORD", "BCOORD"}  # fmt: skip


@dataclass
class Program:
    """Minimise x.p.x/2 + q.x with b - a x in the cones. The file's objective is offset + sign * that."""

    p: sparse.spmatrix
    q: np.ndarray
    a: sparse.spmatrix
    b: np.ndarray
    cones: list[Any]
    offset: float = 0.0
    sign: float = 1.0


def read_mps(path: Path) -> Program:
    highs = highspy.Highs()
    highs.silent()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        highs.setOptionValue("mps_parser_type_free", False)
        if highs.readModel(str(path)) == highspy.HighsStatus.kError:
            sys.exit(f"HiGHS cannot read {path.name}")
    model = highs.getModel()
    lp, size = model.lp_, model.lp_.num_col_

    def matrix(stored: Any, height: int) -> sparse.spmatrix:
        arrays = (stored.value_, stored.index_, stored.start_)
        shape = (height, size)
        return sparse.csc_matrix(arrays if stored.value_ else shape, shape=shape)

    rows = sparse.vstack([matrix(lp.a_matrix_, lp.num_row_), sparse.eye(size)], "csr")
    lower = np.concatenate([lp.row_lower_, lp.col_lower_])
    upper = np.concatenate([lp.row_upper_, lp.col_upper_])
    fixed = lower == upper
    above, below = np.isfinite(lower) & ~fixed, np.isfinite(upper) & ~fixed
    sign = float(int(lp.sense_))
    return Program(
        sign * matrix(model.hessian_, size).T,
        sign * np.array(lp.col_cost_),
        sparse.vstack([rows[fixed], -rows[above], rows[below]]),
        np.concatenate([lower[fixed], -lower[above], upper[below]]),
        [
            clarabel.ZeroConeT(int(fixed.sum())),
            clarabel.NonnegativeConeT(int(above.sum() + below.sum())),
        ],
        lp.offset_,
        sign,
    )


def cbf_cone(
    name: str, size: int, powers: list[list[float]]
) -> tuple[list[tuple[int, int, float]], Any]:
    """Clarabel's cone, and the entries of the map that takes CBF's onto it."""
    identity = [(i, i, 1.0) for i in range(size)]
    if name == "L-":
        return [(i, i, -1.0) for i in range(size)], clarabel.NonnegativeConeT(size)
    if name == "QR":
        half = 0.5**0.5
        turn = [(0, 0, half), (0, 1, half), (1, 0, half), (1, 1, -half)]
        return turn + identity[2:], clarabel.SecondOrderConeT(size)
    if name == "EXP":
        return [(i, 2 - i, 1.0) for i in range(3)], clarabel.ExponentialConeT()
    if name.endswith(":POW") and size == 3:
        weights = powers[int(name[1:-4])]
        return identity, clarabel.PowerConeT(weights[0] / sum(weights))
    plain = {
        "L+": clarabel.NonnegativeConeT,
        "L=": clarabel.ZeroConeT,
        "Q": clarabel.SecondOrderConeT,
    }
    return identity, plain[name](size)


def read_cbf(path: Path) -> Program:
    sections: dict[str, list[list[str]]] = {}
    for words in map(str.split, path.read_text().splitlines()):
        if words and words[0] in KEYWORDS:
            lines = sections[words[0]] = []
        elif words and not words[0].startswith("#"):
            lines.append(words)

    def table(keyword: str, width: int) -> tuple[np.ndarray, tuple[np.ndarray, ...]]:
        """The values of a section's entries, and their places."""
        entries = np.array(sections.get(keyword, [])[1:], float).reshape(-1, width).T
        return entries[-1], tuple(entries[:-1].astype(int))

    size, height = (int(sections.get(key, [["0"]])[0][0]) for key in ("VAR", "CON"))
    q, b = np.zeros(size), np.zeros(height + size)
    for vector, keyword in ((q, "OBJACOORD"), (b, "BCOORD")):
        values, places = table(keyword, 2)
        np.add.at(vector, places, values)
    a = sparse.coo_matrix(table("ACOORD", 3), shape=(height, size))
    numbers = (float(line[0]) for line in sections.get("POWCONES", [])[1:])
    powers = [[next(numbers) for _ in range(int(count))] for count in numbers]
    entries, cones, source, target = [], [], 0, 0
    for name, count in sections.get("CON", [])[1:] + sections["VAR"][1:]:
        if name != "F":
            local, cone = cbf_cone(name, int(count), powers)
            entries += [(target + i, source + j, value) for i, j, value in local]
            cones.append(cone)
            target += int(count)
        source += int(count)
    i, j, weights = zip(*entries)
    onto = sparse.csr_matrix((weights, (i, j)), shape=(target, source))
    sign = -1.0 if sections["OBJSENSE"] == [["MAX"]] else 1.0
    return Program(
        sparse.csc_matrix((size, size)),
        sign * q,
        -onto @ sparse.vstack([a, sparse.eye(size)]),
        onto @ b,
        cones,
        float(sections.get("OBJBCOORD", [["0"]])[0][0]),
        sign,
    )


def main(path: Path) -> None:
    program = read_cbf(path) if path.suffix == ".cbf" else read_mps(path)
    p, a = sparse.csc_matrix(program.p), sparse.csc_matrix(program.a)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    started = time.process_time()
    solver = clarabel.DefaultSolver(p, program.q, a, program.b, program.cones, settings)
    solution = solver.solve()
    seconds, status = time.process_time() - started, str(solution.status)
    objective = program.offset + program.sign * solution.obj_val
    report(status == "Solved", status, seconds, objective)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
