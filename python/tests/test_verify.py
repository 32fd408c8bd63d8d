"""`judge`, `Run` and `replay`."""

import numpy as np
import pytest
from proxpath import Problem, ProxpathWarning, Run, judge, replay

INTERVAL = Problem(c=[1], set=[{"kind": "box", "lower": -1, "upper": 1}])


@pytest.mark.parametrize(
    ("claim", "verdict", "fault"),
    [
        (
            {"status": "optimal", "objective": -1.0, "x": np.array([-1.0])},
            "confirmed",
            None,
        ),
        ({"status": "optimal", "objective": "-0.999"}, "refuted", "objective"),
        ({"status": "feasible", "x": [np.float32(1.5)]}, "refuted", "feasibility"),
        ({"status": "infeasible"}, "refuted", "status"),
        ({"status": "dual_infeasible"}, "refuted", "status"),
        ({"status": "unknown"}, "undecided", None),
    ],
)
def test_verdicts(claim, verdict, fault):
    for found in [judge(INTERVAL, claim), judge(INTERVAL, **claim)]:
        assert (found.verdict, found.fault) == (verdict, fault)


def test_an_answer_may_be_a_file_and_the_tolerance_counts(tmp_path):
    (tmp_path / "answer.json").write_text('{"status": "optimal", "objective": -0.9995}')
    found = judge(INTERVAL, tmp_path / "answer.json", tol=1e-3)
    assert (found.verdict, found.correct_digits) == ("confirmed", 3)
    assert found.oracle.certificate.check(INTERVAL).upper == -1


def test_a_value_that_was_never_read_is_not_confirmed():
    for claim in [{"obj": 5.0}, {"objective": None}]:
        assert judge(INTERVAL, {"status": "optimal", **claim}).verdict == "undecided"


def test_bad_answers_are_named():
    with pytest.raises(ValueError, match="^x: the point has 2 entries"):
        judge(INTERVAL, x=[0, 0])
    with pytest.raises(ValueError, match="objective.*finite"):
        judge(INTERVAL, objective=np.nan)
    with pytest.raises(TypeError, match="nothing to judge"):
        judge(INTERVAL)


def test_a_run_keeps_to_its_schedule_and_its_gap():
    run = Run(INTERVAL, digits=2)
    iterates = list(run)
    assert [iterate.k for iterate in iterates] == list(range(len(iterates)))
    t = np.array([iterate.t for iterate in iterates])
    assert t[1:] / t[:-1] == pytest.approx(1 - run.start["sigma"])
    last = iterates[-1]
    assert 0 < last.objective + 1 <= last.gap <= 0.01 and "stop rule" in run.ending
    assert last["lambda"] <= last["beta"] and last.exact("t") == last.t
    assert {check.verdict for check in last.checks} <= {"holds", "not_applicable"}
    assert last.certify().check(INTERVAL).lower <= -1
    assert (
        f">{last.k}</td>" in run._repr_html_() and run._repr_html_().count("<tr>") < 25
    )


def test_a_run_ends_at_a_limit_or_a_failed_check():
    assert [iterate.k for iterate in Run(INTERVAL, steps=2)] == [0, 1, 2]
    with pytest.warns(ProxpathWarning) as caught:
        (start,) = Run(INTERVAL, t0="1e-3")
    assert "ended at k = 0" in str(caught[-1].message)
    assert start.violations and start.gap is None
    with pytest.raises(KeyError, match="no step leads here"):
        start["Delta"]


def test_a_matrix_variable_is_iterated_as_a_matrix():
    *_, last = Run(Problem.max_cut(1 - np.eye(3)), steps=3)
    assert np.diag(last.x) == pytest.approx(1) and last.x[0, 1] < 0


def iterates(sigma, steps=40, zeta0=1 / 7):
    """Algorithm 1 on the interval, in numpy."""
    t, x = [7.0], [np.zeros(1)]
    for _ in range(steps):
        t.append((1 - sigma) * t[-1])
        u = x[-1]
        gradient, hessian = 2 * u / (1 - u**2), 2 * (1 + u**2) / (1 - u**2) ** 2
        x.append(u - (gradient - zeta0 + 1 / t[-1]) / hessian)
    return np.array(t), np.array(x)


def test_replay_tells_a_right_implementation_from_a_wrong_one():
    sigma = Run(INTERVAL, t0=7).start["sigma"]
    t, x = iterates(sigma)
    found = replay(INTERVAL, t, x)
    assert (found.verdict, found.steps) == ("confirmed", 40)
    x[25] += 0.05
    assert replay(INTERVAL, t, x).first_bad_step == 25
    found = replay(INTERVAL, *iterates(2 * sigma))
    assert (found.verdict, found.first_bad_step, found.check) == (
        "refuted",
        1,
        "schedule",
    )
    with pytest.raises(ValueError, match="same number"):
        replay(INTERVAL, t, x[1:])


def test_replay_names_the_mistake_and_the_expected_iterate():
    sigma = Run(INTERVAL, t0=7).start["sigma"]
    found = replay(INTERVAL, *iterates(sigma, zeta0=-1 / 7))
    assert (found.first_bad_step, found.mistakes) == (1, ["flipped zeta0"])
    assert found.expected == pytest.approx(iterates(sigma)[1][1])
