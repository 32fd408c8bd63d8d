//! `replay`, on a separate implementation with planted bugs and on the library's own traces.

mod diagnosis;
mod peer;

use proxpath::text::Source;
use proxpath::{Error, Method, Options, Problem, Rational, Replay, Ruling};

use crate::support::{json, proxpath};
use peer::Variant;

fn spelt(variant: Variant, number: impl Fn(f64) -> String) -> String {
    let line = |(k, (t, x)): (usize, (f64, [f64; 3]))| {
        format!(
            "{{\"k\": {k}, \"t\": {}, \"x\": [{}]}}\n",
            number(t),
            x.map(&number).join(", ")
        )
    };
    peer::iterates(variant)
        .into_iter()
        .enumerate()
        .map(line)
        .collect()
}

fn trace(variant: Variant) -> String {
    spelt(variant, |value| format!("{value:e}"))
}

fn replay(trace: &str) -> proxpath::Result<Replay> {
    let mut options = Options::default();
    options.method = Method::Paper;
    proxpath::replay(
        &Problem::parse(peer::PROBLEM)?,
        &Source::new("trace", trace),
        &Rational::from((1, 1_000_000)),
        &options,
    )
}

#[test]
fn a_right_implementation_passes_however_it_prints() {
    let long = spelt(Variant::Right, |value| format!("{value:.24e}"));
    let short = spelt(Variant::Inexact, |value| format!("{value:.11e}"));
    for trace in [trace(Variant::Right), trace(Variant::Inexact), long, short] {
        let found = replay(&trace).unwrap();
        assert_eq!(
            (found.verdict, found.steps),
            (Ruling::Confirmed, peer::STEPS),
            "{}",
            found.reason
        );
        assert!(found.mistakes.is_empty(), "{}", found.reason);
    }
}

#[test]
fn each_planted_bug_is_caught_at_its_first_step() {
    let bugs = [
        (Variant::PrintedT0, 0, "t0"),
        (Variant::PrintedSigma, 1, "schedule"),
        (Variant::DroppedShift, 1, "delta"),
        (Variant::LooseSolve(150), 150, "delta"),
        (Variant::StaleT(230), 230, "delta"),
        (Variant::NoProx(77), 77, "delta"),
    ];
    for (bug, step, check) in bugs {
        let found = replay(&trace(bug)).unwrap();
        assert_eq!(
            (found.verdict, found.first_bad_step, found.check),
            (Ruling::Refuted, Some(step), Some(check)),
            "{bug:?}: {}",
            found.reason
        );
    }
}

#[test]
fn too_few_digits_leave_it_undecided() {
    for digits in 3..=6 {
        let found = replay(&spelt(Variant::Right, |value| {
            format!("{value:.*e}", digits - 1)
        }))
        .unwrap();
        assert_eq!(
            found.verdict,
            Ruling::Undecided,
            "{digits} digits: {}",
            found.reason
        );
    }
}

#[test]
fn a_false_start_is_refuted_at_step_0() {
    for (start, check) in [
        (r#""x": [0, 0, 1]"#, "interior"),
        (r#""x": [0, 0, 0.3]"#, "kappa"),
        (r#""x": [0, 0, 0], "xi0": [0, 0.75, 0]"#, "lemma4"),
    ] {
        let found = replay(&format!(r#"{{"k": 0, "t": 200, {start}}}"#)).unwrap();
        assert_eq!(
            (found.first_bad_step, found.check),
            (Some(0), Some(check)),
            "{}",
            found.reason
        );
    }
}

#[test]
fn a_malformed_trace_gets_its_line_and_cause() {
    let first = "{\"k\": 0, \"t\": 200, \"x\": [0, 0, 0]}\n";
    let faults = [
        (r#"{"k": 2, "t": 1, "x": [0, 0, 0]}"#, "every iterate"),
        (r#"{"k": 1, "t": 0, "x": [0, 0, 0]}"#, "above zero"),
        (r#"{"k": 1, "t": 1, "x": [0, 0]}"#, "2 entries"),
        (r#"{"k": 1, "x": [0, 0, 0]}"#, "`t` is missing"),
    ];
    for (second, part) in faults {
        let fault = replay(&format!("{first}{second}")).unwrap_err();
        assert!(
            matches!(&fault, Error::Input { line: Some(2), cause, .. } if cause.contains(part)),
            "{fault}"
        );
    }
    assert!(replay("\n").is_err());
}

#[test]
fn the_traces_of_solve_pass_under_their_own_method_only() {
    let folder = tempfile::tempdir().unwrap();
    let [file, trace] =
        ["problem", "trace"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let outside = r#"{"c": [3, 1, 2], "set": [{"kind": "nonnegative", "A": [[-1, 0, 0], [1, 1, 0]], "b": [0.3, 5]}], "g": [{"kind": "simplex"}]}"#;
    let cases = [
        (
            "3 3\n1 2 1\n2 3 2\n1 3 0.7\n",
            &["--method=exact", "--digits=4"][..],
        ),
        (
            "3 3\n1 2 1\n2 3 2\n1 3 0.7\n",
            &["--method=two-phase", "--digits=3", "--t0=0.02"],
        ),
        (peer::PROBLEM, &["--method=sharp", "--digits=16"]),
        (outside, &["--method=paper", "--digits=2"]),
    ];
    for (problem, flags) in cases {
        std::fs::write(&file, problem).unwrap();
        assert!(
            proxpath(&[&["solve", &file, "--trace", &trace], flags].concat())
                .status
                .success()
        );
        let (status, found) = json(&[&["replay", &file, &trace], flags].concat());
        assert!(
            status == 0 && found["verdict"] == "confirmed" && found["first_bad_step"].is_null(),
            "{flags:?}: {found}"
        );
    }
    let (status, found) = json(&["replay", &file, &trace, "--beta=0.01"]);
    assert!(
        status == 1 && found["verdict"] == "refuted" && found["first_bad_step"].is_u64(),
        "{found}"
    );
}

#[test]
fn too_few_decimals_are_not_taken_for_a_wrong_schedule() {
    let lines = |t: &str| {
        format!(
            "{{\"k\": 0, \"t\": 7.000000, \"x\": [0.000000]}}\n{{\"k\": 1, \"t\": {t}, \"x\": [-0.002397]}}"
        )
    };
    let problem =
        Problem::parse(r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#).unwrap();
    let mut options = Options::default();
    options.method = Method::Paper;
    let verdict = |t| {
        let (trace, tol) = (
            Source::new("trace", lines(t)),
            Rational::from((1, 1_000_000_000)),
        );
        proxpath::replay(&problem, &trace, &tol, &options)
            .unwrap()
            .verdict
    };
    // t falls to 6.7726925.
    assert_ne!(verdict("6.772693"), Ruling::Refuted);
    assert_eq!(verdict("6.772793"), Ruling::Refuted);
}
