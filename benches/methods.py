"""The paper's comparison: one phase against two, on its seven small Max-Cut graphs."""

import json
import math
import resource
from collections.abc import Iterator
from pathlib import Path

from .process import BenchError, run
from .results import Results, Timing, table

SECTION = "methods"
LARGE = "methods-large"
GRAPHS = {
    SECTION: ("g05_60.0", "g05_80.0", "g05_100.0", "pm1s_100.0", "w09_100.0"),
    LARGE: ("t3g7_5555", "t2g20_5555"),
}
# Each start as a share of the default t0, which is twice the safe bound, and the methods that run from it.
# On g05_60.0 the last is near the paper's own t0, from which the corrected schedule would need millions of steps.
STARTS = {
    "safe": (1.0, ("paper", "exact", "sharp", "two-phase")),
    "small": (1e-1, ("paper", "exact", "sharp", "two-phase")),
    "tiny": (1e-5, ("printed", "two-phase")),
}
DIGITS = 3


def solve(
    binary: Path, graph: Path, flags: list[str], limit: float
) -> tuple[dict[str, object], float] | None:
    """The answer, and the user CPU time that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    done = run(
        [
            binary,
            "solve",
            graph,
            "--json",
            "--threads=1",
            f"--digits={DIGITS}",
            "--checks=off",
            *flags,
        ],
        limit,
    )
    if done is None:
        return None
    if not done.output:
        raise BenchError(f"proxpath fails on {graph}: {done.errors}")
    return json.loads(done.output), resource.getrusage(
        resource.RUSAGE_CHILDREN
    ).ru_utime - before


def timing(binary: Path, graph: Path, method: str, t0: float, limit: float) -> Timing:
    outcome = solve(binary, graph, [f"--method={method}", f"--t0={t0:.3g}"], limit)
    if outcome is None:
        return Timing(limit, "time limit")
    answer, seconds = outcome
    steps = answer["iterations"]
    if answer["status"] == "optimal":
        return Timing(
            seconds, objective=float(str(answer["objective"])), remark=str(steps)
        )
    left = "outside the set" in str(answer["reason"])
    return Timing(
        seconds,
        f"leaves the cone at step {steps}"
        if left
        else f"{answer['status']} after {steps} steps",
    )


def measure(
    binary: Path, graph: Path, limit: float
) -> Iterator[tuple[str, dict[str, Timing]]]:
    """A row for each start."""
    first = solve(binary, graph, ["--method=paper", "--steps=0"], limit)
    constants = first[0]["constants"] if first else None
    if not isinstance(constants, dict):
        raise BenchError(f"no run starts on {graph}")
    for start, (share, names) in STARTS.items():
        t0 = float(constants["t0"]) * share
        timings = {method: timing(binary, graph, method, t0, limit) for method in names}
        values = [
            one.objective for one in timings.values() if one.objective is not None
        ]
        if values and not math.isclose(
            min(values), max(values), rel_tol=2 * 10.0**-DIGITS
        ):
            raise BenchError(f"the methods disagree on {graph}: {values}")
        yield f"{graph.name}:{start}:{t0:.3g}", timings


def parts(results: Results) -> dict[str, str]:
    rows = results.sections.get(SECTION, {})

    def cell(one: Timing) -> str:
        return one.failure or f"{int(one.remark):,} in {one.seconds:.1f} s"

    def text(start: str) -> str:
        keys = [key.split(":") for key in rows]
        chosen = sorted(
            (key for key in keys if key[1] == start),
            key=lambda key: [*GRAPHS[SECTION], *GRAPHS[LARGE]].index(key[0]),
        )
        lines = [
            [
                key[0],
                f"{float(key[2]):.3g}",
                *(
                    cell(rows[":".join(key)].timings[method])
                    for method in STARTS[start][1]
                ),
            ]
            for key in chosen
        ]
        return table(
            ["Graph", "t0", *(f"`{method}`" for method in STARTS[start][1])], lines
        )

    settings = dict.fromkeys(row.setting for row in rows.values())
    return {f"{SECTION} {start}": text(start) for start in STARTS} | {
        f"{SECTION} setting": "".join(
            f"Measured with: {setting}.\n" for setting in settings
        ).strip()
    }
