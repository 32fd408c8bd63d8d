//! A small problem for each pairing of a kind of set with a kind of g. `tests/pairings/record.py` made them, and recorded
//! the optima that Clarabel 0.11.1 finds.

use proxpath::Problem;
use serde_json::Value;

pub struct Pairing {
    /// The two kinds.
    pub name: String,
    pub problem: Problem,
    /// Good to about 1e-6.
    pub optimum: f64,
}

pub fn all() -> Vec<Pairing> {
    let read = |line: &str| {
        let line: Value = serde_json::from_str(line).unwrap();
        Pairing {
            name: format!("set {}, g {}", line["set"], line["g"]),
            problem: Problem::parse(&line["problem"].to_string()).unwrap(),
            optimum: line["optimum"].as_f64().unwrap(),
        }
    };
    include_str!("../pairings/pairings.jsonl")
        .lines()
        .map(read)
        .collect()
}
