//! The matrix interval `0 <= S <= U`.

use super::derivatives::{Barrier, Derivatives};
use super::hessian::Hessian;
use super::psd::Psd;
use crate::num::{Real, vector};

/// `f(S) = -log det S - log det(U - S)`. As for a box, nu is that of one side alone.
pub(super) struct PsdInterval<T> {
    pub(super) size: usize,
    pub(super) upper: Vec<T>,
}

impl<T: Real> Barrier<T> for PsdInterval<T> {
    fn nu(&self) -> f64 {
        self.size as f64
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let cone = Psd { size: self.size };
        let (below, above) = (cone.at(u)?, cone.at(&vector::difference(&self.upper, u))?);
        Some(Derivatives {
            value: below.value + above.value,
            gradient: vector::difference(&below.gradient, &above.gradient),
            hessian: Hessian::Sum(vec![below.hessian, above.hessian]),
        })
    }

    fn centre(&self) -> Option<Vec<T>> {
        Some(self.upper.iter().map(|entry| entry.clone() / 2.0).collect())
    }
}
