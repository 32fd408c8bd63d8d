//! The files and streams that `solve` writes, when things go wrong.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use proxpath::text::parse_number;

use crate::support::{json, proxpath};

const OLD: &str = "what was there\n";

fn solve(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_proxpath"));
    command.arg("solve").args(arguments);
    command
}

fn name(folder: &Path, file: &str) -> String {
    folder.join(file).display().to_string()
}

#[test]
fn a_failed_solve_leaves_old_files_alone() {
    let folder = tempfile::tempdir().unwrap();
    let old = name(folder.path(), "old");
    let outside = name(folder.path(), "outside");
    fs::write(&old, OLD).unwrap();
    fs::write(&outside, "2").unwrap();
    for flag in ["--trace", "--certificate", "--solution", "--checkpoint"] {
        let mut command = solve(&["--example", "box", "--method", "paper"]);
        let output = command.args(["--x0", &outside, flag, &old]).output();
        assert_eq!(output.unwrap().status.code(), Some(2));
        assert_eq!(fs::read_to_string(&old).unwrap(), OLD);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn an_output_may_not_be_the_problem_or_another_output() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, out) = (name(folder.path(), "graph"), name(folder.path(), "out"));
    fs::write(&graph, "2 1\n1 2 1\n").unwrap();
    for flags in [
        ["--trace", &out, "--solution", &out],
        ["--trace", &out, "--certificate", &graph],
    ] {
        assert_eq!(
            solve(&[&graph]).args(flags).output().unwrap().status.code(),
            Some(2)
        );
    }
    assert_eq!(fs::read_to_string(&graph).unwrap(), "2 1\n1 2 1\n");
}

#[test]
fn a_closed_pipe_is_no_fault_and_the_files_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let certificate = name(folder.path(), "cert");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = solve(&["--example", "cycle5", "--certificate", &certificate])
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    assert!(fs::metadata(certificate).unwrap().len() > 0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let full = File::create("/dev/full").unwrap();
    let on_stdout = solve(&["--example", "box"]).stdout(full).output().unwrap();
    let on_a_file = proxpath(&["solve", "--example", "box", "--solution", "/dev/full"]);
    assert!(String::from_utf8_lossy(&on_a_file.stdout).contains("optimal"));
    for output in [on_stdout, on_a_file] {
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("No space left"));
    }
}

#[test]
fn a_write_that_fails_halfway_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let trace = name(folder.path(), "trace");
    fs::write(&trace, OLD).unwrap();
    let limited =
        "trap '' XFSZ; ulimit -f 4; exec \"$0\" solve --example box --method paper --trace \"$1\"";
    let output = Command::new("sh")
        .args(["-c", limited, env!("CARGO_BIN_EXE_proxpath"), &trace])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(fs::read_to_string(&trace).unwrap(), OLD);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_killed_solve_loses_nothing_and_leaves_a_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let (solution, checkpoint) = (
        name(folder.path(), "solution"),
        name(folder.path(), "checkpoint"),
    );
    fs::write(&solution, OLD).unwrap();
    let run = [
        "--example",
        "petersen",
        "--method",
        "paper",
        "--eps",
        "1e-9000",
    ];
    let mut command = solve(&run);
    command.args(["--solution", &solution, "--checkpoint", &checkpoint]);
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    while !Path::new(&checkpoint).exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(fs::read_to_string(&solution).unwrap(), OLD);
    let (_, answer) = json(
        &[
            &["solve"],
            &run[..],
            &["--resume", &checkpoint, "--steps", "0"],
        ]
        .concat(),
    );
    assert!(answer["iterations"].as_u64().unwrap() > 0, "{answer}");
}

#[test]
fn a_resumed_solve_goes_on_from_its_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let (checkpoint, trace) = (
        name(folder.path(), "checkpoint"),
        name(folder.path(), "trace"),
    );
    for (example, method, steps, optimum) in [
        ("box", "paper", "100", "-1"),
        ("petersen", "sharp", "100", "12.5"),
        ("petersen", "long", "3", "12.5"),
        ("sparse", "long", "3", "-1.5"),
        ("eigenvalue", "long", "1", "3.41421356237"),
    ] {
        let run = [
            "solve",
            "--example",
            example,
            "--method",
            method,
            "--checkpoint",
            &checkpoint,
        ];
        assert_eq!(
            json(&[&run[..], &["--steps", steps]].concat()).1["status"],
            "stopped"
        );
        let (status, answer) =
            json(&[&run[..], &["--resume", &checkpoint, "--trace", &trace]].concat());
        let first: serde_json::Value =
            serde_json::from_str(fs::read_to_string(&trace).unwrap().lines().next().unwrap())
                .unwrap();
        assert_eq!(
            (status, first["k"].to_string().as_str()),
            (0, steps),
            "{example}, {method}"
        );
        let error = parse_number(answer["objective"].as_str().unwrap()).unwrap()
            - parse_number(optimum).unwrap();
        assert!(error.abs() < 2e-7, "{answer}");
    }
}

#[test]
fn a_checkpoint_that_does_not_fit_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = name(folder.path(), "checkpoint");
    proxpath(&[
        "solve",
        "--example",
        "cycle5",
        "--method",
        "paper",
        "--steps",
        "5",
        "--checkpoint",
        &checkpoint,
    ]);
    let whole = fs::read_to_string(&checkpoint).unwrap();
    for (text, example, method, cause) in [
        (whole.clone(), "petersen", "paper", "another problem"),
        (whole.clone(), "cycle5", "sharp", "the same --method"),
        (
            whole[..whole.len() / 2].into(),
            "cycle5",
            "paper",
            "not a whole checkpoint",
        ),
        (
            whole.replace("\"version\":1", "\"version\":2"),
            "cycle5",
            "paper",
            "version 1 only",
        ),
        (
            whole.replace("\"t\":\"", "\"t\":\"-"),
            "cycle5",
            "paper",
            "damaged",
        ),
    ] {
        fs::write(&checkpoint, text).unwrap();
        let (status, error) = json(&[
            "solve",
            "--example",
            example,
            "--method",
            method,
            "--resume",
            &checkpoint,
        ]);
        assert!(
            status == 2 && error["reason"].as_str().unwrap().contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_name_with_control_characters_stays_text() {
    let name = "absent\u{1b}[2J.json";
    for arguments in [
        &["solve", name][..],
        &[name],
        &["run", name],
        &["solve", "--example", name],
    ] {
        let output = proxpath(arguments);
        assert_eq!(output.status.code(), Some(2));
        assert!(!output.stderr.contains(&0x1b) && !output.stdout.contains(&0x1b));
    }
}

#[test]
fn every_command_has_examples_and_completions() {
    let text = |arguments: &[&str]| String::from_utf8(proxpath(arguments).stdout).unwrap();
    let (help, completions) = (text(&["--help"]), text(&["completions", "bash"]));
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line[2..].split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(commands.contains(&"solve") && help.contains("Examples:"));
    for command in commands {
        assert!(
            text(&[command, "--help"]).contains("Examples:"),
            "{command}"
        );
        assert!(
            completions.contains(&format!("proxpath,{command})")),
            "{command}"
        );
    }
}

#[test]
fn a_parameter_that_is_not_used_gets_a_warning() {
    for (method, is_warned) in [("long", true), ("paper", false)] {
        let output = proxpath(&["solve", "--example", "box", "--t0", "7", "--method", method]);
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("does not use --t0"),
            is_warned
        );
    }
}
