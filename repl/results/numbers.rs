//! Numbers as decimal text.

use proxpath::text::{Rounding, decimal};
use proxpath::{Float, Rational};
use rug::Integer;

/// The nearest decimal with this many significant digits.
pub fn rational(value: &Rational, digits: usize) -> String {
    /// A whole number up to this long is spelt out, even if its last zeros are only padding.
    const SHORT: usize = 6;
    let text = decimal(value, digits, Rounding::Nearest);
    let (sign, whole) = text.split_at(usize::from(text.starts_with('-')));
    if whole.len() <= digits.max(SHORT) || whole.contains(['.', 'e']) {
        return text;
    }
    let (first, rest) = whole.trim_end_matches('0').split_at(1);
    let point = if rest.is_empty() { "" } else { "." };
    format!("{sign}{first}{point}{rest}e{}", whole.len() - 1)
}

/// The same for a float, which need not be finite.
pub fn float(value: &Float, digits: usize) -> String {
    // Beyond this exponent the exact value is too long to be worth making.
    let moderate = value.get_exp().is_none_or(|power| power.abs() < 1 << 22);
    match moderate.then(|| value.to_rational()).flatten() {
        Some(value) => rational(&value, digits),
        None if value.is_nan() => "NaN".into(),
        None => value.to_string_radix(10, Some(digits)),
    }
}

/// A float with all its digits: it reads back to the same bits.
pub fn full(value: &Float) -> String {
    float(value, digits_of(value.prec()))
}

/// The significant digits that tell any two floats of this precision apart.
pub fn digits_of(bits: u32) -> usize {
    (f64::from(bits) * std::f64::consts::LOG10_2).ceil() as usize + 1
}

/// Enough significant digits that rounding `value`, in any direction, moves it by less than `room`, which is positive.
pub fn digits_within(value: &Rational, room: &Rational) -> usize {
    let ratio = Rational::from(value / room).abs().ceil();
    Integer::from(ratio.numer()).to_string().len() + 1
}

/// The significant digits for two bounds, so that rounding them outward barely widens the interval, and keeps it
/// within `target` if it was.
pub fn interval_digits(lower: &Rational, upper: &Rational, target: &Rational) -> usize {
    let width = Rational::from(upper - lower);
    let slack = Rational::from(target - &width);
    let positive = [width, slack].into_iter().filter(|room| *room > 0);
    let room = positive.min().unwrap_or_else(|| target.clone()) / 4;
    digits_within(lower, &room).max(digits_within(upper, &room))
}

#[cfg(test)]
mod tests {
    use proxpath::text::parse_number;

    use super::*;

    #[test]
    fn dropped_digits_are_not_shown_as_zeros() {
        for (value, digits, text) in [
            ("-1134781234", 6, "-1.13478e9"),
            ("9999999", 2, "1e7"),
            ("8912", 2, "8900"),
            ("1134780000", 10, "1134780000"),
        ] {
            assert_eq!(rational(&parse_number(value).unwrap(), digits), text);
        }
    }

    #[test]
    fn a_printed_interval_holds_the_true_one_and_meets_its_target() {
        let target = Rational::from((1, 1000));
        for centre in ["0", "1/3", "-2/3", "999.9995", "-123456789/7"] {
            for width in ["0", "1e-30", "1/3000", "0.000999999999999"] {
                let lower = parse_number(centre).unwrap();
                let upper = parse_number(width).unwrap() + &lower;
                let digits = interval_digits(&lower, &upper, &target);
                let below = parse_number(&decimal(&lower, digits, Rounding::Down)).unwrap();
                let above = parse_number(&decimal(&upper, digits, Rounding::Up)).unwrap();
                assert!(below <= lower && upper <= above);
                assert!(above - below <= target, "{centre} + {width}");
            }
        }
    }
}
