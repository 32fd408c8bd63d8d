//! The self-test, and the parts of `fuzz` that Rust tests use.

use approx::{
    assert_abs_diff_eq, assert_abs_diff_ne, assert_relative_eq, assert_relative_ne, assert_ulps_eq,
};
use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use proxpath::fuzz::{
    Campaign, Cone, Enclosure, Family, Generator, Outcome, Sparse, StandardForm, Truth,
};
use proxpath::{Format, Options, Problem, Rational, Status, solve};
use quickcheck::{Arbitrary, Gen};

fn self_test(count: u64) {
    let out = tempfile::tempdir().unwrap();
    let mut campaign = Campaign::new(out.path());
    campaign.count = count;
    let summary = campaign
        .run(&mut |record, _| assert!(!record.outcome.fails(true), "{record:?}"))
        .unwrap();
    let undecided: Vec<_> = summary
        .records
        .iter()
        .filter(|record| record.outcome != Outcome::Confirmed)
        .collect();
    assert!(
        summary.is_complete() && undecided.len() as u64 * 100 <= count,
        "{undecided:#?}"
    );
}

#[test]
fn a_slice_of_the_self_test_finds_nothing_false() {
    self_test(300);
}

#[test]
#[ignore = "takes minutes"]
fn the_whole_self_test_finds_nothing_false() {
    self_test(10_000);
}

#[test]
fn planted_matrix_problems_are_solved_and_shrink() {
    let mut generator = Generator::default();
    (generator.families, generator.size) = (vec![Family::Matrix], 5);
    let mut decided = 0;
    for index in 0..40 {
        let planted = generator.problem(index).unwrap();
        let answer = solve(&planted.problem, &Options::default()).unwrap();
        assert_eq!(planted.contradiction(&answer), None);
        decided += usize::from(answer.proved);
        let n = planted.problem.size();
        assert!(StandardForm::of(&planted.problem).unwrap().q.len() >= n * (n + 1) / 2);
        assert!(planted.problem.shrink().any(|smaller| smaller.size() < n));
    }
    assert!(decided >= 38, "{decided}");
}

#[test]
fn the_self_test_notices_each_false_claim() {
    let mut generator = Generator::default();
    (
        generator.families,
        generator.infeasible,
        generator.unbounded,
    ) = (vec![Family::Lp], 0, 0);
    let mut planted = generator.problem(0).unwrap();
    let answer = solve(&planted.problem, &Options::default()).unwrap();
    assert_eq!(planted.contradiction(&answer), None);
    let Truth::Optimal(optimum) = planted.truth.clone() else {
        panic!("it has an optimum")
    };
    let mut mislabelled = answer.clone();
    mislabelled.status = Status::Infeasible;
    assert!(planted.contradiction(&mislabelled).is_some());
    let tiny = Rational::from((1, u64::MAX));
    for truth in [
        Truth::Infeasible,
        Truth::Unbounded,
        Truth::Optimal(optimum.clone() + &tiny),
        Truth::Optimal(optimum - tiny),
    ] {
        planted.truth = truth;
        assert!(
            planted.contradiction(&answer).is_some(),
            "{}",
            planted.truth
        );
    }
}

/// The optimum that clarabel finds. `None` for a semidefinite cone, which its default build lacks.
fn clarabel(form: &StandardForm) -> Option<f64> {
    let cone = |cone: &Cone| match *cone {
        Cone::Zero(rows) => Some(SupportedConeT::ZeroConeT(rows)),
        Cone::Nonnegative(rows) => Some(SupportedConeT::NonnegativeConeT(rows)),
        Cone::Lorentz(rows) => Some(SupportedConeT::SecondOrderConeT(rows)),
        Cone::Exp => Some(SupportedConeT::ExponentialConeT()),
        _ => None,
    };
    let cones: Vec<_> = form.cones.iter().map(cone).collect::<Option<_>>()?;
    let csc = |m: &Sparse| {
        CscMatrix::new(
            m.height,
            form.q.len(),
            m.starts.clone(),
            m.rows.clone(),
            m.values.clone(),
        )
    };
    let settings = DefaultSettings {
        verbose: false,
        ..DefaultSettings::default()
    };
    let mut solver = DefaultSolver::new(
        &csc(&form.p),
        &form.q,
        &csc(&form.a),
        &form.b,
        &cones,
        settings,
    )
    .unwrap();
    solver.solve();
    Some(form.objective(match solver.solution.status {
        SolverStatus::PrimalInfeasible => f64::INFINITY,
        SolverStatus::DualInfeasible => f64::NEG_INFINITY,
        _ => solver.solution.obj_val,
    }))
}

#[test]
fn clarabel_agrees_with_what_is_planted_in_plain_problems() {
    let mut generator = Generator::default();
    generator.families = vec![Family::Lp, Family::Qp, Family::Socp, Family::Composite];
    (
        generator.conditioning,
        generator.scaling,
        generator.thinness,
        generator.degeneracy,
    ) = (0, 0, 0, 0);
    let mut compared = 0;
    for index in 0..200 {
        let planted = generator.problem(index).unwrap();
        let form = StandardForm::of(&planted.problem).unwrap();
        let Some(found) = clarabel(&form) else {
            continue;
        };
        let expected = match planted.truth {
            Truth::Optimal(optimum) => optimum.to_f64(),
            Truth::Infeasible => form.objective(f64::INFINITY),
            _ => form.objective(f64::NEG_INFINITY),
        };
        assert_relative_eq!(found, expected, epsilon = 1e-4, max_relative = 1e-4);
        compared += 1;
    }
    assert!(compared > 160);
}

#[test]
fn every_problem_is_written_unchanged_at_the_ends_of_the_dials() {
    for (format, size, digits) in [
        (Format::Json, 2, 30),
        (Format::Json, 20, 1),
        (Format::Sdpa, 5, 30),
        (Format::Mps, 5, 8),
        (Format::Cbf, 5, 8),
    ] {
        let mut generator = Generator::default();
        generator.families = Family::ALL.into();
        generator
            .families
            .retain(|family| family.fits(format) && *family != Family::MaxCut);
        (generator.format, generator.size, generator.degeneracy) = (format, size, 50);
        (
            generator.conditioning,
            generator.scaling,
            generator.thinness,
        ) = (digits, digits, digits);
        for index in 0..100 {
            let problem = generator.problem(index).unwrap().problem;
            let written = problem.write(format).unwrap();
            assert!(
                written
                    .changes
                    .iter()
                    .all(|change| ["arrow", "HiGHS", "GLPK", "CSDP"]
                        .iter()
                        .any(|word| change.contains(word))),
                "{:?}",
                written.changes
            );
            assert_eq!(
                Problem::parse(&written.text).unwrap().size(),
                problem.size()
            );
        }
    }
}

#[test]
fn an_enclosure_takes_approx_s_tolerances() {
    let of = |text| Enclosure::of(&Problem::parse(text).unwrap()).unwrap();
    let root = of(r#"{"sense": "max", "c": [100, 100], "set": [{"kind": "ball", "radius": 1}]}"#);
    assert!(root.lower() < root.upper());
    assert_ulps_eq!(root, 20_000f64.sqrt());
    assert_relative_eq!(root, 141.42, max_relative = 1e-5);
    assert_relative_ne!(root, 141.42, max_relative = 1e-6);
    assert_abs_diff_eq!(root, 141.43, epsilon = 1e-2);
    assert_abs_diff_ne!(root, 141.43, epsilon = 1e-3);
    assert_relative_ne!(root, f64::NAN, max_relative = 1.0);
    let unbounded = of(r#"{"sense": "max", "c": [1]}"#);
    assert_abs_diff_eq!(unbounded, f64::INFINITY);
    assert_relative_ne!(unbounded, f64::MAX, max_relative = 0.5);
    assert_eq!(
        of(r#"{"c": [1], "equalities": {"A": [[0]], "b": [1]}}"#),
        f64::INFINITY
    );
}

#[test]
fn an_arbitrary_problem_shrinks_to_the_smallest_with_a_property() {
    let text = |problem: &Problem| problem.write(Format::Json).unwrap().text;
    let mut generator = Generator::default();
    generator.families = vec![Family::Composite];
    let problems = (0..40).map(|index| generator.problem(index).unwrap().problem);
    let has_cone = |problem: &Problem| text(problem).contains("lorentz");
    let mut shrunk = 0;
    for mut problem in problems.filter(has_cone) {
        while let Some(smaller) = problem.shrink().find(has_cone) {
            problem = smaller;
        }
        assert!(
            problem.size() == 1 && text(&problem).len() < 150,
            "{}",
            text(&problem)
        );
        shrunk += 1;
    }
    assert!(shrunk > 5);
    assert!(Problem::arbitrary(&mut Gen::new(9)).size() <= 3);
}
