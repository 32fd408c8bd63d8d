//! How far a relative change in the data can move a value, to first order: by the sum of the sizes of its terms.

use rug::Rational;

use crate::certificate::Multiplier;
use crate::format::Place;
use crate::problem::conic::log2_abs;
use crate::problem::{Affine, Kind, Piece, Template};

/// The terms of a value that are much larger than it, added up by constraint. `None` is the objective.
pub(super) struct Sensitivity<'a> {
    /// Sizes are held as [`log2_abs`]. A variable that is not listed is zero.
    x: Vec<f64>,
    value: f64,
    /// Whether a datum may change.
    counts: &'a dyn Fn(&Rational) -> bool,
    shares: Vec<(Option<Place>, f64)>,
}

impl<'a> Sensitivity<'a> {
    pub(super) fn new(x: &[Rational], value: f64, counts: &'a dyn Fn(&Rational) -> bool) -> Self {
        Self {
            x: x.iter().map(log2_abs).collect(),
            value,
            counts,
            shares: Vec::new(),
        }
    }

    /// Adds the term that is `datum` times a factor of this size.
    fn add(&mut self, place: Option<Place>, datum: &Rational, factor: f64) {
        let share = (log2_abs(datum) + factor - self.value).exp2();
        if share > 1.0 && (self.counts)(datum) {
            match self.shares.last_mut() {
                Some(last) if last.0 == place => last.1 += share,
                _ => self.shares.push((place, share)),
            }
        }
    }

    fn at(&self, j: usize) -> f64 {
        self.x.get(j).copied().unwrap_or(f64::NEG_INFINITY)
    }

    pub(super) fn of_costs(mut self, c: &[Rational]) -> Self {
        for (j, cost) in c.iter().enumerate() {
            self.add(None, cost, self.at(j));
        }
        self
    }

    pub(super) fn of_objective(
        mut self,
        template: &Template,
        offset: &Rational,
        x: &[Rational],
    ) -> Self {
        self.add(None, offset, 0.0);
        for Piece { kind, map } in &template.g {
            if let Kind::Quadratic { p } = kind {
                let u: Vec<_> = map.apply(x).iter().map(log2_abs).collect();
                for (i, j, entry) in &p.linear {
                    self.add(None, entry, u[*i] + u[*j] - 1.0);
                }
            }
        }
        self.of_costs(&template.c)
    }

    /// Adds the terms of `<z, A x + b>` for each piece, and those of its bounds.
    pub(super) fn of_constraints(
        mut self,
        template: &Template,
        y: &[Rational],
        pieces: &[Multiplier],
    ) -> Self {
        self.add_map(&template.equalities, y, Place::Equality);
        for (index, (Piece { kind, map }, Multiplier { z, .. })) in
            template.pieces().zip(pieces).enumerate()
        {
            let place = |row| match kind {
                Kind::Nonnegative | Kind::Box { .. } => Place::Row(index, row),
                _ => Place::Piece(index),
            };
            self.add_map(map, z, place);
            for (row, z) in z.iter().enumerate() {
                let bound = match kind {
                    Kind::Box { lower, .. } if z.is_positive() => &lower[row],
                    Kind::Box { upper, .. } | Kind::PsdInterval { upper, .. } => &upper[row],
                    Kind::Ball { radius } => radius,
                    Kind::Simplex => Rational::ONE,
                    _ => break,
                };
                self.add(Some(place(row)), bound, log2_abs(z));
            }
        }
        self
    }

    fn add_map(&mut self, map: &Affine, z: &[Rational], place: impl Fn(usize) -> Place) {
        let z: Vec<_> = z.iter().map(log2_abs).collect();
        for (i, j, a) in &map.linear {
            self.add(Some(place(*i)), a, z[*i] + self.at(*j));
        }
        for (i, b) in &map.constant {
            self.add(Some(place(*i)), b, z[*i]);
        }
    }

    /// The sum of the terms' sizes, over the value's.
    pub(super) fn total(&self) -> f64 {
        self.shares.iter().fold(0.0, |sum, (_, share)| sum + share)
    }

    /// The constraints with at least a hundredth of the largest share, largest first.
    pub(super) fn chief(mut self) -> Vec<Option<Place>> {
        self.shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        let least = self.shares.first().map_or(0.0, |(_, share)| share / 100.0);
        let mut seen = std::collections::HashSet::new();
        let chief = self
            .shares
            .into_iter()
            .take_while(|(_, share)| *share >= least);
        chief
            .map(|(place, _)| place)
            .filter(|place| seen.insert(*place))
            .collect()
    }
}
