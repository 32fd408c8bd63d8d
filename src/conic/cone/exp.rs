//! The exponential cone `u0 <= u1 log(u2/u1)`.

use super::nonsymmetric::{Barrier, Form, Nonsymmetric, Surface};
use crate::num::Real;

pub(super) fn at<T: Real>(s: &[T], z: &[T]) -> Option<Nonsymmetric<T>> {
    // This linear map takes the dual cone onto the cone, and is its own transpose.
    let mirror = |z: &[T]| [z[0].clone() - &z[1], -z[0].clone(), z[2].clone()];
    let dual = barrier(&mirror(z))?.through(|form| mirror(form));
    let shadow = shadow(z, dual.nearness().recip());
    Some(Nonsymmetric::new(s, z, [barrier(s)?, dual], shadow))
}

fn barrier<T: Real>(u: &[T]) -> Option<Barrier<T>> {
    let ratio = (u[1] > 0.0 && u[2] > 0.0).then(|| u[1].clone() / &u[2])?;
    let surface = Surface {
        places: [1, 2, 0],
        slopes: [-ratio.clone().ln() - 1.0, ratio],
        kappa: u[1].clone(),
        exponent: u[0].like(0.0),
        weights: [u[0].like(1.0), u[0].like(1.0)],
        signs: &[-1.0],
    };
    Barrier::new(u, surface)
}

/// The point u with `-f'(u) = z`, where `depth` is `1 - z1/z0 + log(-z2/z0)`.
fn shadow<T: Real>(z: &[T], depth: T) -> Form<T> {
    // Newton's method rises to the v with v + log(1 + v) = depth.
    let rough = depth.to_f64().clamp(f64::MIN_POSITIVE, f64::MAX);
    let newton = |v: f64, _| v + (rough - v - v.ln_1p()) / (1.0 + (1.0 + v).recip());
    let inverse = (depth * ((0..5).fold(rough / 2.0, newton) / rough)).recip();
    let (u1, u2) = (-inverse.clone() / &z[0], (inverse + 1.0) / &z[2]);
    let u0 = -(u1.clone() * &z[1] + u2.clone() * &z[2] - 3.0) / &z[0];
    [u0, u1, u2]
}
