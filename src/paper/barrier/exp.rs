//! The exponential cone `u1 exp(u0/u1) <= u2`.

use super::derivatives::{Barrier, Derivatives, positive};
use crate::num::{Matrix, Real};

/// `f(u) = -log(slack) - log u1 - log u2`, with `slack = u1 log(u2/u1) - u0`.
pub(crate) struct Exp;

impl Exp {
    /// The slack and its gradient, at a point strictly inside the cone.
    pub(crate) fn slack<T: Real>(u: &[T]) -> Option<(T, [T; 3])> {
        let ratio = positive(u[2].clone())? / positive(u[1].clone())?;
        let log = ratio.clone().ln();
        let slack = positive(log.clone() * &u[1] - &u[0])?;
        Some((slack, [log.like(-1.0), log - 1.0, ratio.recip()]))
    }
}

impl<T: Real> Barrier<T> for Exp {
    fn nu(&self) -> f64 {
        3.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let (slack, slope) = Self::slack(u)?;
        let slope = slope.map(|slope| slope / &slack);
        let inverse = [slack.like(0.0), u[1].clone().recip(), u[2].clone().recip()];
        // The slack's own Hessian is -u1 bend bend'.
        let bend = [inverse[0].clone(), inverse[1].clone(), -inverse[2].clone()];
        let hessian = Matrix::from_fn(3, 3, |i, j| {
            let entry = slope[i].clone() * &slope[j] + bend[i].clone() * &bend[j] * &u[1] / &slack;
            if i == j {
                entry + inverse[i].clone().square()
            } else {
                entry
            }
        });
        let gradient = slope
            .into_iter()
            .zip(inverse)
            .map(|(slope, inverse)| -slope - inverse)
            .collect();
        Some(Derivatives::new(
            -(slack * &u[1] * &u[2]).ln(),
            gradient,
            hessian,
        ))
    }
}
