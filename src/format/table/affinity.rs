//! A square matrix as the affinities of a clustering problem.

use rug::Rational;

use crate::format::{Format, Loaded};
use crate::problem::Elliptope;
use crate::threads::{self, LARGE};

pub(in crate::format) fn clustering(
    rows: Vec<Vec<Rational>>,
    format: Format,
    mut warnings: Vec<String>,
) -> Loaded {
    let size = rows.len();
    let flaws = threads::map(size >= LARGE, 0..size, |i| {
        let differs = |j: &usize| !rows[i][*j].is_zero() && rows[i][*j] != rows[*j][i];
        (0..size).find(differs).map(|j| (i + 1, j + 1))
    });
    if let Some((i, j)) = flaws.into_iter().flatten().next() {
        warnings.push(format!(
            "the affinities are not symmetric: ({i}, {j}) differs from ({j}, {i}); they are used as written"
        ));
    }
    Loaded {
        problem: Elliptope::Cluster(rows).into(),
        format,
        summary: format!("clustering, {size} x {size} affinities"),
        warnings,
    }
}
