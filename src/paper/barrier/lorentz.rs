//! The second-order cone `u0 >= |(u1, ...)|`.

use super::derivatives::{Barrier, Derivatives, positive};
use super::hessian::Hessian;
use crate::num::{Real, vector};

/// `f(u) = -log(u0^2 - |(u1, ...)|^2)`.
pub(super) struct Lorentz;

impl<T: Real> Barrier<T> for Lorentz {
    fn nu(&self) -> f64 {
        2.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let (head, tail) = u.split_first()?;
        let slack =
            positive(positive(head.clone())?.square() - vector::dot(tail, tail, head.bits()))?;
        let mut diagonal = vec![slack.clone().recip() * 2.0; u.len()];
        diagonal[0] *= -1.0;
        let gradient: Vec<T> = diagonal
            .iter()
            .zip(u)
            .map(|(weight, u)| weight.clone() * u)
            .collect();
        let hessian = Hessian::Sum(vec![
            Hessian::Diagonal(diagonal),
            Hessian::Outer(gradient.clone(), gradient.clone()),
        ]);
        Some(Derivatives {
            value: -slack.ln(),
            gradient,
            hessian,
        })
    }
}
