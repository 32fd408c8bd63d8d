//! Sparse matrices in JSON, and files whose length is in proportion to their entries.

use proxpath::{Format, Problem};
use serde_json::{Value, json};

use super::{assert_read, assert_refusal, content, sample};

/// Every matrix of a JSON problem, in its sparse form.
fn sparse(value: Value) -> Value {
    match value {
        Value::Array(rows)
            if rows
                .first()
                .is_some_and(|row| row.is_array() && !row[0].is_array()) =>
        {
            let width = rows[0].as_array().unwrap().len();
            let places = (0..rows.len()).flat_map(|i| (0..width).map(move |j| (i, j)));
            let (i, j): (Vec<_>, Vec<_>) = places.rev().filter(|(i, j)| rows[*i][*j] != 0).unzip();
            let values: Vec<_> = i.iter().zip(&j).map(|(i, j)| &rows[*i][*j]).collect();
            json!({"shape": [rows.len(), width], "rows": i, "columns": j, "values": values})
        }
        Value::Array(items) => items.into_iter().map(sparse).collect(),
        Value::Object(members) => members
            .into_iter()
            .map(|(key, value)| (key, sparse(value)))
            .collect(),
        other => other,
    }
}

#[test]
fn a_sparse_matrix_may_stand_wherever_a_matrix_does() {
    let whole = sample("template.json");
    let text = sparse(whole.parse().unwrap()).to_string();
    assert!(!text.contains("[["));
    let [whole, sparse] = [whole, text].map(|text| content(&Problem::parse(&text).unwrap()));
    assert_eq!(sparse, whole);
    // b >= 2 and a = 0, so the optimum is 2 + 3 * 2^2 / 2.
    assert_read("a.json", &sample("sparse.json"), "8", "");
}

#[test]
fn a_fault_of_a_sparse_matrix_has_its_path() {
    for (shape, rows, columns, values, words) in [
        (
            "[2, 3]",
            "[]",
            "[]",
            "1",
            "P.shape: expected 2 columns, found 3",
        ),
        ("[2]", "[]", "[]", "1", "P.shape: expected 2 entries"),
        ("[9999999999, 2]", "[]", "[]", "1", "limit"),
        ("[2, 2]", "[2]", "[0]", "1", "P.rows[0]: 2 is out of range"),
        ("[2, 2]", "[0]", "[-1]", "1", "P.columns[0]"),
        (
            "[2, 2]",
            "[0]",
            "[0, 1]",
            "1",
            "P.columns: expected 1 entry",
        ),
        (
            "[2, 2]",
            "[0]",
            "[0]",
            "[1, 2]",
            "P.values: expected 1 entry",
        ),
        (
            "[2, 2]",
            "[0, 0]",
            "[0, 0]",
            "1",
            "P.rows[1]: the place [0][0] is given twice",
        ),
        ("[2, 2]", "[0]", "[1]", "1", "both triangles"),
    ] {
        let p = format!(
            r#"{{"shape": {shape}, "rows": {rows}, "columns": {columns}, "values": {values}}}"#
        );
        let text = format!(r#"{{"c": [1, 2], "g": [{{"kind": "quadratic", "P": {p}}}]}}"#);
        assert_refusal("a.json", &text, 1, words);
    }
}

#[test]
fn a_banded_problem_is_short_in_every_format() {
    let n = 2000;
    let each = |line: &dyn Fn(usize) -> String| (1..n).map(line).collect::<String>();
    let squares = each(&|j| format!("+ 3 x{j}^2 - 2 x{j} * x{}\n", j - 1));
    let rows = each(&|j| format!("x{j} + 0.5 x{} >= 1\n", j - 1));
    let text = format!("Minimize\n [ 3 x0^2 {squares} ] / 2\nSubject To\n{rows}End");
    let problem = Problem::parse(&text).unwrap();
    for format in [
        Format::Json,
        Format::Mps,
        Format::Lp,
        Format::Cbf,
        Format::Sdpa,
    ] {
        let written = problem.write(format).unwrap().text;
        assert!(written.len() < 500 * n, "{format}: {}", written.len());
        let back = Problem::parse(&written).unwrap();
        if back.size() == n {
            assert!(content(&back) == content(&problem), "{format}");
        }
    }
}

#[test]
fn a_dominant_diagonal_is_written_as_squares_with_the_same_optimum() {
    // With all of x equal to t, the objective is 20 t^2 / 2 - 20 t.
    let n = 20_usize;
    let entry = |i: usize, j: usize| match i.abs_diff(j) {
        0 => 3,
        1 | 19 => -1,
        _ => 0,
    };
    let p: Vec<Vec<_>> = (0..n)
        .map(|i| (0..n).map(|j| entry(i, j)).collect())
        .collect();
    let text = json!({"c": vec![-1; n], "g": [{"kind": "quadratic", "P": p}]}).to_string();
    let written = Problem::parse(&text).unwrap().write(Format::Cbf).unwrap();
    assert_read("a.cbf", &written.text, "-10", "");
}
