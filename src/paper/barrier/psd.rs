//! The cone of positive semidefinite matrices, packed as vectors.

use super::derivatives::{Barrier, Derivatives};
use super::hessian::Hessian;
use crate::num::packing::{pack_multiplier, unpack_point};
use crate::num::{Cholesky, Real};

/// `f(S) = -log det S`.
pub(super) struct Psd {
    pub(super) size: usize,
}

impl<T: Real> Barrier<T> for Psd {
    fn nu(&self) -> f64 {
        self.size as f64
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let factor = Cholesky::new(&unpack_point(self.size, u))?;
        let inverse = factor.inverse();
        Some(Derivatives {
            value: -factor.log_det(),
            gradient: pack_multiplier(&inverse)
                .into_iter()
                .map(|entry| -entry)
                .collect(),
            hessian: Hessian::Congruence(inverse.clone(), inverse),
        })
    }
}
