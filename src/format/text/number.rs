//! Reading a number as the exact rational that it spells.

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
        let (mantissa, exponent) = rest.split_once(['e', 'E', 'd', 'D']).unwrap_or((rest, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = signed(exponent);
        let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let complete = whole.len() + fraction.len() > 0 && !exponent.1.is_empty();
        (complete && digits(whole) && digits(fraction) && digits(exponent.1)).then_some(Self {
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
        let digits: Integer = ["0", self.whole, fraction].concat().parse().ok()?;
        if digits.is_zero() {
            return Some(Rational::new());
        }
        let exponent = if self.exponent.0 {
            -(size as i32)
        } else {
            size as i32
        };
        let value = power_of_ten(exponent - fraction.len() as i32) * digits;
        Some(if self.negative { -value } else { value })
    }
}
