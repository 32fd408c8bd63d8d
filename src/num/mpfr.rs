//! MPFR floats as a [`Real`].

use std::cell::RefCell;

use rug::{Assign, Float, Rational};

use super::{Real, fused};

/// Adds the products of the `terms` to `sum`, or subtracts them.
#[inline(always)]
pub(super) fn accumulate<'a>(
    sum: &mut Float,
    terms: impl Iterator<Item = (&'a Float, &'a Float)> + Clone,
    subtract: bool,
) {
    if !fused::accumulate(sum, terms.clone(), subtract) {
        terms.for_each(|(a, b)| accumulate_one(sum, a, b, subtract));
    }
}

/// The same for one term, by MPFR.
fn accumulate_one(sum: &mut Float, a: &Float, b: &Float, subtract: bool) {
    thread_local!(static SCRATCH: RefCell<Float> = RefCell::new(Float::new(64)));
    if (a.is_zero() && b.is_finite()) || (b.is_zero() && a.is_finite()) {
        return;
    }
    SCRATCH.with_borrow_mut(|product| {
        if product.prec() != sum.prec() {
            product.set_prec(sum.prec());
        }
        product.assign(a * b);
        match subtract {
            true => *sum -= &*product,
            false => *sum += &*product,
        }
    });
}

impl Real for Float {
    fn from_f64(value: f64, bits: u32) -> Self {
        Float::with_val(bits, value)
    }
    fn from_rational(value: &Rational, bits: u32) -> Self {
        Float::with_val(bits, value)
    }
    fn from_float(value: &Float, bits: u32) -> Self {
        Float::with_val(bits, value)
    }
    fn bits(&self) -> u32 {
        self.prec()
    }
    fn to_f64(&self) -> f64 {
        Float::to_f64(self)
    }
    fn to_float(&self) -> Float {
        self.clone()
    }
    fn to_rational(&self) -> Option<Rational> {
        Float::to_rational(self)
    }
    fn is_finite(&self) -> bool {
        Float::is_finite(self)
    }
    fn abs(self) -> Self {
        Float::abs(self)
    }
    fn sqrt(self) -> Self {
        Float::sqrt(self)
    }
    fn ln(self) -> Self {
        Float::ln(self)
    }
    fn exp(self) -> Self {
        Float::exp(self)
    }
    fn recip(self) -> Self {
        Float::recip(self)
    }
    fn square(self) -> Self {
        Float::square(self)
    }
    fn scale(self, exponent: i32) -> Self {
        self << exponent
    }
    fn log2_abs(&self) -> f64 {
        let (significand, exponent) = self.to_f64_exp();
        f64::abs(significand).log2() + f64::from(exponent)
    }
    fn convert<U: Real>(&self, bits: u32) -> U {
        U::from_float(self, bits)
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        accumulate(self, std::iter::once((a, b)), false);
    }
    fn sub_product(&mut self, a: &Self, b: &Self) {
        accumulate(self, std::iter::once((a, b)), true);
    }
}
