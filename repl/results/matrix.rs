//! The solution file of a problem whose variable is a matrix.

use proxpath::{Answer, MatrixSolution, Model, Problem, Rational};
use serde_json::{Value, json};

use super::numbers;

/// The labels, their value and the matrix, as one JSON object with a line for each row.
pub fn solution(problem: &Problem, answer: &Answer, result: &Value) -> Option<String> {
    let solution = MatrixSolution::of(problem, answer)?;
    let (size, digits) = (solution.size(), numbers::digits_of(answer.bits));
    // Row by row, since a tree of JSON values for a large X would dwarf the solve.
    let square = |size: usize, entry: &dyn Fn(usize, usize) -> Rational| {
        let text = |i, j| numbers::rational(&entry(i, j), digits);
        let row = |i| Value::from_iter((0..size).map(|j| text(i, j))).to_string();
        format!(
            "[\n{}\n]",
            (0..size).map(row).collect::<Vec<_>>().join(",\n")
        )
    };
    let copied = ["version", "status", "objective"].map(|key| (key, result[key].to_string()));
    let mut fields = Vec::from(copied);
    if !solution.labels.is_empty() {
        fields.push(("labels", json!(solution.labels).to_string()));
    }
    fields.extend(
        result
            .get("names")
            .map(|names| ("names", names.to_string())),
    );
    let value = json!(numbers::rational(&solution.value, digits)).to_string();
    if problem.model() == Some(Model::Cluster) {
        fields.push(("disagreement", value));
        fields.push(("K", square(size / 2, &|i, j| solution.similarity(i, j))));
    } else if !solution.labels.is_empty() {
        fields.push(("cut", value));
    }
    fields.push(("x", square(size, &|i, j| solution.entry(i, j))));
    let mut text = String::from("{");
    for (key, value) in fields {
        text.extend(["\"", key, "\":", &value, ","]);
    }
    text.pop();
    Some(text + "}")
}
