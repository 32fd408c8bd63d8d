//! The second-order cone, with Nesterov and Todd's scaling.

use super::pair::{Cone, limit_by_rate};
use super::scaling::{Scaling, Triangular};
use crate::num::{Real, vector};

/// Up to this length, the scaling is factored as a dense matrix.
const SHORT: usize = 4;

pub(super) struct Lorentz<T> {
    /// s and z, each with its determinant.
    sides: [(Vec<T>, T); 2],
    /// `2 s^-1`.
    gradient: Vec<T>,
    /// The root V of the scaling, up to a factor, stretches `(1, axis)` by `stretch`, shrinks `(1, -axis)` by as much,
    /// and fixes the rest.
    axis: Vec<T>,
    stretch: T,
    scaling: Scaling<T>,
}

impl<T: Real> Lorentz<T> {
    pub(super) fn at(s: &[T], z: &[T]) -> Option<Self> {
        let bits = s[0].bits();
        let determinant = |v: &[T]| Some(form(v, v)).filter(|det| v[0] > 0.0 && *det > 0.0);
        let sides = [(s.to_vec(), determinant(s)?), (z.to_vec(), determinant(z)?)];
        let [per_s, per_z] = sides.each_ref().map(|side| side.1.clone().sqrt().recip());
        let length = ((vector::dot(s, z, bits) * &per_s * &per_z + 1.0) * 2.0).sqrt();
        let mut axis = vector::scaled(&per_z, &z[1..]);
        vector::add_scaled(&mut axis, &-per_s.clone(), &s[1..]);
        let width = vector::norm(&axis, bits);
        let stretch = (s[0].clone() * &per_s + z[0].clone() * &per_z + &width) / length;
        match width > 0.0 {
            true => axis = vector::scaled(&width.recip(), &axis),
            false => axis[0] += 1.0,
        }
        let mut gradient = vector::scaled(&(per_s.clone().square() * -2.0), s);
        gradient[0] *= -1.0;
        Some(Self {
            scaling: scaling(&axis, &stretch, per_s / per_z),
            sides,
            gradient,
            axis,
            stretch,
        })
    }

    /// `V v`, or `V^-1 v` when given the inverse stretch.
    fn stretched(&self, stretch: &T, v: &[T]) -> Vec<T> {
        let along = vector::dot(&self.axis, &v[1..], stretch.bits());
        let plus = (v[0].clone() + &along) * stretch * 0.5;
        let minus = (v[0].clone() - &along) / stretch * 0.5;
        let mut image = v.to_vec();
        image[0] = plus.clone() + &minus;
        vector::add_scaled(&mut image[1..], &(plus - minus - along), &self.axis);
        image
    }
}

/// `weight V^2`.
fn scaling<T: Real>(axis: &[T], stretch: &T, weight: T) -> Scaling<T> {
    let (square, half) = (stretch.clone().square(), weight.clone() * 0.5);
    let ends = [half.clone() * &square, half / square];
    if axis.len() >= SHORT {
        return Scaling::Axial {
            axis: axis.to_vec(),
            ends: ends.map(T::recip),
            across: weight.recip(),
        };
    }
    let mut factor = Triangular::new(axis.len() + 1, weight.bits());
    let row = |head: f64, multiple: T| {
        let tail = axis.iter().map(|entry| entry.clone() * &multiple);
        Vec::from_iter(std::iter::once(weight.like(head)).chain(tail))
    };
    for (sign, end) in [1.0, -1.0].into_iter().zip(ends) {
        factor.add(&mut row(1.0, weight.like(sign)), end);
    }
    for (i, entry) in axis.iter().enumerate() {
        let mut across = row(0.0, -entry.clone());
        across[1 + i] += 1.0;
        factor.add(&mut across, weight.clone());
    }
    Scaling::Triangular(factor)
}

impl<T: Real> Cone<T> for Lorentz<T> {
    fn gradient(&self) -> &[T] {
        &self.gradient
    }

    fn scaling(&self) -> &Scaling<T> {
        &self.scaling
    }

    /// `V x`, where `(V s) o x = (V ds) o (V^-1 dz)` in the cone's Jordan algebra.
    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        let (s, determinant) = &self.sides[0];
        let [point, ds] = [s, ds].map(|v| self.stretched(&self.stretch, v));
        let dz = self.stretched(&self.stretch.clone().recip(), dz);
        let mut product = vector::scaled(&ds[0], &dz);
        vector::add_scaled(&mut product, &dz[0], &ds);
        product[0] = vector::dot(&ds, &dz, determinant.bits());
        let head = form(&point, &product) / determinant;
        vector::add_scaled(&mut product, &-head.clone(), &point);
        let mut quotient = vector::scaled(&point[0].clone().recip(), &product);
        quotient[0] = head;
        self.stretched(&self.stretch, &quotient)
    }

    fn limit_steps(&self, ds: &[T], dz: &[T], steps: &mut [f64; 2]) {
        for ((step, dv), (v, determinant)) in steps.iter_mut().zip([ds, dz]).zip(&self.sides) {
            // The roots of det(dv - lambda v) = 0.
            let mean = form(v, dv) / determinant;
            let spread = (mean.clone().square() - form(dv, dv) / determinant).abs();
            limit_by_rate(step, (spread.sqrt() - mean).to_f64());
        }
    }

    fn proximity(&self, s: &[T], z: &[T], mu: &T) -> T {
        // Of the two eigenvalues of s z / mu.
        let sum = vector::dot(s, z, mu.bits()) / mu;
        let product = self.sides[0].1.clone() / mu * &self.sides[1].1 / mu / 4.0;
        ((sum - 1.0).square() + 1.0 - product * 2.0).abs()
    }
}

/// `a0 b0 - a1 b1 - ...`.
fn form<T: Real>(a: &[T], b: &[T]) -> T {
    a[0].clone() * &b[0] - vector::dot(&a[1..], &b[1..], a[0].bits())
}
