//! The centring condition `z = -mu f'(s)` of each cone, linearised at a slack and its multiplier.

mod exp;
mod lorentz;
mod nonsymmetric;
mod orthant;
mod pair;
mod power;
mod psd;
mod scaling;
#[cfg(test)]
mod tests;
mod zero;

pub(super) use pair::Cone;
pub(super) use scaling::Scaling;

use crate::num::Real;
use crate::problem::conic::Cone as Kind;

/// Gives a cone at a slack s and a multiplier z; `None` unless each is strictly inside its side.
pub(super) type At<T> = Box<dyn Fn(&[T], &[T]) -> Option<Box<dyn Cone<T>>> + Send + Sync>;

/// The cone of this kind. With none, it is the cone {0} of the equalities.
pub(super) fn of<T: Real>(kind: Option<&Kind>, bits: u32) -> At<T> {
    match kind {
        None => boxed(zero::Zero::at),
        Some(Kind::Nonnegative) => boxed(orthant::Orthant::at),
        Some(Kind::Lorentz) => boxed(lorentz::Lorentz::at),
        Some(Kind::Exp) => boxed(exp::at),
        Some(Kind::Power(alpha)) => {
            let exponents = power::exponents(alpha, bits);
            boxed(move |s, z| power::at(&exponents, s, z))
        }
        Some(&Kind::Psd(size)) => boxed(move |s, z| psd::Psd::at(size, s, z)),
    }
}

fn boxed<T: Real, C: Cone<T> + 'static>(
    at: impl Fn(&[T], &[T]) -> Option<C> + Send + Sync + 'static,
) -> At<T> {
    Box::new(move |s, z| Some(Box::new(at(s, z)?)))
}
