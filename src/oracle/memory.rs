//! The memory that a solve needs, estimated before it takes any.

use crate::error::Result;
use crate::format::limits;
use crate::options::{Accuracy, Method, Options, Precision};
use crate::problem::{Body, Kind, Piece, Problem, Template};

/// The copies that a solve holds of a matrix variable or a semidefinite block, and of the Hessian.
const BLOCK_COPIES: f64 = 16.0;
const HESSIAN_COPIES: f64 = 3.0;
/// The most digits that a run reaches in `f64`.
const DOUBLE_DIGITS: f64 = 12.0;

/// Refuses a solve whose dense matrices would not fit in memory.
pub(crate) fn reserve(problem: &Problem, options: &Options) -> Result<()> {
    let square = |size: usize| (size as f64).powi(2);
    let scalars = match &*problem.body {
        Body::Matrix(elliptope) => BLOCK_COPIES * square(elliptope.size()),
        Body::Vector(template) => {
            let block = |piece: &Piece| match piece.kind {
                Kind::Psd { size } | Kind::PsdInterval { size, .. } => square(size),
                _ => piece.map.rows as f64,
            };
            let diagonal = options.method != Method::Long && is_separable(template);
            let hessian = if diagonal {
                0.0
            } else {
                square(template.c.len())
            };
            HESSIAN_COPIES * hessian + BLOCK_COPIES * template.pieces().map(block).sum::<f64>()
        }
    };
    limits::reserve(scalars * scalar_bytes(options), "solving this problem")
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
