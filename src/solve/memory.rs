//! The memory that a solve needs, estimated before it takes any.

use std::collections::HashSet;

use crate::error::Result;
use crate::format::limits;
use crate::options::{Accuracy, Method, Options, Precision};
use crate::problem::{Affine, Body, Kind, Model, Piece, Problem, Template, packed};

/// The copies that a solve holds of each entry of a constraint or a matrix variable, and of the Hessian.
const ENTRY_COPIES: f64 = 16.0;
const HESSIAN_COPIES: f64 = 2.0;
/// On a large graph the long method works with a thin factor of X, and holds only the slack whole.
const FACTORED_COPIES: f64 = 1.5;
/// The bytes of exact numbers that come with an entry of a vector constraint, and with one of a matrix. These and the
/// copies are fitted to the peak memory of runs, and err on the low side.
const EXACT_ROW_BYTES: f64 = 1500.0;
const EXACT_MATRIX_BYTES: f64 = 250.0;
/// The most digits that a run reaches in `f64`.
const DOUBLE_DIGITS: f64 = 12.0;

/// Refuses a solve whose dense matrices would not fit in memory.
pub(crate) fn reserve(problem: &Problem, options: &Options) -> Result<()> {
    let (scalar, is_long) = (scalar_bytes(options), options.method == Method::Long);
    let entry = ENTRY_COPIES * scalar;
    let bytes = match &*problem.body {
        Body::Matrix(form) if is_long && problem.model() == Some(Model::MaxCut) => {
            FACTORED_COPIES * scalar * square(form.size)
        }
        Body::Matrix(form) if is_long => entry * square(form.size),
        Body::Matrix(form) => {
            (entry + EXACT_MATRIX_BYTES) * square(form.size)
                + HESSIAN_COPIES * scalar * square(form.equalities().rows)
        }
        Body::Vector(template) => {
            let piece = |piece: &Piece| match matrix_size(piece) {
                Some(size) => (entry + EXACT_MATRIX_BYTES) * square(size),
                None => (entry + EXACT_ROW_BYTES) * piece.map.rows as f64,
            };
            // Primal-dual steps hold a sparse matrix, unless a semidefinite cone ties its variables together.
            let unknowns = match is_long {
                true => template.pieces().map(tied_variables).max().unwrap_or(0),
                false if is_separable(template) => 0,
                false => template.c.len(),
            };
            let free = unknowns.saturating_sub(least_rank(&template.equalities));
            HESSIAN_COPIES * scalar * square(free) + template.pieces().map(piece).sum::<f64>()
        }
    };
    limits::reserve(bytes, "solving this problem")
}

/// Rows that end in different columns are independent.
fn least_rank(map: &Affine) -> usize {
    let rows = map.linear.chunk_by(|a, b| a.0 == b.0);
    let ends: HashSet<_> = rows.map(|row| row[row.len() - 1].1).collect();
    ends.len()
}

fn square(size: usize) -> f64 {
    (size as f64).powi(2)
}

/// The size of the semidefinite matrix that a piece is, or is lowered to.
fn matrix_size(piece: &Piece) -> Option<usize> {
    match piece.kind {
        Kind::Psd { size } | Kind::PsdInterval { size, .. } | Kind::PsdSquare { size } => {
            Some(size)
        }
        Kind::Nuclear { rows, .. } => Some(rows + piece.map.rows / rows.max(1)),
        _ => None,
    }
}

/// The variables that a semidefinite piece holds.
fn tied_variables(piece: &Piece) -> usize {
    let held = || {
        piece
            .map
            .linear
            .iter()
            .map(|entry| entry.1)
            .collect::<HashSet<_>>()
            .len()
    };
    match (matrix_size(piece), &piece.kind) {
        (None, _) => 0,
        (Some(size), Kind::Nuclear { .. }) => packed::len(size),
        _ => held(),
    }
}

/// Whether the set is a product of intervals.
fn is_separable(template: &Template) -> bool {
    let is_intervals = |piece: &Piece| {
        let rows = piece.map.linear.chunk_by(|a, b| a.0 == b.0);
        matches!(piece.kind, Kind::Nonnegative | Kind::Box { .. })
            && rows.count() == piece.map.linear.len()
    };
    template.equalities.rows == 0 && template.set.iter().all(is_intervals)
}

/// The bytes of one scalar, at the precision that the run will have to reach.
fn scalar_bytes(options: &Options) -> f64 {
    // An MPFR number has a header, and its limbs are on the heap.
    const OVERHEAD: f64 = 48.0;
    let digits = match &options.accuracy {
        Accuracy::Digits(digits) => f64::from(*digits),
        Accuracy::Eps(eps) => {
            (f64::from(eps.denom().significant_bits()) - f64::from(eps.numer().significant_bits()))
                * std::f64::consts::LOG10_2
        }
    };
    match options.precision {
        Precision::Bits(bits) => OVERHEAD + f64::from(bits) / 8.0,
        Precision::Auto if digits > DOUBLE_DIGITS => {
            OVERHEAD + digits * std::f64::consts::LOG2_10 / 8.0
        }
        _ => size_of::<f64>() as f64,
    }
}
