//! Pairs of doubles as a [`Real`]: the rung between `f64` and MPFR, with no allocation.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use faer::fx128;
use rug::{Float, Rational};

use super::real::Arithmetic;
use super::simd::vectorised;
use super::{Kernels, Real};
use crate::num::{Eigen, Matrix, Op, plain};

/// The sum of two doubles, the second below the last place of the first. It has the range of `f64`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct DoubleDouble(fx128);

impl DoubleDouble {
    pub(crate) const BITS: u32 = 2 * f64::MANTISSA_DIGITS;

    /// `high + low`, where `low` is the smaller.
    #[inline(always)]
    fn normalised(high: f64, low: f64) -> Self {
        let sum = high + low;
        Self::pair(sum, low - (sum - high))
    }

    #[inline(always)]
    fn pair(high: f64, low: f64) -> Self {
        let mut pair = fx128::from_f64(high);
        pair.1 = low;
        Self(pair)
    }

    /// Its error is small beside the terms, though not beside a sum that cancels. The crate's own is never inlined.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        let high = a.0 + b.0;
        let share = high - a.0;
        Self::normalised(high, (a.0 - (high - share)) + (b.0 - share) + (a.1 + b.1))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.plus(-other)
    }

    /// One fused operation where the crate's product takes three, each a call unless the build targets them.
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        let high = a.0 * b.0;
        Self::normalised(high, a.0.mul_add(b.0, -high) + (a.0 * b.1 + a.1 * b.0))
    }

    #[inline(always)]
    fn over(self, other: Self) -> Self {
        let high = self.0.0 / other.0.0;
        Self::normalised(high, (self - other * high).0.0 / other.0.0)
    }
}

macro_rules! operations {
    ($($op:ident $name:ident $assign:ident $assign_name:ident $by:ident;)*) => {$(
        operations!(@one $op $name $assign $assign_name $by DoubleDouble, |other| other);
        operations!(@one $op $name $assign $assign_name $by &DoubleDouble, |other| *other);
        operations!(@one $op $name $assign $assign_name $by f64, |other| Self(fx128::from_f64(other)));
    )*};
    (@one $op:ident $name:ident $assign:ident $assign_name:ident $by:ident $right:ty, |$other:ident| $value:expr) => {
        impl $op<$right> for DoubleDouble {
            type Output = Self;
            #[inline(always)]
            fn $name(self, $other: $right) -> Self {
                self.$by($value)
            }
        }
        impl $assign<$right> for DoubleDouble {
            #[inline(always)]
            fn $assign_name(&mut self, $other: $right) {
                *self = self.$by($value);
            }
        }
    };
}

operations! {
    Add add AddAssign add_assign plus;
    Sub sub SubAssign sub_assign minus;
    Mul mul MulAssign mul_assign times;
    Div div DivAssign div_assign over;
}

impl Arithmetic<Self> for DoubleDouble {}
impl Arithmetic<&Self> for DoubleDouble {}
impl Arithmetic<f64> for DoubleDouble {}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::pair(-self.0.0, -self.0.1)
    }
}

impl PartialEq<f64> for DoubleDouble {
    #[inline(always)]
    fn eq(&self, other: &f64) -> bool {
        self.0 == fx128::from_f64(*other)
    }
}

impl PartialOrd<f64> for DoubleDouble {
    #[inline(always)]
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        (self.0.0, self.0.1).partial_cmp(&(*other, 0.0))
    }
}

impl fmt::Display for DoubleDouble {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.to_float(), formatter)
    }
}

impl Real for DoubleDouble {
    #[inline(always)]
    fn from_f64(value: f64, _: u32) -> Self {
        Self(fx128::from_f64(value))
    }
    fn from_rational(value: &Rational, bits: u32) -> Self {
        let (above, below) = (value.numer(), value.denom());
        match above.significant_bits().max(below.significant_bits()) <= f64::MANTISSA_DIGITS {
            true => {
                Self::from_f64(above.to_i64_wrapping() as f64, bits)
                    / below.to_i64_wrapping() as f64
            }
            false => Self::from_float(&Float::with_val(Self::BITS, value), bits),
        }
    }
    fn from_float(value: &Float, _: u32) -> Self {
        let high = value.to_f64();
        Self::normalised(
            high,
            Float::with_val(f64::MANTISSA_DIGITS, value - high).to_f64(),
        )
    }
    #[inline(always)]
    fn bits(&self) -> u32 {
        Self::BITS
    }
    #[inline(always)]
    fn to_f64(&self) -> f64 {
        self.0.0
    }
    /// A gap of zeros between the two halves can make this round.
    fn to_float(&self) -> Float {
        self.convert(Self::BITS)
    }
    fn to_rational(&self) -> Option<Rational> {
        Some(Rational::from_f64(self.0.0)? + Rational::from_f64(self.0.1)?)
    }
    #[inline(always)]
    fn is_finite(&self) -> bool {
        self.0.is_finite()
    }
    #[inline(always)]
    fn abs(self) -> Self {
        if self.0.0 < 0.0 { -self } else { self }
    }
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    fn ln(self) -> Self {
        Self(self.0.ln())
    }
    fn exp(self) -> Self {
        Self(self.0.exp())
    }
    #[inline(always)]
    fn recip(self) -> Self {
        self.like(1.0) / self
    }
    #[inline(always)]
    fn square(self) -> Self {
        self * self
    }
    fn scale(self, exponent: i32) -> Self {
        Self::normalised(self.0.0.scale(exponent), self.0.1.scale(exponent))
    }
    fn log2_abs(&self) -> f64 {
        self.0.0.log2_abs()
    }
    fn convert<U: Real>(&self, bits: u32) -> U {
        U::from_f64(self.0.0, bits) + self.0.1
    }
    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += *a * b;
    }
    #[inline(always)]
    fn sub_product(&mut self, a: &Self, b: &Self) {
        *self -= *a * b;
    }
}

impl Kernels for DoubleDouble {
    fn product(a: &Matrix<Self>, op_a: Op, b: &Matrix<Self>, op_b: Op) -> Matrix<Self> {
        plain::product(a, op_a, b, op_b)
    }

    fn cholesky(a: &Matrix<Self>) -> Option<Matrix<Self>> {
        plain::cholesky(a)
    }

    fn solve_triangular(lower: &Matrix<Self>, op: Op, b: &mut Matrix<Self>) {
        plain::solve_triangular(lower, op, b);
    }

    fn eigen(a: &Matrix<Self>) -> Option<Eigen<Self>> {
        plain::eigen(a)
    }

    #[inline(always)]
    fn add_dot(sum: &mut Self, a: &[Self], b: &[Self]) {
        const LANES: usize = 8;
        let len = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) =
            (a[..len].as_chunks::<LANES>(), b[..len].as_chunks::<LANES>());
        (a_rest.iter().zip(b_rest)).for_each(|(a, b)| sum.add_product(a, b));
        if !a.is_empty() {
            let mut sums = [Self::zero(0); LANES];
            vectorised(
                #[inline(always)]
                || {
                    for (a, b) in a.iter().zip(b) {
                        for k in 0..LANES {
                            sums[k].add_product(&a[k], &b[k]);
                        }
                    }
                },
            );
            sums.iter().for_each(|part| *sum += part);
        }
    }

    #[inline(always)]
    fn add_multiple(y: &mut [Self], &factor: &Self, x: &[Self]) {
        vectorised(
            #[inline(always)]
            move || {
                for (y, x) in y.iter_mut().zip(x) {
                    y.add_product(&factor, x);
                }
            },
        );
    }
}
