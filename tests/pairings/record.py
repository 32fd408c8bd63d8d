"""Writes a small problem for each pairing of a set with a term of g, with the optimum that Clarabel finds.

Usage: python record.py [SEED] > pairings.jsonl. It needs CVXPY. The file beside it has seed 0.
"""

import json
import sys
from typing import Any

import cvxpy as cp
import numpy as np

Json = dict[str, Any]
SIZE = 4
SETS = ["nonnegative", "box", "ball", "lorentz", "exp", "psd", "psd_interval"]
TERMS = [
    "l1",
    "l2",
    "linf",
    "nuclear",
    "quadratic",
    "box",
    "simplex",
    "ball",
    "nonnegative",
    "lorentz",
    "psd",
]
TERM_KEYS: dict[str, Json] = {
    "l1": {"weight": 2},
    "l2": {"weight": 1.5},
    "linf": {"weight": 3},
    "nuclear": {"weight": 2, "rows": 2},
    "quadratic": {"P": [[2, 1, 0, 0], [1, 2, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1]]},
    "box": {"lower": -0.25, "upper": 0.5},
    "ball": {"radius": 0.75},
}
# A point in the relative interior of each domain that does not have 0 there.
IN_DOMAIN = {
    "simplex": [0.25, 0.25, 0.25, 0.25],
    "nonnegative": [0.25, 0.5, 0.25, 0.5],
    "lorentz": [0.5, 0, 0.25, 0],
    "psd": [0.5, 0, 0, 0.5],
}


def make_set(
    kind: str, inside: Any, chance: np.random.Generator
) -> tuple[list[Json], Any]:
    """A set around `inside`, and a cost that is bounded below on it."""
    cost = chance.integers(-4, 5, SIZE)
    if kind.startswith("psd"):
        f: Any = np.zeros((SIZE, 3, 3))
        while np.linalg.matrix_rank(f.reshape(SIZE, -1)) < SIZE:
            halves = chance.integers(-1, 2, (SIZE, 3, 3))
            f = halves + halves.transpose(0, 2, 1)
        piece = {
            "kind": kind,
            "F0": (2 * np.eye(3) - np.tensordot(inside, f, 1)).tolist(),
            "F": f.tolist(),
        }
        if kind == "psd":
            return [piece], np.trace(f, axis1=1, axis2=2)
        return [piece | {"U": [[5, 1, 0], [1, 4, 0], [0, 0, 6]]}], cost
    # The images of `inside`, a point of the dual cone, and the kind's own keys.
    shapes: dict[str, tuple[list[list[int]], list[int], Json]] = {
        "nonnegative": ([[1, 2, 1, 3, 2]], [1, 1, 2, 1, 1], {}),
        "box": ([[0, 1, 0, 1]], [], {"lower": -1, "upper": 2}),
        "ball": ([[1, 0, -1, 0]], [], {"radius": 3}),
        "lorentz": ([[3, 1, 0, -1]], [2, 1, -1, 0], {}),
        "exp": ([[-1, 1, 2], [0, 2, 4]], [-1, 0, 1], {}),
    }
    images, dual, keys = shapes[kind]
    maps: Any = np.zeros((1, SIZE))
    while np.linalg.matrix_rank(maps.reshape(-1, SIZE)) < SIZE:
        maps = chance.integers(-2, 3, (len(images), len(images[0]), SIZE))
    pieces = [
        {"kind": kind, "A": a.tolist(), "b": (u - a @ inside).tolist()} | keys
        for a, u in zip(maps, images)
    ]
    return pieces, sum(dual @ a for a in maps) if dual else cost


def make(set_kind: str, term_kind: str, chance: np.random.Generator) -> Json:
    center = chance.integers(-2, 3, SIZE) / 4
    inside = center + IN_DOMAIN.get(term_kind, [0.125, 0, -0.125, 0])
    pieces, cost = make_set(set_kind, inside, chance)
    term = {"kind": term_kind, "center": center.tolist()} | TERM_KEYS.get(term_kind, {})
    problem = {"c": cost.tolist(), "set": pieces, "g": [term]}
    if chance.random() < 0.5:
        row = np.array([1, -1, 2, 1])
        problem["equalities"] = {"A": [row.tolist()], "b": [row @ inside]}
    return problem


def constraints(piece: Json, u: Any) -> list[Any]:
    """That u lies in the piece's set."""
    match piece["kind"]:
        case "nonnegative":
            return [u >= 0]
        case "box":
            return [u >= piece["lower"], u <= piece["upper"]]
        case "ball":
            return [cp.norm(u) <= piece["radius"]]
        case "lorentz":
            return [cp.norm(u[1:]) <= u[0]]
        case "exp":
            return [cp.ExpCone(u[0], u[1], u[2])]
        case "simplex":
            return [u >= 0, cp.sum(u) == 1]
        case "psd":
            return [u >> 0, u == u.T]
        case _:
            return [u >> 0, np.array(piece["U"]) - u >> 0]


def optimum(problem: Json) -> float:
    x = cp.Variable(SIZE)
    rules = []
    for piece in problem["set"]:
        if "F" in piece:
            u = np.array(piece["F0"]) + sum(
                x[i] * np.array(f) for i, f in enumerate(piece["F"])
            )
        else:
            u = np.array(piece["A"]) @ x + piece["b"]
        rules += constraints(piece, u)
    if "equalities" in problem:
        rules.append(
            np.array(problem["equalities"]["A"]) @ x == problem["equalities"]["b"]
        )
    term = problem["g"][0]
    v = x - term["center"]
    if term["kind"] in ("nuclear", "psd"):
        v = cp.reshape(v, (2, 2), order="C")
    norms: Json = {"l1": 1, "l2": 2, "linf": "inf", "nuclear": "nuc"}
    objective = np.array(problem["c"]) @ x
    if term["kind"] in norms:
        objective += term["weight"] * cp.norm(v, norms[term["kind"]])
    elif term["kind"] == "quadratic":
        objective += cp.quad_form(v, cp.psd_wrap(np.array(term["P"]))) / 2
    else:
        rules += constraints(term, v)
    model = cp.Problem(cp.Minimize(objective), rules)
    model.solve(solver=cp.CLARABEL)
    assert model.status == cp.OPTIMAL, model.status
    return round(float(model.value), 7)


def main() -> None:
    chance = np.random.default_rng(int(sys.argv[1]) if sys.argv[1:] else 0)
    for set_kind in SETS:
        for term_kind in TERMS:
            problem = make(set_kind, term_kind, chance)
            line = {
                "set": set_kind,
                "g": term_kind,
                "optimum": optimum(problem),
                "problem": problem,
            }
            print(json.dumps(line, separators=(",", ":")))


if __name__ == "__main__":
    main()
