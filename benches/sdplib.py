"""The table of docs/sdplib.md: certified values beside the published ones."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from .process import BenchError, run
from .results import table
from .solvers import Solvers, is_proved_to, reply

DIGITS = 30

# From the table in the README of SDPLIB 1.2 (B. Borchers), with the digits that it gives.
PUBLISHED = {
    "arch0": "5.66517e-01", "control1": "1.778463e+01", "control2": "8.300000e+00", "gpp100": "-4.49435e+01",
    "hinf1": "2.0326e+00", "hinf2": "1.0967e+01", "hinf3": "5.69e+01", "hinf4": "2.74764e+02", "hinf5": "3.63e+02",
    "hinf9": "2.3625e+02", "hinf13": "4.6e+01", "infd1": "unbounded", "infp1": "infeasible",
    "mcp100": "2.261574e+02", "mcp124-1": "1.419905e+02", "mcp250-1": "3.172643e+02",
    "qap5": "-4.360e+02", "qap6": "-3.8144e+02", "theta1": "2.300000e+01", "theta2": "3.287917e+01",
    "truss1": "-8.999996e+00", "truss2": "-1.233804e+02", "truss3": "-9.109996e+00", "truss4": "-9.009996e+00",
    "truss7": "-9.00001e+02",
}  # fmt: skip
NO_OPTIMUM = ("infeasible", "unbounded")


def files(directory: Path) -> list[Path]:
    """The problems, with hinf2 before hinf13."""
    return sorted(
        directory.glob("*.dat-s"),
        key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(6), path.name),
    )


def verdict(
    published: str | None, status: str, lower: str | None, upper: str | None
) -> str:
    """What the proved status and bounds say of a published entry, whose last digit may be rounded or cut off."""
    if published is None:
        return ""
    if status in NO_OPTIMUM:
        return "confirmed" if status == published else "**refuted**"
    if published in NO_OPTIMUM:
        return (
            "**refuted**"
            if (upper if published == "infeasible" else lower) is not None
            else "open"
        )
    value, unit = (
        Fraction(published),
        Fraction(10) ** int(Decimal(published).as_tuple().exponent),
    )
    low, high = (
        None if bound is None else (Fraction(bound) - value) / unit
        for bound in (lower, upper)
    )
    if (low is not None and low > 1) or (high is not None and high < -1):
        return "**refuted**"
    if low is None or high is None or max(-low, high) > 1:
        return "open"
    return (
        "confirmed"
        if max(-low, high) <= Fraction(1, 2)
        else "confirmed but for rounding"
    )


def enclosure(lower: str | None, upper: str | None) -> str:
    """The bounds, rounded outward. One that stands alone is not known to be tight, and gets few digits."""
    digits = DIGITS + 2 if lower and upper else 10
    ends = ((">=", lower, ROUND_FLOOR), ("<=", upper, ROUND_CEILING))
    shown = [
        f"`{sign} {Context(digits, rounding).create_decimal(bound):g}`"
        for sign, bound, rounding in ends
        if bound
    ]
    return "<br>".join(shown) or "nothing"


def certified(
    solvers: Solvers, path: Path, limit: float
) -> tuple[dict[str, Any], float]:
    """The answer and its time, once a second process has accepted the certificate."""
    certificate = solvers.scratch / f"{path.stem}.cert"
    flags = [
        "--digits",
        DIGITS,
        "--threads",
        1,
        "--time-limit",
        f"{limit:g}",
        "--certificate",
        certificate,
        "--json",
    ]
    finished = run([solvers.binary, "solve", path, *flags], 2 * limit)
    if finished is None:
        return {"status": "stopped"}, 2 * limit
    answer = reply(finished)
    if answer["status"] in NO_OPTIMUM or answer.get("lower") or answer.get("upper"):
        checked = solvers.check(path, certificate, (), 2 * limit)
        if not checked.get("valid"):
            raise BenchError(
                f"`proxpath check` does not accept the certificate of {path.stem}: {checked.get('reason')}"
            )
    return answer, finished.seconds


def row(solvers: Solvers, path: Path, limit: float) -> list[str]:
    answer, seconds = certified(solvers, path, limit)
    status, lower, upper = answer["status"], answer.get("lower"), answer.get("upper")
    if status == "optimal" and not is_proved_to(answer, DIGITS):
        raise BenchError(
            f"{path.stem} is called optimal, but its bounds do not meet to {DIGITS} digits"
        )
    published = PUBLISHED.get(path.stem)
    proved = status if status in NO_OPTIMUM else enclosure(lower, upper)
    return [
        path.stem,
        published or "",
        proved,
        verdict(published, status, lower, upper),
        status,
        f"{seconds:.2f}",
    ]


def text(rows: list[list[str]], setting: str) -> str:
    return (
        table(
            [
                "Problem",
                "Published",
                "Proved",
                "The published entry is",
                "Status",
                "Time, s",
            ],
            rows,
        )
        + f"\n\nMeasured with: {setting}."
    )
