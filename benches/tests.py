"""The harness's own judgements can go against proxpath. Run with `python -m unittest benches.tests`."""

import tempfile
import unittest
from functools import partial
from pathlib import Path

from . import measure, plan, plot, sdplib, tables
from .libraries import page
from .libraries.catalogue import LIBRARIES
from .libraries.records import Outcome, Records
from .libraries.runs import outcome_of
from .process import PROJECT, BenchError
from .results import OURS, Results, Row, Timing, fill
from .solvers import is_proved_to


def race(ours: Timing, peer: Timing) -> Results:
    return Results({"maxcut": {"G1:7": Row({OURS: ours, "CSDP": peer}, "here")}})


class Judgements(unittest.TestCase):
    def test_an_answer_counts_only_if_proved_to_the_digits(self) -> None:
        answer = {
            "status": "optimal",
            "proved": True,
            "lower": "-100.0001",
            "upper": "-100",
        }
        self.assertTrue(is_proved_to(answer, 6))
        self.assertFalse(is_proved_to(answer, 7))
        for change in ({"proved": False}, {"lower": None}, {"status": "stopped"}):
            self.assertFalse(is_proved_to(answer | change, 6))

    def test_a_peer_must_have_had_the_same_problem(self) -> None:
        case, ours, near = (
            plan.Case("G1", 7),
            Timing(1, objective=100),
            Timing(1, objective=100.01),
        )
        measure.compare("CSDP", case, ours, near)
        self.assertEqual(near.remark, "off by 1e-04")
        with self.assertRaises(BenchError):
            measure.compare("CSDP", case, ours, Timing(1, objective=-100))

    def test_medians_keep_to_the_budget_and_hide_no_failure(self) -> None:
        runs = {
            "quick": [Timing(3), Timing(1), Timing(2)],
            "slow": [Timing(9), Timing(1)],
            "flaky": [Timing(1), Timing(1, "crashed"), Timing(1)],
        }
        found = measure.medians(
            {name: partial(next, iter(each)) for name, each in runs.items()},
            measure.Effort(3, 8, 60),
        )
        self.assertEqual(
            [(one.seconds, one.failure) for one in found.values()],
            [(2, ""), (9, ""), (1, "crashed")],
        )

    def test_losses_are_shown(self) -> None:
        for ours, peer, shown in (
            (Timing(1), Timing(2), "| 2.00 |"),
            (Timing(2), Timing(1), "| **0.500** |"),
            (Timing(1, "undecided"), Timing(9), "| **none** |"),
            (Timing(1), Timing(150, "time limit"), "| > 150 |"),
        ):
            self.assertIn(shown, tables.parts(race(ours, peer))["maxcut"])
        self.assertIn(plot.LOSS, plot.svg(race(Timing(2), Timing(1))))

    def test_the_headline_hides_no_failure(self) -> None:
        for ours, shown in (
            (Timing(2), "| CSDP | 4.50 to 4.50 | 4.50 |"),
            (Timing(1, "undecided"), "| CSDP | **we fail on some** |"),
        ):
            self.assertIn(shown, tables.parts(race(ours, Timing(9)))["headline"])

    def test_results_and_pages_survive_rewriting(self) -> None:
        results = race(Timing(1, megabytes=5), Timing(2))
        with tempfile.TemporaryDirectory() as scratch:
            results.save(Path(scratch, "speed.json"))
            self.assertEqual(Results.load(Path(scratch, "speed.json")), results)
        page = fill((PROJECT / "docs/speed.md").read_text(), tables.parts(results))
        self.assertIn("| G1 | 7 | 1.00 | 5 | CSDP |", page)
        self.assertEqual(fill(page, tables.parts(results)), page)

    def test_published_values(self) -> None:
        for lower, upper, verdict in (
            ("2.032", "2.033", "confirmed"),
            ("2.038", "2.039", "confirmed but for rounding"),
            ("2.041", None, "**refuted**"),
            (None, "2.019", "**refuted**"),
            (None, "2.03", "open"),
            ("1", "3", "open"),
        ):
            self.assertEqual(
                sdplib.verdict("2.03e+00", "undecided", lower, upper), verdict
            )
        self.assertEqual(
            sdplib.verdict("infeasible", "unbounded", None, None), "**refuted**"
        )
        self.assertEqual(
            sdplib.enclosure(None, "-0.123456789099"), "`<= -0.1234567890`"
        )


class Libraries(unittest.TestCase):
    def test_the_ratio_charges_the_cap_for_what_is_undecided(self) -> None:
        ours = {"a": Outcome("optimal", 0.3), "b": Outcome("undecided", 0.01)}
        peer = {"a": Outcome("optimal", 0.3), "b": Outcome("gave up", 0.8)}
        mine, theirs = page.mean_times(Records(ours, peer)) or (0, 0)
        self.assertAlmostEqual(mine, (0.4 * 60.1) ** 0.5 - 0.1)
        self.assertAlmostEqual(theirs, 0.5)
        peer["b"] = Outcome("unread", 0)
        mine, theirs = page.mean_times(Records(ours, peer)) or (0, 0)
        self.assertAlmostEqual(mine, 0.3)

    def test_an_optimum_counts_only_as_the_library_asks(self) -> None:
        answer = {"status": "optimal", "proved": True, "lower": "1", "upper": "1"}
        netlib, maros = LIBRARIES["netlib"], LIBRARIES["maros"]
        self.assertTrue(outcome_of(answer, maros, 1).is_decided)
        self.assertFalse(outcome_of(answer | {"upper": "1.1"}, maros, 1).is_decided)
        self.assertFalse(outcome_of(answer, netlib, 1).is_decided)
        exact = outcome_of(answer | {"objective_exact": "-2/3"}, netlib, 1)
        self.assertTrue(exact.is_decided)
        self.assertEqual(exact.lower, "-0.66666666666666666667")
        self.assertEqual(exact.upper, "-0.66666666666666666666")

    def test_a_refuted_value_is_named_with_its_error(self) -> None:
        proved = Outcome("optimal", 1, lower="2.5", upper="2.5")
        records = Records({"a": proved, "b": proved, "e226": proved}, {})
        entries = {"a": "2.50", "b": "2.51e0", "e226": "7"}
        self.assertNotIn("refuted", page.text(LIBRARIES["netlib"], records, entries))
        shown = page.text(LIBRARIES["netlib"], records, entries | {"b": "2.60"})
        self.assertIn("**refuted**, off by 4e-02", shown)
        self.assertIn("Published values that are refuted: b.", shown)

    def test_records_survive_rewriting(self) -> None:
        records = Records({"a": Outcome("optimal", 1, exact="1/3")}, {})
        with tempfile.TemporaryDirectory() as scratch:
            records.save(Path(scratch, "netlib.json"))
            self.assertEqual(Records.load(Path(scratch, "netlib.json")), records)
