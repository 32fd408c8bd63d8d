//! Names are kept, are shown, and stay text in what is written.

use std::fs;

use proxpath::{Format, Problem};
use serde_json::json;

use super::{assert_optimum, assert_refusal, content, load, sample, sample_path};
use crate::support::{json as run, proxpath};

#[test]
fn an_answer_shows_the_names_and_the_warnings() {
    let path = sample_path("blend.qps").display().to_string();
    let (_, result) = run(&["solve", &path]);
    assert_eq!(result["names"], json!(["X", "Y", "Z"]));
    assert_eq!(result["row_names"], json!(["SUM", "LINK"]));
    let output = proxpath(&["solve", &path]);
    let (text, said) = (
        String::from_utf8(output.stdout),
        String::from_utf8(output.stderr),
    );
    assert!(text.unwrap().contains(", Z = "));
    let warning = result["warnings"][0].as_str().unwrap();
    assert_eq!(said.unwrap(), format!("warning: {warning}\n"));
}

#[test]
fn the_judge_names_the_entry_that_a_point_misses() {
    let folder = tempfile::tempdir().unwrap();
    let answer = folder.path().join("answer").display().to_string();
    fs::write(&answer, r#"{"x": [-3, 2, -1]}"#).unwrap();
    let (_, result) = run(&[
        "judge",
        sample_path("sparse.json").to_str().unwrap(),
        &answer,
    ]);
    assert!(
        result["reason"].as_str().unwrap().contains("`floor`"),
        "{result}"
    );
}

#[test]
fn rows_keep_their_order_signs_and_names() {
    let text =
        "Maximize\n a + b\nSubject To\n cap: a + 2 b <= 4\n one: a >= 1\n same: a - b = 0.5\nEnd";
    let problem = Problem::parse(text).unwrap();
    for format in [Format::Mps, Format::Lp] {
        let back = Problem::parse(&problem.write(format).unwrap().text).unwrap();
        assert_eq!(back.row_names(), ["cap", "one", "same"]);
        assert_eq!(content(&back), content(&problem));
        assert!(
            back.write(Format::Lp)
                .unwrap()
                .text
                .contains("cap: + 1 a + 2 b <= 4")
        );
    }
}

#[test]
fn json_keeps_its_names() {
    let written = content(&load("a.json", &sample("sparse.json")).unwrap().problem);
    for name in ["\"total\"", "\"floor\"", "\"risk\""] {
        assert!(written.contains(name), "{written}");
    }
    for (names, words) in [
        ("[\"a\"]", "2 entries"),
        ("[\"a\", \"a\"]", "two variables"),
        ("[1, 2]", "a string"),
    ] {
        assert_refusal(
            "a.json",
            &format!(r#"{{"c": [1, 2], "names": {names}}}"#),
            1,
            words,
        );
    }
}

#[test]
fn no_name_changes_what_a_written_file_means() {
    let long = "long".repeat(100);
    let names = [
        "a b",
        "a_b",
        "a\nEnd",
        "x + y",
        "\\",
        "2x",
        "e1",
        "inf",
        "free",
        "End",
        "st",
        "*a",
        "$a",
        "RHS",
        "'MARKER'",
        "COST",
        "obj",
        "a:b",
        "[",
        "<=",
        "=1+1",
        "é",
        "\u{1b}",
        "\u{a0}",
        "X0",
        "R0",
        "a/2",
        &long,
        &long[1..],
    ];
    let n = names.len();
    // Each variable is at least 1 through a row of the same name, and at most 5.
    let rows = names.iter().enumerate().map(|(j, name)| {
        let a = json!({"shape": [1, n], "rows": [0], "columns": [j], "values": 2});
        json!({"kind": "nonnegative", "name": name, "A": a, "b": -2})
    });
    let set: Vec<_> = rows
        .chain([json!({"kind": "box", "lower": -5, "upper": 5})])
        .collect();
    let problem = json!({"c": vec![1; n], "names": &names[..], "set": set});
    let problem = Problem::parse(&problem.to_string()).unwrap();
    for format in [Format::Lp, Format::Mps, Format::Json] {
        let written = problem.write(format).unwrap();
        let back = load("a", &written.text).unwrap();
        let is_renamed = written
            .changes
            .iter()
            .any(|change| change.contains("renamed"));
        assert_eq!(is_renamed, format != Format::Json);
        assert_eq!((back.problem.size(), &*back.problem.names()[1]), (n, "a_b"));
        assert!(back.warnings.is_empty(), "{:?}", back.warnings);
        assert_optimum(&back.problem, &n.to_string());
    }
    // A spreadsheet would run a label that starts with `=`, so a matrix is written with none.
    let graph = load("a.edges", "=1+1 @b 2")
        .unwrap()
        .problem
        .write(Format::Csv)
        .unwrap();
    assert_eq!(graph.text, "0,2\n2,0\n");
    assert!(graph.changes.iter().any(|change| change.contains("names")));
}
