//! The largest absolute entry.

use super::helpers::{bits, indicator, rounding};
use super::simplex::{total, water_level};
use super::term::Term;
use crate::num::{Matrix, Real, vector};

/// `weight max |v_i|`, with a positive weight.
pub(super) struct Linf<T> {
    pub(super) weight: T,
}

fn magnitudes<T: Real>(v: &[T]) -> Vec<T> {
    v.iter().map(|v| v.clone().abs()).collect()
}

/// The sign of each entry that reaches `level` in magnitude and 0 for the others, and the number that do.
fn peaks<T: Real>(v: &[T], level: &T) -> (Vec<f64>, f64) {
    let sign = |v: &T| f64::from(*v >= *level) - f64::from(-v.clone() >= *level);
    let signs: Vec<f64> = v.iter().map(sign).collect();
    let count: f64 = signs.iter().map(|sign| sign * sign).sum();
    (signs, count.max(1.0))
}

impl<T: Real> Linf<T> {
    /// The magnitude to which the prox clips the entries.
    fn level(&self, v: &[T], step: &T) -> T {
        water_level(magnitudes(v), &(self.weight.clone() * step)).max(step.like(0.0))
    }
}

impl<T: Real> Term<T> for Linf<T> {
    fn value(&self, v: &[T]) -> Option<T> {
        Some(vector::max_abs(v, bits(v)) * &self.weight)
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        let level = self.level(v, step);
        let clip = |v: &T| v.clone().min(level.clone()).max(-level.clone());
        v.iter().map(clip).collect()
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        indicator(total(&magnitudes(y)) <= rounding(y) + &self.weight, y)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        let (signs, count) = peaks(v, &(vector::max_abs(v, bits(v)) - rounding(v)));
        let share = |sign: &f64| self.weight.clone() * *sign / count;
        Some(signs.iter().map(share).collect())
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        let level = self.level(v, step);
        let (signs, count) = peaks(v, &level);
        Matrix::from_fn(v.len(), v.len(), |i, j| {
            let free = i == j && signs[i] == 0.0;
            match level > 0.0 {
                true => step.like(signs[i] * signs[j]) / count + f64::from(free),
                false => step.like(0.0),
            }
        })
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        let top = vector::max_abs(v, bits(v)) - rounding(v);
        let tied: Vec<usize> = (0..v.len())
            .filter(|&i| v[i].clone().abs() >= top)
            .collect();
        match tied.len() > 1 || top == 0.0 {
            true => tied,
            false => Vec::new(),
        }
    }
}
