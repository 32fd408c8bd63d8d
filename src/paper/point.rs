//! A point strictly inside the set, with the barrier there.

use std::sync::Arc;

use rug::Float;

use super::geometry::{Geometry, Local};
use crate::num::{Real, vector};

/// The most Newton steps that the search for the analytic centre takes.
const CENTRING_STEPS: usize = 1000;

/// A point strictly inside the set. Cloning it is cheap.
#[derive(Clone)]
pub(crate) struct Point<T: Real> {
    pub(crate) geometry: Arc<dyn Geometry<T>>,
    pub(crate) x: Arc<[T]>,
    pub(crate) local: Arc<dyn Local<T>>,
}

impl<T: Real> Point<T> {
    /// `None` unless `x` is strictly inside the set.
    pub(crate) fn new(geometry: &Arc<dyn Geometry<T>>, x: &[T]) -> Option<Self> {
        let finite = x.iter().all(T::is_finite).then_some(x)?;
        Some(Self {
            local: Arc::clone(geometry).at(finite)?,
            geometry: Arc::clone(geometry),
            x: x.into(),
        })
    }

    /// `value` at the working precision.
    pub(crate) fn round(&self, value: &Float) -> T {
        T::from_float(value, self.geometry.bits())
    }

    /// `|y - x|_x`.
    pub(crate) fn distance(&self, y: &[T]) -> Float {
        self.local.norm(&vector::difference(y, &self.x)).to_float()
    }

    /// `|v|*_x`.
    pub(crate) fn dual_norm(&self, v: &[T]) -> Float {
        self.local.dual_norm(v).to_float()
    }

    /// `f'(x) + (c + y)/t`, which is zero at the ordinary central point for some subgradient `y` there.
    pub(crate) fn residual(&self, y: &[T], t: &Float) -> Vec<T> {
        let (t, slope) = (self.round(t), vector::sum(self.geometry.c(), y));
        let entries = slope.into_iter().zip(self.local.gradient());
        entries
            .map(|(slope, gradient)| slope / &t + gradient)
            .collect()
    }

    /// `x + share * direction`, if that is inside the set.
    pub(crate) fn along(&self, direction: &[T], share: &Float) -> Option<Self> {
        let mut x = self.x.to_vec();
        vector::add_scaled(&mut x, &self.round(share), direction);
        Self::new(&self.geometry, &x)
    }

    /// The step d to `z`, damped by `1/(1 + |d|_x)`, which keeps it inside the set.
    pub(crate) fn damped(&self, z: &[T]) -> Option<Self> {
        self.along(
            &vector::difference(z, &self.x),
            &(self.distance(z) + 1.0_f64).recip(),
        )
    }

    /// The analytic centre, to the working precision, by damped Newton steps from here.
    pub(crate) fn centre(&self) -> Option<Self> {
        let (mut point, mut last) = (self.clone(), f64::INFINITY);
        for _ in 0..CENTRING_STEPS {
            let gradient = point.local.gradient();
            let kappa = point.dual_norm(&gradient);
            let (size, near) = (kappa.log2_abs(), kappa < 0.25);
            if !kappa.is_finite() || self.geometry.is_overdue() {
                return None;
            } else if near && (size >= last - 0.5 || size < -f64::from(kappa.prec())) {
                return Some(point);
            }
            let direction: Vec<T> = point
                .local
                .inverse(&gradient)
                .into_iter()
                .map(|d| -d)
                .collect();
            (point, last) = match near {
                true => (point.along(&direction, &kappa.like(1.0))?, size),
                false => (
                    point.descend(&direction, (kappa + 1.0_f64).recip())?,
                    f64::INFINITY,
                ),
            };
        }
        None
    }

    /// Goes `share` of the way along `direction`, doubled for as long as f still falls.
    fn descend(&self, direction: &[T], mut share: Float) -> Option<Self> {
        let falls = |point: &Self| {
            vector::dot(&point.local.gradient(), direction, self.geometry.bits()) < 0.0
        };
        let mut best = self.along(direction, &share)?;
        for _ in 0..u64::BITS {
            share *= 2.0;
            match self.along(direction, &share).filter(falls) {
                Some(further) => best = further,
                None => break,
            }
        }
        Some(best)
    }
}
