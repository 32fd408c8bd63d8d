//! Where an expression of one number is greatest: the best point of a grid, and then a golden-section search beside it.

use proxpath::{Float, Rational};
use rug::ops::Pow;

use crate::line::Outcome;

/// The grid has this many intervals.
const GRID: u32 = 32;

/// The best point that was found. A narrow peak between two points of the grid may be higher.
pub struct Peak {
    pub place: Float,
    pub height: Float,
    /// Whether it is at an end of the range, to within the digits asked for.
    pub is_at_an_end: bool,
    /// Whether the value falls on each side within those digits.
    pub is_strict: bool,
}

/// The peak of `height` from `from` to `to`, with its place to `digits` digits; `None` if it has no value on the grid.
/// A peak is flat, so `height` must give twice as many. It is also told how much of the work is done.
pub fn peak(
    [from, to]: [&Rational; 2],
    digits: u32,
    mut height: impl FnMut(&Rational, f64) -> Outcome<Option<Float>>,
) -> Outcome<Option<Peak>> {
    let bits = 4 * digits + 64;
    let (range, unit) = (
        Rational::from(to - from),
        Rational::from(10).pow(-(digits as i32)),
    );
    let node = |i: u32| range.clone() * i.min(GRID) / GRID + from;
    let mut best = (None, 0);
    for i in 0..=GRID {
        let here = height(&node(i), 0.0)?;
        if here > best.0 {
            best = (here, i);
        }
    }
    if best.0.is_none() {
        return Ok(None);
    }
    // The three points keep the best so far in the middle.
    let (mut low, mut middle, mut high) = (
        node(best.1.saturating_sub(1)),
        node(best.1),
        node(best.1 + 1),
    );
    let mut top = best.0;
    let section = (3u32 - Float::with_val(bits, 5).sqrt()) / 2u32;
    let resolution = |at: &Rational| at.clone().abs().max(range.clone() * &unit) * &unit;
    let zero = Rational::new();
    if low < 0 && high > 0 && height(&zero, 0.0)? >= top {
        (top, middle) = (height(&zero, 0.0)?, zero);
    }
    let mut done = 0.0;
    while Rational::from(&high - &low) * 1000u32 > resolution(&middle) {
        let is_rising = Rational::from(&high - &middle) > Rational::from(&middle - &low);
        let far = if is_rising { &mut high } else { &mut low };
        let move_by: Float = section.clone() * Rational::from(&*far - &middle);
        let trial = move_by.to_rational().unwrap_or_default() + &middle;
        let here = height(&trial, done)?;
        if here > top {
            let passed = std::mem::replace(&mut middle, trial);
            *(if is_rising { &mut low } else { &mut high }) = passed;
            top = here;
        } else {
            *far = trial;
        }
        done += 0.2 / f64::from(digits + 2);
    }
    let reach = resolution(&middle).max(if middle == 0 {
        range.clone() * &unit
    } else {
        Rational::new()
    });
    let mut is_strict = true;
    for beside in [middle.clone() - &reach, middle.clone() + &reach] {
        is_strict &= beside < *from || beside > *to || height(&beside, 1.0)? < top;
    }
    let is_at_an_end = [from, to]
        .into_iter()
        .any(|end| (middle.clone() - end).abs() <= range.clone() * &unit);
    Ok(top.map(|height| Peak {
        place: Float::with_val(bits, middle),
        height,
        is_at_an_end,
        is_strict,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(from: i32, to: i32, function: fn(Float) -> Option<Float>) -> Peak {
        let height = |at: &Rational, _| Ok(function(Float::with_val(300, at)));
        peak([&from.into(), &to.into()], 30, height)
            .unwrap()
            .unwrap()
    }

    #[test]
    fn smooth_peaks_kinks_ends_and_plateaus_are_told_apart() {
        let smooth = found(0, 9, |a| (a > 0).then(|| a.clone().ln() / a));
        assert!(
            (smooth.place.ln() - 1u32).abs() < 1e-30 && smooth.is_strict && !smooth.is_at_an_end
        );
        let kink = found(-1, 7, |a| Some(-(a * 3u32 - 1u32).abs()));
        assert!((kink.place * 3u32 - 1u32).abs() < 1e-30 && kink.is_strict);
        assert_eq!(found(-1, 6, |a| Some(1u32 - a.square())).place, 0);
        let end = found(1, 2, Some);
        assert!(end.place == 2 && end.is_at_an_end);
        assert!(!found(0, 4, |a| Some(-(a - 2u32).abs().floor())).is_strict);
    }
}
