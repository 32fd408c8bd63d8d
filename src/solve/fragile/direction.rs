//! Directions that only the last digits of the data keep from being free and costless, as with collinear columns.

use rug::Rational;

use super::size::{MARGIN, is_long, log_length};
use crate::certificate::piece_value;
use crate::format::Place;
use crate::problem::conic::log2_abs;
use crate::problem::{Affine, Kind, Piece, Template};

/// Entries more than this many bits below the largest are not part of the direction.
const SPAN: f64 = 30.0;

/// Takes the large entries of v as a direction, and takes as zero each row whose terms cancel to within the margin. If
/// the direction then keeps every constraint at no cost, gives the largest share that is left of such a row, and the rows
/// with long numbers that do not cancel exactly. `None` is the objective.
pub(super) fn flat_direction(
    template: &Template,
    v: &[Rational],
) -> Option<(f64, Vec<Option<Place>>)> {
    let least = log_length(v) - SPAN;
    let large = |entry: &Rational| entry.clone() * u8::from(log2_abs(entry) >= least);
    let d: Vec<_> = v.iter().map(large).collect();
    let (mut margin, mut places) = (0.0f64, Vec::new());
    let mut image = |map: &Affine, d: &[Rational], place: &dyn Fn(usize) -> Option<Place>| {
        let mut image = map.apply_linear(d);
        for row in map.linear.chunk_by(|a, b| a.0 == b.0) {
            let sizes = row.iter().map(|(_, j, a)| log2_abs(a) + log2_abs(&d[*j]));
            let i = row[0].0;
            let share = (log2_abs(&image[i]) - sizes.fold(f64::NEG_INFINITY, f64::max)).exp2();
            if !image[i].is_zero() && share < MARGIN {
                image[i] = Rational::new();
                if row.iter().any(|(_, j, a)| !d[*j].is_zero() && is_long(a)) {
                    margin = margin.max(share);
                    places.push(place(i));
                }
            }
        }
        image
    };
    let is_zero = |image: &[Rational]| image.iter().all(Rational::is_zero);
    let mut is_flat = is_zero(&image(&Affine::row(template.c.clone()), &d, &|_| None))
        && is_zero(&image(&template.equalities, &d, &|row| {
            Some(Place::Equality(row))
        }));
    for (index, Piece { kind, map }) in template.pieces().enumerate() {
        let place = |row| match kind {
            Kind::Nonnegative | Kind::Box { .. } => Some(Place::Row(index, row)),
            _ => Some(Place::Piece(index)),
        };
        is_flat = is_flat && {
            let u = image(map, &d, &place);
            match kind {
                Kind::Quadratic { p } => is_zero(&image(p, &u, &place)),
                Kind::Nonnegative
                | Kind::Lorentz
                | Kind::Exp
                | Kind::Power { .. }
                | Kind::Psd { .. } => piece_value(kind, &u, &[], 0).is_ok(),
                _ => is_zero(&u),
            }
        };
    }
    places.dedup();
    (is_flat && !places.is_empty()).then_some((margin, places))
}
