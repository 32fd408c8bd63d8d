"""One run of each solver."""

import json
import re
import shutil
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from . import instances
from .plan import Case
from .process import BenchError, Finished, run, said
from .results import Timing


def reply(finished: Finished) -> dict[str, Any]:
    """The JSON object on the last line, or the error in its place."""
    try:
        return dict(json.loads(finished.output.splitlines()[-1]))
    except (IndexError, ValueError):
        return {"status": "crashed", "reason": finished.errors.strip()[-500:]}


def is_proved_to(answer: dict[str, Any], digits: int) -> bool:
    if (
        answer["status"] != "optimal"
        or not answer["proved"]
        or None in (answer["lower"], answer["upper"])
    ):
        return False
    lower, upper = Fraction(answer["lower"]), Fraction(answer["upper"])
    return 0 <= (upper - lower) * 10**digits <= max(1, abs(lower), abs(upper))


def require_openblas() -> None:
    csdp = shutil.which("csdp")
    if csdp is None or "openblas" not in said("ldd", csdp):
        raise BenchError(
            "csdp is absent, or does not use OpenBLAS, which would make it slower than it is"
        )


@dataclass
class Solvers:
    binary: Path
    scratch: Path

    def ours(
        self,
        case: Case,
        path: Path,
        limit: float,
        threads: int = 1,
        certificate: Path | None = None,
    ) -> Timing:
        """The whole process: reading the file, solving, and checking the certificate.

        A run that writes its certificate is one of a pair on one thread and on two, and takes wall time.
        """
        command = [
            self.binary,
            "solve",
            path,
            *case.flags,
            "--digits",
            case.digits,
            "--threads",
            threads,
            "--json",
        ]
        finished = run(
            command + (["--certificate", certificate] if certificate else []),
            limit,
            threads,
        )
        if finished is None:
            return Timing(limit, "time limit")
        answer = reply(finished)
        seconds = finished.seconds if certificate else finished.cpu_seconds
        if not is_proved_to(answer, case.digits):
            failure = (
                "not proved" if answer["status"] == "optimal" else answer["status"]
            )
            return Timing(
                seconds,
                failure,
                finished.megabytes,
                remark=answer.get("reason") or "",
            )
        middle = (Fraction(answer["lower"]) + Fraction(answer["upper"])) / 2
        return Timing(seconds, "", finished.megabytes, objective=float(middle))

    def check(
        self, path: Path, certificate: Path, flags: tuple[str, ...], limit: float
    ) -> dict[str, Any]:
        finished = run(
            [self.binary, "check", path, certificate, *flags, "--json"], limit
        )
        return reply(finished) if finished else {}

    def peer(self, name: str, case: Case, path: Path, limit: float) -> Timing:
        if name == "CSDP":
            return self.csdp(case, path, limit)
        arguments = (
            ["benches.peers.gmp", self.as_sdpa(path)]
            if name == "SDPA-GMP"
            else ["benches.peers.conic", name, path]
        )
        finished = run([sys.executable, "-m", *arguments, case.digits], limit)
        if finished is None:
            return Timing(limit, "time limit")
        answer = reply(finished)
        if "solved" not in answer:
            raise BenchError(f"{name} did not run on {case.name}: {answer['reason']}")
        failure = "" if answer["solved"] else f"gave up, {answer['status']}"
        return Timing(
            answer["seconds"],
            failure,
            finished.megabytes,
            objective=answer["objective"],
        )

    def csdp(self, case: Case, path: Path, limit: float) -> Timing:
        require_openblas()
        (self.scratch / "param.csdp").write_text(
            "".join(
                f"{name}=1e-{case.digits}\n" for name in ("axtol", "atytol", "objtol")
            )
        )
        finished = run(["csdp", self.as_sdpa(path)], limit, directory=self.scratch)
        if finished is None:
            return Timing(limit, "time limit")
        values = [
            float(value)
            for value in re.findall(r"objective value: (\S+)", finished.output)
        ]
        if not values:
            raise BenchError(
                f"CSDP did not run on {case.name}: {finished.output[-500:]}{finished.errors}"
            )
        failure = "" if "\nSuccess: SDP solved" in finished.output else "gave up"
        return Timing(
            finished.cpu_seconds,
            failure,
            finished.megabytes,
            objective=sum(values) / len(values),
        )

    def as_sdpa(self, path: Path) -> Path:
        if path.suffix == ".dat-s":
            return path
        written = self.scratch / f"{path.name}.dat-s"
        written.write_text(instances.max_cut_sdpa(path))
        return written
