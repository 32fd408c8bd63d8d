//! Reading a number as the exact rational that it spells.

use std::cmp::Ordering;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::quoted;
use crate::error::Error;
use crate::format::limits;

/// The hyphen, and what word processors put in its place.
const MINUS: [char; 6] = ['-', '−', '–', '‐', '‑', '－'];

/// Reads a decimal, with an optional exponent after `e` or Fortran's `D`, or a fraction of two such.
///
/// ```
/// use proxpath::{Rational, text::parse_number};
///
/// assert_eq!(parse_number("0.1")?, Rational::from((1, 10)));
/// assert_eq!(parse_number("−1.0D+3/3")?, Rational::from((-1000, 3)));
/// assert!(parse_number("1e-400")? > 0);
/// # Ok::<(), proxpath::Error>(())
/// ```
pub fn parse_number(text: &str) -> crate::Result<Rational> {
    parse(text).map_err(Error::Usage)
}

pub(super) fn parse(word: &str) -> Result<Rational, String> {
    if let Ok(small) = word.parse::<i64>() {
        return Ok(small.into());
    }
    if word.len() > limits::NUMBER_LENGTH {
        return Err(format!(
            "a number is longer than the limit of {} characters",
            limits::NUMBER_LENGTH
        ));
    }
    let value = |part| match Spelling::of(part) {
        Some(spelling) => spelling.value().ok_or_else(|| {
            let limit = limits::EXPONENT;
            format!(
                "the exponent of {} is past the limit of {limit}",
                quoted(word)
            )
        }),
        None => Err(malformed(word)),
    };
    let Some((top, bottom)) = word.split_once('/') else {
        return value(word);
    };
    match (value(top)?, value(bottom)?) {
        (_, bottom) if bottom.is_zero() => Err(format!("{} divides by zero", quoted(word))),
        (top, bottom) => Ok(top / bottom),
    }
}

/// Whether the word has the form of a number, whatever its size.
pub(crate) fn is_number(word: &str) -> bool {
    word.parse::<i64>().is_ok() || word.splitn(2, '/').all(|part| Spelling::of(part).is_some())
}

/// The digits that a decimal spells, from its first nonzero one to its last, zero or not.
pub(crate) fn significant_digits(word: &str) -> Option<u32> {
    let spelling = Spelling::of(word)?;
    let digits = spelling.whole.chars().chain(spelling.fraction.chars());
    digits
        .skip_while(|digit| *digit == '0')
        .count()
        .try_into()
        .ok()
}

pub(crate) fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

/// Whether the size of the value is `10^exponent` or more.
pub(crate) fn reaches(value: &Rational, exponent: i32) -> bool {
    compare_size(value, exponent).is_ge()
}

/// Whether it is more than that.
pub(crate) fn exceeds(value: &Rational, exponent: i32) -> bool {
    compare_size(value, exponent).is_gt()
}

fn compare_size(value: &Rational, exponent: i32) -> Ordering {
    let bits = |part: &Integer| f64::from(part.significant_bits());
    let power = f64::from(exponent) * std::f64::consts::LOG2_10;
    match bits(value.numer()) - bits(value.denom()) - power {
        _ if value.is_zero() => Ordering::Less,
        ..-2.0 => Ordering::Less,
        2.0.. => Ordering::Greater,
        _ => value.cmp_abs(&power_of_ten(exponent)),
    }
}

fn malformed(word: &str) -> String {
    let name = signed(word.trim()).1.to_ascii_lowercase();
    let hint = if matches!(name.as_str(), "inf" | "infinity" | "nan") {
        "; only finite numbers can stand here"
    } else if word.contains(',') && is_number(&word.replace(',', "")) {
        "; write a decimal point, and no thousands separator"
    } else {
        ""
    };
    format!("{} is not a number{hint}", quoted(word))
}

/// Whether the word is negative, and the word without its sign.
fn signed(word: &str) -> (bool, &str) {
    match word.strip_prefix(MINUS) {
        Some(rest) => (true, rest),
        None => (false, word.strip_prefix('+').unwrap_or(word)),
    }
}

/// The parts of a decimal.
struct Spelling<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: (bool, &'a str),
}

impl<'a> Spelling<'a> {
    fn of(word: &'a str) -> Option<Self> {
        let (negative, rest) = signed(word.trim());
        let digits =
            |text: &'a str| text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let (whole, rest) = digits(rest);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
        let exponent = match rest {
            "" => (false, "0"),
            _ => signed(rest.strip_prefix(['e', 'E', 'd', 'D'])?),
        };
        let complete = whole.len() + fraction.len() > 0 && !exponent.1.is_empty();
        (complete && digits(exponent.1).1.is_empty()).then_some(Self {
            negative,
            whole,
            fraction,
            exponent,
        })
    }

    /// `None` if the exponent is past its limit.
    fn value(&self) -> Option<Rational> {
        let size: u32 = self.exponent.1.parse().ok()?;
        if size > limits::EXPONENT {
            return None;
        }
        let fraction = self.fraction.trim_end_matches('0');
        let exponent = if self.exponent.0 {
            -(size as i32)
        } else {
            size as i32
        };
        let exponent = exponent - fraction.len() as i32;
        let value = match short_value([self.whole, fraction], exponent) {
            Some(value) => value,
            None => match ["0", self.whole, fraction]
                .concat()
                .parse::<Integer>()
                .ok()?
            {
                digits if digits.is_zero() => Rational::new(),
                digits => power_of_ten(exponent) * digits,
            },
        };
        Some(if self.negative { -value } else { value })
    }
}

/// The digits times `10^exponent`, if machine integers can hold the parts, as they can for nearly every number.
fn short_value(digits: [&str; 2], exponent: i32) -> Option<Rational> {
    let append = |sum: u64, digit: u8| sum.checked_mul(10)?.checked_add(u64::from(digit - b'0'));
    let digits = digits[0]
        .bytes()
        .chain(digits[1].bytes())
        .try_fold(0, append)?;
    let places = exponent.unsigned_abs();
    if exponent >= 0 || digits == 0 {
        return Some(
            10_u128
                .checked_pow(places)?
                .checked_mul(digits.into())?
                .into(),
        );
    }
    // Only twos and fives can cancel, which spares a greatest common divisor.
    let twos = digits.trailing_zeros().min(places);
    let (mut numerator, mut fives) = (digits >> twos, 0);
    while fives < places && numerator % 5 == 0 {
        (numerator, fives) = (numerator / 5, fives + 1);
    }
    let denominator = 5_u128
        .checked_pow(places - fives)?
        .checked_mul(2_u128.checked_pow(places - twos)?)?;
    // SAFETY: the denominator is positive, and each of its two primes is gone from one side or the other.
    Some(unsafe { Rational::from_canonical(numerator, denominator) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::text::magnitude;

    #[test]
    fn decimals_are_in_lowest_terms() {
        let smooth = (0..64).flat_map(|twos| {
            (0..28).filter_map(move |fives| 5_u64.pow(fives).checked_mul(1 << twos))
        });
        for digits in smooth.chain([0, 3, 30, 999, u64::MAX]) {
            for exponent in [-70, -39, -38, -20, -3, -1, 0, 2, 39] {
                let value = parse(&format!("{digits}e{exponent}")).unwrap();
                if digits > 0 {
                    assert_eq!(magnitude(&value), digits.ilog10() as i32 + exponent);
                }
                let expected = power_of_ten(exponent) * digits;
                assert_eq!(value.into_numer_denom(), expected.into_numer_denom());
            }
        }
    }
}
