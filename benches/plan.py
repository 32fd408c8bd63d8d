"""What is measured, and the targets."""

from dataclasses import dataclass, field

from . import instances


@dataclass(frozen=True)
class Case:
    """One problem at one accuracy."""

    # A path in the data directory, or the name under which `text` is written.
    file: str
    digits: int
    # Each peer, with the target for its time over ours, if there is one.
    peers: dict[str, float | None] = field(default_factory=dict)
    flags: tuple[str, ...] = ()
    text: str | None = None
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


MAX_4_CUT = ("--model", "maxkcut", "--k", "4")
SIZES = (50, 75, 100, 150, 200)

PRECISE_FILES = [
    f"sdplib/{name}.dat-s" for name in ("control2", "theta1", "mcp100", "truss2")
] + ["graphs/g05_60.0", "graphs/g05_100.0"]
PRECISE_MEAN_TARGET = 10
THREADS_TARGET = 1.5
LARGEST_MEGABYTES = 4000
TINY_SECONDS = 0.02
PRODUCT_TARGET = 8


def max_4_cut(size: int) -> Case:
    peers: dict[str, float | None] = {"SCS": 10 if size == 200 else None}
    if size <= 100:
        peers["Clarabel"] = 100 if size == 100 else None
    return Case(f"kcut/bern{size}.txt", 5, peers, MAX_4_CUT)


SECTIONS: dict[str, list[Case]] = {
    "precise": [
        Case(file, digits, {"SDPA-GMP": 2})
        for digits in (30, 60)
        for file in PRECISE_FILES
    ],
    "maxcut": [
        Case(f"graphs/{name}", 7, {"CSDP": 1})
        for name in ("t2g20_5555", "G1", "G43", "G22")
    ],
    "kcut": [max_4_cut(size) for size in SIZES],
    "cluster": [
        Case(
            f"cluster/planted{size}.csv", 4, {"SCS": 2 if size in (100, 200) else None}
        )
        for size in SIZES
    ],
    "threads": [
        Case("graphs/G43", 7),
        Case("graphs/G22", 7),
        Case("graphs/G48", 5),
        Case("kcut/bern200.txt", 5, flags=MAX_4_CUT),
        Case("cluster/planted200.csv", 4),
        Case("sdplib/mcp250-1.dat-s", 30),
    ],
    "largest": [Case("graphs/G48", 5)],
    "tiny": [
        Case(f"{kind}.json", 20, text=instances.tiny(kind))
        for kind in instances.TINY_KINDS
    ],
    "size": [
        Case(f"random{size}.txt", 7, text=instances.random_graph(size), size=size)
        for size in (100, 200, 500, 1000)
    ],
    "digits": [
        Case(file, digits)
        for file in ("graphs/g05_60.0", "sdplib/control1.dat-s")
        for digits in (30, 100, 300)
    ],
}
