//! Exact tests on vectors, and the only two functions that are rounded: the square root and the logarithm.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::psd::{Entry, is_semidefinite};

/// A value, or why the evidence fails.
pub(crate) type Checked<T> = Result<T, String>;

pub(super) fn require(holds: bool, fault: &str) -> Checked<()> {
    if holds { Ok(()) } else { Err(fault.into()) }
}

pub(super) fn require_len<T>(what: &str, list: &[T], expected: usize) -> Checked<()> {
    match list.len() {
        found if found == expected => Ok(()),
        found => Err(format!("{what} has {found} entries, not {expected}")),
    }
}

pub(super) fn require_semidefinite<'a>(
    what: &str,
    size: usize,
    entries: impl IntoIterator<Item = Entry<'a>>,
) -> Checked<()> {
    match is_semidefinite(size, entries) {
        Some(true) => Ok(()),
        Some(false) => Err(format!("{what} is not positive semidefinite")),
        None => Err(format!(
            "{what} is too large, or too nearly singular, to test within the checker's limit on work"
        )),
    }
}

pub(super) fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(x, y)| Rational::from(x * y)).sum()
}

pub(super) fn is_zero(v: &[Rational]) -> bool {
    v.iter().all(Rational::is_zero)
}

pub(super) fn is_nonnegative(v: &[Rational]) -> bool {
    !v.iter().any(Rational::is_negative)
}

/// Whether `|v| <= bound`.
pub(super) fn is_within(v: &[Rational], bound: &Rational) -> bool {
    !bound.is_negative() && dot(v, v) <= Rational::from(bound.square_ref())
}

/// The bits of the longest numerator or denominator.
pub(super) fn height<'a>(values: impl IntoIterator<Item = &'a Rational>) -> u32 {
    let parts = values.into_iter().flat_map(|q| [q.numer(), q.denom()]);
    parts.map(Integer::significant_bits).max().unwrap_or(0)
}

/// `|weight| |v|`, rounded up by less than `2^-bits`. It is exact if rational, and never grows with `bits`.
pub(super) fn norm_above(weight: &Rational, v: &[Rational], bits: u32) -> Rational {
    let (numerator, denominator) = (dot(v, v) * weight * weight).into_numer_denom();
    let (root, rest) = ((numerator * &denominator) << (2 * bits)).sqrt_rem(Integer::new());
    Rational::from((root + u8::from(!rest.is_zero()), denominator << bits))
}

/// Whether `(u0, u1, u2)` is shown to lie in the closure of `u1 exp(u0/u1) <= u2`, `u1 > 0`.
pub(super) fn is_in_exp_cone(u0: &Rational, u1: &Rational, u2: &Rational) -> bool {
    match u1.cmp0() {
        Ordering::Less => false,
        Ordering::Equal => !u0.is_positive() && !u2.is_negative(),
        Ordering::Greater => u2.is_positive() && is_below_log(&(u0 / u1).into(), &(u2 / u1).into()),
    }
}

/// Whether `a <= log b` is shown. The sides are equal only for b = 1, which is computed exactly.
fn is_below_log(a: &Rational, b: &Rational) -> bool {
    let log = |bits, round| {
        let mut value = Float::with_val_round(bits, b, round).0;
        value.ln_round(round);
        value
    };
    let enough = height([a, b]).saturating_mul(16).saturating_add(256);
    (6..28)
        .map(|doublings| 1 << doublings)
        .take_while(|bits| *bits <= enough)
        .take_while(|bits| log(*bits, Round::Up) >= *a)
        .any(|bits| log(bits, Round::Down) >= *a)
}
