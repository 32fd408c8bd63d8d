//! Numbers as text.

use rug::{Integer, Rational};

use super::power_of_ten;

/// The direction in which [`decimal`] rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Towards minus infinity, as a lower bound must be.
    Down,
    /// Towards plus infinity, as an upper bound must be.
    Up,
    /// To the nearest; a tie goes away from zero.
    Nearest,
}

/// The value to this many significant digits (at least one), without trailing zeros.
///
/// ```
/// use proxpath::{Rational, text::{Rounding, decimal}};
///
/// assert_eq!(decimal(&Rational::from((-2, 3)), 3, Rounding::Down), "-0.667");
/// assert_eq!(decimal(&Rational::from((1, 8_000_000)), 9, Rounding::Nearest), "1.25e-7");
/// ```
pub fn decimal(value: &Rational, digits: usize, rounding: Rounding) -> String {
    if value.is_zero() {
        return "0".into();
    }
    let unit = magnitude(value) + 1 - digits.clamp(1, 1 << 24) as i32;
    // As whole numbers, since reducing the fraction would cost more than all the rest.
    let power = Integer::from(Integer::u_pow_u(10, unit.unsigned_abs()));
    let (numerator, denominator) = match unit {
        ..0 => (power * value.numer(), value.denom().clone()),
        _ => (value.numer().clone(), power * value.denom()),
    };
    let (rounded, _) = match rounding {
        Rounding::Down => numerator.div_rem_floor(denominator),
        Rounding::Up => numerator.div_rem_ceil(denominator),
        Rounding::Nearest => numerator.div_rem_round(denominator),
    };
    spelt(&rounded, unit)
}

/// The value itself: as a decimal if it has a finite one, and otherwise as a fraction.
///
/// ```
/// use proxpath::{Rational, text::exact};
///
/// assert_eq!(exact(&Rational::from((41, 40))), "1.025");
/// assert_eq!(exact(&Rational::from((5, 3))), "5/3");
/// ```
pub fn exact(value: &Rational) -> String {
    let (rest, places) = decimal_part(value.denom());
    if rest != 1 || value.is_zero() {
        return value.to_string();
    }
    spelt((value * power_of_ten(places)).numer(), -places)
}

/// Whether the value has a finite decimal.
pub(crate) fn is_decimal(value: &Rational) -> bool {
    decimal_part(value.denom()).0 == 1
}

/// What is left of a denominator without its twos and fives, and the decimal places that those take.
pub(crate) fn decimal_part(denominator: &Integer) -> (Integer, i32) {
    if *denominator == 1 {
        return (1.into(), 0);
    }
    let (odd, twos) = denominator.clone().remove_factor(&Integer::from(2));
    let (rest, fives) = odd.remove_factor(&Integer::from(5));
    (rest, twos.max(fives) as i32)
}

/// The e with `10^e <= |value| < 10^(e+1)`. The value is not zero.
pub(crate) fn magnitude(value: &Rational) -> i32 {
    /// Far more than the error of the logarithm.
    const DOUBT: f64 = 1e-4;
    let log = |part: &Integer| {
        let (significand, bits) = part.to_f64_exp();
        significand.abs().log10() + f64::from(bits) * std::f64::consts::LOG10_2
    };
    let log = log(value.numer()) - log(value.denom());
    let [below, above] = [log - DOUBT, log + DOUBT].map(|log| log.floor() as i32);
    match below == above || value.cmp_abs(&power_of_ten(above)).is_lt() {
        true => below,
        false => above,
    }
}

/// `count * 10^unit`, with an exponent only where zeros would run long. The count is not zero.
fn spelt(count: &Integer, unit: i32) -> String {
    let sign = if count.is_negative() { "-" } else { "" };
    let all = count.as_abs().to_string();
    let digits = all.trim_end_matches('0');
    // The number of digits before the decimal point.
    let point = all.len() as i32 + unit;
    let zeros = |count: i32| "0".repeat(count as usize);
    match point - digits.len() as i32 {
        padding @ 0..=15 => format!("{sign}{digits}{}", zeros(padding)),
        ..0 if point > 0 => {
            let (whole, fraction) = digits.split_at(point as usize);
            format!("{sign}{whole}.{fraction}")
        }
        ..0 if point > -4 => format!("{sign}0.{}{digits}", zeros(-point)),
        _ => {
            let (first, rest) = digits.split_at(1);
            let dot = if rest.is_empty() { "" } else { "." };
            format!("{sign}{first}{dot}{rest}e{}", point - 1)
        }
    }
}
