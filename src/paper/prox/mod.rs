//! The nonsmooth part g of the objective: its terms, and their sum.

mod assemble;
mod ball;
mod entrywise;
mod l2;
mod linf;
mod lorentz;
mod nested;
mod nuclear;
mod psd;
mod quadratic;
mod separable;
mod simplex;
mod spectral;
mod sum;
mod term;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use separable::Separable;
pub(crate) use sum::Sum;
pub use term::{Equation, Term};

use crate::num::{Matrix, Real, vector};

/// How far rounding may have moved a quantity that was computed from the entries of `v`.
fn rounding<T: Real>(v: &[T]) -> T {
    const UNITS_PER_ENTRY: f64 = 64.0;
    let size = vector::max_abs(v, bits(v));
    size.epsilon() * size * (UNITS_PER_ENTRY * (v.len() + 1) as f64)
}

/// The precision of a vector's entries.
fn bits<T: Real>(v: &[T]) -> u32 {
    v.first().map_or(f64::MANTISSA_DIGITS, T::bits)
}

/// The Euclidean norm.
fn norm<T: Real>(v: &[T]) -> T {
    vector::norm(v, bits(v))
}

/// The zero vector as long as `v`.
fn origin<T: Real>(v: &[T]) -> Vec<T> {
    vector::zeros(v.len(), bits(v))
}

/// The value of an indicator.
fn indicator<T: Real>(inside: bool, v: &[T]) -> Option<T> {
    inside.then(|| T::zero(bits(v)))
}

/// The places of all of `v` if `active`, otherwise none.
fn all_if<T>(active: bool, v: &[T]) -> Vec<usize> {
    (0..v.len()).filter(|_| active).collect()
}

/// `diagonal I + factor v v'`.
fn rank_one<T: Real>(diagonal: &T, factor: &T, v: &[T]) -> Matrix<T> {
    Matrix::from_fn(v.len(), v.len(), |i, j| {
        let entry = factor.clone() * &v[i] * &v[j];
        if i == j { entry + diagonal } else { entry }
    })
}
