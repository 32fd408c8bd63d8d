//! What g makes of one entry of X: a convex function that is linear between its kinks.

use crate::num::Real;

/// `tilt x`, plus weighted absolute values, on an interval. An end of that interval is a kink with an infinite slope
/// beyond it.
#[derive(Clone, Debug)]
pub(crate) struct Piecewise<T> {
    /// In rising order.
    pub(crate) kinks: Vec<T>,
    /// `slopes[k]` is on the left of `kinks[k]`, and `slopes[k + 1]` on its right.
    pub(crate) slopes: Vec<T>,
    tilt: T,
}

/// Where on the graph of the subdifferential a point lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    /// Between kinks, with this one of the slopes.
    Slope(usize),
    /// Held at this kink, by a subgradient strictly between its two slopes.
    Kink(usize),
}

impl<T: Real> Piecewise<T> {
    /// The `terms` are the centres and weights of the absolute values, in rising order and within the bounds.
    pub(crate) fn new(tilt: T, terms: Vec<(T, T)>, [lower, upper]: [Option<T>; 2]) -> Self {
        let (mut kinks, mut slopes) = (Vec::new(), Vec::new());
        if let Some(lower) = lower {
            kinks.push(lower);
            slopes.push(tilt.like(f64::NEG_INFINITY));
        }
        let mut slope = terms
            .iter()
            .fold(tilt.clone(), |slope, term| slope - &term.1);
        for (center, weight) in terms {
            kinks.push(center);
            slopes.push(slope.clone());
            slope += weight * 2.0;
        }
        slopes.push(slope);
        if let Some(upper) = upper {
            kinks.push(upper);
            slopes.push(tilt.like(f64::INFINITY));
        }
        Self {
            kinks,
            slopes,
            tilt,
        }
    }

    /// The indicator of one value.
    pub(crate) fn fixed(value: T) -> Self {
        Self {
            slopes: [f64::NEG_INFINITY, f64::INFINITY]
                .map(|slope| value.like(slope))
                .into(),
            tilt: value.like(0.0),
            kinks: vec![value],
        }
    }

    /// Whether kink `k` is that of an absolute value, and not an end of the domain.
    pub(crate) fn is_interior(&self, k: usize) -> bool {
        self.slopes[k].is_finite() && self.slopes[k + 1].is_finite()
    }

    /// The ends of the domain.
    pub(crate) fn bounds(&self) -> [Option<&T>; 2] {
        let is_end = |slope: Option<&T>| slope.is_some_and(|slope| !slope.is_finite());
        [
            self.kinks.first().filter(|_| is_end(self.slopes.first())),
            self.kinks.last().filter(|_| is_end(self.slopes.last())),
        ]
    }

    /// The nearest point of the domain.
    pub(crate) fn clamp<'a>(&'a self, x: &'a T) -> &'a T {
        match self.bounds() {
            [Some(lower), _] if x < lower => lower,
            [_, Some(upper)] if x > upper => upper,
            _ => x,
        }
    }

    /// The value, without the indicator of the domain.
    pub(crate) fn value(&self, x: &T) -> T {
        let interior = (0..self.kinks.len()).filter(|k| self.is_interior(*k));
        interior.fold(self.tilt.clone() * x, |sum, k| {
            let jump = self.slopes[k + 1].clone() - &self.slopes[k];
            sum + (x.clone() - &self.kinks[k]).abs() * jump * 0.5
        })
    }

    /// The conjugate `sup over x of (y x - value(x))`, for a `y` between the first slope and the last.
    pub(crate) fn conjugate(&self, y: &T) -> T {
        let values = self
            .kinks
            .iter()
            .map(|kink| y.clone() * kink - self.value(kink));
        values.reduce(T::max).unwrap_or_else(|| y.like(0.0))
    }

    /// The least subgradient at the nearest point of the domain.
    pub(crate) fn subgradient(&self, x: &T) -> T {
        let x = self.clamp(x);
        let left = &self.slopes[self.kinks.partition_point(|kink| kink < x)];
        let right = &self.slopes[self.kinks.partition_point(|kink| kink <= x)];
        x.like(0.0).max(left.clone()).min(right.clone())
    }

    /// The piece that has the subgradient nearest to `y`.
    pub(crate) fn piece(&self, y: &T) -> Piece {
        match self.slopes.iter().position(|slope| y <= slope) {
            Some(k) if k > 0 && *y < self.slopes[k] => Piece::Kink(k - 1),
            k => Piece::Slope(k.unwrap_or(self.kinks.len())),
        }
    }

    /// The minimiser z of this function plus `stiffness (z - v)^2 / 2`, the subgradient `stiffness (v - z)` there, and
    /// their piece. A z at a kink is there exactly.
    #[inline]
    pub(crate) fn prox(&self, v: &T, stiffness: &T) -> (T, T, Piece) {
        let last = self.kinks.len();
        for (k, kink) in self.kinks.iter().enumerate() {
            let force = (v.clone() - kink) * stiffness;
            let side = match &self.slopes[k..] {
                [left, ..] if force <= *left => k,
                [_, right, ..] if force < *right => return (kink.clone(), force, Piece::Kink(k)),
                _ if k + 1 < last => continue,
                _ => last,
            };
            let slope = &self.slopes[side];
            return (
                (force - slope) / stiffness + kink,
                slope.clone(),
                Piece::Slope(side),
            );
        }
        (
            v.clone() - self.tilt.clone() / stiffness,
            self.tilt.clone(),
            Piece::Slope(0),
        )
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn the_prox_minimises_and_meets_fenchel_with_equality() {
        let terms = [(-0.5, 1.0), (0.25, 0.5)];
        for count in 0..=2 {
            for bounds in [[None, None], [Some(-1.0), None], [Some(-1.0), Some(0.5)]] {
                let g = Piecewise::new(0.25, terms[..count].to_vec(), bounds);
                let grid = || (-80..=80).map(|k| f64::from(k) / 16.0);
                for v in grid() {
                    let (z, y, piece) = g.prox(&v, &2.0);
                    let cost = |x: f64| g.value(&x) + (x - v) * (x - v);
                    assert!(*g.clamp(&z) == z && grid().all(|x| cost(*g.clamp(&x)) >= cost(z)));
                    assert_abs_diff_eq!(y, 2.0 * (v - z));
                    assert_abs_diff_eq!(g.value(&z) + g.conjugate(&y), y * z);
                    assert_eq!(g.piece(&y), piece);
                }
            }
        }
    }
}
