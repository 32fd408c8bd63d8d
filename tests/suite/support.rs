//! What the tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// Says that the running test is skipped. It writes directly, since the harness hides what a passing test prints.
pub fn skip(why: &str) {
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    let line = format!("skipped {test}: {why}\n");
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// A file of the data set beside the checkout. Without it, says that the test is skipped.
pub fn shared(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared")
        .join(name);
    if !path.exists() {
        skip(&format!("../shared/{name} is absent"));
        return None;
    }
    Some(path)
}

/// Runs the binary.
pub fn proxpath(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_proxpath"))
        .args(arguments)
        .output()
        .unwrap()
}

/// Runs the binary with `--json`, and gives its exit status and its one object.
pub fn json(arguments: &[&str]) -> (i32, serde_json::Value) {
    let output = proxpath(&[arguments, &["--json"]].concat());
    let value = serde_json::from_slice(&output.stdout).unwrap_or_else(|error| {
        panic!(
            "{arguments:?}: {error}\n{}",
            String::from_utf8_lossy(&output.stderr)
        )
    });
    (output.status.code().unwrap(), value)
}
