"""The CVXPY solver, against Clarabel and closed forms."""

import warnings
from fractions import Fraction

import cvxpy as cp
import numpy as np
import proxpath
import pytest
from proxpath import Problem, ProxpathWarning
from proxpath.cvxpy import PROXPATH, Undecided

DATA = np.random.default_rng(0).standard_normal((3, 3))


def solved(model, **options):
    model.solve(solver=PROXPATH(), **options)
    return model.solver_stats.extra_stats


def lasso():
    x = cp.Variable(3)
    fit = cp.sum_squares(DATA @ x - 1) + cp.norm1(x) + 7
    return cp.Problem(cp.Minimize(fit), [cp.sum(x) == 1, x <= [0.1, np.inf, 2]])


def entropy():
    x = cp.Variable(3)
    return cp.Problem(cp.Maximize(cp.sum(cp.entr(x)) - 2), [cp.norm2(x - DATA[0]) <= 1])


def powers():
    x, z = cp.Variable(3), cp.Variable(2)
    weights = np.array([0.2, 0.3, 0.5])
    cones = [cp.PowCone3D(x[0], x[1], z[0], 0.3), cp.PowConeND(x, z[1], weights)]
    return cp.Problem(cp.Maximize(cp.sum(z)), [*cones, cp.sum(x) <= 1])


def unsymmetric():
    X = cp.Variable((3, 3))
    rules = [X @ DATA + DATA >> 0, cp.sum(X) == 1]
    return cp.Problem(cp.Minimize(cp.sum_squares(X + np.eye(3))), rules)


def batch():
    X, shift = cp.Variable((2, 2, 2)), np.arange(-4.0, 4).reshape(2, 2, 2)
    return cp.Problem(cp.Minimize(cp.sum_squares(X - shift)), [X >> 0])


def hermitian():
    X, C = cp.Variable((2, 2), hermitian=True), np.array([[1, 2 + 1j], [2 - 1j, -1]])
    objective = cp.Maximize(cp.real(cp.trace(C @ X)))
    return cp.Problem(objective, [X >> 0, cp.real(cp.trace(X)) == 1])


def log_det():
    X = cp.Variable((3, 3), symmetric=True)
    return cp.Problem(cp.Maximize(cp.log_det(X)), [cp.diag(X) <= 2, X[0, 1] == 1])


def unconstrained():
    x = cp.Variable(3)
    return cp.Problem(cp.Maximize(x[0] - cp.quad_form(x, DATA @ DATA.T)))


@pytest.mark.filterwarnings("ignore:.*backend")
@pytest.mark.parametrize(
    "make",
    [lasso, entropy, powers, unsymmetric, batch, hermitian, log_det, unconstrained],
)
def test_values_and_duals_are_clarabels(make):
    ours, theirs = make(), make()
    answer = solved(ours, digits=14)
    theirs.solve(solver=cp.CLARABEL, tol_gap_abs=1e-10, tol_gap_rel=1e-10)
    assert (ours.status, answer.proved, answer.fragile) == ("optimal", True, False)
    for value in [ours.value, ours.solution.opt_val, answer.lower, answer.upper]:
        assert float(value) == pytest.approx(theirs.value, abs=1e-7)
    for mine, other in zip(ours.variables(), theirs.variables(), strict=True):
        np.testing.assert_allclose(mine.value, other.value, atol=1e-4)
    for mine, other in zip(ours.constraints, theirs.constraints, strict=True):
        for dual, peer in zip(mine.dual_variables, other.dual_variables, strict=True):
            np.testing.assert_allclose(
                np.ravel(dual.value), np.ravel(peer.value), atol=1e-4
            )
    assert answer.certificate.check(ours).lower == answer.lower
    assert "reformulation" in answer.reason


def test_no_rounding_is_added_to_a_matrix():
    t = cp.Variable()
    rule = t * np.eye(2) >> np.array([[0, 13], [13, 0]])
    answer = solved(cp.Problem(cp.Minimize(t), [rule]), digits=40)
    assert answer.lower <= 13 <= answer.upper <= answer.lower + Fraction(13, 10**40)


def test_the_symmetric_part_of_a_matrix_is_taken_exactly():
    t, mean = cp.Variable(), (Fraction(0.1) + Fraction(0.2)) / 2
    rule = t * np.eye(2) >> np.array([[0, 0.1], [0.2, 0]])
    answer = solved(cp.Problem(cp.Minimize(t), [rule]), digits=40)
    assert answer.lower <= mean <= answer.upper and mean != (0.1 + 0.2) / 2


@pytest.mark.parametrize("is_maximised", [False, True])
def test_a_geometric_program_has_bounds_on_its_own_objective(is_maximised):
    x, y = cp.Variable(pos=True), cp.Variable(pos=True)
    if is_maximised:
        model, optimum = cp.Problem(cp.Maximize(x * y), [x + y <= 1]), Fraction(1, 4)
    else:
        model, optimum = cp.Problem(cp.Minimize(x + y), [x * y >= 1]), 2
    for answer in [solved(model, gp=True, digits=20), proxpath.solve(model, digits=20)]:
        assert (
            answer.lower <= optimum <= answer.upper < answer.lower + Fraction(1, 10**19)
        )
    assert model.value == pytest.approx(optimum) and x.value == pytest.approx(y.value)


def test_one_solver_serves_many_models_and_parameters():
    solver, x, p = PROXPATH(), cp.Variable(), cp.Parameter()
    least = cp.Problem(cp.Minimize(x + p), [x >= p])
    most = cp.Problem(cp.Maximize(x + 1), [x <= p])
    for p.value in [2, 5]:
        for model, optimum in [(least, 2 * p.value), (most, p.value + 1)]:
            model.solve(solver=solver)
            assert model.solver_stats.extra_stats.objective_exact == optimum


def test_statuses():
    x = cp.Variable(2)
    clash = cp.Problem(cp.Maximize(x[0]), [x >= 1, cp.sum(x) <= 1])
    ray = cp.Problem(cp.Maximize(x[0]), [x >= 1])
    assert solved(clash).proved and (clash.status, clash.value) == (
        "infeasible",
        -np.inf,
    )
    assert clash.constraints[1].dual_value > 0
    assert solved(ray).proved and (ray.status, ray.value) == ("unbounded", np.inf)


def test_a_solve_that_is_cut_short_is_never_optimal():
    model = entropy()
    with warnings.catch_warnings(action="ignore"):
        try:
            answer = solved(model, digits=50, steps=1)
        except Undecided as failure:
            answer = failure.answer
    assert answer.status == "stopped" and model.status in ("user_limit", None)


def test_integer_variables_and_nan_are_refused():
    model = cp.Problem(cp.Minimize(cp.Variable(boolean=True)))
    with pytest.raises(cp.SolverError, match="integer"):
        solved(model)
    with pytest.raises(ValueError, match="integer variables"):
        proxpath.solve(model)
    x = cp.Variable()
    with pytest.raises(ValueError, match="NaN"):
        Problem.from_cvxpy(cp.Problem(cp.Minimize(x), [x + np.nan >= 0]))


def test_what_rounding_made_infeasible_is_loosened():
    x = cp.Variable(2)
    model = cp.Problem(cp.Minimize(cp.sum(x)), [x == [0.1, 0.2], cp.sum(x) == 0.3])
    with pytest.warns(ProxpathWarning) as caught:
        answer = solved(model, digits=12)
    assert "is infeasible" in str(caught[0].message) and 0 < answer.loosened <= 1e-11
    assert model.status == "optimal" and model.value == pytest.approx(0.3, abs=1e-10)
    first, second = (rule.dual_value for rule in model.constraints)
    assert first + second == pytest.approx([-1, -1], abs=1e-6)
    with pytest.warns(ProxpathWarning, match="fragile"):
        assert solved(model, loosen=0).status == "infeasible"


def test_what_rounding_made_non_convex_is_loosened_and_nothing_else():
    def model(P):
        w = cp.Variable(len(P))
        risk = cp.quad_form(w, cp.psd_wrap(P))
        return cp.Problem(cp.Minimize(risk + w[0]), [cp.sum(w) == 1, w >= 0])

    covariance = np.cov(np.random.default_rng(0).standard_normal((8, 3)))
    with pytest.warns(ProxpathWarning, match="not convex"):
        answer = solved(model(covariance))
    expected = model(covariance).solve(solver=cp.CLARABEL)
    assert answer.loosened and float(answer.upper) == pytest.approx(expected, abs=1e-7)
    with pytest.raises(ValueError, match="not convex"):
        solved(model(np.diag([1, -1e-6])))


def test_another_solvers_answer_is_judged_and_left_alone():
    model = unsymmetric()
    value = model.solve(solver=cp.CLARABEL)
    assert proxpath.judge(model).verdict == "confirmed"
    assert proxpath.judge(model, objective=value + 1e-3).verdict == "refuted"
    assert proxpath.solve(model).proved
    assert (model.value, model.solver_stats.solver_name) == (value, "CLARABEL")
