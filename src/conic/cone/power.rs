//! The power cone `|u2| <= u0^alpha u1^(1-alpha)`.

use rug::Rational;

use super::nonsymmetric::{Barrier, Form, Nonsymmetric, Surface};
use crate::num::Real;

/// Newton's method for the shadow ends after this many steps, or at this relative change.
const NEWTON_STEPS: usize = 60;
const SETTLED: f64 = 1e-15;

/// alpha and 1 - alpha.
pub(super) fn exponents<T: Real>(alpha: &Rational, bits: u32) -> [T; 2] {
    [alpha.clone(), 1 - alpha.clone()].map(|exponent| T::from_rational(&exponent, bits))
}

pub(super) fn at<T: Real>(exponents: &[T; 2], s: &[T], z: &[T]) -> Option<Nonsymmetric<T>> {
    // This diagonal map takes the dual cone onto the cone.
    let [alpha, beta] = exponents;
    let mirror = |z: &[T]| [z[0].clone() / alpha, z[1].clone() / beta, z[2].clone()];
    let (dual, mean) = barrier(exponents, &mirror(z))?;
    let shadow = shadow(exponents, z, &mean);
    let barriers = [barrier(exponents, s)?.0, dual.through(|form| mirror(form))];
    Some(Nonsymmetric::new(s, z, barriers, shadow))
}

/// The barrier at u, and `u0^alpha u1^(1-alpha)`.
fn barrier<T: Real>([alpha, beta]: &[T; 2], u: &[T]) -> Option<(Barrier<T>, T)> {
    let ratio = (u[0] > 0.0 && u[1] > 0.0).then(|| u[1].clone() / &u[0])?;
    let growth = (ratio.clone().ln() * beta).exp();
    let mean = growth.clone() * &u[0];
    let surface = Surface {
        places: [0, 1, 2],
        slopes: [growth.clone() * alpha, growth / ratio * beta],
        kappa: mean.clone() * alpha * beta,
        exponent: beta.clone(),
        weights: [beta.clone(), alpha.clone()],
        signs: &[-1.0, 1.0],
    };
    Some((Barrier::new(u, surface)?, mean))
}

/// The point u with `-f'(u) = z`, where `mean` is the largest `|z2|` that the dual cone allows. Its entries follow from
/// `v = -z2 u2`.
fn shadow<T: Real>([alpha, beta]: &[T; 2], z: &[T], mean: &T) -> Form<T> {
    let size = z[2].clone().abs();
    let excess = (mean.clone() - &size) / size;
    let rough = excess.to_f64().max(f64::MIN_POSITIVE);
    let (v, u2) = if rough < SETTLED.recip() {
        let share = reciprocal_of_v(alpha.to_f64(), beta.to_f64(), rough.ln_1p()) / rough;
        let v = (excess * share).recip();
        (v.clone(), -v / &z[2])
    } else {
        (mean.like(0.0), mean.like(0.0))
    };
    let entry = |exponent: &T, z: &T| ((v.clone() + 1.0) * exponent + 1.0) / z;
    [entry(alpha, &z[0]), entry(beta, &z[1]), u2]
}

/// The w = 1/v at which u has the mean that its slacks ask for. Newton's method works on log w, in which the equation is
/// nearly linear at both ends.
fn reciprocal_of_v(alpha: f64, beta: f64, depth: f64) -> f64 {
    let terms = [
        (alpha, 1.0 + alpha.recip()),
        (beta, 1.0 + beta.recip()),
        (-0.5, 2.0),
    ];
    let mut w = depth / 2.0;
    for _ in 0..NEWTON_STEPS {
        let sum = |term: fn(f64) -> f64| terms.iter().map(|(k, c)| k * term(c * w)).sum::<f64>();
        let change = (depth - sum(f64::ln_1p)) / sum(|x| x / (1.0 + x));
        w *= change.clamp(-8.0, 8.0).exp();
        if change.abs() < SETTLED {
            break;
        }
    }
    w
}
