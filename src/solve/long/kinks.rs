//! Puts a point exactly on the kinks of g that it is close to, as a prox would.

use rug::{Float, Rational};

use crate::problem::{Affine, Kind, Template};

/// An entry is at its kink when it is within this power of the gap. Entries that belong there are within a small
/// multiple of the gap itself.
const POWER: f64 = 0.6;

/// The equations that hold on the kinks near `x`; `None` if `x` is on all of those already.
pub(super) fn equations(template: &Template, x: &[Rational], gap: &Rational) -> Option<Affine> {
    let reach = (Float::with_val(f64::MANTISSA_DIGITS, gap).ln() * POWER).exp();
    let mut equations = Affine::default();
    for piece in &template.g {
        let from = |ends: &[Rational]| piece.map.clone().plus(ends.iter().map(|end| -end.clone()));
        let (distances, together) = match &piece.kind {
            Kind::L1 { .. } | Kind::Nonnegative | Kind::Simplex => (vec![piece.map.clone()], false),
            Kind::L2 { .. } | Kind::Linf { .. } => (vec![piece.map.clone()], true),
            Kind::Box { lower, upper } => (vec![from(lower), from(upper)], false),
            _ => continue,
        };
        for distance in distances {
            let near = distance
                .apply(x)
                .into_iter()
                .enumerate()
                .filter(|(_, u)| u.clone().abs() <= reach);
            let near = Affine::selection(near.map(|(row, _)| row));
            if !together || near.rows == distance.rows {
                equations.append(near.after(&distance));
            }
        }
    }
    Some(equations).filter(|equations| !equations.apply(x).iter().all(Rational::is_zero))
}
