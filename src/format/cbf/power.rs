//! CBF's power cones of any length, as chains of the template's, which has length 3.

use std::ops::Range;
use std::rc::Rc;

use rug::Rational;

use crate::format::constraints::Constraints;
use crate::problem::{Affine, Kind};

/// The cone in which the weighted geometric mean of the first rows is at least the norm of the rest.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Power {
    /// One for each row in the mean. They are positive, and only their ratios count.
    pub(super) weights: Rc<[Rational]>,
    /// Whether each of those rows is first divided by its share of the weights, which gives the dual cone.
    pub(super) dual: bool,
}

impl Power {
    /// Keeps these rows in the cone. A partial mean takes the place `end`, past all rows and variables, and moves it on.
    pub(super) fn impose(
        &self,
        rows: Range<usize>,
        constraints: &mut Constraints,
        end: &mut usize,
    ) {
        let tail = rows.start + self.weights.len()..rows.end;
        if tail.is_empty() {
            return rows.for_each(|row| constraints.bound(row, (Some(Rational::new()), None)));
        }
        let total: Rational = self.weights.iter().sum();
        let factor = |i: usize| {
            let scale = self.dual.then(|| total.clone() / &self.weights[i]);
            Affine::new(1, [(0, rows.start + i, scale.unwrap_or(1.into()))], [])
        };
        let (mut mean, mut weight) = (factor(0), self.weights[0].clone());
        for i in 1..self.weights.len() {
            let closes = i + 1 == self.weights.len() && tail.len() == 1;
            let next = Affine::selection([if closes { tail.start } else { *end }]);
            let before = weight.clone();
            weight += &self.weights[i];
            mean.append(factor(i));
            mean.append(next.clone());
            let alpha = before / &weight;
            constraints.cone(Kind::Power { alpha }, mean);
            if closes {
                return;
            }
            (mean, *end) = (next, *end + 1);
        }
        mean.append(Affine::selection(tail));
        constraints.cone(Kind::Lorentz, mean);
    }
}
