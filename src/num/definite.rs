//! A test of definiteness in `f64`: Cholesky's factorisation, by panels of columns that threads take in turn.
//!
//! A panel needs only those to its left. So a thread can do most of the work on one while another ends the one before.

use std::sync::OnceLock;

use faer::linalg::{matmul::matmul, triangular_solve::solve_lower_triangular_in_place};
use faer::{Accum, MatMut, Par};

use super::blas::{columns, factor};
use crate::threads::{self, Duty, LARGE};

/// The fewest columns in a panel, and the most. faer gives a matrix of this size no second thread.
const BREADTHS: [usize; 2] = [32, 192];

/// Whether a symmetric matrix of size `n` has a Cholesky factor. `fill(j, lower)` is given zeros, and makes them column
/// `j` from the diagonal down.
pub(crate) fn is_definite(n: usize, fill: impl Fn(usize, &mut [f64]) + Sync) -> bool {
    let breadth = (n / 16).next_multiple_of(8).clamp(BREADTHS[0], BREADTHS[1]);
    let panels: Vec<_> = (0..n).step_by(breadth).map(|_| OnceLock::new()).collect();
    threads::in_order(n >= LARGE, 0..panels.len(), |index| {
        let _duty = Duty(&panels[index..=index]);
        let height = n - index * breadth;
        let mut entries = Vec::with_capacity(height * breadth.min(height));
        for k in 0..breadth.min(height) {
            entries.resize((k + 1) * height, 0.0);
            fill(index * breadth + k, &mut entries[k * height + k..]);
        }
        eliminate(&mut entries, height, &panels[..index], breadth)?;
        panels[index].set(Some(entries)).ok()
    });
    (panels.iter()).all(|panel| matches!(panel.get(), Some(Some(_))))
}

/// Turns a panel of the matrix into one of the factor; `None` on a breakdown, here or in an `earlier` panel.
fn eliminate(
    entries: &mut [f64],
    height: usize,
    earlier: &[OnceLock<Option<Vec<f64>>>],
    breadth: usize,
) -> Option<()> {
    let width = breadth.min(height);
    let mut panel = MatMut::from_column_major_slice_mut(entries, height, width);
    for left in earlier {
        let left = threads::awaited(left).as_ref()?;
        let left = columns(left, left.len() / breadth);
        let left = left.subrows(left.nrows() - height, height);
        let top = left.subrows(0, width).transpose();
        matmul(panel.as_mut(), Accum::Add, left, top, -1.0, Par::Seq);
    }
    let (mut top, rest) = panel.split_at_row_mut(width);
    factor(top.as_mut())
        .then(|| solve_lower_triangular_in_place(top.as_ref(), rest.transpose_mut(), Par::Seq))
}
