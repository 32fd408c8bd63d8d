"""The summary and the table of a library's page."""

import statistics
from collections.abc import Iterable

from ..results import table
from ..sdplib import NO_OPTIMUM, verdict
from ..tables import figure
from .catalogue import CAP, DIGITS, WITHOUT_CONSTANT, Library, natural
from .records import UNREAD, Outcome, Records

# The seconds added to each time before the mean is taken, so that the shortest runs do not rule it.
SHIFT = 0.1


def shifted_mean(times: Iterable[float]) -> float:
    return statistics.geometric_mean(time + SHIFT for time in times) - SHIFT


def mean_times(records: Records) -> tuple[float, float] | None:
    """Ours and the peer's, on the problems that both have read. What we leave undecided costs us the cap."""
    pairs = [
        (ours.seconds if ours.is_decided else CAP, records.peer[name].seconds)
        for name, ours in records.ours.items()
        if name in records.peer and records.peer[name].status != UNREAD
    ]
    if not pairs:
        return None
    ours, theirs = zip(*pairs)
    return shifted_mean(ours), shifted_mean(theirs)


def summary(library: Library, records: Records) -> str:
    if not records.ours:
        return "proxpath has not been measured."
    decided = [one for one in records.ours.values() if one.is_decided]
    how = "as exact fractions" if library.exact else f"at {DIGITS} digits"
    words = f"proxpath decides {len(decided)} of {len(records.ours)} problems {how}"
    if decided:
        seconds = max(one.seconds for one in decided)
        megabytes = max(one.megabytes for one in decided)
        words += f", each within {figure(seconds)} s and {megabytes:.0f} MB"
    if means := mean_times(records):
        words += (
            f".\nIts mean time is {figure(means[0])} s and {library.peer}'s is "
            f"{figure(means[1])} s: a ratio of **{means[0] / means[1]:.2f}**"
        )
    return words + "."


def error(value: float, ours: Outcome) -> float:
    """How far a value is outside the proved bounds, relative to the larger of 1 and their size."""
    sides = [(1, ours.lower), (-1, ours.upper)]
    misses = (
        sign * (float(bound) - value) / max(1.0, abs(float(bound)))
        for sign, bound in sides
        if bound
    )
    return max([0.0, *misses])


def judged(name: str, entry: str | None, ours: Outcome) -> str:
    if entry and name in WITHOUT_CONSTANT:
        return "not compared: it leaves out the objective's constant"
    word = verdict(entry, ours.status, ours.lower, ours.upper)
    is_number = entry not in NO_OPTIMUM
    if entry and is_number and word == "**refuted**" and ours.status == "optimal":
        return f"{word}, off by {error(float(entry), ours):.0e}"
    return word


def proved(ours: Outcome) -> str:
    if ours.exact and "digits" not in ours.exact:
        lines = [f"`{ours.exact}`"]
    else:
        ends = ((">=", ours.lower), ("<=", ours.upper))
        lines = [f"`{sign} {bound}`" for sign, bound in ends if bound]
        lines += [f"a fraction of {ours.exact}"] if ours.exact else []
    lines += [ours.status] if ours.status != "optimal" else []
    return "<br>".join(lines + (["fragile"] if ours.fragile else []))


def peer_cell(name: str, ours: Outcome, peer: Outcome | None) -> str:
    if peer is None:
        return ""
    if peer.status == UNREAD:
        return "cannot read it"
    if not peer.is_decided or (ours.is_decided and peer.status != ours.status):
        return f"{peer.seconds:.3f}, {peer.status}"
    compared = peer.objective is not None and name not in WITHOUT_CONSTANT
    miss = error(peer.objective or 0, ours) if compared else 0
    return f"{peer.seconds:.3f}" + (f", off by {miss:.0e}" if miss > 1e-5 else "")


def text(library: Library, records: Records, entries: dict[str, str]) -> str:
    if not records.ours:
        return summary(library, records)
    head = ["Problem", "Proved", "Published", "The published entry is"]
    head += ["Time, s", f"{library.peer}, s"]
    rows = []
    for name in sorted(records.ours, key=natural):
        ours, entry = records.ours[name], entries.get(name)
        peer = peer_cell(name, ours, records.peer.get(name))
        word = judged(name, entry, ours)
        rows.append(
            [name, proved(ours), entry or "", word, f"{ours.seconds:.3f}", peer]
        )
    refuted = ", ".join(row[0] for row in rows if "refuted" in row[3])
    if not entries:
        head, *rows = (row[:2] + row[4:] for row in (head, *rows))
    outcomes = [*records.ours.values(), *records.peer.values()]
    settings = "; ".join(dict.fromkeys(one.setting for one in outcomes))
    parts = [
        summary(library, records),
        f"Published values that are refuted: {refuted}." if refuted else "",
        table(head, rows),
        f"Measured with: {settings}.",
    ]
    return "\n\n".join(filter(None, parts))
