"""Problems made from a seed, and Max-Cut in the format that the peers read."""

import json
import random
from pathlib import Path

Edges = list[tuple[int, int, float]]

TINY_SIZE = 10
TINY_KINDS = ("linear", "l1", "quadratic", "second-order", "semidefinite")


def read_graph(path: Path) -> tuple[int, Edges]:
    """The number of nodes, and the edges with nodes counted from 0."""
    head, *rows = (
        line.split() for line in path.read_text().splitlines() if line.strip()
    )
    return int(head[0]), [
        (int(i) - 1, int(j) - 1, float(weight)) for i, j, weight in rows
    ]


def max_cut_sdpa(graph: Path) -> str:
    """Maximise <L/4, Y> with a unit diagonal, as an SDPA file."""
    size, edges = read_graph(graph)
    quarter: dict[tuple[int, int], float] = {}
    for i, j, weight in edges:
        for place, sign in (((i, i), 1), ((j, j), 1), ((min(i, j), max(i, j)), -1)):
            quarter[place] = quarter.get(place, 0.0) + sign * weight / 4
    lines = [str(size), "1", str(size), " ".join(["1"] * size)]
    lines += [
        f"0 1 {i + 1} {j + 1} {value!r}"
        for (i, j), value in sorted(quarter.items())
        if value
    ]
    lines += [f"{i} 1 {i} {i} 1" for i in range(1, size + 1)]
    return "\n".join(lines) + "\n"


def random_graph(size: int, degree: float = 20) -> str:
    """Unit weights, and about this many edges at each node."""
    chance = random.Random(size)
    edges = [
        f"{i} {j} 1"
        for i in range(1, size)
        for j in range(i + 1, size + 1)
        if chance.random() < degree / size
    ]
    return "\n".join([f"{size} {len(edges)}", *edges]) + "\n"


def dense_graph(size: int) -> str:
    """Each edge has probability 1/4."""
    return random_graph(size, size / 4)


def planted_clusters(size: int) -> str:
    """The affinities of five clusters, with a fifth of the pairs flipped."""
    chance = random.Random(size)
    lower = [
        [
            int(i == j or (i % 5 == j % 5) != (chance.random() < 0.2))
            for j in range(i + 1)
        ]
        for i in range(size)
    ]
    rows = ((lower[max(i, j)][min(i, j)] for j in range(size)) for i in range(size))
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def tiny(kind: str) -> str:
    """A JSON problem of the size that `proxpath fuzz` makes, over a box with 0 strictly feasible."""
    chance = random.Random(kind)

    def rows(count: int, width: int = TINY_SIZE) -> list[list[int]]:
        return [
            [int(chance.random() * 19) - 9 for _ in range(width)] for _ in range(count)
        ]

    def symmetric(size: int) -> list[list[int]]:
        square = rows(size, size)
        return [
            [square[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)
        ]

    sets: list[dict[str, object]] = [{"kind": "box", "lower": -5, "upper": 5}]
    terms: list[dict[str, object]] = []
    if kind == "linear":
        sets.append({"kind": "nonnegative", "A": rows(15), "b": 10})
    elif kind == "l1":
        sets.append({"kind": "nonnegative", "A": rows(5), "b": 10})
        terms.append({"kind": "l1", "weight": 3})
    elif kind == "quadratic":
        factor = rows(TINY_SIZE)
        terms.append(
            {
                "kind": "quadratic",
                "P": [
                    [sum(a * b for a, b in zip(u, v)) for v in factor] for u in factor
                ],
            }
        )
    elif kind == "second-order":
        sets += [
            {"kind": "lorentz", "A": rows(4), "b": [20, 1, 2, 3]} for _ in range(3)
        ]
    else:
        identity = [[20 * (i == j) for j in range(5)] for i in range(5)]
        sets.append(
            {
                "kind": "psd",
                "F0": identity,
                "F": [symmetric(5) for _ in range(TINY_SIZE)],
            }
        )
    return json.dumps({"c": rows(1)[0], "set": sets, "g": terms})
