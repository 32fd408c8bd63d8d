//! The time limit and Ctrl-C end a command wherever it is.
#![cfg(unix)]

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::Ordering;

use proxpath::{Accuracy, Interim, Options, Problem, Status, solve};
use serde_json::Value;

use crate::schemas::assert_fits;

/// Starts a command on a problem that comes through a pipe, and waits until it is reading.
fn reading(arguments: &[&str]) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_proxpath"))
        .args([arguments[0], "/dev/stdin", "--json"])
        .args(&arguments[1..])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    // This is more than a pipe holds. The time limit may come first.
    let _ = child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(&vec![b' '; 1 << 21]);
    child
}

#[track_caller]
fn assert_ends(mut child: Child, command: &str, words: &str) {
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        result["reason"],
        format!("{words} while reading the problem")
    );
    assert_eq!(output.status.code(), Some(1));
    assert_fits(command, &result);
}

#[test]
fn a_limit_ends_a_read_that_would_never_end() {
    for arguments in [&["solve"][..], &["judge", "answer"]] {
        let child = reading(&[arguments, &["--time-limit", "0.1"]].concat());
        assert_ends(child, arguments[0], "reached the time limit of 0.1 s");
        let child = reading(arguments);
        let id = child.id().to_string();
        assert!(
            Command::new("sh")
                .args(["-c", "kill -INT $0", &id])
                .status()
                .unwrap()
                .success()
        );
        assert_ends(child, arguments[0], "interrupted");
    }
}

/// A single step on this problem, at a million bits, takes far longer than a limit may be passed by.
#[test]
fn a_limit_ends_a_step_that_does_not_look_at_it() {
    let folder = tempfile::tempdir().unwrap();
    let entries = (1..=40).map(|i| format!("1 1 {i} {i} 1\n0 1 1 {i} {i}\n"));
    let text = format!("1\n1\n40\n1\n{}", String::from_iter(entries));
    std::fs::write(folder.path().join("a.dat-s"), text).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_proxpath"))
        .args(
            "solve a.dat-s --method paper --precision 1000000 --time-limit 0.1 --certificate a.cert --json"
                .split(' '),
        )
        .current_dir(&folder)
        .output()
        .unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        result["reason"],
        "reached the time limit of 0.1 s, and the work in hand was given up"
    );
    assert_eq!(
        (&result["status"], output.status.code()),
        (&"stopped".into(), Some(1))
    );
    assert_fits("solve", &result);
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn an_interim_answer_holds_only_what_is_proved_of_its_own_problem() {
    let disc = |radius| {
        Problem::parse(&format!(
            r#"{{"c": [3, 4], "set": [{{"kind": "ball", "radius": {radius}}}]}}"#
        ))
    };
    let [own, other] = [1, 2].map(|radius| disc(radius).unwrap());
    let (interim, mut options) = (Interim::new(&own), Options::default());
    options.interim = Some(interim.clone());
    solve(&other, &options).unwrap();
    assert!(interim.answer(&options).certificate.is_none());
    options.accuracy = Accuracy::Digits(2);
    solve(&own, &options).unwrap();
    options.accuracy = Accuracy::Digits(30);
    options.interrupt.store(true, Ordering::Relaxed);
    let answer = interim.answer(&options);
    assert_eq!((answer.status, answer.proved), (Status::Stopped, false));
    assert!(answer.certificate.unwrap().check(&own).is_ok());
    assert!(answer.lower.unwrap() <= -5 && answer.upper.unwrap() >= -5);
}
