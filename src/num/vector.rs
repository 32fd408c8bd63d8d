//! Vectors as slices. A function that must make a number from nothing takes `bits`.

use rug::Rational;

use super::Real;

/// The zero vector.
pub(crate) fn zeros<T: Real>(len: usize, bits: u32) -> Vec<T> {
    vec![T::zero(bits); len]
}

/// The nearest vector to an exact one.
pub(crate) fn round<T: Real>(exact: &[Rational], bits: u32) -> Vec<T> {
    exact.iter().map(|v| T::from_rational(v, bits)).collect()
}

/// The same vector, exactly; `None` unless it is finite.
pub(crate) fn exact<T: Real>(v: &[T]) -> Option<Vec<Rational>> {
    v.iter().map(T::to_rational).collect()
}

/// The nearest vector in another scalar.
pub(crate) fn convert<T: Real, U: Real>(v: &[T], bits: u32) -> Vec<U> {
    v.iter().map(|v| v.convert(bits)).collect()
}

/// `<a, b>`.
pub(crate) fn dot<T: Real>(a: &[T], b: &[T], bits: u32) -> T {
    let mut sum = T::zero(bits);
    T::add_dot(&mut sum, a, b);
    sum
}

/// The Euclidean norm.
pub(crate) fn norm<T: Real>(v: &[T], bits: u32) -> T {
    dot(v, v, bits).sqrt()
}

/// The largest absolute entry.
pub(crate) fn max_abs<T: Real>(v: &[T], bits: u32) -> T {
    v.iter()
        .fold(T::zero(bits), |most, v| most.max(v.clone().abs()))
}

/// `y += factor * x`.
pub(crate) fn add_scaled<T: Real>(y: &mut [T], factor: &T, x: &[T]) {
    T::add_multiple(y, factor, x);
}

/// `a + b`.
pub(crate) fn sum<T: Real>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().zip(b).map(|(a, b)| a.clone() + b).collect()
}

/// `a - b`.
pub(crate) fn difference<T: Real>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().zip(b).map(|(a, b)| a.clone() - b).collect()
}

/// `factor * v`.
pub(crate) fn scaled<T: Real>(factor: &T, v: &[T]) -> Vec<T> {
    v.iter().map(|v| v.clone() * factor).collect()
}
