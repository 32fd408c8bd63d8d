"""A problem, held exactly."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import sparse

from . import _cones, _data, _native
from ._data import Number, Path
from ._display import Shown, amount
from ._forms import QP, Conic


class Problem(Shown):
    """A convex problem, held in exact rationals.

    A number may be a float, which means its exact binary value, or an int, a Fraction, a Decimal, or
    a string such as "0.1" or "1/3". A matrix may be nested lists, a numpy array or scipy.sparse.

    The constructor takes the keys of a JSON problem, and so the paper's whole template:

    >>> Problem(c=[1, "-1/3"], set=[{"kind": "ball", "radius": 1}], g=[{"kind": "l1"}]).size
    2

    Every way to make a problem takes `loosen=E`. The problem is then the nearby one in which each
    constraint is widened, and each quadratic made convex, by E times its largest datum.

    Bad shapes, NaN, integer variables and quadratics that are not convex raise ValueError.
    """

    def __init__(self, *, loosen: Number | None = None, **keys: Any) -> None:
        reading = _data.options({"loosen": loosen})
        self._adopt(_native.Problem.parse(_data.to_json(keys), reading, False))

    def _adopt(self, native: _native.Problem) -> None:
        self._inner = native
        for message in native.warnings:
            _data.warn(message)

    @classmethod
    def _of(cls, native: _native.Problem) -> Problem:
        problem = cls.__new__(cls)
        problem._adopt(native)
        return problem

    @classmethod
    def qp(
        cls,
        P: Any,
        q: Any,
        G: Any = None,
        h: Any = None,
        A: Any = None,
        b: Any = None,
        lb: Any = None,
        ub: Any = None,
        *,
        offset: Number = 0,
        loosen: Number | None = None,
    ) -> Problem:
        """Minimise `x'Px/2 + q'x + offset`, subject to `G x <= h`, `A x = b` and `lb <= x <= ub`.

        All but q may be None. P is as in `Problem.conic`. An infinite entry of h, lb or ub is no
        limit. An answer's `dual` is z for G, then y for A, then w for the bounds if there are any,
        with `P x + q + G'z + A'y + w = 0`.
        """
        n = _data.line("q", q).size
        groups = [
            _group(names, a, rhs, n, cone)
            for names, a, rhs, cone in [
                ("Gh", G, h, "nonnegative"),
                ("Ab", A, b, "zero"),
            ]
            if a is not None or rhs is not None
        ]
        bounds = None
        if lb is not None or ub is not None:
            bounds = (
                _data.vector("lb", -np.inf if lb is None else lb, n),
                _data.vector("ub", np.inf if ub is None else ub, n),
            )
        return cls._built("min", P, q, offset, groups, bounds, loosen)

    @classmethod
    def conic(
        cls,
        P: Any,
        q: Any,
        A: Any,
        b: Any,
        cones: Iterable[Any] | Mapping[str, Any],
        *,
        offset: Number = 0,
        loosen: Number | None = None,
    ) -> Problem:
        """Minimise `x'Px/2 + q'x + offset`, subject to `A x + s = b` with s in the cones.

        P is None, a symmetric matrix, or its upper triangle alone. Each cone takes the next rows:

            ("zero", n), ("nonnegative", n), ("lorentz", n)
            ("psd", n)         the lower triangle of an n x n matrix, row by row, unscaled
            ("exp", 3)         s1 exp(s0/s1) <= s2
            ("power", alpha)   s0^alpha s1^(1 - alpha) >= |s2|

        Clarabel's cone objects and SCS's dictionary will do too, except for their scaled triangles.
        An answer's `dual` is z, in the order of the rows, with `P x + q + A'z = 0`.
        """
        n = _data.line("q", q).size
        a = _data.matrix("A", [] if A is None else A, n)
        rhs = _data.vector("b", [] if b is None else b, a[1][0])
        group = (a, rhs, _cones.cones(cones))
        return cls._built("min", P, q, offset, [group], None, loosen)

    @classmethod
    def _built(
        cls,
        sense: str,
        P: Any,
        q: Any,
        offset: Number,
        groups: list[_native.Group],
        bounds: tuple[_native.Vector, _native.Vector] | None,
        loosen: Number | None,
        if_needed: Iterable[Fraction] = (),
    ) -> Problem:
        """Without `loosen`, it takes the first of `if_needed` that the quadratic needs to be convex."""
        costs = _data.line("q", q)
        objective = (
            sense == "max",
            None if P is None else _data.matrix("P", P, costs.size),
            _data.vector("q", costs),
            _data.number("offset", offset),
        )
        reading = _data.options({"loosen": loosen})
        native = _native.Problem.build(objective, groups, bounds, reading, [*if_needed])
        return cls._of(native)

    @classmethod
    def max_cut(cls, weights: Any, k: int = 2) -> Problem:
        """The semidefinite relaxation of Max-Cut, or of Max-k-Cut, on a symmetric matrix of weights."""
        reading = {"model": "maxcut"} if k == 2 else {"model": "maxkcut", "k": k}
        matrix = _data.matrix("weights", weights)
        return cls._of(_native.Problem.from_matrix(matrix, reading))

    @classmethod
    def cluster(cls, affinities: Any) -> Problem:
        """Max-norm clustering, on a square matrix of affinities."""
        matrix = _data.matrix("affinities", affinities)
        return cls._of(_native.Problem.from_matrix(matrix, {"model": "cluster"}))

    @classmethod
    def read(cls, path: Path, **reading: Any) -> Problem:
        """Reads a file in any format that the `proxpath` command does.

        The keywords are its flags: `model`, `k`, `relax`, `input_format` and `loosen`.
        """
        return cls._of(_native.Problem.read(os.fspath(path), _data.options(reading)))

    @classmethod
    def parse(cls, text: str, **reading: Any) -> Problem:
        """As `Problem.read`, from the text of a file."""
        return cls._of(_native.Problem.parse(text, _data.options(reading), True))

    @classmethod
    def from_cvxpy(cls, model: Any, *, loosen: Number | None = None) -> Problem:
        """CVXPY's conic form of a model, with the model's own sense and constant.

        Its variables are CVXPY's, added ones included. A geometric program is taken in logarithms,
        its objective too. The reformulation is CVXPY's work, and is no part of any proof.
        """
        from ._model import reformulated

        return cls._built(*reformulated(model).parts(), None, loosen)

    @property
    def size(self) -> int:
        """The length of a vector variable, or the number of rows of a matrix variable."""
        return self._inner.size

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the variable."""
        return (self.size,) * (2 if self._inner.is_matrix else 1)

    @property
    def sense(self) -> str:
        """ "min" or "max"."""
        return self._inner.sense

    @property
    def names(self) -> list[str]:
        """What the file calls the variables, or the nodes; empty if it only numbers them."""
        return self._inner.names[0]

    @property
    def row_names(self) -> list[str]:
        """What it calls the rows, in the order of an answer's `dual`."""
        return self._inner.names[1]

    @property
    def loosened(self) -> Fraction | None:
        """The E of `loosen`, if this is a loosened problem."""
        return self._inner.loosened

    def to_conic(self) -> Conic:
        """The problem in the nearest doubles, as the arguments of `Problem.conic`.

        A norm in g becomes cones and added variables. A matrix variable is written as a vector
        problem with the same optimum, as `proxpath convert` does.
        """
        upper, q, a, b, cones, (sign, constant) = self._inner.standard_form()
        n = len(_data.doubles(q))
        p = _columns(upper, n)
        return Conic(
            sparse.csc_matrix(p + sparse.triu(p, 1).T),
            _data.doubles(q),
            _columns(a, n),
            _data.doubles(b),
            [(name, size if alpha is None else alpha) for name, size, alpha in cones],
            sign=sign,
            offset=sign * constant,
            variables=0 if self._inner.is_matrix else self.size,
        )

    def to_qp(self) -> QP:
        """The problem in the nearest doubles, as the arguments of `Problem.qp`. Other cones raise ValueError."""
        return self.to_conic().to_qp()

    def to_json(self) -> str:
        """The problem as the text of a JSON file, with no number rounded."""
        return self._inner.to_json()

    def save(self, path: Path) -> None:
        """Writes the problem, exactly, in the format that the extension names. Each rewriting gets a warning."""
        for change in self._inner.save(os.fspath(path)):
            _data.warn(change)

    def __deepcopy__(self, memo: Any) -> Problem:
        return self

    def _rows(self) -> Iterable[tuple[str, Any]]:
        yield "problem", self._inner.summary
        yield "sense", self.sense
        yield "loosened by", amount(self.loosened)


def _group(names: str, a: Any, rhs: Any, n: int, cone: str) -> _native.Group:
    if a is None or rhs is None:
        raise ValueError(f"give {names[0]} and {names[1]} together")
    matrix = _data.matrix(names[0], a, n)
    rows = matrix[1][0]
    return matrix, _data.vector(names[1], rhs, rows), [(cone, rows, None)]


def _columns(matrix: _native.Columns, columns: int) -> sparse.csc_matrix:
    rows, starts, indices, values = matrix
    parts = (_data.doubles(values), np.array(indices, dtype=int), starts)
    return sparse.csc_matrix(parts, shape=(rows, columns))


def is_model(value: Any) -> bool:
    """Whether this is a CVXPY problem. Nothing is imported."""
    return isinstance(value, getattr(sys.modules.get("cvxpy"), "Problem", ()))


def as_problem(given: Any, loosen: Number | None = None) -> Problem:
    """A problem, from itself, a path or a CVXPY model."""
    if isinstance(given, str | os.PathLike):
        return Problem.read(given, loosen=loosen)
    if is_model(given):
        return Problem.from_cvxpy(given, loosen=loosen)
    if not isinstance(given, Problem):
        kind = type(given).__name__
        raise TypeError(f"expected a Problem, a path or a CVXPY model, not {kind}")
    if loosen is None:
        return given
    return Problem._of(given._inner.loosen(_data.number("loosen", loosen)))
