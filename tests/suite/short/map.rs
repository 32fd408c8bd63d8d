//! docs/paper.md names functions and checks that exist. The audit's tests hold its theorems to Coq.

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::Path;

use super::*;

const PAGE: &str = include_str!("../../../docs/paper.md");

/// What the page's tables give in backquotes, under this heading.
fn column(heading: &str) -> Vec<&'static str> {
    let mut names = Vec::new();
    for table in PAGE.split("\n\n").filter(|block| block.starts_with('|')) {
        let head: Vec<_> = table.lines().next().unwrap().split('|').collect();
        let cells = table.lines().flat_map(|row| row.split('|').zip(&head));
        for (cell, _) in cells.filter(|(_, above)| above.trim() == heading) {
            names.extend(cell.split('`').skip(1).step_by(2));
        }
    }
    names
}

#[test]
fn each_function_is_in_its_file() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/paper");
    let (names, mut source) = (column("Function"), String::new());
    assert!(names.contains(&"initialise") && names.contains(&"k_max"));
    for name in names {
        if name.ends_with(".rs") {
            source = read_to_string(folder.join(name)).expect(name);
        } else {
            let words = Vec::from_iter(source.split(|c: char| !c.is_alphanumeric() && c != '_'));
            let is_item = |pair: &[&str]| matches!(pair[0], "fn" | "struct") && pair[1] == name;
            assert!(words.windows(2).any(is_item), "{name}");
        }
    }
}

#[test]
fn the_checks_are_those_of_a_run() {
    let checks = start(BOX, &to_digits(Method::Paper, 3)).checks();
    let names: BTreeSet<_> = checks.iter().map(|check| check.name).collect();
    assert_eq!(names, column("Check").into_iter().collect());
}
