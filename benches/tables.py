"""The tables of docs/speed.md. A target that is missed, or that a failure leaves open, says so in bold."""

import math
import statistics
from dataclasses import dataclass

from . import plan
from .plan import Case
from .results import OURS, OURS_TWICE, PLAIN, Results, Timing, table

Measured = list[tuple[Case, dict[str, Timing]]]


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
    def target(self) -> float | None:
        return self.case.peers[self.peer]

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


def verdict(target: object, met: bool) -> str:
    return f"{target}: " + ("met" if met else "**missed**")


def race_table(entries: list[Race]) -> str:
    rows = []
    for race in entries:
        ours, theirs, ratio = race.ours, race.theirs, race.ratio or 0.0
        target = (
            "" if race.target is None else verdict(race.target, ratio >= race.target)
        )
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
                target,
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
            "Target",
        ],
        rows,
    )


def precise_table(entries: list[Race]) -> str:
    ratios = [race.ratio for race in entries if race.ratio]
    if len(entries) < len(plan.SECTIONS["precise"]) or not ratios:
        return race_table(entries)
    mean = statistics.geometric_mean(ratios)
    met = mean >= plan.PRECISE_MEAN_TARGET and len(ratios) == len(entries)
    return (
        f"{race_table(entries)}\n\nThe geometric mean of these {len(ratios)} ratios "
        f"is {figure(mean)}. Target {verdict(plan.PRECISE_MEAN_TARGET, met)}."
    )


def threads_table(cases: Measured) -> str:
    rows = []
    for case, row in cases:
        one, two = row[OURS], row[OURS_TWICE]
        gain = 0.0 if one.failure or two.failure else one.seconds / two.seconds
        target = verdict(plan.THREADS_TARGET, gain >= plan.THREADS_TARGET)
        rows.append(
            [
                case.name,
                str(case.digits),
                seconds(one),
                seconds(two),
                "" if two.failure else two.remark,
                "" if two.withheld is None else f"{two.withheld:.1%}",
                figure(gain) if gain else "none",
                target,
            ]
        )
    return table(
        [
            "Problem",
            "Digits",
            "One thread, s",
            "Two, s",
            "Certificate from two",
            "Withheld",
            "Gain",
            "Target",
        ],
        rows,
    )


def alone_table(
    cases: Measured,
    target: str,
    most_seconds: float = math.inf,
    most_megabytes: float = math.inf,
) -> str:
    rows = []
    for case, row in cases:
        ours = row[OURS]
        met = (
            not ours.failure
            and ours.seconds < most_seconds
            and (ours.megabytes or 0) <= most_megabytes
        )
        rows.append(
            [
                case.name,
                str(case.digits),
                seconds(ours),
                megabytes(ours),
                str(ours.runs),
                verdict(target, met),
            ]
        )
    return table(["Problem", "Digits", "Time, s", "MB", "Runs", "Target"], rows)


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


def size_table(cases: Measured) -> str:
    if len(cases) < 2:
        return growth_table(cases)
    (first, small), (last, large) = cases[0], cases[-1]
    grown = powers(last.size / first.size, small[OURS], large[OURS])
    if not grown:
        return f"{growth_table(cases)}\n\nA run failed. Target {verdict('3 and 2', False)}."
    return (
        f"{growth_table(cases)}\n\nFrom {first.size:,} to {last.size:,} nodes, time grows as the power {grown[0]:.2f} (target "
        f"{verdict(3, grown[0] <= 3)}) and memory as the power {grown[1]:.2f} (target {verdict(2, grown[1] <= 2)})."
    )


def kernel_table(results: Results) -> str:
    rows = []
    for key, row in results.sections.get("kernels", {}).items():
        fast, plain = row.timings[OURS].seconds, row.timings[PLAIN].seconds
        target = (
            verdict(plan.PRODUCT_TARGET, plain / fast >= plan.PRODUCT_TARGET)
            if key == "product:256:200"
            else ""
        )
        rows.append(
            [
                *key.split(":"),
                figure(fast * 1e3),
                figure(plain * 1e3),
                figure(plain / fast),
                target,
            ]
        )
    return table(
        ["Kernel", "Bits", "n", "Ours, ms", "Plain, ms", "Ratio", "Target"], rows
    )


def parts(results: Results) -> dict[str, str]:
    """The text for each marked place of the page."""
    tables = {
        "precise": precise_table(races(results, "precise")),
        **{
            section: race_table(races(results, section))
            for section in ("maxcut", "kcut", "cluster")
        },
        "threads": threads_table(measured(results, "threads")),
        "largest": alone_table(
            measured(results, "largest"), "4 GB", most_megabytes=plan.LARGEST_MEGABYTES
        ),
        "tiny": alone_table(
            measured(results, "tiny"), "20 ms", most_seconds=plan.TINY_SECONDS
        ),
        "size": size_table(measured(results, "size")),
        "digits": growth_table(measured(results, "digits")),
        "kernels": kernel_table(results),
    }
    settings: dict[str, dict[str, None]] = {}
    for section in tables:
        for row in results.sections.get(section, {}).values():
            settings.setdefault(row.setting, {})[f"`{section}`"] = None
    return tables | {
        "settings": table(
            ["Sections", "Measured with"],
            [[", ".join(sections), setting] for setting, sections in settings.items()],
        )
    }
