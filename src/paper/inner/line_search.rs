//! A line search on a convex function that uses only slopes, which keep their digits where values cancel.

use crate::num::Real;

/// The search ends when the slope has fallen to this share of the first one.
const FLATNESS: f64 = 0.1;
const TRIALS: usize = 60;

/// A length up to 1 that is near the minimum on `[0, 1]`, and what `probe` computed there.
///
/// `probe` gives the slope at a length, and `descent`, which is negative, is the slope at zero. A length is never past
/// the minimum, except that 1 is taken if its slope is next to nothing. `None` if rounding hides all descent.
pub(crate) fn line_search<T: Real, S>(
    descent: &T,
    mut probe: impl FnMut(&T) -> (T, S),
) -> Option<(f64, S)> {
    let mut at = |length: f64| {
        let (slope, state) = probe(&descent.like(length));
        (-(slope / descent).to_f64(), state)
    };
    let (slope, state) = at(1.0);
    if slope <= FLATNESS.powi(3) {
        return Some((1.0, state));
    }
    let (mut low, mut high, mut found) = ((0.0, -1.0), (1.0, slope), None);
    for trial in 0..TRIALS {
        // The secant is exact on one quadratic piece; bisection in the exponent, then in the length, finds the piece.
        let length = match trial % 2 {
            0 => low.0 + (high.0 - low.0) * (-FLATNESS / 100.0 - low.1) / (high.1 - low.1),
            _ if low.0 > 0.0 => f64::sqrt(low.0 * high.0),
            _ => high.0 / 16.0,
        };
        let (slope, state) = at(length);
        if slope <= 0.0 {
            (low, found) = ((length, slope), Some((length, state)));
            if slope >= -FLATNESS {
                break;
            }
        } else {
            high = (length, slope);
        }
    }
    found
}
