//! Each way in which a solver can behave, and what is saved of it.

use std::process::Command;

use serde_json::Value;
use tempfile::tempdir;

use super::{BINARY, cases, fuzz, read, saying};
use crate::support::json;

#[test]
fn failures_are_kept_apart() {
    let wrong = saying(r#"{"status": "infeasible"}"#);
    let unknown = saying(r#"{"status": "unknown"}"#);
    let honest = format!("'{BINARY}' solve {{problem}} --json > {{answer}}");
    for (solver, flags, outcome, exit) in [
        (&*honest, "", "confirmed", 0),
        (&wrong, "", "wrong", 1),
        (&unknown, "", "gave_up", 0),
        (&unknown, "--strict", "gave_up", 1),
        (&format!("{wrong}; exit 3"), "", "gave_up", 0),
        (&format!("{wrong}; kill -s KILL $$"), "", "crashed", 1),
        (": {problem} {answer}; exit 3", "", "crashed", 1),
        (": {problem} {answer}", "", "malformed", 1),
        (
            &saying(r#"{"status": "optimal", "objective": NaN}"#),
            "",
            "malformed",
            1,
        ),
        (
            &saying(r#"{"status": "optimal", "x": [1]}"#),
            "",
            "malformed",
            1,
        ),
        ("yes {problem} > {answer}", "", "malformed", 1),
        (
            &saying(r#"{"status": "optimal", "obj": 1}"#),
            "",
            "undecided",
            1,
        ),
        (&saying("phase.value = pUNBD"), "", "gave_up", 0),
        ("yes {problem} {answer}", "--time-limit 0.2", "timed_out", 1),
    ] {
        let out = tempdir().unwrap();
        let (code, report) = fuzz(
            solver,
            out.path(),
            &format!("--count 2 --shrink-runs 0 {flags}"),
        );
        assert_eq!(
            (code, &report["counts"][outcome]),
            (exit, &2.into()),
            "{solver}: {report}"
        );
        let junit = read(out.path().join("junit.xml"));
        assert_eq!(junit.matches("<testcase ").count(), 2);
        assert_eq!(
            junit.contains(r#"failures="0" errors="0""#),
            exit == 0,
            "{junit}"
        );
    }
}

#[test]
fn a_feasible_point_that_is_not_optimal_is_ill_conditioned() {
    let solver = format!(
        r#"sed '/"c":/s/[0-9][0-9.e-]*/0/g' {{problem}} | '{BINARY}' solve /dev/stdin --json | sed 's/"objective":"[^"]*",//' > {{answer}}"#
    );
    let out = tempdir().unwrap();
    let (code, report) = fuzz(&solver, out.path(), "--count 8 --shrink-runs 0");
    assert_eq!(
        (code, &report["counts"]["wrong"]),
        (0, &0.into()),
        "{report}"
    );
    assert!(!cases(&report, "ill_conditioned").is_empty(), "{report}");
}

#[test]
fn a_planted_bug_is_shrunk_proved_and_repeated_under_any_path() {
    let folder = tempdir().unwrap();
    let out = folder.path().join("it's a \"$(dir)\" & {answer} <*>");
    let ignores_equalities =
        format!("grep -v equalities {{problem}} | '{BINARY}' solve /dev/stdin --json > {{answer}}");
    let (code, report) = fuzz(&ignores_equalities, &out, "--count 12");
    let wrong = cases(&report, "wrong");
    assert!(
        code == 1 && !wrong.is_empty() && report["counts"]["confirmed"] != 0,
        "{report}"
    );
    for case in wrong {
        let file = |name| case.join(name).to_str().unwrap().to_owned();
        let text = read(file("problem.json"));
        let problem: Value = serde_json::from_str(&text).unwrap();
        assert!(
            problem["c"].as_array().unwrap().len() <= 2 && text.len() < 250,
            "{text}"
        );
        assert!(text.contains("equalities") && text.len() < read(file("original.json")).len());
        assert_eq!(
            json(&["check", &file("problem.json"), &file("certificate.json")]).1["valid"],
            true
        );
        assert_eq!(
            json(&["judge", &file("problem.json"), &file("answer.json")]).1["verdict"],
            "refuted"
        );
        let repeated = Command::new(file("repeat.sh"))
            .arg("--json")
            .env("TMPDIR", &out)
            .output()
            .unwrap();
        let verdict: Value = serde_json::from_slice(&repeated.stdout).unwrap();
        assert_eq!(
            (repeated.status.code(), &verdict["verdict"]),
            (Some(1), &"refuted".into())
        );
    }
    assert!(read(out.join("junit.xml")).contains("&quot;$(dir)&quot; &amp; {answer} &lt;*&gt;"));
}

#[test]
fn a_crash_is_shrunk_to_its_own_cause() {
    let solver = ": {answer}; grep -q nonnegative {problem} && echo no cones || echo other; exit 1";
    let out = tempdir().unwrap();
    let (_, report) = fuzz(solver, out.path(), "--count 3");
    let crashes = cases(&report, "crashed");
    assert_eq!(crashes.len(), 3);
    for case in crashes {
        let [problem, original] =
            ["problem.json", "original.json"].map(|name| read(case.join(name)));
        assert_eq!(
            problem.contains("nonnegative"),
            original.contains("nonnegative")
        );
        assert!(problem.contains(r#""c": [0]"#), "{problem}");
    }
}

#[test]
fn every_format_gives_problems_that_the_certificates_fit() {
    for (format, name) in [
        ("sdpa", "problem.dat-s"),
        ("mps", "problem.mps"),
        ("cbf", "problem.cbf"),
        ("graph", "problem.txt"),
    ] {
        let (out, solver) = (tempdir().unwrap(), saying(r#"{"status": "infeasible"}"#));
        let flags = [
            "--format",
            format,
            "--count",
            "4",
            "--size",
            "3",
            "--infeasible",
            "0",
            "--shrink-runs",
            "10",
        ];
        let (_, report) = json(
            &[
                &[
                    "fuzz",
                    "--solver",
                    &solver,
                    "--out",
                    out.path().to_str().unwrap(),
                ],
                &flags[..],
            ]
            .concat(),
        );
        assert_eq!(report["counts"]["wrong"], 4, "{report}");
        for case in cases(&report, "wrong") {
            let [problem, certificate] = [name, "certificate.json"].map(|name| case.join(name));
            assert_eq!(
                json(&[
                    "check",
                    problem.to_str().unwrap(),
                    certificate.to_str().unwrap()
                ])
                .0,
                0
            );
        }
    }
}

#[test]
fn bad_usage_is_refused() {
    let solver = saying("{}");
    for (solver, flags, cause) in [
        (
            &*solver,
            "--family sdp --format mps",
            "MPS format cannot hold the sdp family",
        ),
        (
            &solver,
            "--family composite --format sdpa",
            "cannot hold the composite family",
        ),
        (&solver, "--shard 3/2", "from 0 to N"),
        (&solver, "--shard 0/0", "at least 1"),
        (&solver, "--size 1", "size"),
        (&solver, "--tol 1", "tolerance"),
        (&solver, "--time-limit 0", "above zero"),
        (&solver, "--degeneracy 101", "percent"),
        ("solver {problem}", "", "must hold {answer}"),
        ("solver {problem} '{answer}", "", "not closed"),
        (
            "./no-such-solver {problem} {answer}",
            "",
            "could not be started",
        ),
    ] {
        let out = tempdir().unwrap();
        let (code, report) = fuzz(solver, out.path(), flags);
        assert!(
            code == 2 && report["reason"].as_str().unwrap().contains(cause),
            "{flags}: {report}"
        );
    }
}

#[test]
fn an_answer_that_only_the_last_digits_refute_is_no_bug() {
    let (out, solver) = (tempdir().unwrap(), saying(r#"{"status": "optimal"}"#));
    let flags = "fuzz --family lp --infeasible 100 --thinness 30 --count 24 --shrink-runs 0 --out";
    let mut arguments: Vec<_> = flags.split(' ').collect();
    arguments.extend([out.path().to_str().unwrap(), "--solver", &solver]);
    let (_, report) = json(&arguments);
    assert!(
        report["counts"]["fragile"] != 0 && report["counts"]["wrong"] != 0,
        "{report}"
    );
    for case in report["cases"].as_array().unwrap() {
        let dials = case["dials"].as_str().unwrap();
        assert!(
            case["outcome"] == "wrong" || dials.contains("thinness"),
            "{case}"
        );
    }
}
