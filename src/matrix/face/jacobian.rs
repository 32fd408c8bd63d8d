//! The linear system of a Newton step on the face.
//!
//! With `M = (S + epsilon I)^-1`, a change W of the held multipliers moves V by `-(V S + V W) M`, and so X by
//! `-(M W X + X W M)` plus a known term. That map, between the held entries, is positive semidefinite. Both it and S are
//! regularised by about the size of the residual, so the optimum need not be unique on either side.

use super::{Correction, Face, Residual, gram};
use crate::num::{Cholesky, Matrix, Op, Real, vector, zeros};

pub(super) struct Jacobian<T> {
    v: Matrix<T>,
    inverse: Matrix<T>,
    held: Vec<(usize, usize)>,
    coupling: Cholesky<T>,
    /// Of the regularisation that was asked for.
    log2_epsilon: f64,
    bits: u32,
}

/// The logarithm of the regularisation: the residual's size, but no less than the precision can resolve.
fn log2_epsilon(residual: &Residual, bits: u32) -> f64 {
    (residual.log2_size - 3.0).max(2.0 - f64::from(bits) / 2.0)
}

/// Factors `a + ridge I`, with the ridge raised until that works.
fn factor<T: Real>(mut a: Matrix<T>, mut ridge: T) -> Option<Cholesky<T>> {
    while ridge < 1.0 {
        (0..a.nrows()).for_each(|i| a[(i, i)] += &ridge);
        if let Some(factor) = Cholesky::new(&a) {
            return Some(factor);
        }
        ridge *= 16.0;
    }
    None
}

impl<T: Real> Jacobian<T> {
    pub(super) fn new(face: &Face, residual: &Residual, bits: u32) -> Option<Self> {
        let (v, held) = (gram::convert::<_, T>(&face.v, bits), residual.held.clone());
        let (n, log2_epsilon) = (v.ncols(), log2_epsilon(residual, bits));
        let epsilon = T::from_f64(1.0, bits).scale(log2_epsilon.min(-4.0) as i32);
        let mut slack = zeros::<T>(n, n, bits);
        for (i, entry) in face.dual.diagonal.iter().enumerate() {
            slack[(i, i)] = T::from_float(entry, bits);
        }
        for (i, j, entry) in face.off_diagonal() {
            slack[(i, j)] += T::from_float(entry, bits);
        }
        let (inverse, x) = (
            (|| Some(factor(slack, epsilon.clone())?.inverse()))(),
            T::symmetric_product(&v, Op::Transposed, &v, Op::Plain),
        );
        let (inverse, mut coupling) = (inverse?, zeros::<T>(held.len(), held.len(), bits));
        let columns = coupling.as_mut_slice().chunks_mut(held.len()).enumerate();
        Vec::from_iter(IntoIterator::into_iter(columns).map(|(f, column)| {
            let (k, l) = held[f];
            let [x_k, x_l] = [k, l].map(|index| gram::column(&x, index));
            let [m_k, m_l] = [k, l].map(|index| gram::column(&inverse, index));
            for (sum, &(i, j)) in column[f..].iter_mut().zip(&held[f..]) {
                sum.add_product(&m_k[i], &x_l[j]);
                sum.add_product(&m_l[i], &x_k[j]);
                sum.add_product(&x_k[i], &m_l[j]);
                sum.add_product(&x_l[i], &m_k[j]);
            }
        }));
        Some(Self {
            coupling: factor(coupling, epsilon)?,
            v,
            inverse,
            held,
            log2_epsilon,
            bits,
        })
    }

    /// Whether this is as good for `residual` as a new one would be.
    pub(super) fn serves(&self, residual: &Residual) -> bool {
        self.held == residual.held && self.log2_epsilon < log2_epsilon(residual, self.bits) + 4.0
    }

    pub(super) fn solve(&self, residual: &Residual) -> Correction<T> {
        let (exponent, (rank, n)) = (residual.log2_size as i32, self.v.shape());
        let narrowed = |value: &rug::Float| T::from_float(&(value.clone() >> exponent), self.bits);
        let entries = Vec::from_iter(residual.stationarity.as_slice().iter().map(narrowed));
        let mut force = Matrix::from_vec(rank, n, entries);
        let mut step = zeros::<T>(rank, n, self.bits);
        let mut multipliers = vector::zeros::<T>(self.held.len(), self.bits);
        let minus_one = T::from_f64(-1.0, self.bits);
        let advance = |step: &mut Matrix<T>, force: &Matrix<T>| {
            let moved = T::product(force, Op::Plain, &self.inverse, Op::Plain);
            vector::add_scaled(step.as_mut_slice(), &minus_one, moved.as_slice());
        };
        advance(&mut step, &force);
        // The second pass removes what rounding, and the ridge, left in the first.
        for _ in 0..2 {
            let moved =
                |i, j| vector::dot(gram::column(&step, i), gram::column(&self.v, j), self.bits);
            let excess: Vec<T> = (self.held.iter().zip(&residual.excess))
                .map(|(&(i, j), excess)| narrowed(excess) + moved(i, j) + moved(j, i))
                .collect();
            let change = self.coupling.solve(&excess);
            force.fill(T::zero(self.bits));
            for (&(i, j), change) in self.held.iter().zip(&change) {
                for (to, from) in [(i, j), (j, i)] {
                    let sum = &mut force.as_mut_slice()[to * rank..][..rank];
                    vector::add_scaled(sum, change, gram::column(&self.v, from));
                }
            }
            advance(&mut step, &force);
            multipliers = vector::sum(&multipliers, &change);
        }
        Correction {
            v: step,
            multipliers,
            exponent,
        }
    }
}
