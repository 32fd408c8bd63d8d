//! A run as a value.

use proxpath::{Precision, Quantity, Resume, Verdict};

use super::*;

const PLANE: &str = r#"{"c": [1, 2], "set": [{"kind": "ball", "radius": 2}], "g": [{"kind": "l1", "weight": 0.5}]}"#;

#[test]
fn looking_at_a_run_does_not_change_it() {
    let options = to_digits(Method::Paper, 3);
    let mut watched = start(PLANE, &options);
    for _ in 0..50 {
        assert!(
            watched
                .checks()
                .iter()
                .all(|check| check.verdict != Verdict::Fails)
        );
        watched = watched.step().unwrap();
    }
    assert_eq!(watched.x(), after(&start(PLANE, &options), 50).x());
}

#[test]
fn every_quantity_has_a_value_and_names_only_quantities() {
    let with_ball = options(Method::Paper, |options| options.radius = Some(3.into()));
    let runs = [
        after(&start(PLANE, &with_ball), 3),
        after(&start(CYCLE, &with_ball), 3),
    ];
    for quantity in Quantity::all() {
        assert!(
            runs.iter().any(|run| run.value(quantity.name).is_ok()),
            "{}",
            quantity.name
        );
        let holes = runs[0]
            .formula(quantity)
            .split('{')
            .skip(1)
            .filter_map(|piece| Some(piece.split_once('}')?.0));
        holes
            .chain(quantity.bound)
            .for_each(|name| assert!(Quantity::named(name).is_some(), "{name}"));
    }
}

#[test]
fn a_change_in_mid_run_keeps_the_iterate_and_the_path() {
    let run = after(&start(PLANE, &to_digits(Method::Paper, 3)), 40);
    let finer = options(Method::Paper, |options| {
        options.precision = Precision::Bits(200)
    });
    for options in [
        finer,
        to_digits(Method::Sharp, 3),
        to_digits(Method::TwoPhase, 3),
    ] {
        let mut changed = run.with_options(&options).unwrap();
        assert_eq!((changed.k(), changed.x()), (40, run.x()));
        while changed.ending().is_none() {
            assert_eq!(changed.violations().len(), 0, "{:?}", changed.violations());
            changed = changed.step().unwrap();
        }
    }
    assert_eq!(
        run.with_options(&options(Method::Paper, |options| options.t0 = Some(99.into())))
            .unwrap()
            .k(),
        0
    );
}

#[test]
fn a_solve_resumes_from_an_iterate_of_its_path_and_from_no_other() {
    let mut options = to_digits(Method::Paper, 4);
    let (problem, run) = (
        Problem::parse(CYCLE).unwrap(),
        after(&start(CYCLE, &options), 200),
    );
    let whole = solve(CYCLE, &options).iterations;
    for (t, first) in [(run.t(), 200), (run.t() / 64, 0)] {
        options.resume = Some(Resume::new(200, t, run.x()));
        let mut seen = Vec::new();
        let answer =
            proxpath::solve_observed(&problem, &options, &mut |progress| seen.push(progress.k))
                .unwrap();
        assert_solved(&answer, 4.522542485937369, 1e-4, "resumed");
        assert_eq!((seen[0], answer.iterations), (first, whole));
    }
}

#[test]
fn the_picture_of_a_disc_is_a_circle_with_a_path_to_its_optimum() {
    let picture = start(PLANE, &to_digits(Method::Paper, 3))
        .picture()
        .unwrap();
    assert!(
        picture
            .boundary
            .iter()
            .all(|[x, y]| (x.hypot(*y) - 2.0).abs() < 1e-4)
    );
    assert!(
        picture
            .ellipse
            .iter()
            .all(|[x, y]| (x.hypot(*y) - 2f64.sqrt()).abs() < 1e-9)
    );
    for path in [picture.central_path, picture.shifted_path] {
        let [x, y] = path.last().unwrap();
        assert!((x + 2.0 / 10f64.sqrt()).hypot(y + 6.0 / 10f64.sqrt()) < 1e-3);
    }
}

#[test]
fn settings_that_make_no_sense_are_refused() {
    let refusal = |change: fn(&mut Options)| {
        Run::start(
            &Problem::parse(BOX).unwrap(),
            &options(Method::Paper, change),
        )
        .err()
        .unwrap()
        .to_string()
    };
    assert!(refusal(|options| options.x0 = Some(vec![1.into()])).contains("strictly inside"));
    assert!(refusal(|options| options.x0 = Some(Vec::new())).contains("0 entries"));
    assert!(refusal(|options| options.t0 = Some(0.into())).contains("t0"));
    assert!(refusal(|options| options.radius = Some(0.into())).contains("radius"));
    assert!(refusal(|options| options.precision = Precision::Bits(0)).contains("bits"));
}
