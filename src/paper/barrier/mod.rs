//! Self-concordant barriers: one file per kind of set, and their sum on the slice of the equalities.

mod ball;
mod exp;
mod hessian;
mod interval;
mod lorentz;
mod nonnegative;
mod power;
mod psd;
mod psd_interval;
mod rounded;
mod set;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use exp::Exp;
pub(crate) use hessian::Hessian;
pub(crate) use psd::{pack_multiplier, unpack_multiplier, unpack_point};
pub(crate) use rounded::Rounded;
pub(crate) use set::{Set, SetAt};

use crate::num::{Matrix, Real, vector};
use crate::problem::Kind;

/// A self-concordant barrier f of a convex set (Definition 4). Implement it to add a set.
pub trait Barrier<T: Real>: Send + Sync {
    /// The barrier parameter.
    fn nu(&self) -> f64;

    /// The value and derivatives of f at `u`; `None` unless `u` is strictly inside the set.
    fn at(&self, u: &[T]) -> Option<Derivatives<T>>;

    /// The analytic centre, where it has a closed form.
    fn centre(&self) -> Option<Vec<T>> {
        None
    }
}

/// A barrier's value, gradient and Hessian at a point.
#[derive(Clone, Debug)]
pub struct Derivatives<T> {
    pub(crate) value: T,
    pub(crate) gradient: Vec<T>,
    pub(crate) hessian: Hessian<T>,
}

impl<T: Real> Derivatives<T> {
    /// The derivatives of a barrier with a dense symmetric Hessian.
    pub fn new(value: T, gradient: Vec<T>, hessian: Matrix<T>) -> Self {
        Self {
            value,
            gradient,
            hessian: Hessian::Dense(hessian),
        }
    }
}

/// The barrier of a kind of set in this dimension; `None` for the kinds that appear only in g.
pub(crate) fn of_kind<T: Real>(
    kind: &Kind,
    dimension: usize,
    bits: u32,
) -> Option<Arc<dyn Barrier<T>>> {
    Some(match kind {
        Kind::Nonnegative => Arc::new(nonnegative::Nonnegative { dimension }),
        Kind::Box { lower, upper } => Arc::new(interval::Intervals {
            lower: vector::round(lower, bits),
            upper: vector::round(upper, bits),
        }),
        Kind::Ball { radius } => Arc::new(ball::Ball {
            radius: T::from_rational(radius, bits),
            dimension,
        }),
        Kind::Lorentz => Arc::new(lorentz::Lorentz),
        Kind::Exp => Arc::new(Exp),
        Kind::Power { alpha } => Arc::new(power::Power {
            shares: [alpha.clone(), 1 - alpha.clone()].map(|share| T::from_rational(&share, bits)),
        }),
        Kind::Psd { size } => Arc::new(psd::Psd { size: *size }),
        Kind::PsdInterval { size, upper } => Arc::new(psd_interval::PsdInterval {
            size: *size,
            upper: vector::round(upper, bits),
        }),
        _ => return None,
    })
}

/// `value`, if it is positive and finite.
fn positive<T: Real>(value: T) -> Option<T> {
    (value > 0.0 && value.is_finite()).then_some(value)
}
