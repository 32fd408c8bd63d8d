"""CVXPY's conic form of a model, as proxpath's data. No entry is rounded on the way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np
from cvxpy import settings
from cvxpy.constraints import PSD, SOC, ExpCone, PowCone3D
from cvxpy.reductions import Dgp2Dcp, FlipObjective
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from numpy.typing import NDArray
from scipy import sparse

from . import _cones, _data, _native

#: CVXPY lists an array of constraints by columns, and reads its duals by rows.
Order: TypeAlias = Literal["F", "C"]

CITATION = """@misc{trandinh2016singlephase,
  title = {A single-phase, proximal path-following framework},
  author = {Tran-Dinh, Quoc and Kyrillidis, Anastasios and Cevher, Volkan},
  year = {2016},
  eprint = {1603.01681},
  archivePrefix = {arXiv}
}"""


class Target(ConicSolver):
    """Tells CVXPY what proxpath takes. Its matrices come whole, since a scaled triangle is rounded."""

    SUPPORTED_CONSTRAINTS: ClassVar = [
        *ConicSolver.SUPPORTED_CONSTRAINTS,
        *(SOC, PSD, ExpCone, PowCone3D),
    ]
    EXP_CONE_ORDER: ClassVar = [0, 1, 2]

    def name(self) -> str:
        return "PROXPATH"

    def import_solver(self) -> None:
        """It is imported already."""

    def cite(self, data: Any) -> str:
        return CITATION

    def supports_quad_obj(self) -> bool:
        return True

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse = super().apply(problem)
        data[settings.OFFSET] = inverse[settings.OFFSET]
        return data, inverse

    def solve_via_data(self, *arguments: Any, **keywords: Any) -> Any:
        raise NotImplementedError("this only gets a model's data; PROXPATH solves it")


@dataclass
class Reformulation:
    """The data that CVXPY hands to a solver, with the reductions that led to them."""

    data: dict[str, Any]
    reductions: list[Any]

    @property
    def is_logarithmic(self) -> bool:
        """Whether the model is a geometric program, whose objective's logarithm this one is."""
        return any(isinstance(step, Dgp2Dcp) for step in self.reductions)

    def parts(self) -> tuple[str, Any, Any, float, list[_native.Group]]:
        """The sense, P, q, the offset and the constraints. CVXPY minimises; this has the model's sense."""
        flips = sum(isinstance(step, FlipObjective) for step in self.reductions)
        sense, sign = ("max", -1) if flips % 2 else ("min", 1)
        data, (first, second) = self.data, self.mirrored_rows("F")
        q, p = data[settings.C], data.get(settings.P)
        if p is not None:
            p = _mean(sparse.coo_matrix(p), sparse.coo_matrix(p.T))
        a = sparse.csr_matrix(data[settings.A])
        a = _mean(a[first].tocoo(), a[second].tocoo())
        b = np.ravel(data[settings.B])
        b, mirror = b[first].astype(object), b[second]
        for row in np.flatnonzero(np.isfinite(mirror) & (b != mirror)):
            b[row] = (Fraction(b[row]) + Fraction(mirror[row])) / 2
        rows = (_data.matrix("A", a), _data.vector("b", b), self.cones())
        return sense, p, sign * q, sign * float(data[settings.OFFSET]), [rows]

    def cones(self) -> list[_native.Cone]:
        dims = self.data[ConicSolver.DIMS]
        sizes = {"z": dims.zero, "l": dims.nonneg, "q": dims.soc, "psd": dims.psd}
        return _cones.cones({**sizes, "ep": dims.exp, "p": dims.p3d})

    def mirrored_rows(self, order: Order) -> tuple[NDArray[Any], NDArray[Any]]:
        """For each of proxpath's rows, the two of CVXPY's whose mean it is.

        CVXPY constrains the symmetric part of a matrix. In other cones, the two rows are one.
        """
        dims = self.data[ConicSolver.DIMS]
        start = dims.zero + dims.nonneg + sum(dims.soc)
        first, second = [np.arange(start)], [np.arange(start)]
        for places in self._matrices(start, order):
            i, j = np.tril_indices(len(places))
            first.append(places[i, j])
            second.append(places[j, i])
            start += places.size
        rest = np.arange(start, np.size(self.data[settings.B]))
        return np.concatenate([*first, rest]), np.concatenate([*second, rest])

    def _matrices(self, start: int, order: Order) -> Iterator[NDArray[Any]]:
        """The row of each entry of each matrix. CVXPY lists a batch of them as one array."""
        for constraint in self.data[settings.PARAM_PROB].constr_map.get(PSD, []):
            shape = constraint.args[0].shape
            places = start + np.arange(np.prod(shape))
            yield from places.reshape(shape, order=order).reshape(-1, *shape[-2:])
            start += places.size

    def value(self, x: Any) -> float:
        """The objective that CVXPY minimises, in doubles."""
        p = self.data.get(settings.P)
        slope = self.data[settings.C] + (0 if p is None else p @ x / 2)
        return float(slope @ x + self.data[settings.OFFSET])

    def spread(self, dual: _data.Array) -> _data.Array:
        """The multipliers of CVXPY's rows, from those of proxpath's."""
        whole = np.zeros(np.size(self.data[settings.B]))
        for rows in self.mirrored_rows("C"):
            whole[rows] = dual
        return whole


def _mean(first: sparse.coo_matrix, second: sparse.coo_matrix) -> sparse.coo_matrix:
    """Their mean, as two halves at each place, which proxpath adds exactly."""
    if (first.tocsr() != second.tocsr()).nnz == 0:
        return first
    halves = np.concatenate([first.data, second.data]) / 2
    places = np.r_[first.row, second.row], np.r_[first.col, second.col]
    return sparse.coo_matrix((halves, places), shape=first.shape)


def is_geometric(model: Any) -> bool:
    return not model.is_dcp() and model.is_dgp()


def reformulated(model: Any) -> Reformulation:
    """Leaves the model's values as they are."""
    if model.is_mixed_integer():
        raise ValueError(
            "the model has integer variables; proxpath takes continuous ones"
        )
    if not model.variables():
        raise ValueError("the model has no variables")
    data, chain, _ = model.get_problem_data(Target(), gp=is_geometric(model))
    return Reformulation(data, chain.reductions)
