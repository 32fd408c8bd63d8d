//! The second-order cone, with the direction that its Jordan algebra shares with the semidefinite cone.

use super::Pair;
use crate::num::{Real, vector};
use crate::paper::barrier::Hessian;

pub(super) struct Lorentz<T> {
    s: Vec<T>,
    z: Vec<T>,
    /// `2 s^-1`.
    pull: Vec<T>,
    metric: Hessian<T>,
}

impl<T: Real> Lorentz<T> {
    pub(super) fn new(s: &[T], z: &[T]) -> Option<Self> {
        let inside = |v: &[T]| v[0] > 0.0 && form(v, v) > 0.0;
        (inside(s) && inside(z)).then(|| {
            let mut pull = vector::scaled(&(form(s, s).recip() * -2.0), s);
            pull[0] *= -1.0;
            Self {
                s: s.to_vec(),
                z: z.to_vec(),
                metric: triple_product(&pull, z),
                pull,
            }
        })
    }
}

impl<T: Real> Pair<T> for Lorentz<T> {
    fn pull(&self) -> &[T] {
        &self.pull
    }

    fn metric(&self) -> &Hessian<T> {
        &self.metric
    }

    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        triple_product(&self.pull, dz).apply(ds, ds[0].bits())
    }

    fn reach(&self, ds: &[T], dz: &[T]) -> [f64; 2] {
        [(&self.s, ds), (&self.z, dz)].map(|(v, dv)| {
            // The roots of det(dv - lambda v) = 0.
            let determinant = form(v, v);
            let mean = form(v, dv) / &determinant;
            let spread = mean.clone().square() - form(dv, dv) / determinant;
            (spread.abs().sqrt() - mean).to_f64()
        })
    }
}

pub(super) fn offset<T: Real>(s: &[T], z: &[T], mu: &T) -> T {
    // Of the two eigenvalues of s z / mu.
    let sum = vector::dot(s, z, mu.bits()) / mu;
    let product = form(s, s) / mu * form(z, z) / mu / 4.0;
    ((sum - 1.0).square() + 1.0 - product * 2.0).abs()
}

/// `a0 b0 - a1 b1 - ...`, which is `<a, J b>`.
fn form<T: Real>(a: &[T], b: &[T]) -> T {
    a[0].clone() * &b[0] - vector::dot(&a[1..], &b[1..], a[0].bits())
}

/// The map `v -> (<a,v> b + <b,v> a - <a, J b> J v) / 2`.
fn triple_product<T: Real>(a: &[T], b: &[T]) -> Hessian<T> {
    let mut diagonal = vec![form(a, b) / 2.0; a.len()];
    diagonal[0] *= -1.0;
    Hessian::Sum(vec![
        Hessian::Diagonal(diagonal),
        Hessian::Outer(a.to_vec(), b.to_vec()),
    ])
}
