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

/// Adds to a map the row `sign (r[row] - level)`.
fn push_row(map: &mut Affine, row: usize, sign: i32, level: Option<Rational>) {
    map.linear.push((map.rows, row, sign.into()));
    let level = level.filter(|level| !level.is_zero());
    (map.constant).extend(level.map(|level| (map.rows, if sign > 0 { -level } else { level })));
    map.rows += 1;
}

/// The map from x to r. The last use of one of the file's rows takes its numbers, so few are ever copied.
struct Rows {
    /// The entries `(column, value)` of each row. The constant has no column.
    entries: Vec<Vec<(Option<usize>, Rational)>>,
    uses: Vec<usize>,
}

impl Rows {
    fn new<'a>(map: Affine, users: impl Iterator<Item = &'a Affine>) -> Self {
        let (mut lengths, mut uses) = (vec![0; map.rows], vec![0; map.rows]);
        let places = users.flat_map(|user| &user.linear).map(|entry| entry.1);
        places
            .filter(|row| *row < map.rows)
            .for_each(|row| uses[row] += 1);
        map.linear.iter().for_each(|(i, ..)| lengths[*i] += 1);
        map.constant.iter().for_each(|(i, _)| lengths[*i] += 1);
        let mut entries = Vec::from_iter(lengths.into_iter().map(Vec::with_capacity));
        (map.linear.into_iter()).for_each(|(i, j, value)| entries[i].push((Some(j), value)));
        (map.constant.into_iter()).for_each(|(i, value)| entries[i].push((None, value)));
        Self { entries, uses }
    }

    /// `x -> map(r(x))`. What is left of `map` is its linear part on the file's rows.
    fn substitute(&mut self, map: &mut Affine) -> Affine {
        let (count, mut constant) = (self.entries.len(), std::mem::take(&mut map.constant));
        let length =
            |(_, row, _): &(usize, usize, Rational)| self.entries.get(*row).map_or(1, Vec::len);
        let mut linear = Vec::with_capacity(map.linear.iter().map(length).sum());
        let on_variables = map.linear.extract_if(.., |(_, row, _)| *row >= count);
        linear.extend(on_variables.map(|(i, row, factor)| (i, row - count, factor)));
        for (i, row, factor) in &map.linear {
            self.uses[*row] -= 1;
            let entries = match self.uses[*row] {
                0 => std::mem::take(&mut self.entries[*row]),
                _ => self.entries[*row].clone(),
            };
            let (is_one, is_minus_one) = (*factor == 1, *factor == -1);
            for (column, value) in entries {
                let value = if is_one {
                    value
                } else if is_minus_one {
                    -value
                } else {
                    value * factor
                };
                match column {
                    Some(j) => linear.push((*i, j, value)),
                    None => constant.push((*i, value)),
                }
            }
        }
        Affine::new(map.rows, linear, constant)
    }
}

impl Constraints {
    /// Keeps `r[row]` in an interval.
    pub(super) fn bound(&mut self, row: usize, interval: Interval) {
        match interval {
            (Some(lower), Some(upper)) if lower == upper => {
                push_row(&mut self.equalities, row, 1, Some(lower));
            }
            (Some(lower), Some(upper)) if lower < upper => {
                push_row(&mut self.boxed, row, 1, None);
                self.lower.push(lower);
                self.upper.push(upper);
            }
            (lower, upper) => {
                let sides = [(1, lower), (-1, upper)].into_iter();
                for (sign, level) in sides.filter_map(|(sign, end)| Some((sign, end?))) {
                    push_row(&mut self.nonnegative, row, sign, Some(level));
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
        rows: Affine,
    ) -> Loaded {
        let (count, lower, upper) = (rows.rows, self.lower, self.upper);
        let cones = self.cones.iter().map(|piece| &piece.map);
        let mut rows = Rows::new(
            rows,
            cones.chain([&self.equalities, &self.nonnegative, &self.boxed]),
        );
        let linear = [
            (Kind::Nonnegative, self.nonnegative),
            (Kind::Box { lower, upper }, self.boxed),
        ];
        let linear = linear.into_iter().map(|(kind, map)| Piece { kind, map });
        let mut stacked = self.equalities;
        template.equalities = rows.substitute(&mut stacked);
        for Piece { kind, mut map } in linear.chain(self.cones).filter(|piece| piece.map.rows > 0) {
            template.set.push(Piece {
                kind,
                map: rows.substitute(&mut map),
            });
            stacked.append(map);
        }
        let signed = |value: Rational| if sense == Sense::Max { -value } else { value };
        let transposed =
            (stacked.linear.into_iter()).map(|(i, row, value)| (row, i, signed(value)));
        let mut loaded = Loaded::vector(format, sense, offset, template);
        loaded.problem.dual_order = Some(Arc::new(Affine::new(count, transposed, [])));
        loaded
    }
}
