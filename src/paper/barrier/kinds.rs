//! The barrier of each kind of set.

use std::sync::Arc;

use super::derivatives::Barrier;
use super::{ball, exp, interval, lorentz, nonnegative, power, psd, psd_interval};
use crate::num::{Real, vector};
use crate::problem::Kind;

/// The barrier of a kind of set in this dimension; `None` for the kinds that appear only in g.
pub(super) fn of_kind<T: Real>(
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
        Kind::Exp => Arc::new(exp::Exp),
        Kind::Power { alpha } => Arc::new(power::Power {
            shares: [alpha.clone(), 1 - alpha.clone()].map(|share| T::from_rational(&share, bits)),
        }),
        Kind::Psd { size } => Arc::new(psd::Psd { size: *size }),
        Kind::PsdInterval { size, upper } => Arc::new(psd_interval::PsdInterval {
            size: *size,
            upper: vector::round(upper, bits),
        }),
        Kind::PsdSquare { .. }
        | Kind::Simplex
        | Kind::L1 { .. }
        | Kind::L2 { .. }
        | Kind::Linf { .. }
        | Kind::Nuclear { .. }
        | Kind::Quadratic { .. }
        | Kind::Squares { .. } => return None,
    })
}
