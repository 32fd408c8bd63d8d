//! A signal or a failed allocation ends the process tidily.
#![cfg(target_os = "linux")]

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::Duration;

const BINARY: &str = env!("CARGO_BIN_EXE_proxpath");

#[test]
fn sigterm_leaves_no_temporary_file() {
    for (arguments, made) in [
        (
            &[
                "solve",
                "--example",
                "cycle5",
                "--method",
                "paper",
                "--digits",
                "9999",
                "--certificate",
                "proof",
            ][..],
            ".proxpath-",
        ),
        (
            &[
                "fuzz",
                "--solver",
                "sleep 99 # {problem} {answer}",
                "--out",
                "out",
                "--threads",
                "1",
            ],
            ".tmp",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let has_temporary = || {
            let mut entries = std::fs::read_dir(&folder).unwrap().flatten();
            entries.any(|entry| entry.file_name().to_string_lossy().starts_with(made))
        };
        let mut command = Command::new(BINARY);
        command
            .args(arguments)
            .current_dir(&folder)
            .env("TMPDIR", folder.path());
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while !has_temporary() {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(10));
        }
        let kill = format!("kill -s TERM {}", child.id());
        Command::new("sh").args(["-c", &kill]).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(15));
        assert!(!has_temporary());
    }
}

/// The caps are on the data, so they leave room to start. Some fail in Rust's allocator, and some in GMP's.
#[test]
fn a_failed_allocation_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let costs = vec!["0.123456789"; 40_000].join(",");
    std::fs::write(
        folder.path().join("wide.json"),
        format!(r#"{{"c": [{costs}]}}"#),
    )
    .unwrap();
    for kilobytes in [2500, 3500, 4500, 5500] {
        let line = format!("ulimit -d {kilobytes}; exec \"$0\" solve wide.json --threads 1 --json");
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-c", &line, BINARY])
            .current_dir(&folder)
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && said.contains("out of memory"),
            "{kilobytes}: {said}"
        );
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["status"], "error");
    }
}
