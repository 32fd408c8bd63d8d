"""The tables of docs/speed.md. A loss, or a failure of ours, is in bold."""

import math
import statistics
from dataclasses import dataclass

from . import plan
from .plan import Case
from .results import OURS, OURS_TWICE, PLAIN, Results, Timing, table

Measured = list[tuple[Case, dict[str, Timing]]]

# The sections that have peers.
TITLES = {
    "precise": "Max-Cut's shape, to many digits",
    "general": "Other semidefinite programs, to many digits",
    "maxcut": "Max-Cut",
    "kcut": "Max-4-Cut",
    "cluster": "Clustering",
    "matrix": "Other problems in one matrix variable",
}


@dataclass
class Race:
    """proxpath and one peer on one case."""

    case: Case
    peer: str
    ours: Timing
    theirs: Timing

    @property
    def ratio(self) -> float | None:
        """The peer's time over ours. It is only a lower bound if the peer failed."""
        return None if self.ours.failure else self.theirs.seconds / self.ours.seconds

    @property
    def label(self) -> str:
        return (
            "none"
            if self.ratio is None
            else ("> " if self.theirs.failure else "") + figure(self.ratio)
        )


def measured(results: Results, section: str) -> Measured:
    rows = results.sections.get(section, {})
    return [
        (case, rows[case.key].timings)
        for case in plan.SECTIONS[section]
        if case.key in rows
    ]


def races(results: Results, section: str) -> list[Race]:
    return [
        Race(case, peer, row[OURS], row[peer])
        for case, row in measured(results, section)
        for peer in case.peers
        if peer in row
    ]


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}"


def seconds(timing: Timing) -> str:
    return figure(timing.seconds) + (f" ({timing.failure})" if timing.failure else "")


def megabytes(timing: Timing) -> str:
    return f"{timing.megabytes:,.0f}" if timing.megabytes else ""


def race_table(entries: list[Race]) -> str:
    rows = []
    for race in entries:
        ours, theirs, ratio = race.ours, race.theirs, race.ratio or 0.0
        peer = race.peer + (f" ({theirs.remark})" if theirs.remark else "")
        label = f"**{race.label}**" if ratio < 1 else race.label
        rows.append(
            [
                race.case.name,
                str(race.case.digits),
                seconds(ours),
                megabytes(ours),
                peer,
                seconds(theirs),
                megabytes(theirs),
                f"{ours.runs}, {theirs.runs}",
                label,
            ]
        )
    return table(
        [
            "Problem",
            "Digits",
            "Ours, s",
            "MB",
            "Peer",
            "Peer, s",
            "MB",
            "Runs",
            "Ratio",
        ],
        rows,
    )


def headline_table(results: Results) -> str:
    """The range and the geometric mean of each section's ratios, peer by peer."""
    rows = []
    for section, title in TITLES.items():
        entries = races(results, section)
        for peer in dict.fromkeys(race.peer for race in entries):
            own = [race for race in entries if race.peer == peer]
            digits = sorted({race.case.digits for race in own})
            ratios = [race.ratio for race in own if race.ratio]
            figures = ["**we fail on some**", ""]
            if len(ratios) == len(own):
                mean = statistics.geometric_mean(ratios)
                figures = [
                    f"{figure(min(ratios))} to {figure(max(ratios))}",
                    figure(mean),
                ]
            rows.append([title, ", ".join(map(str, digits)), peer, *figures])
    return table(["Problems", "Digits", "Peer", "Ratios", "Geometric mean"], rows)


def threads_table(cases: Measured) -> str:
    rows = []
    for case, row in cases:
        one, two = row[OURS], row[OURS_TWICE]
        failed = one.failure or two.failure
        gain = "none" if failed else figure(one.seconds / two.seconds)
        remark = "" if two.failure else two.remark
        rows.append(
            [case.name, str(case.digits), seconds(one), seconds(two), remark, gain]
        )
    head = [
        "Problem",
        "Digits",
        "One thread, s",
        "Two, s",
        "Certificate from two",
        "Gain",
    ]
    return table(head, rows)


def alone_table(cases: Measured) -> str:
    rows = []
    for case, row in cases:
        ours = row[OURS]
        name = case.name + (f", k = {case.flags[-1]}" if case.flags else "")
        rows.append(
            [name, str(case.digits), seconds(ours), megabytes(ours), str(ours.runs)]
        )
    return table(["Problem", "Digits", "Time, s", "MB", "Runs"], rows)


def powers(scale: float, small: Timing, large: Timing) -> list[float]:
    """The powers of `scale` by which time and memory grew; none after a failure."""
    if small.failure or large.failure or not small.megabytes or not large.megabytes:
        return []
    return [
        math.log(large.seconds / small.seconds, scale),
        math.log(large.megabytes / small.megabytes, scale),
    ]


def growth_table(cases: Measured) -> str:
    """Each row gives the growth from the one above, in size or for the same problem in digits."""
    rows = []
    for index, (case, row) in enumerate(cases):
        before, earlier = cases[index - 1]
        grown = []
        if index and (case.size or case.file == before.file):
            grown = powers(
                case.size / before.size if case.size else case.digits / before.digits,
                earlier[OURS],
                row[OURS],
            )
        rows.append(
            [
                case.name,
                str(case.digits),
                seconds(row[OURS]),
                megabytes(row[OURS]),
                *([f"{power:.2f}" for power in grown] or ["", ""]),
            ]
        )
    return table(
        ["Problem", "Digits", "Time, s", "MB", "Power of time", "Power of memory"], rows
    )


def kernel_table(results: Results) -> str:
    rows = []
    for key, row in results.sections.get("kernels", {}).items():
        fast, plain = row.timings[OURS].seconds, row.timings[PLAIN].seconds
        rows.append(
            [
                *key.split(":"),
                figure(fast * 1e3),
                figure(plain * 1e3),
                figure(plain / fast),
            ]
        )
    return table(["Kernel", "Bits", "n", "Ours, ms", "Plain, ms", "Ratio"], rows)


def parts(results: Results) -> dict[str, str]:
    """The text for each marked place of the page."""
    tables = {
        **{section: race_table(races(results, section)) for section in TITLES},
        "threads": threads_table(measured(results, "threads")),
        "largest": alone_table(measured(results, "largest")),
        "tiny": alone_table(measured(results, "tiny")),
        "size": growth_table(measured(results, "size")),
        "digits": growth_table(measured(results, "digits")),
        "kernels": kernel_table(results),
    }
    settings: dict[str, dict[str, None]] = {}
    for section in tables:
        for row in results.sections.get(section, {}).values():
            settings.setdefault(row.setting, {})[f"`{section}`"] = None
    return tables | {
        "headline": headline_table(results),
        "settings": table(
            ["Sections", "Measured with"],
            [[", ".join(sections), setting] for setting, sections in settings.items()],
        ),
    }
