"""Times proxpath beside its peers and rewrites docs/speed.md. Rows that are not run keep their last results."""

import argparse
import math
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace as changed
from pathlib import Path

from . import measure, methods, plan, plot, sdplib, tables
from .libraries.catalogue import LIBRARIES
from .libraries.survey import Survey
from .measure import Effort
from .process import PROJECT, BenchError
from .results import OURS, Results, Row, Timing, fill, replace
from .solvers import Solvers

SPEED = [*plan.SECTIONS, "kernels", methods.SECTION]
EXTRA = ["sdplib", methods.LARGE, "page", *LIBRARIES]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benches", description=__doc__)
    add = parser.add_argument
    add(
        "sections",
        nargs="*",
        metavar="SECTION",
        help=f"any of {', '.join(SPEED)} (default: all these); sdplib, which writes docs/sdplib.md; methods-large, the two largest graphs of docs/method.md; page, which only redraws; {', '.join(LIBRARIES)}, which write docs/libraries",
    )
    add(
        "--only",
        metavar="PATTERN",
        type=re.compile,
        default="",
        help="only the cases whose NAME:DIGITS holds this regular expression",
    )
    add(
        "--binary",
        type=Path,
        default=PROJECT / "target/release/proxpath",
        help="default: the release build",
    )
    add(
        "--data",
        type=Path,
        default=PROJECT.parent / "shared/data",
        help="default: ../shared/data",
    )
    add(
        "--libraries",
        type=Path,
        default=PROJECT.parent / "shared/libraries",
        help="default: ../shared/libraries",
    )
    add(
        "--time",
        choices=["ours", "peer", "both"],
        help="whom to run (default: both; on a library, the peer only where its time is not on record)",
    )
    add(
        "--out",
        type=Path,
        default=PROJECT / "docs",
        help="where the pages and speed.json go (default: docs)",
    )
    add(
        "--repeats",
        type=int,
        default=3,
        help="the most runs of a solver on a case (default: 3; times 7 in tiny, and 33 in threads)",
    )
    add(
        "--budget",
        type=float,
        default=8,
        metavar="S",
        help="repeat no more once a solver has spent this on a case, except in threads (default: 8)",
    )
    add(
        "--limit",
        type=float,
        default=150,
        metavar="S",
        help="stop a run after this (default: 150; four times that in largest and methods)",
    )
    options = parser.parse_args()
    for section in set(options.sections) - {*SPEED, *EXTRA}:
        parser.error(f"there is no section {section}")
    if options.repeats < 1 or not options.limit > 0:
        parser.error("--repeats and --limit must be positive")
    if options.sections != ["page"]:
        if options.time != "peer" and not options.binary.is_file():
            parser.error(
                f"{options.binary} is not there: run `cargo build --release`, or give --binary"
            )
        if shutil.which("time") is None:
            parser.error("GNU time is not installed; `make bench` installs it")
    return options


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.solvers = Solvers(options.binary.resolve(), scratch)
        self.results = Results.load(options.out / "speed.json")
        self.count = self.faults = 0

    def write(self, name: str, parts: dict[str, str]) -> None:
        replace(
            self.options.out / name, fill((PROJECT / "docs" / name).read_text(), parts)
        )

    def draw(self) -> None:
        self.write("speed.md", tables.parts(self.results))
        replace(self.options.out / "speed.svg", plot.svg(self.results))
        if methods.SECTION in self.results.sections:
            self.write("method.md", methods.parts(self.results))
        self.count += 1

    def record(
        self, section: str, key: str, timings: dict[str, Timing], details: list[str]
    ) -> None:
        """Saves after every case, so that a run cut short loses nothing."""
        setting = "; ".join([measure.machine(self.solvers.binary), *details])
        self.results.sections.setdefault(section, {})[key] = Row(timings, setting)
        self.results.save(self.options.out / "speed.json")
        self.draw()
        say(
            f"{section} {key}: "
            + "; ".join(
                f"{name} {tables.seconds(one)} s {one.remark}".strip()
                for name, one in timings.items()
            )
        )

    def solve(self, section: str) -> None:
        effort = Effort(self.options.repeats, self.options.budget, self.options.limit)
        if section == "tiny":
            effort = changed(effort, repeats=7 * effort.repeats)
        elif section == "threads":
            # The gain varies, so it needs many runs, and both sides in every turn.
            effort = changed(effort, repeats=33 * effort.repeats, budget=math.inf)
        elif section == "largest":
            effort = changed(effort, limit=4 * effort.limit)
        for case in plan.SECTIONS[section]:
            if self.options.only.search(case.key):
                with self.going_on():
                    self.solve_case(section, case, effort)

    def solve_case(self, section: str, case: plan.Case, effort: Effort) -> None:
        directory = self.solvers.scratch if case.text else self.options.data.resolve()
        path = directory / case.file
        if case.text:
            path.write_text(case.text())
        if not path.exists():
            say(f"{section} {case.key}: skipped, since {path} is absent")
            return
        if section == "threads":
            timings = measure.on_two_threads(self.solvers, case, path, effort)
        else:
            known = self.on_record(section, case)
            timings = measure.beside_peers(self.solvers, case, path, effort, known)
        peers = dict.fromkeys(
            peer for one in plan.SECTIONS[section] for peer in one.peers
        )
        details = [*map(measure.peer_version, peers), f"limit {effort.limit:g} s"]
        self.record(section, case.key, timings, details)

    def on_record(self, section: str, case: plan.Case) -> dict[str, Timing]:
        """The recorded times of the solvers that `--time` leaves out."""
        row = self.results.sections.get(section, {}).get(case.key)
        kept = {"ours": case.peers, "peer": (OURS,)}.get(self.options.time, ())
        return {name: row.timings[name] for name in kept if row and name in row.timings}

    def certify_sdplib(self) -> None:
        rows, limit = [], self.options.limit
        setting = f"{measure.machine(self.solvers.binary)}; limit {limit:g} s"
        for path in sdplib.files(self.options.data.resolve() / "sdplib"):
            if self.options.only.search(f"{path.stem}:{sdplib.DIGITS}"):
                with self.going_on():
                    rows.append(sdplib.row(self.solvers, path, limit))
                    say("sdplib " + " ".join(rows[-1]))
                    self.write("sdplib.md", {"values": sdplib.text(rows, setting)})
                    self.count += 1

    def survey(self, section: str) -> None:
        options = self.options
        survey = Survey(
            LIBRARIES[section], options.libraries.resolve(), options.out, self.solvers
        )
        for path in survey.files(options.only):
            with self.going_on():
                say(f"{section} {survey.measure(path, options.time)}")
                self.count += 1
        say(survey.summary())

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """A case that cannot be trusted is not recorded, and fails the run at its end."""
        try:
            yield
        except BenchError as error:
            say(f"error: {error}")
            self.faults += 1

    def compare_methods(self, section: str) -> None:
        for name in filter(self.options.only.search, methods.GRAPHS[section]):
            graph = self.options.data.resolve() / "graphs" / name
            if not graph.exists():
                say(f"{methods.SECTION} {name}: skipped, since {graph} is absent")
                continue
            for key, timings in methods.measure(
                self.solvers.binary, graph, 4 * self.options.limit
            ):
                self.record(methods.SECTION, key, timings, [])

    def run(self, section: str) -> None:
        if section == "page":
            self.draw()
        elif section == "sdplib":
            self.certify_sdplib()
        elif section in LIBRARIES:
            self.survey(section)
        elif section in methods.GRAPHS:
            self.compare_methods(section)
        elif section == "kernels":
            if self.options.only.search(section):
                for key, timings in measure.kernels().items():
                    self.record(section, key, timings, [])
        else:
            self.solve(section)


def main() -> int:
    options = arguments()
    try:
        options.out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(options, Path(scratch))
            for section in options.sections or SPEED:
                with bench.going_on():
                    bench.run(section)
        if bench.faults:
            raise BenchError(f"the errors above left {bench.faults} unrecorded")
        if bench.count == 0:
            raise BenchError("nothing was measured: see --only, --data and --libraries")
    except (BenchError, OSError) as error:
        say(f"error: {error}")
        return 1
    except KeyboardInterrupt:
        say("stopped; the finished rows are saved")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
