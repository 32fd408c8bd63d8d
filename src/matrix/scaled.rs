//! The problem in units that suit `f64`.

use std::borrow::Cow;
use std::sync::OnceLock;

use rug::{Assign, Float, Rational};

use super::labels::Pairs;
use crate::num::Real;
use crate::problem::{Elliptope, Problem};

/// A problem with the same minimisers, whose numbers are at most 2 in size. The true objective is `2^exponent` times its
/// objective, plus `constant`.
pub(super) struct Scaled<'a> {
    pub(super) problem: &'a Problem,
    pub(super) original: &'a Elliptope,
    pub(super) body: Cow<'a, Elliptope>,
    pub(super) exponent: i32,
    constant: Rational,
    /// A bound on the change of the objective when X shrinks towards I, per unit of shrinking.
    pub(super) sensitivity: f64,
    /// Kept from one rounding to the next.
    pub(super) pairs: OnceLock<Pairs>,
}

impl<'a> Scaled<'a> {
    pub(super) fn new(problem: &'a Problem, original: &'a Elliptope) -> Self {
        let (mut body, mut exponent, mut constant) = (Cow::Borrowed(original), 0, Rational::new());
        match original {
            Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
                let weights = graph.edges.iter().map(|edge| &edge.2);
                exponent = weights
                    .filter(|w| !w.is_zero())
                    .map(log2)
                    .max()
                    .unwrap_or(0);
                if exponent != 0
                    && let Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) = body.to_mut()
                {
                    graph.edges.iter_mut().for_each(|edge| edge.2 >>= exponent);
                }
            }
            Elliptope::Cluster(affinity) => {
                let rows = Vec::from_iter(
                    IntoIterator::into_iter(affinity).map(|row| move_far_kinks(row)),
                );
                let (rows, constants): (_, Vec<_>) = rows.into_iter().unzip();
                (body, constant) = (
                    Cow::Owned(Elliptope::Cluster(rows)),
                    constants.into_iter().sum(),
                );
            }
        }
        Self {
            sensitivity: sensitivity(&body),
            problem,
            original,
            body,
            exponent,
            constant,
            pairs: OnceLock::new(),
        }
    }

    /// Whether there is a g.
    pub(super) fn has_kinks(&self) -> bool {
        matches!(
            *self.body,
            Elliptope::Cluster(_) | Elliptope::MaxKCut(_, 3..)
        )
    }

    /// A value of t, or a gap, in the scaled units.
    pub(super) fn shrink(&self, value: &Float) -> Float {
        value.clone() >> self.exponent
    }

    /// A value of t, or a gap, in the true units.
    pub(super) fn restore<T: Real>(&self, value: &T) -> Float {
        value.to_float() << self.exponent
    }

    /// A value of the scaled objective, as the user's objective.
    pub(super) fn reported<T: Real>(&self, objective: &T) -> Rational {
        let value = objective.to_rational().unwrap_or_default() << self.exponent;
        self.problem.reported(value + &self.constant)
    }
}

/// A row of targets, and the constant that its terms lose. No entry of X passes a target of size 1 or more, so such a kink
/// moves out of the way, to 2 or -2.
fn move_far_kinks(row: &[Rational]) -> (Vec<Rational>, Rational) {
    let (mut row, mut constant) = (row.to_vec(), Rational::new());
    for target in row.iter_mut().filter(|a| *a.as_abs() >= 1) {
        constant += &*target.as_abs();
        constant -= 2;
        target.assign(2 * target.cmp0() as i32);
    }
    (row, constant)
}

fn sensitivity(body: &Elliptope) -> f64 {
    1.0 + match body {
        Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
            let weights = graph
                .edges
                .iter()
                .map(|edge| f64::from_rational(&edge.2, 0));
            weights.map(f64::abs).sum()
        }
        Elliptope::Cluster(affinity) => affinity.len().pow(2) as f64,
    }
}

/// The binary logarithm of a nonzero number's size, to within 1.
fn log2(value: &Rational) -> i32 {
    value.numer().significant_bits() as i32 - value.denom().significant_bits() as i32
}
