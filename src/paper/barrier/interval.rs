//! The box `lower <= u <= upper`.

use super::derivatives::{Barrier, Derivatives, positive};
use super::hessian::Hessian;
use crate::num::Real;

/// `f(u) = -sum of log(u_i - lower_i) + log(upper_i - u_i)`. The two ends of an interval together have nu = 1.
pub(super) struct Intervals<T> {
    pub(super) lower: Vec<T>,
    pub(super) upper: Vec<T>,
}

impl<T: Real> Barrier<T> for Intervals<T> {
    fn nu(&self) -> f64 {
        self.lower.len() as f64
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let (mut value, mut gradient, mut diagonal) =
            (u.first()?.like(0.0), Vec::new(), Vec::new());
        for ((u, lower), upper) in u.iter().zip(&self.lower).zip(&self.upper) {
            let (below, above) = (positive(u.clone() - lower)?, positive(upper.clone() - u)?);
            value -= (below.clone() * &above).ln();
            let (below, above) = (below.recip(), above.recip());
            gradient.push(above.clone() - &below);
            diagonal.push(below.square() + above.square());
        }
        Some(Derivatives {
            value,
            gradient,
            hessian: Hessian::Diagonal(diagonal),
        })
    }

    fn centre(&self) -> Option<Vec<T>> {
        Some(
            self.lower
                .iter()
                .zip(&self.upper)
                .map(|(lower, upper)| (lower.clone() + upper) / 2.0)
                .collect(),
        )
    }
}
