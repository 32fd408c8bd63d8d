//! The scalar that the core is generic over, and the dense kernels that each scalar brings.

use std::fmt::{Debug, Display};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use rug::{Float, Rational};

use super::{Eigen, Matrix, Op, mirror_lower};

/// The four operations, and their assigning forms, with a right operand of type `R`.
pub trait Arithmetic<R>:
    Sized
    + Add<R, Output = Self>
    + Sub<R, Output = Self>
    + Mul<R, Output = Self>
    + Div<R, Output = Self>
    + AddAssign<R>
    + SubAssign<R>
    + MulAssign<R>
    + DivAssign<R>
{
}

impl<R> Arithmetic<R> for f64 where
    f64: Add<R, Output = f64>
        + Sub<R, Output = f64>
        + Mul<R, Output = f64>
        + Div<R, Output = f64>
        + AddAssign<R>
        + SubAssign<R>
        + MulAssign<R>
        + DivAssign<R>
{
}

impl<R> Arithmetic<R> for Float where
    Float: Add<R, Output = Float>
        + Sub<R, Output = Float>
        + Mul<R, Output = Float>
        + Div<R, Output = Float>
        + AddAssign<R>
        + SubAssign<R>
        + MulAssign<R>
        + DivAssign<R>
{
}

/// A floating-point number: `f64`, or an MPFR [`Float`] of any precision. No other type can implement it.
///
/// The left operand of an operation is owned and gives the result its precision; the right one may be owned, borrowed
/// or an `f64`. There is no ambient precision: every constructor takes `bits`, which `f64` ignores. An `f64` operand
/// is exact, so `x * 0.5` loses nothing, but `0.1` is not one tenth: use [`Real::from_rational`] for such constants.
pub trait Real:
    Clone
    + Debug
    + Display
    + PartialOrd
    + PartialOrd<f64>
    + Neg<Output = Self>
    + Arithmetic<Self>
    + for<'a> Arithmetic<&'a Self>
    + Arithmetic<f64>
    + Kernels
    + Send
    + Sync
    + 'static
{
    /// The nearest number to `value`.
    fn from_f64(value: f64, bits: u32) -> Self;
    /// The nearest number to `value`.
    fn from_rational(value: &Rational, bits: u32) -> Self;
    /// The nearest number to `value`.
    fn from_float(value: &Float, bits: u32) -> Self;
    /// The length of the significand: 53 for `f64`.
    fn bits(&self) -> u32;
    /// The nearest `f64`, which may overflow or underflow.
    fn to_f64(&self) -> f64;
    /// The same number, exactly.
    fn to_float(&self) -> Float;
    /// The same number, exactly; `None` unless it is finite.
    fn to_rational(&self) -> Option<Rational>;
    /// Whether it is neither infinite nor NaN.
    fn is_finite(&self) -> bool;
    /// The absolute value.
    fn abs(self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// The exponential.
    fn exp(self) -> Self;
    /// The reciprocal.
    fn recip(self) -> Self;
    /// The square.
    fn square(self) -> Self;
    /// This number times `2^exponent`.
    fn scale(self, exponent: i32) -> Self;
    /// Roughly `log2 |self|`, whatever the exponent; minus infinity at zero.
    fn log2_abs(&self) -> f64;
    /// `self += a * b`, without allocating.
    fn add_product(&mut self, a: &Self, b: &Self);
    /// `self -= a * b`, without allocating.
    fn sub_product(&mut self, a: &Self, b: &Self);

    /// Zero.
    fn zero(bits: u32) -> Self {
        Self::from_f64(0.0, bits)
    }

    /// `value` at this number's precision.
    fn like(&self, value: f64) -> Self {
        Self::from_f64(value, self.bits())
    }

    /// The spacing of the numbers of this precision just above 1.
    fn epsilon(&self) -> Self {
        self.like(1.0).scale(1 - self.bits() as i32)
    }

    /// The larger of the two.
    fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// The smaller of the two.
    fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// The nearest number in another scalar.
    fn convert<U: Real>(&self, bits: u32) -> U {
        U::from_float(&self.to_float(), bits)
    }
}

/// The dense kernels of a scalar. Results take their precision from the operands.
pub trait Kernels: Sized {
    /// `sum += <a, b>`.
    fn add_dot(sum: &mut Self, a: &[Self], b: &[Self])
    where
        Self: Real,
    {
        a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
    }

    /// `y += factor * x`, as far as the shorter goes.
    fn add_multiple(y: &mut [Self], factor: &Self, x: &[Self])
    where
        Self: Real,
    {
        (y.iter_mut().zip(x)).for_each(|(y, x)| y.add_product(factor, x));
    }

    /// `op_a(a) * op_b(b)`.
    fn product(a: &Matrix<Self>, op_a: Op, b: &Matrix<Self>, op_b: Op) -> Matrix<Self>;

    /// `op_a(a) * op_b(b)`, where that is known to be symmetric: half the work, and exactly symmetric.
    fn symmetric_product(a: &Matrix<Self>, op_a: Op, b: &Matrix<Self>, op_b: Op) -> Matrix<Self>
    where
        Self: Real,
    {
        let mut c = Self::product(a, op_a, b, op_b);
        mirror_lower(&mut c);
        c
    }

    /// The lower-triangular `L` with `L L' = a`, read from the lower triangle; `None` unless `a` is positive definite.
    fn cholesky(a: &Matrix<Self>) -> Option<Matrix<Self>>;

    /// As [`Self::cholesky`], but a long factorisation gives up when `halt` says so.
    fn cholesky_until(a: &Matrix<Self>, _halt: &dyn Fn() -> bool) -> Option<Matrix<Self>>
    where
        Self: Real,
    {
        Self::cholesky(a)
    }

    /// Overwrites `b` with `op(lower)^-1 b`.
    fn solve_triangular(lower: &Matrix<Self>, op: Op, b: &mut Matrix<Self>);

    /// `lower^-1`.
    fn invert_triangular(lower: &Matrix<Self>) -> Matrix<Self>
    where
        Self: Real,
    {
        let mut inverse = Matrix::from_fn(lower.nrows(), lower.nrows(), |i, j| {
            lower[0].like(f64::from(i == j))
        });
        Self::solve_triangular(lower, Op::Plain, &mut inverse);
        inverse
    }

    /// `lower' * lower`.
    fn triangular_gram(lower: &Matrix<Self>) -> Matrix<Self>
    where
        Self: Real,
    {
        Self::symmetric_product(lower, Op::Transposed, lower, Op::Plain)
    }

    /// The eigenvalues and eigenvectors of a symmetric matrix; `None` unless it is finite.
    fn eigen(a: &Matrix<Self>) -> Option<Eigen<Self>>;

    /// The eigenvalues of a symmetric matrix, in rising order; `None` unless it is finite.
    fn eigenvalues(a: &Matrix<Self>) -> Option<Vec<Self>>
    where
        Self: Real,
    {
        Some(Self::eigen(a)?.values)
    }
}
