//! Limits, fixed precisions, given starts and resumed runs.

use proxpath::{Error, Inner, Precision, Progress, Resume, solve_observed};

use super::*;

/// Problems for the long steps, and for the search in factored form.
fn problems() -> [Problem; 6] {
    [
        graph(20, &scattered(20), Model::MaxCut),
        graph(90, &scattered(90), Model::MaxCut),
        graph(24, &scattered(24), Model::MaxKCut(3)),
        graph(48, &scattered(48), Model::MaxKCut(3)),
        noisy_clusters(9),
        noisy_clusters(24),
    ]
}

fn assert_overlaps(a: &Answer, b: &Answer) {
    assert!(bounds(a).0 <= bounds(b).1 && bounds(b).0 <= bounds(a).1);
}

#[test]
fn a_stopped_run_has_true_bounds_and_can_be_resumed() {
    for problem in problems() {
        let whole = proved(&problem, &digits(7));
        let (mut options, mut seen) = (digits(7), Vec::new());
        options.steps = Some(4);
        let mut record = |at: &Progress| seen.push(Resume::new(at.k, at.t.clone(), at.x()));
        let stopped = solve_observed(&problem, &options, &mut record).unwrap();
        assert_eq!((stopped.status, stopped.proved), (Status::Stopped, false));
        assert_eq!(
            seen.iter().map(|at| at.k).collect::<Vec<_>>(),
            [0, 1, 2, 3, 4]
        );
        assert_overlaps(&stopped, &whole);

        (options.steps, options.resume) = (None, seen.pop());
        let mut first = None;
        let mut note = |at: &Progress| first = first.or(Some(at.k));
        let resumed = solve_observed(&problem, &options, &mut note).unwrap();
        assert_eq!((resumed.status, first), (Status::Optimal, Some(4)));
        assert_overlaps(&resumed, &whole);
    }
}

#[test]
fn a_fixed_precision_is_never_raised() {
    for problem in problems() {
        let mut options = digits(30);
        let whole = proved(&problem, &options);
        options.precision = Precision::F64;
        let short = solve(&problem, &options).unwrap();
        assert_eq!(short.bits, 53);
        assert!(short.status == Status::Undecided || short.objective_exact.is_some());
        assert_overlaps(&short, &whole);
    }
    let mut options = digits(30);
    options.precision = Precision::Bits(200);
    let answer = proved(&graph(5, &cycle(0, 5, "1"), Model::MaxCut), &options);
    assert_eq!(answer.bits, 200);
    assert_encloses(&answer, &odd_cycle(5));
}

#[test]
fn every_inner_solver_reaches_the_optimum() {
    let problem = graph(7, &complete(7, "1"), Model::MaxKCut(3));
    for inner in [Inner::Fista, Inner::Admm, Inner::Newton] {
        let mut options = digits(4);
        options.inner = inner;
        assert_encloses(&proved(&problem, &options), &Rational::from((49, 3)));
    }
}

#[test]
fn a_given_start_is_used_or_refused_with_its_fault() {
    let problem = graph(3, &cycle(0, 3, "1"), Model::MaxCut);
    let starting = |entries: &str| {
        let mut options = digits(20);
        options.x0 = Some(
            entries
                .split(' ')
                .map(|e| parse_number(e).unwrap())
                .collect(),
        );
        options
    };
    let inside = starting("1 0.9 0.9 0.9 1 0.9 0.9 0.9 1");
    assert_encloses(&proved(&problem, &inside), &Rational::from((9, 4)));
    for (entries, fault) in [
        ("1 0 0", "has 3 entries"),
        ("1 0 0 0.5 1 0 0 0 1", "not symmetric"),
        ("1 0 0 0 2 0 0 0 1", "must have 1"),
        ("1 1 1 1 1 1 1 1 1", "not positive definite"),
    ] {
        let refusal = solve(&problem, &starting(entries));
        assert!(
            matches!(refusal, Err(Error::Usage(why)) if why.contains(fault)),
            "{entries}"
        );
    }
}
