"""Repeats the runs of a case, and sees that the solvers agree."""

import json
import os
import platform
import re
import statistics
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from importlib import metadata
from pathlib import Path

from .plan import Case
from .process import PROJECT, BenchError, said
from .results import OURS, OURS_TWICE, PLAIN, Timing
from .solvers import Solvers

PACKAGES = {"SDPA-GMP": "sdpa-multiprecision", "SCS": "scs", "Clarabel": "clarabel"}


@dataclass
class Effort:
    repeats: int
    # A solver is not run again on a case once it has spent this many seconds on it.
    budget: float
    limit: float


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(
        r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else ""
    )
    return model[1] if model else platform.machine()


def machine(binary: Path) -> str:
    """The date, the build and the hardware."""
    return f"{datetime.now(UTC):%Y-%m-%d}, {said(binary, '--version')}, {processor()} with {os.cpu_count()} cores"


def peer_version(name: str) -> str:
    if name == "CSDP":
        return said("csdp").partition("\n")[0] + " with OpenBLAS"
    if name == "SoPlex":
        return "SoPlex " + said("soplex", "--version").split()[2]
    return f"{PACKAGES[name]} {metadata.version(PACKAGES[name])}"


def medians(
    runners: dict[str, Callable[[], Timing]], effort: Effort
) -> dict[str, Timing]:
    """The solvers take turns, so that a slow spell of the machine falls on all. One failure stands for the case."""
    taken: dict[str, list[Timing]] = {name: [] for name in runners}
    for _ in range(effort.repeats):
        for name, runs in taken.items():
            if not runs or (
                not runs[-1].failure
                and sum(run.seconds for run in runs) < effort.budget
            ):
                runs.append(runners[name]())

    def summary(runs: list[Timing]) -> Timing:
        if runs[-1].failure:
            return runs[-1]
        megabytes = max(run.megabytes or 0.0 for run in runs)
        return replace(
            runs[-1],
            seconds=statistics.median(run.seconds for run in runs),
            megabytes=megabytes,
            runs=len(runs),
        )

    return {name: summary(runs) for name, runs in taken.items()}


def compare(name: str, case: Case, ours: Timing, peer: Timing) -> None:
    """Notes a peer that misses the proved value, and refuses one that must have had another problem."""
    if ours.objective is None or peer.objective is None or peer.failure:
        return
    error = abs(peer.objective - ours.objective) / max(1.0, abs(ours.objective))
    if error > 1e-2:
        raise BenchError(
            f"{name} gives {peer.objective} on {case.name}, and the proved value is {ours.objective}"
        )
    # Half of the allowance is for our own interval. SDPA-GMP's value comes as a double.
    if error > 1.5 * max(10.0**-case.digits, 1e-12):
        peer.remark = f"off by {error:.0e}"


def beside_peers(
    solvers: Solvers, case: Case, path: Path, effort: Effort, known: dict[str, Timing]
) -> dict[str, Timing]:
    """The solvers whose times are `known` are not run."""
    runners: dict[str, Callable[[], Timing]] = {
        OURS: partial(solvers.ours, case, path, effort.limit)
    }
    runners |= {
        name: partial(solvers.peer, name, case, path, effort.limit)
        for name in case.peers
    }
    runners = {name: runner for name, runner in runners.items() if name not in known}
    timings = known | medians(runners, effort)
    for name in case.peers:
        compare(name, case, timings[OURS], timings[name])
    return timings


def on_two_threads(
    solvers: Solvers, case: Case, path: Path, effort: Effort
) -> dict[str, Timing]:
    one, two = (solvers.scratch / f"{case.name}-{threads}.cert" for threads in (1, 2))
    timings = medians(
        {
            OURS: partial(solvers.ours, case, path, effort.limit, 1, one),
            OURS_TWICE: partial(solvers.ours, case, path, effort.limit, 2, two),
        },
        effort,
    )
    if not any(timing.failure for timing in timings.values()):
        if not solvers.check(path, two, case.flags, effort.limit).get("valid"):
            timings[OURS_TWICE].failure = "certificate not accepted"
        else:
            timings[OURS_TWICE].remark = (
                "checks, same bytes"
                if one.read_bytes() == two.read_bytes()
                else "checks"
            )
    return timings


def kernels() -> dict[str, dict[str, Timing]]:
    """The lines of benches/kernels.rs, which takes its own medians."""
    command = ["cargo", "bench", "--locked", "--bench", "kernels", "--", "--json"]
    done = subprocess.run(
        command, cwd=PROJECT, stdout=subprocess.PIPE, text=True, check=False
    )
    if done.returncode != 0:
        raise BenchError("`cargo bench --bench kernels` failed")
    lines = [
        json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")
    ]
    return {
        f"{line['name']}:{line['bits']}:{line['n']}": {
            OURS: Timing(line["seconds"]),
            PLAIN: Timing(line["plain_seconds"]),
        }
        for line in lines
    }
