//! How far a point is from feasible, in exact arithmetic.
//!
//! A linear row is measured alone, and any other constraint as a whole: by how far its argument must move towards the
//! inside of its set. That distance is taken relative to the size of the terms that make up the argument, or to 1.
//! Each row of a matrix has a size of its own, so that a large entry cannot hide a fault elsewhere.

use rug::Rational;

use super::judgement::Residual;
use super::nearness::{Nearness, Scale, Terms, terms};
use crate::format::Place;
use crate::format::text::{magnitude, power_of_ten};
use crate::problem::{Affine, Kind, Piece, Problem, Template};

/// The powers of ten between which the residual of a cone is sought, around the tolerance.
const BELOW_TOLERANCE: i32 = 40;
const ABOVE_ONE: i32 = 12;

/// The search for a point's worst constraint. It passes the tolerance just when the true residual does.
pub(super) struct Inspection<'a> {
    tol: &'a Rational,
    scale: Scale,
    pub(super) worst: Option<Residual>,
    /// A constraint that was too large to decide.
    pub(super) unsettled: Option<String>,
}

impl<'a> Inspection<'a> {
    pub(super) fn new(tol: &'a Rational, scale: Scale) -> Self {
        Self {
            tol,
            scale,
            worst: None,
            unsettled: None,
        }
    }

    pub(super) fn passes(&self) -> bool {
        self.worst
            .as_ref()
            .is_none_or(|worst| worst.relative <= *self.tol)
    }

    fn level(&self) -> &Rational {
        self.worst
            .as_ref()
            .map_or(Rational::ZERO, |worst| &worst.relative)
    }

    /// Records the worst of some linear rows, each missed by an excess and with a size. Only that one is named.
    pub(super) fn rows<K>(
        &mut self,
        rows: impl IntoIterator<Item = (K, Rational, Rational)>,
        name: impl FnOnce(K) -> String,
    ) {
        let missed = rows
            .into_iter()
            .filter(|(_, excess, _)| excess.is_positive());
        let relative = missed.map(|(row, excess, size)| (row, excess / size.max(1.into())));
        let worst = relative.reduce(|worst, next| if next.1 > worst.1 { next } else { worst });
        if let Some((row, relative)) = worst.filter(|(_, relative)| relative > self.level()) {
            self.worst = Some(Residual {
                constraint: name(row),
                relative,
            });
        }
    }

    /// Records the constraint that a vector of this length is in a set that is not a product of intervals.
    pub(super) fn cone(
        &mut self,
        kind: &Kind,
        length: usize,
        terms: Terms,
        name: impl FnOnce() -> String,
    ) {
        let nearness = Nearness::new(kind, length, terms, self.scale);
        let holds = |relative: &Rational| nearness.is_within(relative);
        let Some(tolerated) = holds(self.tol) else {
            self.unsettled = Some(name());
            return;
        };
        let first = magnitude(self.tol) - BELOW_TOLERANCE;
        let level = |step: i32| power_of_ten(first + step / 9) * (1 + step % 9);
        // The ladder is climbed from above zero: a matrix on the boundary is slow to decide.
        let floor = self.level().clone().max(level(0));
        if tolerated && floor >= *self.tol || holds(&floor) == Some(true) {
            return;
        }
        let (mut fails, mut passes) = (0, 9 * (ABOVE_ONE - first));
        while passes - fails > 1 {
            let middle = (fails + passes) / 2;
            *if holds(&level(middle)) == Some(true) {
                &mut passes
            } else {
                &mut fails
            } = middle;
        }
        let relative = if tolerated {
            level(passes).min(self.tol.clone())
        } else {
            level(passes)
        };
        self.worst = Some(Residual {
            constraint: name(),
            relative,
        });
    }

    /// Records every constraint of a vector problem.
    pub(super) fn template(&mut self, problem: &Problem, template: &Template, x: &[Rational]) {
        let name = |place| problem.constraint_name(template, place);
        let rows = self.image(&template.equalities, x);
        let rows = rows.map(|(i, value, size)| (Place::Equality(i), value.abs(), size));
        self.rows(rows, name);
        for (index, Piece { kind, map }) in template.pieces().enumerate() {
            match kind {
                Kind::Nonnegative | Kind::Box { .. } | Kind::Simplex => {
                    let rows = self.image(map, x).map(|(i, value, size)| {
                        let excess = match kind {
                            Kind::Box { lower, upper } => {
                                Rational::from(&lower[i] - &value).max(value - &upper[i])
                            }
                            _ => -value,
                        };
                        (Place::Row(index, i), excess, size)
                    });
                    self.rows(rows, name);
                }
                _ if !kind.is_indicator() => {}
                _ => self.cone(kind, map.rows, terms(map, x), || name(Place::Piece(index))),
            }
            if *kind == Kind::Simplex {
                let (_, values, sizes): (Vec<_>, Vec<_>, Vec<_>) = self.image(map, x).collect();
                let excess = (values.iter().sum::<Rational>() - 1u32).abs();
                let sum = (Place::Piece(index), excess, self.scale.of_all(sizes));
                self.rows([sum], |place| format!("the sum in {}", name(place)));
            }
        }
    }

    /// Each row of `map(x)`, with its value and its size.
    pub(super) fn image(
        &self,
        map: &Affine,
        x: &[Rational],
    ) -> impl Iterator<Item = (usize, Rational, Rational)> + use<> {
        let mut rows = vec![(Rational::new(), Rational::new()); map.rows];
        for (i, term) in terms(map, x) {
            rows[i].0 += &term;
            self.scale.include(&mut rows[i].1, term);
        }
        (rows.into_iter().enumerate()).map(|(i, (value, size))| (i, value, size))
    }
}
