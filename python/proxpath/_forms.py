"""A problem in doubles, as other solvers take it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from ._data import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Form:
    #: The problem's own objective is `sign * (value + offset)`, where `value` is this form's.
    sign: int = 1
    offset: float = 0.0
    #: The problem's own variables are the first this many; `None` for all. Norms in g add others.
    #: It is 0 for a matrix variable, which is not among this form's.
    variables: int | None = None

    def objective(self, value: float) -> float:
        """The problem's own objective, from the value of this form's."""
        return self.sign * (value + self.offset)

    def answer(self, status: str, value: Any = None, x: Any = None) -> dict[str, Any]:
        """An answer to the problem itself, as `judge` takes it, from a solver's answer to this form."""
        if status != "optimal":
            return {"status": status}
        point = np.asarray(x, dtype=float)[: self.variables]
        claim = {"status": status, "objective": self.objective(value)}
        return claim | {"x": point} if point.size else claim


@dataclass(frozen=True, eq=False)
class Conic(Form):
    """Minimise `x'Px/2 + q'x`, subject to `A x + s = b` with s in the cones.

    It unpacks as `P, q, A, b, cones`, the arguments of `Problem.conic`. P is whole.
    """

    P: sparse.csc_matrix
    q: Array
    A: sparse.csc_matrix
    b: Array
    cones: list[tuple[str, Any]]

    def __iter__(self) -> Iterator[Any]:
        return iter((self.P, self.q, self.A, self.b, self.cones))

    def blocks(self) -> Iterator[tuple[str, Any, range]]:
        """Each cone's name and size, with its rows."""
        start = 0
        for name, size in self.cones:
            rows = size * (size + 1) // 2 if name == "psd" else size
            end = start + (3 if name == "power" else rows)
            yield name, size, range(start, end)
            start = end

    def scaled(self) -> "Conic":
        """The same, with each entry off a matrix's diagonal times the root of 2, as Clarabel takes it."""
        scales = np.ones(len(self.b))
        for name, size, rows in self.blocks():
            if name == "psd":
                i, j = np.tril_indices(size)
                scales[rows] = np.where(i == j, 1, np.sqrt(2))
        a = sparse.csc_matrix(sparse.diags(scales) @ self.A)
        return replace(self, A=a, b=scales * self.b)

    def to_qp(self) -> "QP":
        """The same, if every cone is `zero` or `nonnegative`."""
        is_equality = np.zeros(len(self.b), dtype=bool)
        for name, _, rows in self.blocks():
            if name not in ("zero", "nonnegative"):
                raise ValueError(f"a QP cannot hold the {name} cone; use to_conic()")
            is_equality[rows] = name == "zero"
        a, is_general = self.A.tocsr(), ~is_equality
        lb, ub = np.full(len(self.q), -np.inf), np.full(len(self.q), np.inf)
        for row in np.flatnonzero(is_general & (np.diff(a.indptr) == 1)):
            j, sign = a.indices[a.indptr[row]], a.data[a.indptr[row]]
            side, level = ub if sign > 0 else lb, sign * self.b[row]
            # A second bound stays a row, and so does one that crosses: solvers refuse lb > ub.
            if abs(sign) == 1 and np.isinf(side[j]) and lb[j] <= level <= ub[j]:
                side[j], is_general[row] = level, False
        return QP(
            self.P,
            self.q,
            a[is_general].tocsc(),
            self.b[is_general],
            a[is_equality].tocsc(),
            self.b[is_equality],
            lb,
            ub,
            sign=self.sign,
            offset=self.offset,
            variables=self.variables,
        )


@dataclass(frozen=True, eq=False)
class QP(Form):
    """Minimise `x'Px/2 + q'x`, subject to `G x <= h`, `A x = b` and `lb <= x <= ub`.

    It unpacks as `P, q, G, h, A, b, lb, ub`, the arguments of `Problem.qp`. P is whole. A part
    that the problem lacks has no rows, or is infinite.
    """

    P: sparse.csc_matrix
    q: Array
    G: sparse.csc_matrix
    h: Array
    A: sparse.csc_matrix
    b: Array
    lb: Array
    ub: Array

    def __iter__(self) -> Iterator[Any]:
        return iter((self.P, self.q, self.G, self.h, self.A, self.b, self.lb, self.ub))
