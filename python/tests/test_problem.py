"""Data going in and out."""

from decimal import Decimal
from fractions import Fraction

import clarabel
import numpy as np
import pytest
from proxpath import Problem, ProxpathWarning, solve
from scipy import sparse

BINARY_TENTH = Fraction(3602879701896397, 2**55)


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (0.1, BINARY_TENTH),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        ("0.1", Fraction(1, 10)),
        (Decimal("0.1"), Fraction(1, 10)),
        ("-1/3", Fraction(-1, 3)),
        (Fraction(1, 3), Fraction(1, 3)),
        (np.int64(2**53 + 1), 2**53 + 1),
        pytest.param(1 + Fraction(1, 10**5000), 1 + Fraction(1, 10**5000), id="long"),
    ],
)
def test_a_number_is_its_exact_value(given, value):
    problems = [
        Problem.qp(None, [1], lb=given),
        Problem.qp(None, [1], lb=np.array([given])),
        Problem.qp(None, [1], A=[[1]], b=[given]),
        Problem.qp(None, [1, 0], A=[[-1, given], [0, 1]], b=[0, 1]),
        Problem(c=[1], equalities={"A": np.eye(1), "b": [given]}),
    ]
    assert [solve(problem).objective_exact for problem in problems] == [value] * 5


def test_a_float_beside_a_string_stays_binary():
    problem = Problem.qp(None, [1, 1], lb=[0.1, "0.1"])
    assert solve(problem).objective_exact == BINARY_TENTH + Fraction(1, 10)


@pytest.mark.parametrize(
    "form", [np.array, list, sparse.csc_matrix, sparse.csr_array, sparse.dok_array]
)
def test_every_kind_of_matrix_is_the_same_problem(form):
    P, G = [[2, 1], [1, 2]], [[1, 0], [1, -3]]
    expected = Problem.qp(P, [1, 1], G, [1, 2]).to_json()
    assert Problem.qp(form(P), [1, 1], form(G), [[1], [2]]).to_json() == expected
    assert Problem.qp(np.triu(P), [1, 1], form(G), [1, 2]).to_json() == expected


def test_a_large_sparse_problem_is_never_made_dense():
    n = 50_000
    P = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(n, n))
    form = Problem.qp(P, np.ones(n), sparse.identity(n) * 2, np.ones(n)).to_qp()
    assert (form.P != P).nnz == 0 and form.G.nnz == n


def test_the_duals_of_a_qp_meet_its_optimality_conditions():
    P, q = np.diag([2.0, 2, 2, 0]), np.array([0, 0, -10, 1])
    G, h, A, b = np.eye(4)[:2], [0.25, np.inf], np.array([[1, 1, 0, 0]]), [1]
    answer = solve(Problem.qp(P, q, G, h, A, b, lb=-1, ub=[9, 9, 2, np.inf]), digits=16)
    assert answer.x == pytest.approx([0.25, 0.75, 2, -1], abs=1e-7)
    assert answer.dual == pytest.approx([1, 0, -1.5, 0, 0, 6, -1], abs=1e-7)


def test_the_cones_may_be_named_as_other_solvers_do():
    def made(cones):
        return Problem.conic(None, np.ones(11), -np.eye(11), np.zeros(11), cones)

    ours = [("zero", 1), ("nonnegative", 2), ("lorentz", 2), ("exp", 3), ("power", 0.5)]
    theirs = [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(2)]
    theirs += [clarabel.SecondOrderConeT(2), clarabel.ExponentialConeT()]
    theirs += [clarabel.PowerConeT(0.5)]
    scs = {"p": [0.5], "ep": 1, "q": [2], "s": [], "l": 2, "z": 1}
    assert made(ours).to_json() == made(theirs).to_json() == made(scs).to_json()
    assert made(ours).to_conic().cones == ours


def test_the_semidefinite_cone_is_not_scaled_either_way():
    problem = Problem.conic(None, [1], [[-1], [0], [-1]], [-12, -1, -12], [("psd", 2)])
    answer = solve(problem, digits=30)
    assert answer.lower <= 13 <= answer.upper <= answer.lower + Fraction(13, 10**30)
    assert Problem.conic(*problem.to_conic()).to_json() == problem.to_json()
    assert problem.to_conic().scaled().b.tolist() == [-12, -np.sqrt(2), -12]


def test_a_qp_comes_back_as_it_went_in():
    given = (
        [[2, 1], [1, 2]],
        [1, -1],
        [[1, 2]],
        [3],
        [[1, 1]],
        [1],
        [0, -np.inf],
        [5, 4],
    )
    for found, part in zip(Problem.qp(*given).to_qp(), given, strict=True):
        assert (found.toarray() if sparse.issparse(found) else found).tolist() == part


def test_a_form_knows_the_problems_own_objective():
    box = {"kind": "box", "lower": -1, "upper": 1}
    problem = Problem(sense="max", c=[3], offset=10, set=[box], g=[{"kind": "l1"}])
    form = problem.to_qp()
    inner = solve(Problem.qp(*form))
    answer = form.answer("optimal", float(inner.objective), inner.x)
    assert (answer["objective"], answer["x"].tolist()) == (12, [1])


def test_the_template_takes_arrays():
    A = sparse.csr_array(np.array([[3.0, 0], [0, 4]]))
    ball = {"kind": "ball", "A": A, "radius": np.int64(1)}
    answer = solve(Problem(c=np.array([9, 16]), set=[ball]))
    assert answer.lower <= -5 <= answer.upper


def test_the_applications_take_matrices():
    answer = solve(Problem.max_cut(sparse.csr_array(1 - np.eye(3))))
    assert answer.lower <= Fraction(9, 4) <= answer.upper
    assert answer.x == pytest.approx(1.5 * np.eye(3) - 0.5, abs=1e-3)
    answer = solve(Problem.max_cut(1 - np.eye(3), k=3))
    assert answer.lower <= 3 <= answer.upper and answer.labels == [0, 1, 2]
    assert solve(Problem.cluster([[1, 1, 0], [1, 1, 0], [0, 0, 1]])).labels == [0, 0, 1]


def test_a_file_is_read_as_the_command_reads_it(tmp_path):
    path = tmp_path / "whole.mps"
    rows = "NAME\nROWS\n N c\nCOLUMNS\n x c -1\nBOUNDS\n BV b x\nENDATA\n"
    path.write_text(rows)
    with pytest.raises(ValueError, match="whole.mps:7: .*integer"):
        Problem.read(path)
    with pytest.warns(ProxpathWarning, match="relaxation"):
        assert solve(Problem.read(path, relax=True)).objective_exact == -1
    with pytest.raises(FileNotFoundError, match="absent.json"):
        solve(tmp_path / "absent.json")


def cones(*cones):
    return Problem.conic(None, [1], [[1]], [1], cones)


@pytest.mark.parametrize(
    ("make", "error", "cause"),
    [
        (lambda: Problem.qp(None, []), ValueError, "no costs"),
        (lambda: Problem.qp(None, [1, np.nan]), ValueError, r"\[1\] is NaN"),
        (
            lambda: Problem.qp([[np.nan]], [1]),
            ValueError,
            r"P: entry \[0\]\[0\] is NaN",
        ),
        (lambda: Problem.qp(None, [1], [[np.inf]], [1]), ValueError, "G: .* is inf"),
        (lambda: Problem.qp(None, [1], [[1]], [np.nan]), ValueError, r"h\[0\] is NaN"),
        (lambda: Problem.qp(None, [1], lb=np.nan), ValueError, r"lb\[0\] is NaN"),
        (lambda: Problem.qp(None, np.eye(2)), ValueError, "q must be a vector"),
        (
            lambda: Problem.qp(np.eye(3), [1, 1]),
            ValueError,
            r"P has the shape \(3, 3\)",
        ),
        (lambda: Problem.qp([[1, 1]], [1, 1]), ValueError, "not square"),
        (lambda: Problem.qp([[1, 0], [1, 1]], [1, 1]), ValueError, "not symmetric"),
        (lambda: Problem.qp([[-1]], [1]), ValueError, "not convex"),
        (lambda: Problem.qp(None, [1], [[1]]), ValueError, "give G and h together"),
        (lambda: Problem.qp(None, [1], [[1]], [1, 2]), ValueError, "h must have the"),
        (lambda: Problem.qp(None, [1], [[1], []], [1, 2]), ValueError, "one length"),
        (lambda: Problem.qp(None, [1], [[None]], [1]), TypeError, "G holds None"),
        (lambda: Problem.qp(None, np.array([1j])), TypeError, "not a real number"),
        (lambda: Problem.qp(None, ["one"]), ValueError, "one.* is not a number"),
        (lambda: cones(("zero", 2)), ValueError, "the cones hold 2 rows"),
        (lambda: cones(("zero", -1)), ValueError, "size -1"),
        (lambda: cones(("round", 1)), ValueError, "names no cone"),
        (lambda: cones("zero"), ValueError, "as a pair"),
        (lambda: cones(clarabel.PSDTriangleConeT(1)), ValueError, "root of 2"),
        (lambda: cones(("lorentz", 1), ("power", 2)), ValueError, "alpha|hold 4 rows"),
        (lambda: Problem(c=[1], sets=[]), ValueError, "^sets: unknown key"),
        (lambda: Problem(c=[np.nan]), ValueError, r"^c\[0\]: .*finite"),
        (lambda: Problem.max_cut(np.ones((2, 3))), ValueError, "must be square"),
        (
            lambda: Problem(c=[1, 1], set=[{"kind": "lorentz"}]).to_qp(),
            ValueError,
            "QP",
        ),
    ],
)
def test_bad_data_are_named(make, error, cause):
    with pytest.raises(error, match=cause):
        make()
