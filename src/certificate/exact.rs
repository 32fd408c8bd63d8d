//! Exact tests on vectors, and the only two functions that are rounded: the square root and the logarithm.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::{AddAssignRound, MulAssignRound};
use rug::{Float, Integer, Rational};

use super::psd::{Entry, is_semidefinite};
use crate::problem::{Affine, sum_of_products};

/// The most bits after the binary point that a certificate may ask the checker to work with.
pub(crate) const MAX_BITS: u32 = 1 << 22;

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
    require_verdict(what, is_semidefinite(size, entries))
}

/// Succeeds if a test of semidefiniteness did.
pub(super) fn require_verdict(what: &str, verdict: Option<bool>) -> Checked<()> {
    match verdict {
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

/// `A x + b` at a point, or `A x` along a ray, as a constant map. A short file can declare a large block, so its zeros are
/// not spelt out.
pub(super) fn image(map: &Affine, x: &[Rational], is_point: bool) -> Affine {
    let rows = map.linear.chunk_by(|a, b| a.0 == b.0);
    let sums = rows.map(|row| {
        (
            row[0].0,
            sum_of_products(row.iter().map(|(_, j, a)| (a, &x[*j]))),
        )
    });
    let shift = map.constant.iter().filter(|_| is_point).cloned();
    Affine::new(map.rows, [], sums.chain(shift))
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
        Ordering::Greater => {
            u2.is_positive()
                && is_below_logs(&(u0 / u1).into(), &[(Rational::ONE, &(u2 / u1).into())])
        }
    }
}

/// Whether `u0^alpha u1^(1 - alpha) >= |u2|` and `u0, u1 >= 0` are shown, where `0 < alpha < 1`.
pub(super) fn is_in_power_cone(
    alpha: &Rational,
    u0: &Rational,
    u1: &Rational,
    u2: &Rational,
) -> bool {
    if !u0.is_positive() || !u1.is_positive() || u2.is_zero() {
        return !u0.is_negative() && !u1.is_negative() && u2.is_zero();
    }
    let [a, b] = [u0, u1].map(|u| Rational::from(u / u2).abs());
    let beta = 1u32 - alpha.clone();
    is_below_logs(Rational::ZERO, &[(alpha, &a), (&beta, &b)])
        || is_on_power_boundary(alpha, u0, u1, u2)
}

/// Whether `u0^alpha u1^(1 - alpha) = |u2|`, where u0 and u1 are positive and u2 is not zero.
pub(super) fn is_on_power_boundary(
    alpha: &Rational,
    u0: &Rational,
    u1: &Rational,
    u2: &Rational,
) -> bool {
    let [a, b] = [u0, u1].map(|u| Rational::from(u / u2).abs());
    // With alpha = p/q, the boundary has a^p b^(q - p) = 1. Since p and q - p are coprime, a = t^(q - p) and b = t^-p there.
    let rest = Integer::from(alpha.denom() - alpha.numer());
    let roots = root(&a, &rest).zip(root(&b, alpha.numer()));
    roots.is_some_and(|(t, reciprocal)| t * reciprocal == 1)
}

/// The n-th root of a positive number, if it is rational. No number but 1 is long enough to have one for an n beyond 32 bits.
fn root(value: &Rational, n: &Integer) -> Option<Rational> {
    let whole = |part: &Integer| {
        let n = n.to_u32().or((*part == 1).then_some(1))?;
        let (root, rest) = part.clone().root_rem(Integer::new(), n);
        rest.is_zero().then_some(root)
    };
    Some(Rational::from((
        whole(value.numer())?,
        whole(value.denom())?,
    )))
}

/// Whether `a <= sum of w log b` is shown, for terms `(w, b)` of positive numbers. Where every b is 1 the sum is exact.
fn is_below_logs(a: &Rational, terms: &[(&Rational, &Rational)]) -> bool {
    let sum = |bits, round| {
        let mut sum = Float::new(bits);
        for (weight, b) in terms {
            let mut term = Float::with_val_round(bits, *b, round).0;
            term.ln_round(round);
            term.mul_assign_round(*weight, round);
            sum.add_assign_round(term, round);
        }
        sum
    };
    let longest = height(terms.iter().flat_map(|(w, b)| [*w, *b]).chain([a]));
    let enough = longest.saturating_mul(16).saturating_add(256);
    (6..28)
        .map(|doublings| 1 << doublings)
        .take_while(|bits| *bits <= enough)
        .take_while(|bits| sum(*bits, Round::Up) >= *a)
        .any(|bits| sum(bits, Round::Down) >= *a)
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn the_power_cone_is_decided_on_its_boundary_and_just_beside_it() {
        let (hair, t) = (Rational::from(1) >> 300u32, Rational::from((3, 2)));
        for (p, q) in [(1, 2), (1, 3), (5, 7), (99, 100)] {
            let (alpha, u0, u1) = (
                (p, q).into(),
                t.clone().pow(q - p) * 5,
                t.clone().pow(-p) * 5,
            );
            let holds = |u2: Rational| is_in_power_cone(&alpha, &u0, &u1, &u2);
            assert!(holds(5.into()) && holds((-5).into()) && holds(5 - hair.clone()));
            assert!(!holds(5 + hair.clone()) && !holds(-5 - hair.clone()));
        }
        // The double nearest to 1/3 is below it by 1.85e-17, so 8 to that power is 2 - 7.7e-17.
        let alpha = Rational::from_f64(1.0 / 3.0).unwrap();
        let holds = |u0: i32, u1: i32, u2| is_in_power_cone(&alpha, &u0.into(), &u1.into(), &u2);
        let below_two = |units| 2 - Rational::from((units, 10u64.pow(18)));
        assert!(holds(8, 1, below_two(78)) && !holds(8, 1, below_two(76)));
        assert!(holds(7, 7, 7.into()) && holds(0, 1, 0.into()));
        assert!(!holds(0, 1, hair) && !holds(-1, 1, 0.into()) && !holds(-7, -7, 7.into()));
    }
}
