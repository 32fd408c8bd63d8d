"""What each solver did with a library's problems, and the file that keeps it from one run to the next."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from ..process import BenchError
from ..results import replace

VERSION = 1
DECIDED = ("optimal", "infeasible", "unbounded")
# The status of a peer that cannot read the file.
UNREAD = "unread"


@dataclass
class Outcome:
    """One solver on one problem."""

    status: str
    seconds: float
    megabytes: float = 0
    # The version and the machine.
    setting: str = ""
    # The proved bounds, and the optimum as a fraction, or its length if it is long.
    lower: str | None = None
    upper: str | None = None
    exact: str | None = None
    fragile: bool = False
    # What a peer reports.
    objective: float | None = None

    @property
    def is_decided(self) -> bool:
        return self.status in DECIDED


@dataclass
class Records:
    ours: dict[str, Outcome]
    peer: dict[str, Outcome]

    @staticmethod
    def load(path: Path) -> "Records":
        if not path.exists():
            return Records({}, {})
        try:
            stored = json.loads(path.read_text())
            if stored["version"] != VERSION:
                raise ValueError(f"its version is not {VERSION}")
            ours, peer = (
                {name: Outcome(**one) for name, one in stored[side].items()}
                for side in ("ours", "peer")
            )
        except (ValueError, KeyError, TypeError) as error:
            raise BenchError(
                f"{path} is not a file of records ({error}); delete it to start afresh"
            ) from error
        return Records(ours, peer)

    def save(self, path: Path) -> None:
        """Gives each outcome one line."""

        def line(name: str, outcome: Outcome) -> str:
            fields = asdict(outcome).items()
            known = {key: value for key, value in fields if value is not None}
            return f"{json.dumps(name)}: {json.dumps(known)}"

        ours, peer = (
            ",\n".join(line(name, side[name]) for name in sorted(side))
            for side in (self.ours, self.peer)
        )
        sides = f'"ours": {{\n{ours}\n}}, "peer": {{\n{peer}\n}}'
        replace(path, f'{{"version": {VERSION}, {sides}}}\n')
