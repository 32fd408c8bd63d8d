//! A square matrix as the affinities of a clustering problem.

use rug::Rational;

use crate::format::{Format, Loaded};
use crate::problem::Elliptope;

pub(in crate::format) fn clustering(
    rows: Vec<Vec<Rational>>,
    format: Format,
    mut warnings: Vec<String>,
) -> Loaded {
    let size = rows.len();
    let mut places = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
    if let Some((i, j)) = places.find(|&(i, j)| !rows[i][j].is_zero() && rows[i][j] != rows[j][i]) {
        let (i, j) = (i + 1, j + 1);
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
