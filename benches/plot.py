"""The plot of docs/speed.md: each ratio as a bar on a logarithmic axis."""

import math
from html import escape

from .results import Results
from .tables import TITLES, races

WIDTH, LEFT, RIGHT, TOP, LINE = 820, 270, 730, 76, 18
WIN, LOSS, INK = "#2a6fb0", "#d1561f", "#222"


def text(
    x: float, y: float, words: str, anchor: str = "start", weight: str = "normal"
) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" font-weight="{weight}">{escape(words)}</text>'


def rule(x: float, top: float, bottom: float, colour: str) -> str:
    return f'<path d="M{x:.1f} {top}V{bottom}" stroke="{colour}"/>'


def svg(results: Results) -> str:
    groups = {
        title: entries
        for section, title in TITLES.items()
        if (entries := races(results, section))
    }
    values = [race.ratio for each in groups.values() for race in each if race.ratio]
    low, high = (
        math.floor(math.log10(min([*values, 0.5]))),
        math.ceil(math.log10(max([*values, 10]))),
    )

    def place(ratio: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(ratio) - low) / (high - low)

    marks, y = [], TOP
    for title, entries in groups.items():
        marks.append(text(12, y + 14, title, weight="bold"))
        y += LINE + 2
        for race in entries:
            marks.append(
                text(
                    24,
                    y + 12,
                    f"{race.case.name}, {race.case.digits} digits, {race.peer}",
                )
            )
            if race.ratio:
                start, end = sorted((place(1), place(race.ratio)))
                colour = WIN if race.ratio >= 1 else LOSS
                marks.append(
                    f'<rect x="{start:.1f}" y="{y + 2}" width="{end - start:.1f}" height="{LINE - 6}" fill="{colour}"/>'
                )
            marks.append(
                text(WIDTH - 12, y + 12, race.label if race.ratio else "we fail", "end")
            )
            y += LINE
        y += 6
    axis = []
    for power in range(low, high + 1):
        x = place(10.0**power)
        axis += [
            rule(x, TOP, y, "#888" if power == 0 else "#ddd"),
            text(x, TOP - 6, f"{10.0**power:g}", "middle"),
        ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y + 12}" font-family="sans-serif" font-size="12" fill="{INK}">',
            '<rect width="100%" height="100%" fill="white"/>',
            text(
                12, 22, "The peer's time over proxpath's, on one thread", weight="bold"
            ),
            text(
                12,
                40,
                "Right of 1, proxpath is faster. After >, the peer did not finish.",
            ),
            *axis,
            *marks,
            "</svg>\n",
        ]
    )
