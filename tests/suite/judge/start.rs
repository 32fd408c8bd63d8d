//! Beginning from another solver's answer.

use std::fs;

use proxpath::text::Source;
use proxpath::{Options, PeerAnswer, Problem, Ruling, solve, text::parse_number};
use serde_json::{Value, json};

use crate::files::sample_path;
use crate::support::{json as run, shared};

/// The least of `3 x + 4 y` on the unit disc is -5.
const DISC: &str =
    r#"{"c": [3, 4], "set": [{"kind": "lorentz", "A": [[0, 0], [1, 0], [0, 1]], "b": [1, 0, 0]}]}"#;

fn solved_from(start: Option<Value>) -> (i32, Value) {
    let folder = tempfile::tempdir().unwrap();
    let [problem, answer] =
        ["a.json", "start"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&problem, DISC).unwrap();
    let mut arguments = vec!["solve", &problem];
    if let Some(start) = start {
        fs::write(&answer, start.to_string()).unwrap();
        arguments.extend(["--start", &answer]);
    }
    run(&arguments)
}

#[test]
fn a_good_start_saves_steps_and_a_poor_one_costs_nothing_else() {
    let steps = |start| {
        let (_, result) = solved_from(start);
        let bound = |key: &str| parse_number(result[key].as_str().unwrap()).unwrap();
        assert!(
            result["proved"] == true && bound("lower") <= -5 && bound("upper") >= -5,
            "{result}"
        );
        result["iterations"].as_u64().unwrap()
    };
    assert!(2 * steps(Some(json!({"x": [-0.6, -0.8], "dual": [5, 3, 4]}))) <= steps(None));
    steps(Some(json!({"x": [0.6, 0.8], "dual": [-5, 0, 1e30]})));
    steps(Some(json!({"x": ["1e400", -7]})));
    assert_eq!(solved_from(Some(json!({"x": [1]}))).0, 2);
    let (code, result) = solved_from(Some(json!({"status": "infeasible"})));
    assert!(code == 0 && result["warnings"][0].as_str().unwrap().contains("not used"));
}

/// The steps of a solve from cold, and those that judging the answer takes to reach the same digits.
fn steps(problem: &std::path::Path, answer: &std::path::Path) -> (usize, usize) {
    let (problem, options) = (Problem::read(problem).unwrap(), Options::default());
    let answer = PeerAnswer::read(&Source::read(answer).unwrap(), &problem).unwrap();
    let (tol, mut first) = (parse_number("1e-6").unwrap(), Vec::new());
    let judgement = proxpath::judge_observed(&problem, &answer, &tol, &options, &mut |step| {
        first.push(step.k)
    });
    assert_eq!(judgement.unwrap().verdict, Ruling::Confirmed);
    // A second solve may follow, to count the answer's digits.
    let first = first.chunk_by(|a, b| a < b).next().unwrap();
    (
        solve(&problem, &options).unwrap().iterations,
        first[first.len() - 1],
    )
}

#[test]
fn the_judge_starts_from_the_answer() {
    let (cold, warm) = steps(&sample_path("blocks.dat-s"), &sample_path("blocks.sol"));
    assert!(warm < cold, "{warm} {cold}");
    let Some(data) = shared("data") else { return };
    let (cold, warm) = steps(
        &data.join("sdplib/control1.dat-s"),
        &data.join("answers/control1.csdp.sol"),
    );
    assert!(2 * warm <= cold, "{warm} {cold}");
}
