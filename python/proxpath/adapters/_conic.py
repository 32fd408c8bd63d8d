"""Clarabel and SCS."""

import time
from typing import Any

import numpy as np
from scipy import sparse

from .._forms import Conic
from .._problem import Problem
from ._common import conic, reply

SCS_ORDER = ["zero", "nonnegative", "lorentz", "psd", "exp", "power"]


def clarabel(problem: Problem | Conic, **settings: Any) -> dict[str, Any]:
    """Clarabel, from the package `clarabel`."""
    import clarabel as solver

    kinds = {
        "zero": solver.ZeroConeT,
        "nonnegative": solver.NonnegativeConeT,
        "lorentz": solver.SecondOrderConeT,
        "psd": solver.PSDTriangleConeT,
        "exp": lambda _: solver.ExponentialConeT(),
        "power": solver.PowerConeT,
    }
    claims = {
        "Solved": "optimal",
        "PrimalInfeasible": "infeasible",
        "DualInfeasible": "dual_infeasible",
    }
    chosen = solver.DefaultSettings()
    for key, value in {"verbose": False, **settings}.items():
        setattr(chosen, key, value)
    form = conic(problem).scaled()
    p, cones = sparse.triu(form.P, format="csc"), [kinds[k](n) for k, n in form.cones]
    start = time.perf_counter()
    found = solver.DefaultSolver(p, form.q, form.A, form.b, cones, chosen).solve()
    claim = claims.get(str(found.status))
    return reply(form, start, found.status, claim, found.obj_val, found.x)


def scs(problem: Problem | Conic, **settings: Any) -> dict[str, Any]:
    """SCS, from the package `scs`. Its defaults aim at 1e-4."""
    import scs as solver

    claims = {
        solver.SOLVED: "optimal",
        solver.INFEASIBLE: "infeasible",
        solver.UNBOUNDED: "dual_infeasible",
    }
    form = conic(problem).scaled()
    order, sizes = _for_scs(form)
    a, b = form.A.tocsr()[order].tocsc(), form.b[order]
    zero, nonnegative, lorentz, psd, exp, power = sizes
    cones = {"z": sum(zero), "l": sum(nonnegative), "q": lorentz, "s": psd}
    cones |= {"ep": len(exp), "p": power}
    if not len(b):
        # SCS needs a row.
        a, b, cones["l"] = sparse.csc_matrix((1, len(form.q))), np.ones(1), 1
    p = sparse.triu(form.P, format="csc") if form.P.nnz else None
    data, start = {"P": p, "A": a, "b": b, "c": form.q}, time.perf_counter()
    found = solver.SCS(data, cones, **{"verbose": False, **settings}).solve()
    info = found["info"]
    claim = claims.get(info["status_val"])
    return reply(form, start, info["status"], claim, info["pobj"], found["x"])


def _for_scs(form: Conic) -> tuple[list[int], list[list[Any]]]:
    """The rows in SCS's order, which lists a lower triangle by columns; and the sizes of each kind of cone."""
    order: list[int] = []
    sizes: list[list[Any]] = [[] for _ in SCS_ORDER]
    for name, size, rows in sorted(
        form.blocks(), key=lambda it: SCS_ORDER.index(it[0])
    ):
        sizes[SCS_ORDER.index(name)].append(size)
        if name == "psd":
            j, i = np.triu_indices(size)
            order.extend(rows.start + i * (i + 1) // 2 + j)
        else:
            order.extend(rows)
    return order, sizes
