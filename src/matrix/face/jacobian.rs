//! The linear system of a Newton step on the face.
//!
//! With `M = (S + epsilon I)^-1`, a change W of the held multipliers moves V by `-(V S + V W) M`, and so X by
//! `-(M W X + X W M)` plus a known term. That map, between the held equations, is positive semidefinite. Both it and S are
//! regularised by about the size of the residual, so the optimum need not be unique on either side.

use rug::Float;

use crate::matrix::gram;
use crate::num::{Cholesky, Matrix, Op, Real, vector, zeros};
use crate::paper::matrix::products::{Entry, add_times, assembled, times};
use crate::paper::matrix::{Equations, Rounded};

/// How far the equations are from holding.
pub(super) struct Residual {
    /// The entries of S.
    pub(super) slack: Vec<Entry<Float>>,
    /// `V S`.
    pub(super) stationarity: Matrix<Float>,
    /// The entries of X that are fixed, or held at a kink.
    pub(super) held: Vec<(usize, usize)>,
    /// By how much those entries miss their values, and then the rows theirs.
    pub(super) excess: Vec<Float>,
    pub(super) log2_size: f64,
}

/// A Newton step, to be multiplied by `2^exponent`.
pub(super) struct Correction<T> {
    pub(super) v: Matrix<T>,
    /// One for each excess.
    pub(super) multipliers: Vec<T>,
    pub(super) exponent: i32,
}

pub(super) struct Jacobian<'a, T> {
    data: &'a Rounded<T>,
    v: Matrix<T>,
    inverse: Matrix<T>,
    held: Vec<(usize, usize)>,
    schur: Cholesky<T>,
    /// Of the regularisation that was asked for.
    log2_epsilon: f64,
}

/// The logarithm of the regularisation: the residual's size, but no less than the precision can resolve.
fn log2_epsilon(residual: &Residual, bits: u32) -> f64 {
    (residual.log2_size - 3.0).max(2.0 - f64::from(bits) / 2.0)
}

/// Factors `a + ridge I`, with the ridge raised until that works.
fn factor<T: Real>(mut a: Matrix<T>, mut ridge: T, halt: &dyn Fn() -> bool) -> Option<Cholesky<T>> {
    while ridge < 1.0 && !halt() {
        (0..a.nrows()).for_each(|i| a[(i, i)] += &ridge);
        if let Some(lower) = T::cholesky_until(&a, halt) {
            return Some(Cholesky { lower });
        }
        ridge *= 16.0;
    }
    None
}

impl<'a, T: Real> Jacobian<'a, T> {
    pub(super) fn new(
        data: &'a Rounded<T>,
        v: &Matrix<Float>,
        residual: &Residual,
        halt: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let (bits, held) = (data.bits, residual.held.clone());
        let (v, log2_epsilon) = (gram::convert::<_, T>(v, bits), log2_epsilon(residual, bits));
        let epsilon = T::from_f64(1.0, bits).scale(log2_epsilon.min(-4.0) as i32);
        let slack: Vec<_> = (residual.slack.iter())
            .map(|(i, j, entry)| (*i, *j, T::from_float(entry, bits)))
            .collect();
        let inverse = factor(assembled(data.size, &slack, bits), epsilon.clone(), halt)?.inverse();
        let schur = Equations {
            entries: &held,
            rows: &data.rows,
        }
        .schur(&inverse, &gram::square(&v, bits), bits);
        Some(Self {
            schur: factor(schur, epsilon / 4.0, halt)?,
            data,
            v,
            inverse,
            held,
            log2_epsilon,
        })
    }

    /// Whether this is as good for `residual` as a new one would be.
    pub(super) fn serves(&self, residual: &Residual) -> bool {
        self.held == residual.held
            && self.log2_epsilon < log2_epsilon(residual, self.data.bits) + 4.0
    }

    pub(super) fn solve(&self, residual: &Residual) -> Correction<T> {
        let (exponent, (rank, n), bits) =
            (residual.log2_size as i32, self.v.shape(), self.data.bits);
        let equations = Equations {
            entries: &self.held,
            rows: &self.data.rows,
        };
        let narrowed = |value: &Float| T::from_float(&(value.clone() >> exponent), bits);
        let force = Matrix::from_iterator(
            rank,
            n,
            residual.stationarity.as_slice().iter().map(narrowed),
        );
        let mut step = times(&force, &self.inverse).map(|entry| -entry);
        let mut multipliers = vector::zeros::<T>(equations.len(), bits);
        // The second pass removes what rounding, and the ridge, left in the first.
        for _ in 0..2 {
            let mut half = equations.apply_to_product(&step, Op::Transposed, &self.v, bits);
            half.iter_mut()
                .zip(&residual.excess)
                .for_each(|(half, excess)| *half += narrowed(excess) * 0.5);
            let (change, mut force) = (self.schur.solve(&half), zeros(rank, n, bits));
            add_times(&mut force, &self.v, &equations.adjoint(&change));
            step.zip_apply(&times(&force, &self.inverse), |entry, moved| {
                *entry -= moved
            });
            multipliers = vector::sum(&multipliers, &change);
        }
        Correction {
            v: step,
            multipliers,
            exponent,
        }
    }
}
