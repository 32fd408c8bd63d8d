"""Answers, their certificates and their display; the command; threads and Ctrl-C."""

import json
import signal
import subprocess
import sys
import sysconfig
import threading
from fractions import Fraction
from pathlib import Path

import numpy as np
import proxpath
import pytest
from proxpath import Certificate, Problem, solve

DISC = Problem(c=[1, 1], set=[{"kind": "ball", "radius": 1}])
COMMAND = Path(sysconfig.get_path("scripts"), "proxpath")


def test_the_bounds_hold_the_root_of_two():
    answer = solve(DISC, digits=50)
    assert (answer.status, answer.proved, answer.fragile) == ("optimal", True, False)
    assert answer.upper**2 <= 2 <= answer.lower**2
    assert answer.upper - answer.lower < Fraction(2, 10**50)
    assert sum(answer.x_exact) == answer.objective and sum(answer.x_exact**2) <= 1
    assert answer.x.dtype == np.float64 and answer.loosened is None


def test_x_distance_counts_the_rounding_to_doubles():
    answer = solve(Problem.qp(None, [1], lb="1/3"))
    assert answer.x.tolist() == [1 / 3]
    assert 1e-16 > answer.x_distance >= Fraction(1, 3) - Fraction(1 / 3) > 0


def test_outcomes_are_answers():
    assert solve(Problem.qp(None, [1], lb=1, ub=0)).status == "infeasible"
    assert solve(Problem.qp(None, [1], ub=0)).status == "unbounded"
    assert solve(DISC, digits=50, steps=1).status == "stopped"


def test_relative_digits_find_a_tiny_optimum():
    problem = Problem.conic(None, [1], [[0], [0], [-1]], [-60, 1, 0], ["exp"])
    answer = solve(problem, digits=10, relative=True)
    assert float(answer.lower) == pytest.approx(np.exp(-60), rel=1e-9, abs=0)


def test_an_exact_optimum_is_a_fraction():
    disc = Problem.conic(
        None, [3, 4], [[0, 0], [-1, 0], [0, -1]], ["1/7", 0, 0], [("lorentz", 3)]
    )
    assert solve(disc, exact=True).objective_exact == Fraction(-5, 7)


def test_rounded_data_are_flagged_and_can_be_loosened():
    problem = Problem.qp(None, [1, 1], A=[[1, 0], [0, 1], [1, 1]], b=[0.1, 0.2, 0.3])
    answer = solve(problem)
    assert (answer.status, answer.fragile) == ("infeasible", True)
    nearby = solve(problem, loosen="1e-12")
    assert (nearby.status, nearby.loosened) == ("optimal", Fraction(1, 10**12))
    assert float(nearby.objective) == pytest.approx(0.3) and "loosened" in repr(nearby)


def test_a_rounded_covariance_is_refused_with_its_remedy():
    P = np.cov(np.random.default_rng(0).standard_normal((8, 3)))
    with pytest.raises(ValueError, match="not convex.*eigenvalue.*loosen"):
        Problem.qp(P, np.ones(8), lb=0)
    answer = solve(Problem.qp(P, np.ones(8), lb=0, loosen=1e-12))
    assert answer.status == "optimal" and abs(answer.objective) < 1e-7


def test_the_command_checks_what_python_saved(tmp_path):
    DISC.save(tmp_path / "disc.json")
    answer = solve(tmp_path / "disc.json", digits=20)
    answer.certificate.save(tmp_path / "disc.cert")
    command = [COMMAND, "check", "disc.json", "disc.cert", "--json"]
    printed = json.loads(subprocess.check_output(command, cwd=tmp_path))
    assert printed["lower"].startswith("-1.414213562373095048")
    assert proxpath.__version__ in subprocess.check_output([COMMAND, "-V"], text=True)


def test_a_certificate_proves_nothing_of_another_problem(tmp_path):
    answer = solve(DISC)
    answer.certificate.save(tmp_path / "disc.cert")
    certificate = Certificate.read(tmp_path / "disc.cert")
    assert certificate.check(DISC).lower == answer.lower
    with pytest.raises(ValueError, match="rejected"):
        certificate.check(Problem(c=[1, 1], set=[{"kind": "ball", "radius": 2}]))


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"digit": 3}, TypeError, "no option"),
        ({"digits": -1}, ValueError, "digits must be a whole number"),
        ({"digits": 3, "eps": 1}, ValueError, "not both"),
        ({"eps": 0}, ValueError, "above zero"),
        ({"method": "quick"}, ValueError, "one of long, paper"),
        ({"precision": 3}, ValueError, "auto, f64"),
        ({"time_limit": np.nan}, ValueError, "finite"),
        ({"loosen": -1}, ValueError, "loosen"),
    ],
)
def test_bad_options_are_named(options, error, cause):
    with pytest.raises(error, match=cause):
        solve(DISC, **options)


def test_shown_bounds_are_rounded_outward():
    answer = solve(DISC, digits=12)
    rows = {line[:11]: line[11:].strip() for line in repr(answer).splitlines()}
    assert Fraction(rows["lower bound"]) <= answer.lower
    assert answer.upper <= Fraction(rows["upper bound"]) < answer.lower + 1e-11


def test_names_stay_text_in_a_notebook():
    row = {"kind": "nonnegative", "name": "<img src=x>"}
    judgement = proxpath.judge(Problem(c=[1], set=[row]), status="feasible", x=[-1])
    page = judgement._repr_html_()
    assert "&lt;img src=x&gt;" in page and "<img" not in page


def test_other_threads_run_during_a_solve_and_ctrl_c_ends_it():
    # With the GIL held, the timer could not fire; this solve would take days.
    main = threading.main_thread().ident
    threading.Timer(0.2, signal.pthread_kill, (main, signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        solve(DISC, method="paper", digits=100_000)
    assert solve(DISC).proved


def test_importing_needs_no_other_solver():
    code = "import sys, proxpath.testing, proxpath.adapters; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"cvxpy", "clarabel", "scs", "osqp", "highspy"} & set(modules)
