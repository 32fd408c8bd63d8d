"""A proxpath JSON problem as: minimise x'Px/2 + q'x, with b - Ax in a product of cones.

It covers every kind of set, and a quadratic g: all the families but `composite`.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


@dataclass
class Block:
    """`linear @ x + constant` lies in a cone. A `psd` block holds a whole matrix."""

    cone: str
    linear: Array
    constant: Array

    @property
    def size(self) -> int:
        return len(self.constant)

    def rows(self, upper: bool) -> tuple[Array, Array]:
        """Its rows of A and b. A matrix gives its upper or lower triangle, by columns."""
        if self.cone != "psd":
            return -self.linear, self.constant
        i, j = (np.tril_indices if upper else np.triu_indices)(self.size)
        scale = np.where(i == j, 1, np.sqrt(2))
        return -self.linear[i, j] * scale[:, None], self.constant[i, j] * scale


def numbers(value: Any) -> Array:
    """Nested lists of numbers, which may be spelt as fractions."""
    return np.vectorize(lambda x: float(Fraction(x)), [float])(np.array(value, object))


def blocks_of(entry: dict[str, Any], n: int) -> Iterator[Block]:
    kind, linear = entry["kind"], np.eye(n)[entry.get("on", slice(None))]
    if kind.startswith("psd"):
        constant = numbers(entry["F0"]) if "F0" in entry else 0 * numbers(entry["F"][0])
        pencil = numbers(entry["F"]).reshape(len(linear), *constant.shape)
        linear = np.tensordot(pencil, linear, (0, 0))
        yield Block("psd", linear, constant)
        if kind == "psd_interval":
            yield Block("psd", -linear, numbers(entry["U"]) - constant)
        return
    linear = numbers(entry["A"]) if "A" in entry else linear
    constant = np.zeros(len(linear)) + numbers(entry.get("b", 0))
    if kind == "box":
        yield Block("nonnegative", linear, constant - numbers(entry["lower"]))
        yield Block("nonnegative", -linear, numbers(entry["upper"]) - constant)
    elif kind == "ball":
        radius = numbers(entry["radius"])
        yield Block(
            "lorentz", np.vstack([np.zeros(n), linear]), np.r_[radius, constant]
        )
    else:
        yield Block(kind, linear, constant)


class Conic:
    def __init__(self, path: str) -> None:
        problem = json.loads(Path(path).read_text())
        self.sign = -1 if problem.get("sense") == "max" else 1
        self.q = self.sign * numbers(problem["c"])
        self.offset = self.sign * float(numbers(problem.get("offset", 0)))
        n = len(self.q)
        self.p = np.zeros((n, n))
        for term in problem.get("g", []):
            if term["kind"] != "quadratic":
                raise SystemExit(f"this adapter has no `{term['kind']}` term")
            on, p = np.eye(n)[term.get("on", slice(None))], numbers(term["P"])
            center = np.zeros(len(on)) + numbers(term.get("center", 0))
            self.p += on.T @ p @ on
            self.q -= on.T @ p @ center
            self.offset += center @ p @ center / 2
        self.blocks = []
        if equalities := problem.get("equalities"):
            a = numbers(equalities["A"])
            b = np.zeros(len(a)) + numbers(equalities.get("b", 0))
            self.blocks.append(Block("zero", a, -b))
        for entry in problem.get("set", []):
            self.blocks += blocks_of(entry, n)
        if not self.blocks:
            self.blocks.append(Block("nonnegative", np.zeros((1, n)), np.ones(1)))

    def constraints(self, upper: bool) -> tuple[Array, Array]:
        """A and b, in the order of `blocks`."""
        rows = [block.rows(upper) for block in self.blocks]
        return np.vstack([a for a, _ in rows]), np.concatenate([b for _, b in rows])

    def answer(self, path: str, status: str, value: float, x: Any) -> None:
        answer: dict[str, Any] = {"status": status}
        if status == "optimal":
            answer |= {"objective": self.sign * (value + self.offset), "x": list(x)}
        Path(path).write_text(json.dumps(answer) + "\n")
