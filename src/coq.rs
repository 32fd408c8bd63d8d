//! Runs Coq for the unit tests, against the library in `proofs/`.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

/// Two builds in one directory would trample each other.
static BUILD: Mutex<()> = Mutex::new(());

fn proofs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs")
}

/// Brings a target of `proofs/Makefile` up to date. Without Coq, says that the test is skipped and gives `false`.
pub(crate) fn build(target: &str) -> bool {
    let version = Command::new("coqc").arg("--version").output();
    if version.is_err_and(|error| error.kind() == ErrorKind::NotFound) {
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        // Written directly, since the harness hides what a passing test prints.
        writeln!(
            std::io::stderr(),
            "skipped {test}: coqc is absent; `make test` installs it"
        )
        .unwrap();
        return false;
    }
    let _turn = BUILD.lock();
    let made = Command::new("make")
        .arg(target)
        .current_dir(proofs())
        .output()
        .unwrap();
    assert!(
        made.status.success(),
        "{}",
        String::from_utf8_lossy(&made.stderr)
    );
    true
}

/// What Coq prints as it accepts `script`, or its error.
pub(crate) fn run(script: &str) -> Result<String, String> {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("Test.v"), script).unwrap();
    let mut coqc = Command::new("coqc");
    coqc.current_dir(&directory)
        .args(["-w", "none", "-Q"])
        .arg(proofs());
    let output = coqc.args(["Proxpath", "Test.v"]).output().unwrap();
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}
