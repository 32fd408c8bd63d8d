//! The function that one round of the factored search minimises.
//!
//! Over the V with unit columns and `X = V' V`, it is `<c, X> + e(X) - t log det V V'`. Here e is the Moreau envelope of
//! g about the multipliers y, whose gradient comes from the prox; and the barrier is the part of `-log det X` that a
//! matrix of this rank has.

use super::super::evidence::Dual;
use super::envelope::{Envelope, Slackness};
use crate::num::{Cholesky, Kernels, Matrix, Op, wide};
use crate::path::elliptope::Rounded;
use crate::problem::Elliptope;

pub(super) struct Lagrangian {
    terms: Terms,
    /// The weight of the barrier.
    pub(super) t: f64,
    /// The envelope's curvature at a kink.
    pub(super) stiffness: f64,
}

enum Terms {
    /// No g: each row of c, as its nonzero entries.
    Sparse(Vec<Vec<(usize, f64)>>),
    Kinked(Envelope),
}

/// The function at one V.
pub(super) struct Value {
    pub(super) v: Matrix<f64>,
    pub(super) value: f64,
    /// Half the gradient along the spheres: `V S`, less the barrier's part.
    pub(super) gradient: Matrix<f64>,
    /// The diagonal of S.
    pub(super) diagonal: Vec<f64>,
    /// The gradient of the envelope, on the block that g depends on; and its distance from y.
    slopes: Option<Matrix<f64>>,
    pub(super) moved: f64,
}

impl Lagrangian {
    pub(super) fn new(body: &Elliptope, rounded: &Rounded<f64>) -> Self {
        let terms = match &rounded.g {
            None => {
                let mut rows = vec![Vec::new(); body.size()];
                for (i, j, _) in body.costs() {
                    rows[i].push((j, rounded.c[(i, j)]));
                    rows[j].push((i, rounded.c[(i, j)]));
                }
                Terms::Sparse(rows)
            }
            Some(g) => Terms::Kinked(Envelope::new(&rounded.c, g)),
        };
        Self {
            terms,
            t: 0.0,
            stiffness: 0.0,
        }
    }

    /// The work of an evaluation, in multiplications for each row of V.
    pub(super) fn work(&self) -> usize {
        match &self.terms {
            Terms::Sparse(rows) => rows.iter().map(|row| row.len() + 10).sum(),
            Terms::Kinked(envelope) => 2 * envelope.entries(),
        }
    }

    /// `None` if V has lost rank.
    pub(super) fn at(&self, v: Matrix<f64>) -> Option<Value> {
        let (mut value, mut gradient, slopes, moved) = match &self.terms {
            Terms::Sparse(rows) => {
                let product = wide::sparse_product(&v, rows);
                let value = wide::dot(product.as_slice(), v.as_slice());
                (value, product, None, 0.0)
            }
            Terms::Kinked(envelope) => {
                let at = envelope.at(&v, self.stiffness);
                (at.value, at.gradient, Some(at.slopes), at.moved)
            }
        };
        if self.t > 0.0 {
            let factor = Cholesky::new(&f64::product(&v, Op::Plain, &v, Op::Transposed))?;
            value -= self.t * factor.log_det();
            let pull = f64::product(&factor.inverse(), Op::Plain, &v, Op::Plain);
            wide::add_scaled(gradient.as_mut_slice(), -self.t, pull.as_slice());
        }
        let diagonal = wide::remove_radial(&mut gradient, &v);
        value.is_finite().then_some(Value {
            v,
            value,
            gradient,
            diagonal,
            slopes,
            moved,
        })
    }

    /// The step of the multipliers: y becomes the envelope's gradient at `at`.
    pub(super) fn advance(&mut self, at: &Value) -> Slackness {
        match (&mut self.terms, &at.slopes) {
            (Terms::Kinked(envelope), Some(slopes)) => envelope.advance(&at.v, slopes),
            _ => Slackness::default(),
        }
    }
}

impl Value {
    /// The multipliers.
    pub(super) fn dual(&self) -> Dual<f64> {
        let n = self.v.ncols();
        let whole = |block: &Matrix<f64>| {
            let first = n - block.nrows();
            Matrix::from_fn(n, n, |i, j| match (i.min(j), i.max(j)) {
                (row, column) if row < block.nrows() && column >= first => {
                    block[(row, column - first)]
                }
                _ => 0.0,
            })
        };
        Dual {
            y: self.slopes.as_ref().map(whole),
            diagonal: self.diagonal.clone(),
        }
    }
}
