//! Sorting a file's rows into the template's equalities and set, and keeping track of where each went.

use std::sync::Arc;

use rug::Rational;

use super::{Format, Loaded};
use crate::problem::{Affine, Kind, Piece, Sense, Template};

/// The ends of an interval. `None` is infinite.
pub(super) type Interval = (Option<Rational>, Option<Rational>);

/// Constraints on a vector r: the file's own rows, followed by the variables.
#[derive(Default)]
pub(super) struct Constraints {
    equalities: Affine,
    nonnegative: Affine,
    boxed: Affine,
    lower: Vec<Rational>,
    upper: Vec<Rational>,
    cones: Vec<Piece>,
}

/// `r -> sign (r[row] - level)`.
fn shifted(row: usize, sign: i32, level: Rational) -> Affine {
    Affine::new(1, [(0, row, sign.into())], [(0, level * -sign)])
}

impl Constraints {
    /// Keeps `r[row]` in an interval.
    pub(super) fn bound(&mut self, row: usize, interval: Interval) {
        match interval {
            (Some(lower), Some(upper)) if lower == upper => {
                self.equalities.append(shifted(row, 1, lower));
            }
            (Some(lower), Some(upper)) if lower < upper => {
                self.boxed.append(Affine::selection([row]));
                self.lower.push(lower);
                self.upper.push(upper);
            }
            (lower, upper) => {
                let sides = [(1, lower), (-1, upper)].into_iter();
                for (sign, level) in sides.filter_map(|(sign, end)| Some((sign, end?))) {
                    self.nonnegative.append(shifted(row, sign, level));
                }
            }
        }
    }

    /// Keeps `map(r)` in a cone.
    pub(super) fn cone(&mut self, kind: Kind, map: Affine) {
        self.cones.push(Piece { kind, map });
    }

    /// The problem with the objective of `template` and these constraints, where `rows` takes x to the file's rows.
    /// Each row gets one dual value, the rate at which the optimum changes with the row's limits.
    pub(super) fn load(
        self,
        format: Format,
        (sense, offset): (Sense, Rational),
        mut template: Template,
        mut rows: Affine,
    ) -> Loaded {
        let own_rows = rows.rows;
        rows.append(Affine::selection(0..template.c.len()));
        let (lower, upper) = (self.lower, self.upper);
        let linear = [
            (Kind::Nonnegative, self.nonnegative),
            (Kind::Box { lower, upper }, self.boxed),
        ];
        let linear = linear.into_iter().map(|(kind, map)| Piece { kind, map });
        template.equalities = self.equalities.after(&rows);
        let mut stacked = self.equalities;
        for Piece { kind, map } in linear.chain(self.cones).filter(|piece| piece.map.rows > 0) {
            template.set.push(Piece {
                kind,
                map: map.after(&rows),
            });
            stacked.append(map);
        }
        stacked.linear.retain(|(_, row, _)| *row < own_rows);
        let order = stacked.transposed(own_rows);
        let mut loaded = Loaded::vector(format, sense, offset, template);
        loaded.problem.dual_order = Some(Arc::new(match sense {
            Sense::Min => order,
            Sense::Max => order.negated(),
        }));
        loaded
    }
}
