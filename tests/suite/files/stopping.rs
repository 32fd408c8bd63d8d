//! The time limit and Ctrl-C end a command that is still reading.
#![cfg(unix)]

use std::io::Write;
use std::process::{Child, Command, Stdio};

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
