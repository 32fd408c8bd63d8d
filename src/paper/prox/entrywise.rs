//! `l1`, `box` and `nonnegative`, and any sum of them, on one entry.

use rug::Rational;

use super::helpers::{all_if, rounding};
use super::term::{Equation, Term};
use crate::num::{Matrix, Real};

/// The sum of `weight |v - place|` over the kinks, for `lower <= v <= upper`.
#[derive(Clone, Debug)]
pub(super) struct Entrywise<N> {
    /// `(place, weight)`, with positive weights.
    pub(super) kinks: Vec<(N, N)>,
    pub(super) lower: Option<N>,
    pub(super) upper: Option<N>,
}

impl Entrywise<Rational> {
    /// The zero function.
    pub(super) const ZERO: Self = Self {
        kinks: Vec::new(),
        lower: None,
        upper: None,
    };

    /// Adds the indicator of `v >= bound`.
    pub(super) fn at_least(&mut self, bound: Rational) {
        self.lower = self.lower.take().max(Some(bound));
    }

    /// Adds the indicator of `v <= bound`.
    pub(super) fn at_most(&mut self, bound: Rational) {
        self.upper = self.upper.take().into_iter().chain([bound]).min();
    }

    /// The point about which the function is positively homogeneous, if there is one.
    pub(super) fn apex(&self) -> Option<Rational> {
        let mut knots = self.knots();
        let first = knots.next()?;
        knots.all(|knot| knot == first).then(|| first.clone())
    }

    /// The equations that the bounds force on `x[index]`. They contradict each other if the domain is empty.
    pub(super) fn equations(&self, index: usize) -> Vec<Equation> {
        let fix = |value: &Rational| (vec![(index, Rational::from(1))], value.clone());
        match (&self.lower, &self.upper) {
            (Some(lower), Some(upper)) if lower == upper => vec![fix(lower)],
            (Some(lower), Some(upper)) if lower > upper => vec![fix(lower), fix(upper)],
            _ => Vec::new(),
        }
    }

    /// The function `v -> h(center + v)`, rounded, with its kinks in rising order.
    pub(super) fn round<T: Real>(&self, center: &Rational, bits: u32) -> Entrywise<T> {
        let place = |place: &Rational| T::from_rational(&Rational::from(place - center), bits);
        let mut kinks = self.kinks.clone();
        kinks.sort();
        let kink = |(at, weight): &(_, _)| (place(at), T::from_rational(weight, bits));
        Entrywise {
            kinks: kinks.iter().map(kink).collect(),
            lower: self.lower.as_ref().map(place),
            upper: self.upper.as_ref().map(place),
        }
    }
}

impl<N> Entrywise<N> {
    /// The kinks and the bounds.
    fn knots(&self) -> impl Iterator<Item = &N> {
        let kinks = self.kinks.iter().map(|(place, _)| place);
        kinks.chain(&self.lower).chain(&self.upper)
    }
}

impl<T: Real> Entrywise<T> {
    /// The slope of the finite part, where `is_left` tells which kinks lie to the left.
    fn slope(&self, bits: u32, is_left: impl Fn(&T) -> bool) -> T {
        let add = |sum: T, (place, weight): &(T, T)| match is_left(place) {
            true => sum + weight,
            false => sum - weight,
        };
        self.kinks.iter().fold(T::zero(bits), add)
    }

    fn at(&self, v: &T) -> Option<T> {
        let term = |sum: T, (place, weight): &(T, T)| sum + (v.clone() - place).abs() * weight;
        (self.clamp(v.clone()) == *v).then(|| self.kinks.iter().fold(v.like(0.0), term))
    }

    fn clamp(&self, v: T) -> T {
        let raised = self.lower.iter().cloned().fold(v, T::max);
        self.upper.iter().cloned().fold(raised, T::min)
    }
}

impl<T: Real> Term<T> for Entrywise<T> {
    fn value(&self, v: &[T]) -> Option<T> {
        self.at(&v[0])
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        let mut slope = self.slope(step.bits(), |_| false);
        let mut z = v[0].clone() - slope.clone() * step;
        for (place, weight) in &self.kinks {
            if z <= *place {
                break;
            }
            slope += weight.clone() * 2.0;
            z = (v[0].clone() - slope.clone() * step).max(place.clone());
        }
        vec![self.clamp(z)]
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        let y = &y[0];
        let steepest = self.slope(y.bits(), |_| true);
        let limit = rounding(std::slice::from_ref(&steepest)) + steepest;
        if (self.upper.is_none() && *y > limit) || (self.lower.is_none() && *y < -limit) {
            return None;
        }
        let gain = |knot: &T| Some(y.clone() * knot - self.at(knot)?);
        self.knots().filter_map(gain).reduce(T::max)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        let v = &v[0];
        self.at(v)?;
        let mut least = v.like(0.0);
        if self.lower.as_ref() != Some(v) {
            least = least.max(self.slope(v.bits(), |place| place < v));
        }
        if self.upper.as_ref() != Some(v) {
            least = least.min(self.slope(v.bits(), |place| place <= v));
        }
        Some(vec![least])
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        let free = self.active(&self.prox(v, step)).is_empty();
        Matrix::from_element(1, 1, step.like(f64::from(free)))
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        all_if(self.knots().any(|knot| *knot == v[0]), v)
    }
}
