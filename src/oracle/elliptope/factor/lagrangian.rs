//! The function that one round of the factored search minimises.
//!
//! Over the V with unit columns and `X = V' V`, it is `<c, X> + e(X) - t log det V V'`. Here e is the Moreau envelope of
//! g about the multipliers y, whose gradient comes from the prox; and the barrier is the part of `-log det X` that a
//! matrix of this rank has.

use super::super::evidence::Dual;
use super::costs::Costs;
use super::envelope::{Envelope, Slackness};
use super::sweep::{sweep, totals};
use crate::num::{Cholesky, Kernels, Matrix, Op, add_product, columns, wide};
use crate::path::elliptope::Kinks;
use crate::threads;

pub(super) struct Lagrangian {
    pub(super) costs: Costs,
    /// `None` without a g. It takes in the linear term.
    envelope: Option<Envelope>,
    /// The weight of the barrier, which only a problem with a g has.
    pub(super) t: f64,
    /// The envelope's curvature at a kink.
    pub(super) stiffness: f64,
}

/// The function at one V.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) v: Matrix<f64>,
    pub(super) value: f64,
    /// Half the gradient along the spheres: `V S`, less the barrier's part.
    pub(super) gradient: Matrix<f64>,
    /// Its length.
    pub(super) steepness: f64,
    /// The diagonal of S.
    pub(super) diagonal: Vec<f64>,
    /// The gradient of the envelope, on the block that g depends on; and its distance from y.
    slopes: Option<Matrix<f64>>,
    pub(super) moved: f64,
}

impl Lagrangian {
    pub(super) fn new(costs: Costs, g: Option<&Kinks<f64>>) -> Self {
        Self {
            envelope: g.map(|g| Envelope::new(&costs, g)),
            costs,
            t: 0.0,
            stiffness: 0.0,
        }
    }

    /// The work of an evaluation, in multiplications for each row of V.
    pub(super) fn work(&self) -> usize {
        match &self.envelope {
            None => self.costs.rows.iter().map(|row| row.len() + 10).sum(),
            Some(envelope) => 2 * envelope.entries(),
        }
    }

    /// The function at `v`; `None` if V has lost rank.
    pub(super) fn at(&self, v: Matrix<f64>) -> Option<Value> {
        let mut at = Value {
            gradient: v.clone(),
            v,
            value: 0.0,
            steepness: 0.0,
            diagonal: Vec::new(),
            slopes: None,
            moved: 0.0,
        };
        self.evaluate(&mut at).map(|()| at)
    }

    /// Brings `at` up to date with its V; `None` if that has lost rank.
    pub(super) fn evaluate(&self, at: &mut Value) -> Option<()> {
        let (v, mut value, mut inverse) = (&at.v, 0.0, None);
        if let Some(envelope) = &self.envelope {
            let slopes = at.slopes.get_or_insert_with(|| envelope.blank());
            let (sample, barrier) = threads::join(
                envelope.is_large(v),
                || envelope.at(v, self.stiffness, &mut at.gradient, slopes),
                || {
                    let factor = Cholesky::new(&f64::product(v, Op::Plain, v, Op::Transposed))?;
                    Some((factor.log_det(), factor.inverse()))
                },
            );
            let barrier = barrier?;
            (value, at.moved) = (sample.value - self.t * barrier.0, sample.moved);
            inverse = Some(barrier.1);
        }
        let parts = sweep([&mut at.gradient], |block, [gradient]| {
            let (own, rank, mut linear) = (block.of(v), block.rank, 0.0);
            if self.envelope.is_none() {
                wide::sparse_product(gradient, v, &self.costs.rows[block.columns.clone()]);
                linear = wide::dot(gradient, own);
            }
            if let Some(inverse) = &inverse {
                let inverse = columns(inverse.as_slice(), rank);
                add_product(gradient, -self.t, inverse, columns(own, rank));
            }
            let diagonal = wide::remove_radial(gradient, own, rank);
            ([linear, wide::dot(gradient, gradient)], diagonal)
        });
        let (sums, diagonal): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let [linear, squares] = totals(&sums);
        (at.value, at.steepness, at.diagonal) = (value + linear, squares.sqrt(), diagonal.concat());
        at.value.is_finite().then_some(())
    }

    /// The step of the multipliers: y becomes the envelope's gradient at `at`.
    pub(super) fn advance(&mut self, at: &Value) -> Slackness {
        match (&mut self.envelope, &at.slopes) {
            (Some(envelope), Some(slopes)) => envelope.advance(&at.v, slopes),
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
