"""Measurements, and the file that keeps them from one run to the next."""

import json
import re
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from .process import BenchError

VERSION = 1
OURS = "proxpath"
OURS_TWICE = "proxpath, 2 threads"
PLAIN = "rug"


@dataclass
class Timing:
    """One solver on one case."""

    seconds: float
    # Why the accuracy was not reached, or nothing. With a failure, `seconds` is the time spent in vain.
    failure: str = ""
    megabytes: float | None = None
    runs: int = 1
    objective: float | None = None
    remark: str = ""


def timing_of(stored: dict[str, Any]) -> Timing:
    """Passes over the keys that are no longer kept."""
    keys = (key.name for key in fields(Timing))
    return Timing(**{key: stored[key] for key in keys if key in stored})


@dataclass
class Row:
    """Every solver on one case, in one run."""

    timings: dict[str, Timing]
    # The date, the machine and the versions.
    setting: str


@dataclass
class Results:
    sections: dict[str, dict[str, Row]] = field(default_factory=dict)

    @staticmethod
    def load(path: Path) -> "Results":
        if not path.exists():
            return Results()
        try:
            stored = json.loads(path.read_text())
            if stored["version"] != VERSION:
                raise ValueError(f"its version is not {VERSION}")
            return Results(
                {
                    section: {
                        key: Row(
                            {
                                name: timing_of(one)
                                for name, one in row["timings"].items()
                            },
                            row["setting"],
                        )
                        for key, row in rows.items()
                    }
                    for section, rows in stored["sections"].items()
                }
            )
        except (ValueError, KeyError, TypeError) as error:
            raise BenchError(
                f"{path} is not a file of results ({error}); delete it to start afresh"
            ) from error

    def save(self, path: Path) -> None:
        replace(path, json.dumps({"version": VERSION} | asdict(self), indent=1) + "\n")


def replace(path: Path, text: str) -> None:
    """Writes the whole file or none of it."""
    draft = path.with_name(path.name + ".new")
    draft.write_text(text)
    draft.replace(path)


def fill(page: str, parts: dict[str, str]) -> str:
    """Puts each part between the page's lines `<!-- NAME -->` and `<!-- end -->`."""
    for name, text in parts.items():
        place = re.search(rf"<!-- {name} -->\n(.*?)<!-- end -->", page, re.DOTALL)
        if place is None:
            raise BenchError(f"the page has no place marked <!-- {name} -->")
        page = f"{page[: place.start(1)]}\n{text}\n\n{page[place.end(1) :]}"
    return page


def table(head: list[str], rows: list[list[str]]) -> str:
    if not rows:
        return "Not measured."
    return "\n".join(
        "| " + " | ".join(cells) + " |" for cells in (head, ["---"] * len(head), *rows)
    )
