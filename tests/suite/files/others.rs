//! Certificates, traces, checkpoints and scripts pass through the same text layer as problems.

use std::fs;

use proxpath::text::{Source, parse_number};
use proxpath::{Certificate, Conclusion, Method, Options, Problem, replay, solve};

use super::mutation::{campaign, is_accepted};
use super::saved::savings;
use crate::support::{json, proxpath};

const BOX: &str = r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#;

#[test]
fn each_gives_the_same_result_however_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let [problem, certificate, trace, checkpoint, script] =
        ["box", "certificate", "trace", "checkpoint", "script"]
            .map(|name| folder.path().join(name).display().to_string());
    fs::write(&problem, BOX).unwrap();
    fs::write(&script, "example box\nstep 2\nprint x\n").unwrap();
    let short = ["solve", &problem, "--method=paper"];
    json(&["solve", &problem, "--certificate", &certificate]);
    json(
        &[
            &short[..],
            &["--steps=3", "--trace", &trace, "--checkpoint", &checkpoint],
        ]
        .concat(),
    );
    for arguments in [
        &["check", &problem, &certificate][..],
        &["replay", &problem, &trace],
        &[&short[..], &["--digits=1", "--resume", &checkpoint]].concat(),
        &["run", &script],
    ] {
        let (path, expected) = (arguments[arguments.len() - 1], proxpath(arguments));
        assert!(expected.status.success(), "{expected:?}");
        for (saving, bytes) in savings(&fs::read_to_string(path).unwrap()) {
            fs::write(path, bytes).unwrap();
            assert_eq!(proxpath(arguments), expected, "{path} with {saving}");
        }
    }
}

#[test]
fn a_mutated_trace_causes_no_panic() {
    let folder = tempfile::tempdir().unwrap();
    let [problem, trace] =
        ["box", "trace"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&problem, BOX).unwrap();
    json(&[
        "solve",
        &problem,
        "--method=paper",
        "--steps=2",
        "--trace",
        &trace,
    ]);
    let (problem, tol) = (Problem::parse(BOX).unwrap(), parse_number("1e-6").unwrap());
    let mut options = Options::default();
    options.method = Method::Paper;
    campaign(&fs::read_to_string(trace).unwrap(), |mutant| {
        is_accepted(&replay(
            &problem,
            &Source::new("trace", mutant),
            &tol,
            &options,
        ))
    });
}

#[test]
fn a_mutated_certificate_proves_nothing_false() {
    // Both problems have the optimum 9/4.
    for text in [
        r#"{"c": [0.75, 1], "offset": 3.5, "set": [{"kind": "ball", "radius": 1}]}"#,
        "3 3\n1 2\n2 3\n1 3",
    ] {
        let (problem, optimum) = (Problem::parse(text).unwrap(), parse_number("9/4").unwrap());
        let certificate = solve(&problem, &Options::default())
            .unwrap()
            .certificate
            .unwrap();
        campaign(&certificate.to_json(), |mutant| {
            let read = Certificate::load(&Source::new("certificate", mutant));
            match read.as_ref().map(|certificate| certificate.check(&problem)) {
                Ok(Ok(Conclusion::Bounds { lower, upper, .. })) => {
                    assert!(lower.is_none_or(|lower| lower <= optimum));
                    assert!(upper.is_none_or(|upper| upper >= optimum));
                }
                outcome => assert!(!matches!(outcome, Ok(Ok(_)))),
            }
            is_accepted(&read)
        });
    }
}

#[test]
fn a_tiny_entry_causes_no_panic() {
    let matrices = r#""F0": [[0, 1], [1, 1e-30]], "F": [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]"#;
    let text = format!(r#"{{"c": [1, 0], "set": [{{"kind": "psd", {matrices}}}]}}"#);
    let mut options = Options::default();
    (options.method, options.steps) = (Method::Paper, Some(3));
    assert!(solve(&Problem::parse(&text).unwrap(), &options).is_ok_and(|answer| !answer.proved));
}
