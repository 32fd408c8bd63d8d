"""What is measured."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from . import instances


@dataclass(frozen=True)
class Case:
    """One problem at one accuracy."""

    # A path in the data directory, or the name under which `text` is written.
    file: str
    digits: int
    peers: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()
    text: Callable[[], str] | None = None
    size: int = 0

    @property
    def name(self) -> str:
        name = self.file.rpartition("/")[2]
        for extension in (".dat-s", ".txt", ".csv", ".json"):
            name = name.removesuffix(extension)
        return name

    @property
    def key(self) -> str:
        return f"{self.name}:{self.digits}"


MAX_3_CUT, MAX_4_CUT = (("--model", "maxkcut", "--k", k) for k in "34")
SIZES = (50, 75, 100, 150, 200)
MATRIX_KINDS = ("sparse_pca", "correlation", "kmeans", "theta_plus")


def precise(*files: str) -> list[Case]:
    return [Case(file, digits, ("SDPA-GMP",)) for digits in (30, 60) for file in files]


def max_4_cut(size: int) -> Case:
    peers = ("SCS", "Clarabel") if size <= 100 else ("SCS",)
    return Case(f"kcut/bern{size}.txt", 5, peers, MAX_4_CUT)


SECTIONS: dict[str, list[Case]] = {
    "precise": precise("sdplib/mcp100.dat-s", "graphs/g05_60.0", "graphs/g05_100.0"),
    "general": precise(
        *(f"sdplib/{name}.dat-s" for name in ("control2", "theta1", "truss2"))
    ),
    "maxcut": [
        Case(f"graphs/{name}", 7, ("CSDP",))
        for name in ("t2g20_5555", "G1", "G43", "G22")
    ],
    "kcut": [max_4_cut(size) for size in SIZES],
    "cluster": [Case(f"cluster/planted{size}.csv", 4, ("SCS",)) for size in SIZES],
    "matrix": [
        Case(f"../cases/matrix/{kind}{size}.json", 6, ("SCS",))
        for kind in MATRIX_KINDS
        for size in (100, 200)
    ],
    "threads": [
        Case("graphs/G43", 7),
        Case("graphs/G22", 7),
        Case("graphs/G48", 5),
        Case("kcut/bern200.txt", 5, flags=MAX_4_CUT),
        Case("cluster/planted200.csv", 4),
        Case("sdplib/mcp250-1.dat-s", 30),
    ],
    "largest": [
        Case("graphs/G48", 5),
        Case("graphs/G11", 5, flags=MAX_3_CUT),
        Case(
            "bern1000.txt",
            5,
            flags=MAX_4_CUT,
            text=partial(instances.dense_graph, 1000),
        ),
        Case("cluster/planted100.csv", 8),
        Case("planted1000.csv", 4, text=partial(instances.planted_clusters, 1000)),
    ],
    "tiny": [
        Case(f"{kind}.json", 20, text=partial(instances.tiny, kind))
        for kind in instances.TINY_KINDS
    ],
    "size": [
        Case(
            f"random{size}.txt",
            7,
            text=partial(instances.random_graph, size),
            size=size,
        )
        for size in (100, 200, 500, 1000)
    ],
    "digits": [
        Case(file, digits)
        for file in ("graphs/g05_60.0", "sdplib/control1.dat-s")
        for digits in (30, 100, 300)
    ],
}
