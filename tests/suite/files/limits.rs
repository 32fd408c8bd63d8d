//! Past a limit, the command refuses before it allocates; and a fault in writing loses nothing.
#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use super::{sample_path, saved::gzipped};

/// Caps on the address space, in kilobytes, and on the seconds of CPU time.
const CAPS: &str = "ulimit -v 600000; ulimit -t 20";

/// Runs the binary in `folder`, after a line of shell.
fn run_after(line: &str, folder: &Path, arguments: &[&str]) -> Output {
    Command::new("sh")
        .args([
            "-c",
            &format!("{line}; exec \"$0\" \"$@\""),
            env!("CARGO_BIN_EXE_proxpath"),
        ])
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap()
}

#[track_caller]
fn assert_refusal(output: &Output, words: &str) {
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(2) && said.contains(words),
        "{}: {said}",
        output.status
    );
}

/// Asserts that a command, given these contents under the name that is its last argument, refuses them.
#[track_caller]
fn assert_refused(arguments: &[&str], contents: impl AsRef<[u8]>, words: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(arguments[arguments.len() - 1]), contents).unwrap();
    assert_refusal(&run_after(CAPS, folder.path(), arguments), words);
}

/// A few megabytes that unpack to four gigabytes.
fn bomb() -> Vec<u8> {
    gzipped(&vec![b' '; 1 << 22]).repeat(1 << 10)
}

#[test]
fn huge_dimensions() {
    let cbf = |rest: &str| format!("VER\n3\nOBJSENSE\nMIN\n{rest}");
    for (name, text) in [
        ("a.txt", "2000000000 1\n1 2 1".into()),
        ("a.txt", "3 99999999999999999999999\n1 2 1".into()),
        ("a.col", "p edge 2000000000 0".into()),
        (
            "a.mtx",
            "%%MatrixMarket matrix array real general\n2000000000 2000000000".into(),
        ),
        ("a.csv", "0,".repeat(1_000_000)),
        ("a.dat-s", "2000000000\n1\n2\n1".into()),
        ("a.dat-s", "1\n2000000000\n2\n1".into()),
        ("a.dat-s", "1\n1\n2000000000\n1\n1 1 1 1 1".into()),
        ("a.cbf", cbf("VAR\n2000000000 1\nF 2000000000")),
        ("a.cbf", cbf("PSDVAR\n1\n20000")),
        (
            "a.dat-s",
            format!("1\n9000\n{}\n1\n1 1 1 1 1", "-999999 ".repeat(9000)),
        ),
    ] {
        assert_refused(&["solve", name], text, "limit");
    }
    let (costs, terms) = ("0,".repeat(50_000), r#"{"kind": "l1"},"#.repeat(50_000));
    let expanding = format!(r#"{{"c": [{costs}0], "g": [{terms}{{"kind": "l1"}}]}}"#);
    assert_refused(&["solve", "a.json"], expanding, "expand");
}

#[test]
fn huge_numbers() {
    assert_refused(
        &["solve", "a.json"],
        r#"{"c": [1e999999999999]}"#,
        "exponent",
    );
    assert_refused(&["solve", "a.txt"], "2 1\n1 2 1e-999999999999", "exponent");
    assert_refused(
        &["solve", "a.txt"],
        format!("2 1\n1 2 {}", "7".repeat(3_000_000)),
        "limit",
    );
    let many = format!(r#"{{"c": [{}0]}}"#, "1e200000,".repeat(100_000));
    assert_refused(&["solve", "a.json"], many, "limit");
}

#[test]
fn every_reader_refuses_deep_brackets_and_a_gzip_bomb() {
    let problem = sample_path("blocks.dat-s").display().to_string();
    let bomb = bomb();
    for arguments in [
        &["solve", "a.json"][..],
        &["solve", &problem, "--x0", "a"],
        &["judge", &problem, "a"],
        &["check", &problem, "a"],
        &["replay", &problem, "a"],
    ] {
        assert_refused(
            arguments,
            format!("{{\"x\": {}", "[".repeat(1_000_000)),
            "nested",
        );
        assert_refused(arguments, &bomb, "unpacks to more than");
    }
}

#[test]
fn a_solve_that_would_not_fit_is_refused() {
    let nuclear = format!(
        r#"{{"c": [{}1], "g": [{{"kind": "nuclear", "rows": 1}}]}}"#,
        "1,".repeat(3000)
    );
    assert_refused(&["solve", "a.json"], nuclear, "of memory");
    assert_refused(
        &["solve", "a.dat-s"],
        "1\n1\n-1000000\n1\n1 1 1 1 1",
        "of memory",
    );
    assert_refused(
        &["solve", "a.csv"],
        ("0,".repeat(2000) + "\n").repeat(2000),
        "of memory",
    );
    assert_refused(&["solve", "a.txt"], "20000 1\n1 2 1", "of memory");
    assert_refused(
        &["solve", "--method", "paper", "a.txt"],
        "20000 1\n1 2 1",
        "of memory",
    );
    assert_refused(
        &["solve", "a.dat-s"],
        "1\n1\n20000\n1\n1 1 1 1 1",
        "of memory",
    );
    assert_refused(
        &["solve", "--digits", "100000", "a.txt"],
        "300 1\n1 2 1",
        "of memory",
    );
}

#[test]
fn a_tight_cap_on_the_address_space_leaves_one_thread() {
    let folder = tempfile::tempdir().unwrap();
    let across = (1..=150).flat_map(|i| (151..=300).map(move |j| format!("{i} {j} 1\n")));
    let graph = format!("300 22500\n{}", across.collect::<String>());
    fs::write(folder.path().join("a.txt"), graph).unwrap();
    let tight = "ulimit -v 120000";
    for (cap, arguments) in [
        (tight, &["convert", "a.txt", "b.mtx"][..]),
        (
            CAPS,
            &[
                "solve",
                "a.txt",
                "--threads",
                "2",
                "--certificate",
                "a.cert",
            ],
        ),
        (tight, &["check", "a.txt", "a.cert"]),
    ] {
        let output = run_after(cap, folder.path(), arguments);
        assert!(output.status.success(), "{arguments:?}: {output:?}");
    }
}

#[test]
fn a_large_sparse_block_is_converted_but_not_spelt_out() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.dat-s"), "1\n1\n20000\n1\n1 1 1 1 1").unwrap();
    fs::write(folder.path().join("answer"), r#"{"x": [1]}"#).unwrap();
    let run = |command, last| run_after(CAPS, folder.path(), &[command, "a.dat-s", last]);
    assert!(run("convert", "b.cbf").status.success());
    assert!(run("convert", "b.json").status.success());
    assert_refusal(&run("convert", "b.dat"), "spells out every zero");
    // A point is tested on its few entries, but a claim of optimality takes a solve.
    assert!(run("judge", "answer").status.success());
    let claim = r#"{"status": "optimal", "x": [0]}"#;
    fs::write(folder.path().join("answer"), claim).unwrap();
    assert_refusal(&run("judge", "answer"), "of memory");
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let (old, input) = (folder.path().join("out.cbf"), sample_path("template.json"));
    fs::write(&old, "old").unwrap();
    let arguments = ["convert", input.to_str().unwrap(), "out.cbf"];
    // No file may grow, as on a full disk.
    assert_refusal(
        &run_after("trap '' XFSZ; ulimit -f 0", folder.path(), &arguments),
        "out.cbf",
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    // Now the signal kills the process in mid-write.
    assert!(
        !run_after("ulimit -c 0; ulimit -f 0", folder.path(), &arguments)
            .status
            .success()
    );
    assert_eq!(fs::read_to_string(&old).unwrap(), "old");
}

/// As dense matrices these would take 3 GB and more.
#[test]
fn sparse_problems_take_memory_in_proportion_to_their_entries() {
    let (folder, n) = (tempfile::tempdir().unwrap(), 20_000);
    let each = |line: &dyn Fn(usize, usize) -> String| {
        String::from_iter((0..n).map(|j| line(j, (j + 1) % n)))
    };
    // By symmetry all of x is 1 at the optimum, and the objective is n.
    let squares = each(&|j, next| format!("+ 4 x{j}^2 - 2 x{j} * x{next}\n"));
    let rows = each(&|j, next| format!("2 x{j} + x{next} >= 3\n"));
    let text = format!("Minimize\n [ {squares} ] / 2\nSubject To\n{rows}End");
    fs::write(folder.path().join("a.lp"), text).unwrap();
    let run = |line: &str| {
        let output = run_after(
            "ulimit -v 600000; ulimit -t 60",
            folder.path(),
            &Vec::from_iter(line.split(' ')),
        );
        assert!(output.status.success(), "{line}: {output:?}");
        serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()
    };
    run("convert a.lp a.qps --json");
    run("convert a.qps a.json --json");
    run("convert a.json a.cbf --json");
    run("solve a.qps --digits 4 --certificate a.cert --json");
    let checked = run("check a.json a.cert --json");
    let [lower, upper] =
        ["lower", "upper"].map(|key| checked[key].as_str().unwrap().parse::<f64>().unwrap());
    assert!(
        (lower..=upper).contains(&(n as f64)) && upper - lower <= 2.0,
        "{checked}"
    );
}
