"""Checks a solved CVXPY model with `proxpath judge`. Run it with proxpath on the PATH.

What is judged is CVXPY's conic form of the model, with each double read as its shortest decimal.
"""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import cvxpy as cp
import numpy as np


def matrices(columns: Any, size: int) -> Any:
    """Unpacks each column: a triangle whose off-diagonal entries are scaled by sqrt 2."""
    i, j = np.triu_indices(size)
    whole = np.zeros((columns.shape[1], size, size))
    whole[:, i, j] = whole[:, j, i] = columns.T / np.where(i == j, 1, np.sqrt(2))
    return whole.tolist()


def template(model: cp.Problem) -> dict[str, Any]:
    """The model as a proxpath problem. CVXPY's form keeps b - A x in a product of cones."""
    data, _, inverse = model.get_problem_data(cp.SCS)
    cones, rows = data["dims"], np.column_stack([data["b"], -data["A"].toarray()])
    if cones.p3d:
        raise ValueError("proxpath has no power cones")
    zero, rows = np.split(rows, [cones.zero])
    pieces = []
    kinds = [("nonnegative", cones.nonneg)] + [("lorentz", n) for n in cones.soc]
    for kind, n in kinds + [("psd", n) for n in cones.psd] + [("exp", 3)] * cones.exp:
        block, rows = np.split(rows, [n * (n + 1) // 2 if kind == "psd" else n])
        if kind == "psd":
            constant, *linear = matrices(block, n)
            pieces.append({"kind": kind, "F0": constant, "F": linear})
        else:
            pieces.append(
                {"kind": kind, "A": block[:, 1:].tolist(), "b": block[:, 0].tolist()}
            )
    sign = -1 if isinstance(model.objective, cp.Maximize) else 1
    return {
        "sense": "max" if sign < 0 else "min",
        "c": (sign * data["c"]).tolist(),
        "offset": sign * float(inverse[-1]["offset"]),
        "equalities": {"A": zero[:, 1:].tolist(), "b": (-zero[:, 0]).tolist()},
        "set": pieces,
        "g": [{"kind": "quadratic", "P": data["P"].toarray().tolist()}]
        if "P" in data
        else [],
    }


def judge(model: cp.Problem, tol: str = "1e-6") -> dict[str, Any]:
    """The verdict on the status and the value of a model that has been solved."""
    status = (
        model.status
        if model.status in ("optimal", "infeasible", "unbounded")
        else "unknown"
    )
    claim = {
        "status": status,
        "objective": model.value if status == "optimal" else None,
    }
    with tempfile.TemporaryDirectory() as folder:
        problem, answer = Path(folder, "problem.json"), Path(folder, "answer.json")
        problem.write_text(json.dumps(template(model)))
        answer.write_text(json.dumps(claim))
        command = [
            "proxpath",
            "judge",
            str(problem),
            str(answer),
            "--tol",
            tol,
            "--json",
        ]
        result = json.loads(
            subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout
        )
    if "verdict" not in result:
        raise RuntimeError(result["reason"])
    return result


if __name__ == "__main__":
    x = cp.Variable(3)
    fit = cp.sum_squares(np.array([[1, 2, 0], [0, 1, 3]]) @ x - [1, 2]) + cp.norm1(x)
    lasso = cp.Problem(cp.Minimize(fit), [cp.norm2(x) <= 0.5])
    for solver, settings in [(cp.CLARABEL, {}), (cp.SCS, {"eps": 1e-2})]:
        lasso.solve(solver=solver, **settings)
        result = judge(lasso)
        print(f"{solver}: {result['verdict']}: {result['reason']}")
