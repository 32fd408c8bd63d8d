"""Runs a library, and keeps its records and its page up to date."""

import re
from pathlib import Path

from ..measure import machine, peer_version, processor
from ..process import PROJECT
from ..results import fill, replace
from ..solvers import Solvers
from . import catalogue, page, runs
from .catalogue import DIGITS, Library, name_of
from .records import Records


class Survey:
    def __init__(
        self, library: Library, root: Path, out: Path, solvers: Solvers
    ) -> None:
        self.library, self.root, self.solvers = library, root, solvers
        self.page = out / "libraries" / f"{library.folder}.md"
        self.page.parent.mkdir(exist_ok=True)
        self.records = Records.load(self.page.with_suffix(".json"))
        self.published = catalogue.published(root, library)

    def files(self, only: re.Pattern[str]) -> list[Path]:
        paths = catalogue.files(self.root, self.library)
        return [path for path in paths if only.search(f"{name_of(path)}:{DIGITS}")]

    def measure(self, path: Path, whom: str | None) -> str:
        """Runs `whom`: ours, the peer or both. By default a peer's record stands if it is of this version and processor."""
        name, peer, records = name_of(path), self.library.peer, self.records
        binary, scratch = self.solvers.binary, self.solvers.scratch
        if whom != "peer":
            records.ours[name] = runs.ours(binary, self.library, path, scratch)
            records.ours[name].setting = machine(binary)
        if whom != "ours":
            setting = f"{peer_version(peer)} on {processor()}"
            if (
                whom
                or name not in records.peer
                or records.peer[name].setting != setting
            ):
                records.peer[name] = runs.peer(peer, path, scratch)
                records.peer[name].setting = setting
        self.save()
        return f"{name}: " + "; ".join(
            f"{solver} {side[name].seconds:.3f} s, {side[name].status}"
            for solver, side in (("proxpath", records.ours), (peer, records.peer))
            if name in side
        )

    def save(self) -> None:
        self.records.save(self.page.with_suffix(".json"))
        values = page.text(self.library, self.records, self.published)
        template = (PROJECT / "docs/libraries" / self.page.name).read_text()
        replace(self.page, fill(template, {"values": values}))

    def summary(self) -> str:
        return page.summary(self.library, self.records)
