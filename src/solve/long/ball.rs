//! The search inside a ball, for a problem whose infimum may lie far out or not be reached at all.

use rug::Rational;

use super::context::Search;
use super::evidence::gather;
use crate::certificate::{Evidence, Multipliers, Point};
use crate::problem::{Affine, Kind, Piece, Template};

/// The first radius is `10^FIRST_POWER`, unless one is given.
const FIRST_POWER: u32 = 8;
/// Each ball has the square of the last one's radius, and there are this many.
const BALLS: usize = 4;

/// The radii to try, in order.
pub(super) fn radii(first: Option<&Rational>) -> impl Iterator<Item = Rational> {
    let default = Rational::from(10_u64.pow(FIRST_POWER));
    let first = first.unwrap_or(&default).clone();
    std::iter::successors(Some(first), move |radius| {
        Some(radius.clone().square().max(default.clone()))
    })
    .take(BALLS)
}

/// Evidence about the template, from its optimum over `|x| <= radius`.
pub(super) fn within(
    radius: &Rational,
    template: &Template,
    offset: &Rational,
    search: &mut Search,
) -> Option<Evidence> {
    let mut confined = template.clone();
    confined.set.push(Piece {
        kind: Kind::Ball {
            radius: radius.clone(),
        },
        map: Affine::selection(0..template.c.len()),
    });
    let Evidence::Bounds {
        mut point,
        mut multipliers,
        ..
    } = gather(&confined, offset, search)?
    else {
        return None;
    };
    if let Some(Point::Vector { witnesses, .. }) = &mut point {
        witnesses.remove(template.set.len());
    }
    // The ball's own multiplier becomes the residual that the radius pays for.
    if let Some(Multipliers::Vector { pieces, .. }) = &mut multipliers {
        pieces.remove(template.set.len());
    }
    Some(Evidence::Bounds {
        point,
        multipliers,
        radius: Some(radius.clone()),
    })
}
