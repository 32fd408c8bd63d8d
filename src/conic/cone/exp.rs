//! The exponential cone, which is not self-dual. Its metric meets two secant equations (Dahl and Andersen's scaling).

use super::Pair;
use crate::num::{Cholesky, Matrix, Real, vector};
use crate::paper::barrier::{Barrier, Exp, Hessian};

/// Halvings of the interval that holds the longest step.
const BISECTIONS: usize = 10;

pub(super) struct Exponential<T> {
    s: Vec<T>,
    z: Vec<T>,
    pull: Vec<T>,
    /// The factor of `f''(s)`.
    factor: Cholesky<T>,
    metric: Hessian<T>,
}

impl<T: Real> Exponential<T> {
    pub(super) fn new(s: &[T], z: &[T]) -> Option<Self> {
        let (pull, hessian) = derivatives(s)?;
        let factor = Cholesky::new(&hessian)?;
        let shadow = shadow(z)?;
        let dot = |a: &[T], b: &[T]| vector::dot(a, b, s[0].bits());
        let mu = dot(s, z) / 3.0;
        let excess = dot(&shadow, &pull) * &mu / 3.0 - 1.0;
        let metric = if excess.clone().square() < mu.epsilon().sqrt() {
            // Nearly central, where the two secant equations become one.
            Matrix::from_fn(3, 3, |i, j| hessian[(i, j)].clone() * &mu)
        } else {
            let miss = vector::difference(z, &vector::scaled(&mu, &pull));
            let cross = |i: usize, j: usize| s[i].clone() * &shadow[j] - s[j].clone() * &shadow[i];
            let normal = [cross(1, 2), cross(2, 0), cross(0, 1)];
            let terms: [(&[T], T); 3] = [
                (z, mu.clone() * 3.0),
                (&miss, excess * &mu * 3.0),
                (&normal, dot(&normal, &factor.solve(&normal)) / &mu),
            ];
            Matrix::from_fn(3, 3, |i, j| {
                terms.iter().fold(mu.like(0.0), |sum, (v, size)| {
                    sum + v[i].clone() * &v[j] / size
                })
            })
        };
        Some(Self {
            s: s.to_vec(),
            z: z.to_vec(),
            pull,
            factor,
            metric: Hessian::Dense(metric),
        })
    }
}

impl<T: Real> Pair<T> for Exponential<T> {
    fn pull(&self) -> &[T] {
        &self.pull
    }

    fn metric(&self) -> &Hessian<T> {
        &self.metric
    }

    /// `-f'''(s)[ds, f''(s)^-1 dz] / 2`.
    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        let third = Exp::third_derivative(&self.s, ds, &self.factor.solve(dz));
        third.map_or_else(
            || vector::zeros(3, ds[0].bits()),
            |third| vector::scaled(&ds[0].like(-0.5), &third),
        )
    }

    fn reach(&self, ds: &[T], dz: &[T]) -> [f64; 2] {
        [
            reach(&self.s, ds, |s| Exp::slack(s).is_some()),
            reach(&self.z, dz, |z| depth(z).is_some()),
        ]
    }
}

pub(super) fn offset<T: Real>(s: &[T], z: &[T], mu: &T) -> Option<T> {
    let (pull, hessian) = derivatives(s)?;
    let miss = vector::difference(&vector::scaled(&mu.clone().recip(), z), &pull);
    Some(vector::dot(
        &miss,
        &Cholesky::new(&hessian)?.solve(&miss),
        mu.bits(),
    ))
}

/// `-f'(s)` and `f''(s)`.
fn derivatives<T: Real>(s: &[T]) -> Option<(Vec<T>, Matrix<T>)> {
    let at = Exp.at(s)?;
    let Hessian::Dense(hessian) = at.hessian else {
        return None;
    };
    Some((
        at.gradient.into_iter().map(|entry| -entry).collect(),
        hessian,
    ))
}

/// `1 - z1/z0 + log(-z2/z0)`, if z is strictly inside the dual cone; then it is positive.
fn depth<T: Real>(z: &[T]) -> Option<T> {
    let signs = z[0] < 0.0 && z[2] > 0.0;
    signs
        .then(|| (-z[2].clone() / &z[0]).ln() - z[1].clone() / &z[0] + 1.0)
        .filter(|depth| *depth > 0.0)
}

/// The point u with `-f'(u) = z`.
fn shadow<T: Real>(z: &[T]) -> Option<Vec<T>> {
    // Newton's method rises to the v with v + log(1 + v) = depth, doubling its digits each time.
    let depth = depth(z)?;
    let mut v = depth.clone() / 2.0;
    for _ in 0..=depth.bits().ilog2() {
        let next = v.clone() + 1.0;
        v += (depth.clone() - &v - next.clone().ln()) / (next.recip() + 1.0);
    }
    let u1 = -(z[0].clone() * &v).recip();
    let u2 = (v.recip() + 1.0) / &z[2];
    Some(vec![
        (u2.clone() / &u1).ln() * &u1 + z[0].clone().recip(),
        u1,
        u2,
    ])
}

/// The reciprocal of a step along `dv` that stays inside and nearly reaches the boundary; 1/2 if a step of 2 does.
fn reach<T: Real>(v: &[T], dv: &[T], inside: impl Fn(&[T]) -> bool) -> f64 {
    let holds = |reach: f64| {
        inside(&vector::sum(
            v,
            &vector::scaled(&v[0].like(reach.recip()), dv),
        ))
    };
    let Some(mut enough) = (-1..64)
        .map(|exponent| 2.0_f64.powi(exponent))
        .find(|reach| holds(*reach))
    else {
        return f64::INFINITY;
    };
    let mut width = enough / 2.0;
    for _ in (0..BISECTIONS).take_while(move |_| enough > 0.5) {
        width /= 2.0;
        if holds(enough - width) {
            enough -= width;
        }
    }
    enough
}
