"""One run of each solver on a library's file, on one thread and within the caps."""

import gzip
import re
import sys
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from pathlib import Path
from typing import Any

from ..process import PROJECT, BenchError, Finished, run
from ..solvers import is_proved_to, reply, require_openblas
from .catalogue import CAP, DIGITS, MEMORY, Library
from .records import UNREAD, Outcome

SOPLEX_EXACT = "--readmode=1 --solvemode=2 --int:syncmode=1 --int:checkmode=2 -f0 -o0"
# The digits of an exact optimum that are kept, and the longest fraction that is kept whole.
KEPT_DIGITS = 20
KEPT_FRACTION = 32


def capped(
    command: Sequence[object], read: Callable[[Finished], Outcome], place: Path
) -> Outcome:
    """The cap is on CPU time, so a busy machine only makes the run longer. Memory is cut off well above its cap."""
    limits = f'ulimit -t {CAP + 1:.0f}; ulimit -d {4000 * MEMORY:.0f}; exec "$@"'
    finished = run(["sh", "-c", limits, "sh", *command], 30 * CAP, directory=place)
    if finished is None or finished.cpu_seconds > CAP:
        return Outcome("time limit", CAP)
    outcome = read(finished)
    if finished.megabytes > MEMORY:
        outcome.status = "memory limit"
    outcome.seconds = round(outcome.seconds, 4)
    outcome.megabytes = round(finished.megabytes)
    return outcome


def ours(binary: Path, library: Library, path: Path, scratch: Path) -> Outcome:
    """The whole process: reading the file, solving, and checking the certificate."""
    return capped(
        [binary, "solve", path, "--digits", DIGITS, "--threads", 1, "--json"],
        lambda done: outcome_of(reply(done), library, done.cpu_seconds),
        scratch,
    )


def outcome_of(answer: dict[str, Any], library: Library, seconds: float) -> Outcome:
    outcome = Outcome(answer.get("status", "refused"), seconds)
    outcome.lower, outcome.upper = answer.get("lower"), answer.get("upper")
    outcome.fragile = bool(answer.get("fragile"))
    exact = answer.get("objective_exact")
    if outcome.status == "optimal" and not is_proved_to(answer, DIGITS):
        outcome.status = "not proved"
    elif outcome.status == "optimal" and library.exact and not exact:
        outcome.status = "not exact"
    if exact:
        above, _, below = exact.partition("/")
        outcome.lower, outcome.upper = (
            f"{Context(KEPT_DIGITS, rounding).divide(Decimal(above), Decimal(below or 1)):g}"
            for rounding in (ROUND_FLOOR, ROUND_CEILING)
        )
        length = f"{len(above.lstrip('-')):,} digits over {len(below or '1'):,}"
        outcome.exact = exact if len(exact) <= KEPT_FRACTION else length
    return outcome


def peer(name: str, path: Path, scratch: Path) -> Outcome:
    plain = scratch / path.name.lower().removesuffix(".gz").replace(".qps", ".mps")
    data = path.read_bytes()
    plain.write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
    try:
        if name == "SoPlex":
            return capped(["soplex", *SOPLEX_EXACT.split(), plain], soplex, scratch)
        if name == "CSDP":
            require_openblas()
            (scratch / "param.csdp").unlink(missing_ok=True)
            return capped(["csdp", plain], csdp, scratch)
        command = [sys.executable, "-m", "benches.peers.library", plain]
        return capped(command, clarabel, PROJECT)
    finally:
        plain.unlink()


def soplex(finished: Finished) -> Outcome:
    if "Error while reading file" in finished.output + finished.errors:
        return Outcome(UNREAD, finished.cpu_seconds)
    status = re.search(r"SoPlex status *: problem is solved \[(\w+)\]", finished.output)
    value = re.search(r"Objective value *: (\S+)", finished.output)
    return Outcome(
        status[1] if status else "gave up",
        finished.cpu_seconds,
        objective=float(value[1]) if value else None,
    )


def csdp(finished: Finished) -> Outcome:
    """CSDP's primal problem is the dual of the file's."""
    statuses = {
        "Success: SDP solved": "optimal",
        "Success: SDP is primal infeasible": "unbounded",
        "Success: SDP is dual infeasible": "infeasible",
    }
    said = (
        status for line, status in statuses.items() if f"\n{line}" in finished.output
    )
    value = re.search(r"Dual objective value: (\S+)", finished.output)
    return Outcome(
        next(said, "gave up"),
        finished.cpu_seconds,
        objective=float(value[1]) if value else None,
    )


def clarabel(finished: Finished) -> Outcome:
    answer = reply(finished)
    if "solved" not in answer:
        raise BenchError(f"Clarabel did not run: {answer['reason']}")
    statuses = {"PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}
    if answer["solved"]:
        return Outcome("optimal", answer["seconds"], objective=answer["objective"])
    return Outcome(statuses.get(answer["status"], answer["status"]), answer["seconds"])
