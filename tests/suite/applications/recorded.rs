//! The graphs and affinity matrices of the data set, against their recorded optima.

use super::*;
use crate::support::shared;

/// The rows that take seconds in a test build.
const SLOW: [&str; 5] = ["G22", "planted75", "planted100", "planted150", "planted200"];

fn check_rows(slow: bool) {
    let Some(table) = shared("data/expected.tsv") else {
        return;
    };
    let mut count = 0;
    for line in std::fs::read_to_string(&table).unwrap().lines() {
        let [file, _, value, trusted, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            continue;
        };
        let model = match file.split('/').next() {
            Some("graphs") => Model::MaxCut,
            Some("kcut") => Model::MaxKCut(4),
            Some("cluster") => Model::Cluster,
            _ => continue,
        };
        if SLOW.iter().any(|name| file.contains(name)) != slow {
            continue;
        }
        let text = std::fs::read_to_string(table.with_file_name(file)).unwrap();
        let problem = load(file, &text, Some(model));
        let small = if model == Model::MaxCut { 100 } else { 50 };
        let answer = proved(
            &problem,
            &digits(if problem.size() <= small { 30 } else { 5 }),
        );
        let (value, (lower, upper)) = (parse_number(value).unwrap(), bounds(&answer));
        let doubt = trusted
            .parse()
            .map_or(Rational::new(), |d| digits(d).accuracy.gap(&value));
        assert!(
            *lower <= value.clone() + &doubt && value - doubt <= *upper,
            "{file}"
        );
        count += 1;
    }
    assert!(count > 0);
}

#[test]
fn the_recorded_optima_hold() {
    check_rows(false);
}

#[test]
#[ignore = "half a minute in a test build"]
fn the_recorded_optima_of_the_largest_files_hold() {
    check_rows(true);
}
