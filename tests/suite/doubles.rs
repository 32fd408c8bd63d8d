//! Data in doubles: fragile answers, loosened problems, and digits relative to a small objective.

use proxpath::fuzz::Generator;
use proxpath::text::{Source, parse_number};
use proxpath::{
    Accuracy, Answer, Certificate, Options, PeerAnswer, PeerStatus, Problem, Rational, ReadOptions,
    Ruling, Status, judge, solve,
};

use crate::support::{json, shared};

/// The last row is the sum of the others, but for its 17th digit.
const SUMS: &str = r#"{"c": [1, 2], "equalities": {"A": [[1, 0], [0, 1], [1, 1]], "b": [0.1, 0.2, 0.30000000000000004]}}"#;
/// v v' for v = (1/3, 1/7), in doubles. Its least eigenvalue is -1.6e-18.
const GRAM: &str = r#"{"c": [-1, -1], "set": [{"kind": "box", "lower": 0, "upper": 1}], "g": [{"kind": "quadratic",
    "P": [[0.1111111111111111, 0.047619047619047616], [0.047619047619047616, 0.02040816326530612]]}]}"#;
/// The least exp(x) with x >= -60.
const TINY: &str = r#"{"c": [0, 1], "set": [{"kind": "exp", "A": [[1, 0], [0, 0], [0, 1]], "b": [0, 1, 0]},
    {"kind": "nonnegative", "on": [0], "b": 60}]}"#;

fn number(text: &str) -> Rational {
    parse_number(text).unwrap()
}

fn solved(text: &str) -> Answer {
    let answer = solve(&Problem::parse(text).unwrap(), &Options::default()).unwrap();
    assert!(answer.proved, "{text}: {}", answer.reason);
    answer
}

#[test]
fn an_answer_that_rests_on_the_last_digits_is_fragile_and_its_exact_twin_is_not() {
    for (text, words) in [
        (
            SUMS,
            "clash by only 6.7e-17 of their size, in equalities[2], equalities[1], equalities[0]",
        ),
        (
            r#"{"c": [0.1, 0.30000000000000004], "set": [{"kind": "nonnegative", "A": [[1, 3]]}]}"#,
            "in the objective",
        ),
        (
            r#"{"c": [0, 0, 1], "equalities": {"A": [[1, 3, 0]]}, "set": [{"kind": "nonnegative", "A": [[0.1, 0.30000000000000004, 1]]}]}"#,
            "entry 0 of set[0]",
        ),
        (
            r#"{"c": [0, 0], "g": [{"kind": "squares", "A": [[0.1, 0.30000000000000004], [1, 3]], "b": [1, 0]}]}"#,
            "lies at |x| = 7.5e16",
        ),
        (
            r#"{"c": [0, -1], "equalities": {"A": [[1, 3], [0.1, 0.30000000000000004]], "b": [0, 0]},
                "set": [{"kind": "box", "on": [1], "lower": -1, "upper": 1}], "g": [{"kind": "l1", "on": [0], "center": -9, "weight": 0.1}]}"#,
            "",
        ),
        (
            r#"{"c": [0, -1], "equalities": {"A": [[1, 3], [0.1, 0.30000000000000004]], "b": [10, 1]},
                "set": [{"kind": "box", "on": [1], "lower": -1, "upper": 1}]}"#,
            "",
        ),
        (
            r#"{"c": [0, -1], "equalities": {"A": [[3, 1], [0.30000000000000004, 0.1]], "b": [10, 1]},
                "set": [{"kind": "box", "on": [0], "lower": -1, "upper": 1}]}"#,
            "",
        ),
    ] {
        let fragile = solved(text).fragile;
        assert!(
            fragile.as_ref().is_some_and(|why| why.contains(words)),
            "{text}: {fragile:?}"
        );
        assert_eq!(
            solved(&text.replace("0.30000000000000004", "0.3")).fragile,
            None,
            "{text}"
        );
    }
}

#[test]
fn well_posed_problems_are_not_fragile() {
    for text in [
        // Small data, a set with no interior, a large solution, and a clash that has a sound proof too.
        r#"{"c": [1], "set": [{"kind": "nonnegative", "A": [[1], [-1]], "b": [-1e-20, 0]}]}"#,
        r#"{"c": [1], "set": [{"kind": "nonnegative", "A": [[1], [-1]], "b": [-0.3333333333333333, 0.3333333333333333]}]}"#,
        r#"{"c": [1, 0], "equalities": {"A": [[1, -1.2345678901234567]], "b": 1}, "set": [{"kind": "nonnegative", "b": -1e15}]}"#,
        r#"{"c": [-1, 0], "set": [{"kind": "nonnegative", "A": [[-1, 1.2345678901234567e-13]]}]}"#,
        &SUMS.replace("}}", r#"}, "set": [{"kind": "nonnegative", "b": -1}]}"#),
        TINY,
        // A variable whose own scale is tiny.
        r#"{"c": [1e12], "set": [{"kind": "nonnegative", "A": [[1.2345678901234567]]}]}"#,
        // The optimal set is huge, and only its far points are sensitive.
        r#"{"c": [0, 0, 1], "equalities": {"A": [[1, -1, 0]]}, "set": [{"kind": "box", "on": [0], "lower": 0, "upper": 1e15},
            {"kind": "nonnegative", "A": [[-0.3333333333333333, 0.3333333333333333, 1]], "b": -1}, {"kind": "ball", "on": [2], "radius": 9}]}"#,
    ] {
        assert_eq!(solved(text).fragile, None, "{text}");
    }
    let mut generator = Generator::default();
    (generator.size, generator.conditioning, generator.thinness) = (5, 0, 0);
    for planted in (0..36).map(|index| generator.problem(index).unwrap()) {
        assert_eq!(
            solve(&planted.problem, &Options::default())
                .unwrap()
                .fragile,
            None
        );
    }
}

#[test]
fn the_users_fragile_problems_are_flagged() {
    let Some(folder) = shared("cases/users") else {
        return;
    };
    for name in [
        "transport_rounded",
        "redundant_row",
        "flat_direction",
        "collinear",
        "transport_exact",
        "gram_exact",
    ] {
        let (_, result) = json(&[
            "solve",
            folder.join(name).with_extension("json").to_str().unwrap(),
        ]);
        assert_eq!(
            result["fragile"],
            !name.ends_with("exact"),
            "{name}: {result}"
        );
    }
}

#[test]
fn the_judge_says_fragile_first_and_excuses_only_a_sound_point() {
    let problem = Problem::parse(SUMS).unwrap();
    for (x, excused) in [(["0.1", "0.2"], true), (["0.1", "0.3"], false)] {
        let mut answer = PeerAnswer::new(PeerStatus::Optimal);
        answer.x = Some(x.map(number).into());
        let judgement = judge(&problem, &answer, &number("1e-6"), &Options::default()).unwrap();
        assert!(
            judgement.reason.starts_with("fragile"),
            "{}",
            judgement.reason
        );
        assert_eq!(
            (judgement.verdict, judgement.is_excused()),
            (Ruling::Refuted, excused)
        );
    }
}

#[test]
fn each_kind_is_widened_by_its_largest_datum() {
    // The least x0 in each set, loosened by 1/100.
    for (part, least) in [
        (r#""equalities": {"A": [[2]], "b": 8}"#, "3.96"),
        (
            r#""set": [{"kind": "nonnegative", "A": [[4]], "b": 2}]"#,
            "-0.51",
        ),
        (
            r#""set": [{"kind": "box", "lower": 3, "upper": 1e9}]"#,
            "2.97",
        ),
        (r#""set": [{"kind": "ball", "radius": 5}]"#, "-5.05"),
        (
            r#""set": [{"kind": "lorentz", "A": [[1], [0]], "b": [0, 3]}]"#,
            "2.97",
        ),
        (
            r#""set": [{"kind": "exp", "A": [[0], [0], [1]], "b": [0.02, 2, 0]}]"#,
            "2",
        ),
        (
            r#""set": [{"kind": "psd", "F": [[[1, 0], [0, 1]]], "F0": [[0, 2], [2, 0]]}]"#,
            "1.98",
        ),
        (
            r#""set": [{"kind": "psd_interval", "F": [[[-1]]], "U": [[4]]}]"#,
            "-4.04",
        ),
        (r#""g": [{"kind": "simplex"}]"#, "0.99"),
        (r#""g": [{"kind": "psd", "center": 2}]"#, "1.98"),
        (r#""g": [{"kind": "quadratic", "P": [[2]]}]"#, "-25/101"),
    ] {
        let problem = Problem::parse(&format!(r#"{{"c": [1], {part}}}"#)).unwrap();
        let answer = solve(
            &problem.loosened(&number("0.01")).unwrap(),
            &Options::default(),
        )
        .unwrap();
        let (lower, upper) = (answer.lower.unwrap(), answer.upper.unwrap());
        assert!(
            answer.proved && lower <= number(least) && number(least) <= upper,
            "{part}: {upper}"
        );
    }
}

#[test]
fn a_certificate_holds_only_for_its_own_loosening() {
    let problem = Problem::parse(SUMS).unwrap();
    let [near, nearer] = ["1e-9", "1e-12"].map(|e| problem.loosened(&number(e)).unwrap());
    let text = solve(&near, &Options::default())
        .unwrap()
        .certificate
        .unwrap()
        .to_json();
    assert!(
        text.contains(r#""version": 2"#) && text.contains(r#""loosened": "1e-9""#),
        "{text}"
    );
    let certificate = Certificate::load(&Source::new("proof", text)).unwrap();
    assert!(certificate.check(&near).is_ok());
    for other in [&problem, &nearer] {
        assert!(
            certificate
                .check(other)
                .unwrap_err()
                .to_string()
                .contains("loosened by 1e-9")
        );
    }
    assert!(near.loosened(&number("1e-9")).is_err() && problem.loosened(&number("0")).is_err());
}

#[test]
fn a_refusal_for_non_convexity_gives_the_eigenvalue_and_a_remedy_that_works() {
    let error = Problem::parse(GRAM).unwrap_err().to_string();
    assert!(
        error.contains("about -1.6e-18") && error.ends_with("by 1e-16"),
        "{error}"
    );
    let load = |e| {
        Problem::load_loosened(
            &Source::new("gram", GRAM),
            &ReadOptions::default(),
            &number(e),
        )
    };
    assert!(load("1e-17").is_err());
    let answer = solve(&load("1e-16").unwrap().problem, &Options::default()).unwrap();
    assert!((answer.objective.unwrap() - number("-832/441")).abs() < 1e-7);
}

#[test]
fn relative_digits_are_those_of_a_tiny_optimum() {
    let (problem, optimum) = (
        Problem::parse(TINY).unwrap(),
        number("8.756510762696520338e-27"),
    );
    assert!(solved(TINY).reason.contains("does not fix the first digit"));
    let mut options = Options::default();
    (options.relative, options.accuracy) = (true, Accuracy::Digits(12));
    let answer = solve(&problem, &options).unwrap();
    assert!(answer.status == Status::Optimal && answer.fixes_first_digit());
    for bound in [answer.lower, answer.upper] {
        assert!((bound.unwrap() / &optimum - 1u8).abs() < 1.1e-12);
    }
    for (claim, relative, verdict) in [
        ("1e-11", false, Ruling::Confirmed),
        ("8.75e-27", true, Ruling::Refuted),
        ("8.756511e-27", true, Ruling::Confirmed),
    ] {
        let mut answer = PeerAnswer::new(PeerStatus::Optimal);
        (answer.objective, options.relative) = (Some(number(claim)), relative);
        assert_eq!(
            judge(&problem, &answer, &number("1e-6"), &options)
                .unwrap()
                .verdict,
            verdict
        );
    }
}
