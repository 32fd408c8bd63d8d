"""`check_solver`, and the adapters."""

import json
import subprocess
import sys

import numpy as np
import proxpath
import pytest
from proxpath import Problem, adapters, judge
from proxpath.testing import SolverFailure, check_solver

PLAIN = {"conditioning": 0, "scaling": 0, "thinness": 0, "degeneracy": 0}


@pytest.mark.parametrize(
    ("solver", "families", "tol"),
    [
        (adapters.clarabel, "lp,qp,socp,sdp,maxcut,composite", 1e-4),
        (adapters.scs, "qp,socp,sdp,maxcut", 1e-2),
        (adapters.highs, "lp", 1e-5),
        (
            lambda problem: adapters.osqp(problem, eps_abs=1e-7, eps_rel=1e-7),
            "qp",
            1e-3,
        ),
    ],
)
def test_the_adapters_are_right_on_plain_problems(solver, families, tol):
    outcomes = check_solver(solver, families, 12, tol=tol, size=4, **PLAIN)
    assert outcomes["confirmed"] >= 10 and outcomes.total() == 12


@pytest.mark.parametrize("name", adapters.__all__)
def test_an_adapter_keeps_the_sense_and_the_constant_and_claims_fairly(name):
    square = {"kind": "quadratic", "P": [[2, 1], [1, 2]], "center": [1, 0]}
    best = Problem(sense="max", c=[3, 3], offset=10, g=[square])
    rows = {"kind": "nonnegative", "A": [[1, -1], [-1, 1]], "b": [-1, -1]}
    neither = Problem(c=[-1, -1], set=[rows])
    ray = Problem.qp(None, [-1], lb=0)
    solver = getattr(adapters, name)
    assert solver(best)["objective"] == pytest.approx(16, abs=1e-2)
    for problem in [best, neither, ray]:
        assert judge(problem, solver(problem), tol=1e-2).verdict == "confirmed"


@pytest.mark.parametrize(
    ("problem", "optimum"),
    [
        (Problem.max_cut(1 - np.eye(3)), 9 / 4),
        (Problem.max_cut(1 - np.eye(3), k=3), 3),
        (
            Problem(matrix=2, sense="max", c=[[2, 1], [1, 2]], equalities={"trace": 1}),
            3,
        ),
    ],
)
def test_an_adapter_gives_the_value_of_a_matrix_problem(problem, optimum):
    answer = adapters.clarabel(problem)
    assert answer["objective"] == pytest.approx(optimum) and "x" not in answer
    assert judge(problem, answer).verdict == "confirmed"


def test_an_adapter_is_a_command(tmp_path):
    Problem.qp(None, [1], lb=2).save(tmp_path / "problem.mps")
    module = [sys.executable, "-m", "proxpath.adapters"]
    arguments = ["highs", "problem.mps", "answer", "presolve=off"]
    subprocess.run(module + arguments, cwd=tmp_path, check=True)
    answer = json.loads((tmp_path / "answer").read_text())
    assert answer == {"status": "optimal", "objective": 2, "x": [2]}


def forgets_equalities(problem):
    _, q, G, h, _, _, lb, ub = problem.to_qp()
    return adapters.clarabel(Problem.qp(None, q, G, h, lb=lb, ub=ub))


def test_a_bug_is_shrunk_to_code_that_shows_it(capsys):
    with pytest.raises(
        AssertionError, match="^wrong, on a case from problem"
    ) as caught:
        check_solver(forgets_equalities, "lp", 20)
    failure = caught.value
    assert failure.problem.size <= 2 and failure.code in str(failure)
    pasted = {"proxpath": proxpath, "forgets_equalities": forgets_equalities}
    exec(failure.code, pasted)  # noqa: S102
    assert pasted["problem"].to_json() == failure.problem.to_json()
    assert "refuted" in capsys.readouterr().out


def test_an_exception_is_shrunk_and_kept():
    def fails_beyond_one_variable(problem):
        return adapters.clarabel(problem) if problem.size < 2 else 1 / 0

    with pytest.raises(SolverFailure, match="crashed.*ZeroDivisionError") as caught:
        check_solver(fails_beyond_one_variable, "lp")
    assert caught.value.problem.size == 2
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "malformed.*NoneType"),
        ({"status": "solved"}, "malformed.*solved"),
        ({"status": "optimal", "objective": np.nan}, "malformed.*finite"),
        ({"status": "optimal", "x": [None]}, "malformed.*x"),
        ({"status": "unknown"}, "no answer was confirmed"),
        ({"status": "optimal", "obj": 1.0}, "undecided.*obj"),
    ],
)
def test_an_adapter_that_says_nothing_does_not_pass(answer, cause):
    with pytest.raises(AssertionError, match=cause):
        check_solver(lambda _: answer, "lp", 2, infeasible=0, unbounded=0)


def test_ctrl_c_in_the_solver_is_no_crash():
    def interrupted(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check_solver(interrupted)


def test_bad_settings_are_named():
    with pytest.raises(ValueError, match="one of lp, qp"):
        check_solver(adapters.clarabel, "milp")
    with pytest.raises(ValueError, match="between 0 and 1"):
        check_solver(adapters.clarabel, tol=2)
    with pytest.raises(TypeError, match="no option"):
        check_solver(adapters.clarabel, sise=3)
