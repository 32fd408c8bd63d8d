//! The problem's own names, as Coq's identifiers and comments.

use std::collections::HashSet;

use super::syntax::inert;
use crate::problem::Problem;

/// Coq's keywords, and the words that a theorem's statement uses.
const RESERVED: &str = "_ as at by cofix discriminated else end exists exists2 fix for forall fun if IF in is lazymatch let \
    match mod multimatch of return then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop \
    Set SProp Theorem Type Variable R True Rabs Rmax sqrt psd exponential_cone power_cone bound";

/// A different identifier for each variable. `x[3]` becomes `x_3`.
pub(super) fn variables(problem: &Problem) -> Vec<String> {
    let mut taken: HashSet<String> = RESERVED.split_whitespace().map(String::from).collect();
    let identifier = |j: usize| {
        let given = problem.names().get(j).map_or("", String::as_str);
        let words = given.split(|c: char| !c.is_ascii_alphanumeric());
        let mut name = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
        if name.is_empty() {
            name = format!("x_{j}");
        } else if name.starts_with(|c: char| c.is_ascii_digit()) {
            name.insert_str(0, "x_");
        }
        if taken.contains(&name) {
            name += &format!("_{j}");
        }
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        name
    };
    (0..problem.size()).map(identifier).collect()
}

/// The name of the file's row that each equality comes from, and then each row of the set. It may be empty.
pub(super) fn rows(problem: &Problem) -> Vec<&str> {
    let given = &problem.names.rows;
    let Some(order) = &problem.dual_order else {
        return given.iter().map(String::as_str).collect();
    };
    let mut names = Vec::new();
    for row in order.linear.chunk_by(|a, b| a.0 == b.0) {
        for (i, place, _) in row {
            names.resize(names.len().max(place + 1), "");
            names[*place] = given.get(*i).map_or("", String::as_str);
        }
    }
    names
}

/// The text, after the name as a comment.
pub(super) fn labelled(name: &str, text: String) -> String {
    match name {
        "" => text,
        name => format!("(* {} *) {text}", inert(name)),
    }
}
