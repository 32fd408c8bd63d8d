//! The power cone `u0^alpha u1^(1 - alpha) >= |u2|`.

use super::derivatives::{Barrier, Derivatives, positive};
use crate::num::{Matrix, Real};

/// `f(u) = -log(slack) - (1 - alpha) log u0 - alpha log u1`, with `slack = (u0^alpha u1^(1 - alpha))^2 - u2^2`.
pub(super) struct Power<T> {
    /// `alpha` and `1 - alpha`.
    pub(super) shares: [T; 2],
}

impl<T: Real> Barrier<T> for Power<T> {
    fn nu(&self) -> f64 {
        3.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let [alpha, beta] = &self.shares;
        let (log0, log1) = (positive(u[0].clone())?.ln(), positive(u[1].clone())?.ln());
        let mean = (log0.clone() * alpha + log1.clone() * beta).exp();
        let slack = positive(mean.clone() - &u[2])? * positive(mean.clone() + &u[2])?;
        let excess = mean.square() / &slack;
        // The gradient of log(mean^2), and that of log(slack).
        let rate = [0, 1].map(|i| self.shares[i].clone() * 2.0 / &u[i]);
        let slope = [
            rate[0].clone() * &excess,
            rate[1].clone() * &excess,
            u[2].clone() * -2.0 / &slack,
        ];
        let pull = [0, 1].map(|i| slope[i].clone() + self.shares[1 - i].clone() / &u[i]);
        // This is excess - 1, without the cancellation.
        let rest = u[2].clone().square() / &slack;
        let hessian = Matrix::from_fn(3, 3, |i, j| match (i.min(j), i.max(j)) {
            (2, 2) => slope[2].clone().square() + slack.clone().recip() * 2.0,
            (i, 2) => slope[i].clone() * &slope[2],
            (i, j) if i == j => slope[i].clone() * &rate[i] * &rest + pull[i].clone() / &u[i],
            (i, j) => slope[i].clone() * &rate[j] * &rest,
        });
        let gradient = vec![-pull[0].clone(), -pull[1].clone(), -slope[2].clone()];
        let value = -positive(slack)?.ln() - log0 * beta - log1 * alpha;
        Some(Derivatives::new(value, gradient, hessian))
    }
}
