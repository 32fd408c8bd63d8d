//! Bareiss's fraction-free elimination: it decides any matrix, but its numbers grow with every pivot.

use rug::Integer;

use super::lower::{Lower, WORK_LIMIT, product_cost};

/// Whether the matrix is positive semidefinite; `None` once the work passes the limit.
pub(super) fn is_semidefinite(matrix: &Lower) -> Option<bool> {
    let mut work = (matrix.size() as f64).powi(3) / 6.0 * product_cost(256);
    if work > WORK_LIMIT {
        return None;
    }
    let mut rows = integer_multiple(matrix);
    let mut previous = Integer::from(1);
    // `rows` is always a positive multiple of the Schur complement of the rows taken so far.
    while let Some(mut last) = rows.pop() {
        let pivot = last.pop()?;
        if !pivot.is_positive() {
            if pivot.is_zero() && last.iter().all(Integer::is_zero) {
                continue;
            }
            return Some(false);
        }
        work += (rows.len() as f64).powi(2) * product_cost(pivot.significant_bits());
        if work > WORK_LIMIT {
            return None;
        }
        for (row, left) in rows.iter_mut().zip(&last) {
            for (entry, right) in row.iter_mut().zip(&last) {
                *entry *= &pivot;
                *entry -= left * right;
                entry.div_exact_mut(&previous);
            }
        }
        previous = pivot;
    }
    Some(true)
}

/// The whole lower triangle, times the common denominator.
fn integer_multiple(matrix: &Lower) -> Vec<Vec<Integer>> {
    let common = matrix.entries().fold(Integer::from(1), |common, entry| {
        common.lcm(entry.2.denom())
    });
    let mut rows: Vec<_> = (1..=matrix.size())
        .map(|width| vec![Integer::new(); width])
        .collect();
    for (i, j, value) in matrix.entries() {
        rows[i][j] = Integer::from(&common / value.denom()) * value.numer();
    }
    rows
}
