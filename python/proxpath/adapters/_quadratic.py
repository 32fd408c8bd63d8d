"""OSQP and HiGHS, which take linear and quadratic programs."""

import time
from typing import Any

import numpy as np
from scipy import sparse

from .._forms import Conic
from .._problem import Problem
from ._common import conic, reply


def osqp(problem: Problem | Conic, **settings: Any) -> dict[str, Any]:
    """OSQP, from the package `osqp`. Its defaults aim at 1e-3."""
    import osqp as solver

    claims = {
        "solved": "optimal",
        "primal infeasible": "infeasible",
        "dual infeasible": "dual_infeasible",
    }
    form = conic(problem).to_qp()
    p, q, g, h, a, b, lb, ub = form
    bounded = np.isfinite(lb) | np.isfinite(ub)
    rows = sparse.vstack([g, a, sparse.identity(len(q), format="csr")[bounded]], "csc")
    lower = np.concatenate([np.full(len(h), -np.inf), b, lb[bounded]])
    upper = np.concatenate([h, b, ub[bounded]])
    p, instance, start = (
        sparse.triu(p, format="csc"),
        solver.OSQP(),
        time.perf_counter(),
    )
    instance.setup(p, q, rows, lower, upper, **{"verbose": False, **settings})
    found = instance.solve(raise_error=False)
    said = found.info.status
    return reply(form, start, said, claims.get(said), found.info.obj_val, found.x)


def highs(problem: Problem | Conic, **settings: Any) -> dict[str, Any]:
    """HiGHS, from the package `highspy`."""
    import highspy as solver

    claims = {
        solver.HighsModelStatus.kOptimal: "optimal",
        solver.HighsModelStatus.kInfeasible: "infeasible",
        solver.HighsModelStatus.kUnbounded: "unbounded",
        solver.HighsModelStatus.kUnboundedOrInfeasible: "infeasible_or_unbounded",
    }
    form = conic(problem).to_qp()
    p, q, g, h, a, b, lb, ub = form
    model = solver.HighsModel()
    lp, rows = model.lp_, sparse.vstack([g, a], "csc")
    lp.num_row_, lp.num_col_ = rows.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = q, lb, ub
    lp.row_lower_ = np.concatenate([np.full(len(h), -np.inf), b])
    lp.row_upper_ = np.concatenate([h, b])
    _fill(lp.a_matrix_, rows)
    if p.nnz:
        model.hessian_.dim_ = len(q)
        _fill(model.hessian_, sparse.tril(p, format="csc"))
    instance = solver.Highs()
    for key, value in {"output_flag": False, **settings}.items():
        if instance.setOptionValue(key, value) != solver.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses the setting {key} = {value!r}")
    start = time.perf_counter()
    # HiGHS warns when it drops tiny entries. What it would then solve is another problem.
    if instance.passModel(model) != solver.HighsStatus.kOk:
        return reply(
            form, start, "it did not take the model as given", None, np.nan, None
        )
    instance.run()
    status = instance.getModelStatus()
    said = instance.modelStatusToString(status)
    value, x = instance.getObjectiveValue(), instance.getSolution().col_value
    return reply(form, start, said, claims.get(status), value, x)


def _fill(target: Any, matrix: sparse.csc_matrix) -> None:
    target.start_, target.index_ = matrix.indptr, matrix.indices
    target.value_ = matrix.data
