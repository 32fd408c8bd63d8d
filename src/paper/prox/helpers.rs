//! Small pieces that the terms share.

use crate::num::{Matrix, Real, vector};

/// How far rounding may have moved a quantity that was computed from the entries of `v`.
pub(super) fn rounding<T: Real>(v: &[T]) -> T {
    const UNITS_PER_ENTRY: f64 = 64.0;
    let size = vector::max_abs(v, bits(v));
    size.epsilon() * size * (UNITS_PER_ENTRY * (v.len() + 1) as f64)
}

/// The precision of a vector's entries.
pub(super) fn bits<T: Real>(v: &[T]) -> u32 {
    v.first().map_or(f64::MANTISSA_DIGITS, T::bits)
}

/// The Euclidean norm.
pub(super) fn norm<T: Real>(v: &[T]) -> T {
    vector::norm(v, bits(v))
}

/// The zero vector as long as `v`.
pub(super) fn origin<T: Real>(v: &[T]) -> Vec<T> {
    vector::zeros(v.len(), bits(v))
}

/// The value of an indicator.
pub(super) fn indicator<T: Real>(inside: bool, v: &[T]) -> Option<T> {
    inside.then(|| T::zero(bits(v)))
}

/// The places of all of `v` if `active`, otherwise none.
pub(super) fn all_if<T>(active: bool, v: &[T]) -> Vec<usize> {
    (0..v.len()).filter(|_| active).collect()
}

/// `diagonal I + factor v v'`.
pub(super) fn rank_one<T: Real>(diagonal: &T, factor: &T, v: &[T]) -> Matrix<T> {
    Matrix::from_fn(v.len(), v.len(), |i, j| {
        let entry = factor.clone() * &v[i] * &v[j];
        if i == j { entry + diagonal } else { entry }
    })
}
