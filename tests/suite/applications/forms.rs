//! Problems in the `matrix` form, against closed forms.

use proxpath::text::Source;
use proxpath::{
    Accuracy, Answer, Certificate, Engine, Error, Float, Format, MatrixSolution, Method, Model,
    Options, Problem, Status, solve,
};
use serde_json::{Value, json};

use super::{affinities, cycle, graph, scatter};
use crate::support::{self, shared};

fn problem(value: Value) -> Problem {
    Problem::parse(&value.to_string()).unwrap()
}

fn rows(n: usize, entry: impl Fn(usize, usize) -> i32) -> Value {
    (0..n)
        .map(|i| Value::from_iter((0..n).map(|j| entry(i, j))))
        .collect()
}

/// Solves, and checks the certificate as it reads back, against the problem as that reads back.
fn solved(problem: &Problem, method: Method, digits: u32) -> Answer {
    let mut options = Options::default();
    (options.method, options.accuracy) = (method, Accuracy::Digits(digits));
    let answer = solve(problem, &options).unwrap();
    let text = answer.certificate.as_ref().expect(&answer.reason).to_json();
    let written = problem
        .matrix_form()
        .unwrap()
        .write(Format::Json)
        .unwrap()
        .text;
    let certificate = Certificate::load(&Source::new("a.cert", &text)).unwrap();
    certificate
        .check(&Problem::parse(&written).unwrap())
        .unwrap();
    answer
}

fn assert_encloses(answer: &Answer, optimum: &Float) {
    assert_eq!(
        answer.status,
        Status::Optimal,
        "{optimum}: {}",
        answer.reason
    );
    assert!(
        answer.lower.as_ref().unwrap() <= optimum && answer.upper.as_ref().unwrap() >= optimum,
        "{optimum}"
    );
}

/// Problems with this many rows, a multiple of 5, and their optima. All but the last have a bounded set.
fn known(n: usize) -> Vec<(Problem, Float)> {
    let edge = |i: usize| json!({"shape": [n, n], "rows": [i], "columns": [i / 5 * 5 + (i + 1) % 5], "values": 1});
    let (size, nonnegative) = (n as f64, json!([{"kind": "nonnegative"}]));
    let problems = [
        // Sparse PCA: the entries of X add up to n at most.
        (
            json!({"sense": "max", "c": 1, "equalities": {"trace": 1}, "g": [{"kind": "l1", "weight": 0.25}]}),
            0.75 * size,
        ),
        // Correlations of -1: the entries of X add up to 0 at least.
        (
            json!({"c": 0, "equalities": {"diagonal": 1}, "g": [{"kind": "l1", "center": -1}]}),
            size * size,
        ),
        // k-means of two groups: the entries off the diagonal add up to n - 2, and cost 1 at least.
        (
            json!({"c": rows(n, |i, j| if i == j { 0 } else { 1 + 9 * ((i + j) % 2) as i32 }),
                   "equalities": {"trace": 2, "row_sums": 1}, "g": nonnegative}),
            size - 2.0,
        ),
        // Each pair of entries costs |x - 1| + |x + 1| - x, and the bound on x is met.
        (
            json!({"c": "-1/2", "offset": 3, "equalities": {"diagonal": 4},
                   "g": [{"kind": "l1", "center": rows(n, |i, j| i.cmp(&j) as i32)},
                         {"kind": "box", "lower": -9, "upper": rows(n, |i, j| if i == j { 9 } else { 2 })}]}),
            3.0 + 2.0 * size + size * (size - 1.0) / 2.0,
        ),
        // The nearest semidefinite matrix to one whose entries add up to 2n - n^2.
        (
            json!({"c": 0, "g": [{"kind": "l1", "center": rows(n, |i, j| if i == j { 1 } else { -1 })}]}),
            size * (size - 2.0),
        ),
    ];
    // Schrijver's bound is the square root of 5 for each pentagon.
    let pentagons = json!({"sense": "max", "c": 1, "equalities": {"trace": 1, "A": Value::from_iter((0..n).map(edge))}, "g": nonnegative});
    let all = std::iter::once((pentagons, Float::with_val(300, 5).sqrt() * (n / 5)));
    let all = all.chain(problems.map(|(value, optimum)| (value, Float::with_val(300, optimum))));
    all.map(|(mut value, optimum)| {
        value["matrix"] = n.into();
        (problem(value), optimum)
    })
    .collect()
}

#[test]
fn both_searches_prove_known_optima_without_slack_variables() {
    for (n, engine) in [(5, Engine::ProxNewton), (45, Engine::LowRank)] {
        for (index, (problem, optimum)) in known(n).into_iter().enumerate() {
            let answer = solved(&problem, Method::Long, if n == 5 { 30 } else { 7 });
            assert_encloses(&answer, &optimum);
            // Without a bounded set, the factored search may hand over to the long steps.
            let is_handed_over = index == 5 && answer.engine == Engine::ProxNewton;
            assert!(answer.engine == engine || is_handed_over, "{optimum}");
            let solution = MatrixSolution::of(&problem, &answer).unwrap();
            assert!(solution.labels.is_empty() && Some(solution.value) == answer.objective);
        }
    }
}

#[test]
fn the_papers_method_runs_with_every_lemma_checked() {
    for (problem, optimum) in &known(5)[..5] {
        let answer = solved(problem, Method::Sharp, 2);
        assert_encloses(&answer, optimum);
        assert!(answer.violations.is_empty());
    }
}

#[test]
fn what_has_no_interior_or_no_optimum_is_decided_with_slack_variables() {
    let nonnegative = json!([{"kind": "nonnegative"}]);
    for (value, status) in [
        (
            json!({"matrix": 3, "c": 0, "equalities": {"trace": 1, "diagonal": 1}}),
            Status::Infeasible,
        ),
        (
            json!({"matrix": 3, "c": 0, "equalities": {"trace": 1}, "g": [{"kind": "box", "lower": 1, "upper": 2}]}),
            Status::Infeasible,
        ),
        (
            json!({"matrix": 3, "c": -1, "g": [{"kind": "l1", "weight": 0.5}]}),
            Status::Unbounded,
        ),
        (
            json!({"matrix": 3, "c": 1, "equalities": {"diagonal": [1, 0, 1]}, "g": nonnegative}),
            Status::Optimal,
        ),
    ] {
        let answer = solved(&problem(value), Method::Long, 10);
        assert_eq!(answer.status, status, "{}", answer.reason);
        assert!(
            answer.lower.is_none_or(|lower| lower <= 2)
                && answer.upper.is_none_or(|upper| upper >= 2)
        );
    }
}

#[test]
fn an_application_and_its_matrix_form_take_each_others_certificates() {
    let applications = [
        graph(5, &cycle(0, 5, "0.1"), Model::MaxCut),
        graph(6, &super::complete(6, "1"), Model::MaxKCut(4)),
        affinities(4, |i, j| format!("{}/99", scatter(i, j + 4))),
    ];
    for application in applications {
        let form = Problem::parse(
            &application
                .matrix_form()
                .unwrap()
                .write(Format::Json)
                .unwrap()
                .text,
        )
        .unwrap();
        let [first, second] =
            [&application, &form].map(|problem| solved(problem, Method::Long, 20));
        assert!(first.lower <= second.upper && second.lower <= first.upper);
        second.certificate.unwrap().check(&application).unwrap();
        assert!(first.certificate.unwrap().check(&known(5)[1].0).is_err());
    }
}

#[test]
fn a_fault_in_the_file_is_named() {
    for (rest, words) in [
        (r#""set": []"#, "unknown key"),
        (r#""equalities": {"diagonal": [1]}"#, "expected 2 entries"),
        (r#""equalities": {"A": [[[1, 0]]]}"#, "expected 2 rows"),
        (r#""equalities": {"b": 1}"#, "`A`"),
        (r#""g": [{"kind": "l2"}]"#, "l1, box and nonnegative"),
        (
            r#""g": [{"kind": "l1", "weight": [[1, -1], [1, 1]]}]"#,
            "negative",
        ),
        (
            r#""g": [{"kind": "box", "lower": [[0, 2], [0, 0]], "upper": 1}]"#,
            "above its upper bound",
        ),
    ] {
        let error: Error =
            Problem::parse(&format!(r#"{{"matrix": 2, "c": 1, {rest}}}"#)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn recorded_values() {
    let Some(folder) = shared("cases/matrix") else {
        return;
    };
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for row in table
        .lines()
        .filter(|row| row.contains("20.json") || row.contains("pca100"))
    {
        let row: Vec<_> = row.split('\t').collect();
        let (_, result) = support::json(&[
            "solve",
            folder.join(row[0]).to_str().unwrap(),
            "--digits",
            "7",
        ]);
        let [found, recorded] =
            [result["lower"].as_str().unwrap(), row[2]].map(|text| text.parse::<f64>().unwrap());
        assert_eq!(result["status"], "optimal");
        approx::assert_relative_eq!(found, recorded, max_relative = 1e-6);
    }
}
