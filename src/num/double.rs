//! `f64` as a [`Real`].

use rug::{Float, Rational};

use super::Real;

impl Real for f64 {
    fn from_f64(value: f64, _: u32) -> Self {
        value
    }
    fn from_rational(value: &Rational, _: u32) -> Self {
        let (above, below) = (value.numer(), value.denom());
        // If both are doubles, one division rounds their quotient correctly.
        match above.significant_bits().max(below.significant_bits()) <= f64::MANTISSA_DIGITS {
            true => above.to_i64_wrapping() as f64 / below.to_i64_wrapping() as f64,
            false => Float::with_val(f64::MANTISSA_DIGITS, value).to_f64(),
        }
    }
    fn from_float(value: &Float, _: u32) -> Self {
        value.to_f64()
    }
    fn bits(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }
    fn to_f64(&self) -> f64 {
        *self
    }
    fn to_float(&self) -> Float {
        Float::with_val(f64::MANTISSA_DIGITS, *self)
    }
    fn to_rational(&self) -> Option<Rational> {
        Rational::from_f64(*self)
    }
    fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }
    fn abs(self) -> Self {
        f64::abs(self)
    }
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
    fn ln(self) -> Self {
        f64::ln(self)
    }
    fn exp(self) -> Self {
        f64::exp(self)
    }
    fn recip(self) -> Self {
        f64::recip(self)
    }
    fn square(self) -> Self {
        self * self
    }
    fn scale(self, exponent: i32) -> Self {
        let power = |exponent: i32| f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52);
        self * power(exponent / 2) * power(exponent - exponent / 2)
    }
    fn log2_abs(&self) -> f64 {
        f64::abs(*self).log2()
    }
    fn convert<U: Real>(&self, bits: u32) -> U {
        U::from_f64(*self, bits)
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
    fn sub_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}
