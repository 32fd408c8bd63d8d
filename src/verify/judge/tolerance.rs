//! What an error in the objective is measured against.

use rug::Rational;

use crate::format::text::{Rounding, decimal, magnitude};

#[derive(Clone, Copy)]
pub(super) struct Tolerance<'a> {
    /// The relative error that is allowed.
    pub(super) tol: &'a Rational,
    /// Whether the error of an objective below 1 is relative to it, rather than to 1.
    pub(super) relative: bool,
}

impl Tolerance<'_> {
    /// `|value - truth|` over `|truth|`, or over 1 if that is more and counts. Any miss of a true zero is all error.
    pub(super) fn error(self, value: &Rational, truth: &Rational) -> Rational {
        let size = truth.clone().abs().max(u8::from(!self.relative).into());
        match size.is_zero() {
            true => u8::from(!value.is_zero()).into(),
            false => Rational::from(value - truth).abs() / size,
        }
    }

    /// The digits that the tolerance asks for.
    pub(super) fn digits(self) -> u32 {
        magnitude(self.tol).unsigned_abs()
    }

    /// Enough digits to show a difference of the tolerance.
    pub(super) fn shown_digits(self) -> usize {
        self.digits() as usize + 4
    }

    pub(super) fn shown(self, value: &Rational) -> String {
        decimal(value, self.shown_digits(), Rounding::Nearest)
    }
}
