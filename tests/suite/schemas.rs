//! Real files and real output, held against `schemas/`.

use std::fs;
use std::path::Path;

use proxpath::Problem;
use serde_json::{Value, json};

use crate::files::{sample, sample_path};
use crate::support::json as run;

fn parsed(path: impl AsRef<Path>) -> Value {
    fs::read_to_string(path).unwrap().parse().unwrap()
}

/// Each place where the value breaks the schema of this name. A schema that is not valid itself is a panic.
fn fault(name: &str, value: &Value) -> Option<String> {
    let path = format!("{}/schemas/{name}.schema.json", env!("CARGO_MANIFEST_DIR"));
    let mut schemas = boon::Schemas::new();
    let schema = boon::Compiler::new().compile(&path, &mut schemas);
    let outcome = schemas.validate(value, schema.unwrap_or_else(|error| panic!("{error:#}")));
    outcome.err().map(|error| format!("{error:#}"))
}

#[track_caller]
pub fn assert_fits(name: &str, value: &Value) {
    assert_eq!(fault(name, value), None, "{name}: {value}");
}

/// Runs a command, and holds its result against the schema of the same name.
#[track_caller]
fn assert_result_fits(arguments: &[&str]) {
    assert_fits(arguments[0], &run(arguments).1);
}

fn path_of(sample: &str) -> String {
    sample_path(sample).display().to_string()
}

#[test]
fn problems_and_answers() {
    let examples = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/repl/examples")).unwrap();
    let paths = examples
        .map(|entry| entry.unwrap().path())
        .chain(["template.json", "sparse.json"].map(sample_path));
    for path in paths.filter(|path| path.extension().is_some_and(|end| end == "json")) {
        assert_fits("problem", &parsed(&path));
        let written = Problem::read(path)
            .unwrap()
            .write(proxpath::Format::Json)
            .unwrap();
        assert_fits("problem", &written.text.parse().unwrap());
    }
    assert_fits("answer", &sample("blocks.answer.json").parse().unwrap());
}

#[test]
fn a_schema_refuses_what_the_reader_does() {
    for (problem, place) in [
        (json!({}), "missing properties 'c'"),
        (json!({"c": []}), "at '/c'"),
        (json!({"c": ["one"]}), "does not match pattern"),
        (json!({"c": [true]}), "at '/c/0'"),
        (json!({"c": [1], "sense": "up"}), "at '/sense'"),
        (json!({"c": [1], "sets": []}), "'sets' not allowed"),
        (
            json!({"c": [1], "set": [{"kind": "ball"}]}),
            "missing properties 'radius'",
        ),
        (
            json!({"c": [1], "g": [{"kind": "l1", "on": [-1]}]}),
            "at '/g/0/on/0'",
        ),
    ] {
        let fault = fault("problem", &problem).unwrap();
        assert!(fault.contains(place), "{problem}: {fault}");
        assert!(Problem::parse(&problem.to_string()).is_err());
    }
}

#[test]
fn a_solve_and_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let place = |name: &str| folder.path().join(name).display().to_string();
    fs::write(
        place("unbounded"),
        r#"{"c": [-1], "set": [{"kind": "nonnegative"}]}"#,
    )
    .unwrap();
    fs::write(
        place("infeasible"),
        r#"{"c": [1], "equalities": {"A": [[0]], "b": 1}}"#,
    )
    .unwrap();
    let samples = ["template.json", "square.txt", "friends.csv"].map(path_of);
    for problem in samples
        .iter()
        .chain(&["unbounded", "infeasible"].map(place))
    {
        let kinds = ["certificate", "solution", "checkpoint", "trace"];
        let flags = kinds.map(|kind| format!("--{kind}={}", place(kind)));
        assert_result_fits(
            &[
                &["solve", problem][..],
                &flags.each_ref().map(String::as_str),
            ]
            .concat(),
        );
        assert_result_fits(&["check", problem, &place("certificate")]);
        for kind in &kinds[..3] {
            assert_fits(kind, &parsed(place(kind)));
        }
        assert_fits("answer", &parsed(place("solution")));
        for line in fs::read_to_string(place("trace")).unwrap().lines().take(2) {
            assert_fits("trace", &line.parse().unwrap());
        }
    }
    assert_result_fits(&["check", &samples[0], &place("certificate")]);
}

#[test]
fn a_short_step_run_and_its_replay() {
    let folder = tempfile::tempdir().unwrap();
    let (trace, graph) = (
        folder.path().join("trace").display().to_string(),
        path_of("square.txt"),
    );
    assert_result_fits(&["solve", &graph, "--method=paper", "--t0=0.001"]);
    assert_result_fits(&[
        "solve",
        &graph,
        "--method=paper",
        "--steps=3",
        "--trace",
        &trace,
    ]);
    for line in fs::read_to_string(&trace).unwrap().lines() {
        assert_fits("trace", &line.parse().unwrap());
    }
    for method in ["paper", "sharp"] {
        assert_result_fits(&["replay", &graph, &trace, "--method", method]);
    }
}

#[test]
fn the_other_commands() {
    let folder = tempfile::tempdir().unwrap();
    let place = |name| folder.path().join(name).display().to_string();
    let problem = path_of("blocks.dat-s");
    fs::write(place("script"), "example box\nprint k\nnonsense").unwrap();
    fs::write(place("wrong"), r#"{"objective": 1, "x": [0, 0]}"#).unwrap();
    assert_result_fits(&["constants", "--nu=60"]);
    assert_result_fits(&["audit"]);
    assert_result_fits(&["run", &place("script")]);
    assert_result_fits(&["judge", &problem, &path_of("blocks.sol")]);
    assert_result_fits(&["judge", &problem, &place("wrong")]);
    assert_result_fits(&["convert", &problem, &place("a.cbf")]);
    assert_result_fits(&[
        "fuzz",
        "--solver=false {problem} {answer}",
        "--count=1",
        "--family=lp",
        "--out",
        &place("fuzz"),
    ]);
    assert_fits("error", &run(&["solve", &place("script")]).1);
    assert_fits("error", &run(&["solve"]).1);
}
