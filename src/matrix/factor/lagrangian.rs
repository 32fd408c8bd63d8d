//! The function that one round of the factored search minimises.
//!
//! Over the V with unit columns and `X = V' V`, it is `<c, X> + e(X) - t log det V V'`. Here e is the Moreau envelope of
//! g about the multipliers y, whose gradient comes from the prox; and the barrier is the part of `-log det X` that a
//! matrix of this rank has.

use super::super::evidence::Dual;
use super::costs::Costs;
use super::envelope::{Envelope, Slackness};
use super::panels::Panels;
use super::sweep::{Block, blank, sweep, totals};
use crate::num::{
    Cholesky, Kernels, Matrix, Op, add_product, columns, is_definite, mirror_lower, wide,
};
use crate::paper::elliptope::Kinks;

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
    slopes: Option<Panels>,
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
        let mut at = Value::unknown(v);
        self.evaluate(&mut at).map(|()| at)
    }

    /// Brings `at` up to date with its V; `None` if that has lost rank.
    pub(super) fn evaluate(&self, at: &mut Value) -> Option<()> {
        self.evaluate_and(at, [], |_, _, _, []| ()).map(drop)
    }

    /// The same, and what `then` makes of each block of V and of the gradient while they are in the cache. It may change
    /// that block of the `targets`.
    pub(super) fn evaluate_and<const N: usize, R: Send>(
        &self,
        at: &mut Value,
        targets: [&mut Matrix<f64>; N],
        then: impl Fn(&Block, &Matrix<f64>, &[f64], [&mut [f64]; N]) -> R + Sync,
    ) -> Option<Vec<R>> {
        let (v, mut value, mut inverse) = (&at.v, 0.0, None);
        if let Some(envelope) = &self.envelope {
            let slopes = at.slopes.get_or_insert_with(|| envelope.blank());
            let (sample, barrier) = (
                envelope.at(v, self.stiffness, &mut at.gradient, slopes),
                (|| {
                    let factor = Cholesky::new(&f64::product(v, Op::Plain, v, Op::Transposed))?;
                    Some((factor.log_det(), factor.inverse()))
                })(),
            );
            let barrier = barrier?;
            (value, at.moved) = (sample.value - self.t * barrier.0, sample.moved);
            inverse = Some(barrier.1);
        }
        let parts = sweep(&mut at.gradient, targets, |block, gradient, targets| {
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
            let sums = [linear, wide::dot(gradient, gradient)];
            (sums, diagonal, then(block, v, gradient, targets))
        });
        let (sums, diagonal, results): (Vec<_>, Vec<_>, _) = parts.into_iter().collect();
        let [linear, squares] = totals(sums);
        (at.value, at.steepness, at.diagonal) = (value + linear, squares.sqrt(), diagonal.concat());
        at.value.is_finite().then_some(results)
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
    /// Storage for the function at `v`.
    pub(super) fn unknown(v: Matrix<f64>) -> Self {
        Self {
            gradient: blank(&v),
            v,
            value: 0.0,
            steepness: 0.0,
            diagonal: Vec::new(),
            slopes: None,
            moved: 0.0,
        }
    }

    /// Writes column `j` of y over zeros, from the diagonal down.
    fn subgradient(&self, j: usize, lower: &mut [f64]) {
        if let Some(block) = self.slopes.as_ref().filter(|block| j < block.size()) {
            (lower.iter_mut().rev().zip(block.row(j).rev())).for_each(|(entry, y)| *entry = *y);
        }
    }

    /// Whether `S + lift I` is positive definite in `f64`.
    pub(super) fn is_definite(&self, costs: &Costs, lift: f64) -> bool {
        let n = self.v.ncols();
        let mut slack = Matrix::zeros(n, n);
        for (j, column) in slack.as_mut_slice().chunks_mut(n).enumerate() {
            self.subgradient(j, &mut column[j..]);
            costs.rows[j]
                .iter()
                .for_each(|(i, entry)| column[*i] += entry);
            column[j] = self.diagonal[j] + lift;
        }
        is_definite(slack)
    }

    /// The multipliers.
    pub(super) fn dual(&self) -> Dual<f64> {
        let n = self.v.ncols();
        let whole = |_| {
            let mut y = Matrix::zeros(n, n);
            for (j, column) in y.as_mut_slice().chunks_mut(n).enumerate() {
                self.subgradient(j, &mut column[j..]);
            }
            mirror_lower(&mut y);
            y
        };
        Dual {
            y: self.slopes.as_ref().map(whole),
            diagonal: self.diagonal.clone(),
        }
    }
}
