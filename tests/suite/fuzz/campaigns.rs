//! Shards, resuming, and the processes that a campaign starts.

use std::io::Write;
use std::process::Command;

use serde_json::Value;
use tempfile::tempdir;

use super::{BINARY, cases, fuzz, read, saying};

const UNKNOWN: &str = r#"{"status": "unknown"}"#;

#[test]
fn shards_split_the_same_problems_from_zero_or_from_one() {
    let problems = |report: &Value| {
        cases(report, "gave_up")
            .into_iter()
            .map(|case| read(case.join("problem.json")))
            .collect::<Vec<_>>()
    };
    let out = tempdir().unwrap();
    let run = |flags: &str| {
        problems(
            &fuzz(
                &saying(UNKNOWN),
                out.path(),
                &format!("--first 5 --count 10 {flags}"),
            )
            .1,
        )
    };
    let mut whole = run("--threads 1");
    whole.sort();
    assert_eq!(whole.len(), 10);
    for shards in [[0, 1, 2], [1, 2, 3]] {
        let mut parts = shards.map(|i| run(&format!("--shard {i}/3"))).concat();
        parts.sort();
        assert_eq!(parts, whole);
    }
    assert!(
        run("--seed 1 --fresh")
            .iter()
            .all(|problem| !whole.contains(problem))
    );
}

#[test]
fn an_interrupted_campaign_resumes_and_a_finished_one_starts_again() {
    let folder = tempdir().unwrap();
    let (out, calls) = (folder.path().join("out"), folder.path().join("calls"));
    // On its fourth call the solver presses Ctrl-C for the campaign that started it.
    let solver = format!(
        "echo >> '{0}'; [ $(wc -l < '{0}') -eq 4 ] && kill -s INT $PPID && sleep 60; {1}",
        calls.display(),
        saying(UNKNOWN)
    );
    let run = |flags: &str| {
        let (code, report) = fuzz(&solver, &out, &format!("--count 6 --threads 1 {flags}"));
        (
            code,
            report["problems"].as_u64(),
            report["resumed"].as_u64(),
            read(&calls).len(),
        )
    };
    assert_eq!(run(""), (1, Some(3), Some(0), 4));
    assert!(read(out.join("junit.xml")).contains("unfinished"));
    let mut journal = std::fs::File::options()
        .append(true)
        .open(out.join("results.jsonl"))
        .unwrap();
    journal.write_all(br#"{"index": 3, "fam"#).unwrap();
    assert_eq!(run("--seed 1"), (2, None, None, 4));
    assert_eq!(run(""), (0, Some(6), Some(3), 7));
    assert_eq!(read(out.join("results.jsonl")).lines().count(), 7);
    assert_eq!(run(""), (0, Some(6), Some(0), 13));
    assert_eq!(run("--seed 1 --shard 1/2").0, 2);
    // Repeating one problem keeps the others.
    assert_eq!(fuzz(&solver, &out, "--first 2 --count 1").1["problems"], 1);
    assert_eq!(read(out.join("results.jsonl")).lines().count(), 7);
    assert!(out.join("gave_up/lp-5/problem.json").exists());
}

#[test]
fn a_mended_solver_leaves_no_stale_case() {
    let folder = tempdir().unwrap();
    let (out, script) = (folder.path().join("out"), folder.path().join("solver"));
    let run = |body: &str| {
        std::fs::write(&script, body).unwrap();
        fuzz(
            &format!("sh '{}' {{problem}} {{answer}}", script.display()),
            &out,
            "--count 2 --shrink-runs 0",
        )
    };
    let crashes = cases(&run("exit 1").1, "crashed");
    std::fs::write(crashes[0].join("notes"), "mine").unwrap();
    assert_eq!(
        run(&format!("'{BINARY}' solve \"$1\" --json > \"$2\"")).0,
        0
    );
    assert_eq!(read(crashes[0].join("notes")), "mine");
    assert!(!crashes[0].join("problem.json").exists() && !crashes[1].exists());
}

/// The solver's child holds a pipe open, and this reads it to its end; so it returns only once that child is dead.
#[test]
fn no_process_outlives_a_time_out_or_a_killed_campaign() {
    for (ending, limit) in [("wait", "1"), ("kill -s KILL $PPID; wait", "600")] {
        let out = tempdir().unwrap();
        let solver = format!(": {{problem}} {{answer}}; (sleep 30; echo survived >&3) & {ending}");
        let output = Command::new("sh")
            .args([
                "-c",
                "exec \"$@\" 3>&1",
                "sh",
                BINARY,
                "fuzz",
                "--count",
                "1",
                "--time-limit",
                limit,
                "--solver",
                &solver,
                "--out",
            ])
            .arg(out.path())
            .env("TMPDIR", out.path())
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(!printed.contains("survived"));
        assert_eq!(printed.contains("timed_out"), ending == "wait", "{printed}");
    }
}
