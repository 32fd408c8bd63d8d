//! The sizes of numbers, and which of them may have been rounded.

use rug::Rational;

use crate::format::text::{exact, is_decimal};
use crate::problem::conic::log2_abs;

/// Differences in the data below this share of their size may be rounding. It is 10 to the minus `DIGITS`.
pub(super) const MARGIN: f64 = 1e-11;
pub(super) const DIGITS: i32 = 11;

/// The [`log2_abs`] of the largest entry.
pub(super) fn log_length(v: &[Rational]) -> f64 {
    v.iter().map(log2_abs).fold(f64::NEG_INFINITY, f64::max)
}

/// Whether a number has digits below the margin, as a decimal and as a fraction.
pub(super) fn is_long(value: &Rational) -> bool {
    let bits = value.numer().significant_bits() + value.denom().significant_bits();
    let digits = || {
        let text = exact(value).replace(['.', '-'], "");
        text.split('e')
            .next()
            .map_or(0, |digits| digits.trim_matches('0').len())
    };
    f64::from(bits) > -MARGIN.log2() && (!is_decimal(value) || digits() > DIGITS as usize)
}

/// A size to two digits. One that `f64` cannot hold is given as a limit.
pub(super) fn shown(size: f64) -> String {
    match size {
        ..1e-300 => "under 1e-300".into(),
        1e300.. => "over 1e300".into(),
        _ => format!("{size:.1e}"),
    }
}
