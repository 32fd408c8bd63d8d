//! The ball `|u| <= radius`.

use super::derivatives::{Barrier, Derivatives, positive};
use super::hessian::Hessian;
use crate::num::{Real, vector};

/// `f(u) = -log(radius^2 - |u|^2)`.
pub(super) struct Ball<T> {
    pub(super) radius: T,
    pub(super) dimension: usize,
}

impl<T: Real> Barrier<T> for Ball<T> {
    fn nu(&self) -> f64 {
        1.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let slack = positive(self.radius.clone().square() - vector::dot(u, u, self.radius.bits()))?;
        let weight = slack.clone().recip() * 2.0;
        let gradient = vector::scaled(&weight, u);
        let hessian = Hessian::Sum(vec![
            Hessian::Diagonal(vec![weight; u.len()]),
            Hessian::Outer(gradient.clone(), gradient.clone()),
        ]);
        Some(Derivatives {
            value: -slack.ln(),
            gradient,
            hessian,
        })
    }

    fn centre(&self) -> Option<Vec<T>> {
        Some(vector::zeros(self.dimension, self.radius.bits()))
    }
}
