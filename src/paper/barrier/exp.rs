//! The exponential cone `u1 exp(u0/u1) <= u2`.

use super::derivatives::{Barrier, Derivatives, positive};
use crate::num::{Matrix, Real, vector};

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

    /// The vector `f'''(u)[a, b]`.
    pub(crate) fn third_derivative<T: Real>(u: &[T], a: &[T], b: &[T]) -> Option<Vec<T>> {
        let (slack, slope) = Self::slack(u)?;
        let [(a_slope, a1, a2), (b_slope, b1, b2)] = [a, b].map(|v| {
            (
                vector::dot(&slope, v, slack.bits()) / &slack,
                v[1].clone() / &u[1],
                v[2].clone() / &u[2],
            )
        });
        let share = u[1].clone() / &slack;
        let (a_bend, b_bend) = (a1.clone() - &a2, b1.clone() - &b2);
        let along_slope =
            -(a_bend.clone() * &b_bend * &share + a_slope.clone() * &b_slope * 2.0) / &slack;
        let along_bend = (a_bend * b_slope + b_bend * a_slope) * &share;
        let (ones, twos) = (a1.clone() * &b1, a2.clone() * &b2);
        let mut third = vector::scaled(&along_slope, &slope);
        third[1] += ((twos.clone() - &ones) * &share - &along_bend - ones * 2.0) / &u[1];
        third[2] +=
            ((a1 * b2 + a2 * b1 - twos.clone() * 2.0) * share + along_bend - twos * 2.0) / &u[2];
        Some(third)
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
