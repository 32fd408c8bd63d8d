//! The equalities on a matrix that have a name.

use crate::problem::packed;

/// In the order of their rows. Those of `A` follow.
pub(super) const NAMED: [&str; 3] = ["trace", "diagonal", "row_sums"];

/// The number of rows of a named equality; and each row, with the place of each entry that it adds up.
pub(super) fn named(key: &str, n: usize) -> (usize, impl Iterator<Item = (usize, usize)>) {
    let columns = move |i| if key == "row_sums" { 0..n } else { i..i + 1 };
    let terms = (0..n).flat_map(move |i| {
        columns(i).map(move |j| (if key == "trace" { 0 } else { i }, packed::index(i, j)))
    });
    (if key == "trace" { 1 } else { n }, terms)
}
