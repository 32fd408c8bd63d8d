//! The problem in units that suit `f64`.

use rug::{Float, Rational};

use crate::num::Real;
use crate::problem::elliptope::Graph;
use crate::problem::{Elliptope, Problem};

/// A problem with the same minimisers, whose numbers are at most 2 in size. The true objective is `2^exponent` times its
/// objective, plus `constant`.
pub(super) struct Scaled<'a> {
    pub(super) problem: &'a Problem,
    pub(super) original: &'a Elliptope,
    pub(super) body: Elliptope,
    pub(super) exponent: i32,
    constant: Rational,
    /// A bound on the change of the objective when X shrinks towards I, per unit of shrinking.
    pub(super) sensitivity: f64,
}

impl<'a> Scaled<'a> {
    pub(super) fn new(problem: &'a Problem, original: &'a Elliptope) -> Self {
        let (mut body, mut exponent, mut constant) = (original.clone(), 0, Rational::new());
        match &mut body {
            Elliptope::MaxCut(Graph { edges, .. }) | Elliptope::MaxKCut(Graph { edges, .. }, _) => {
                let weights = edges.iter().map(|edge| &edge.2).filter(|w| !w.is_zero());
                exponent = weights.map(log2).max().unwrap_or(0);
                edges.iter_mut().for_each(|edge| edge.2 >>= exponent);
            }
            // No entry of X passes a target of size 1 or more. Such a kink moves out of the way, to 2 or -2.
            Elliptope::Cluster(affinity) => {
                for target in affinity.iter_mut().flatten().filter(|a| *a.as_abs() >= 1) {
                    constant += Rational::from(target.abs_ref()) - 2;
                    *target = Rational::from(2 * target.cmp0() as i32);
                }
            }
        }
        Self {
            sensitivity: sensitivity(&body),
            problem,
            original,
            body,
            exponent,
            constant,
        }
    }

    /// Whether there is a g.
    pub(super) fn has_kinks(&self) -> bool {
        matches!(
            self.body,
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

fn sensitivity(body: &Elliptope) -> f64 {
    1.0 + match body {
        Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
            graph.edges.iter().map(|edge| edge.2.to_f64().abs()).sum()
        }
        Elliptope::Cluster(affinity) => affinity.len().pow(2) as f64,
    }
}

/// The binary logarithm of a nonzero number's size, to within 1.
fn log2(value: &Rational) -> i32 {
    value.numer().significant_bits() as i32 - value.denom().significant_bits() as i32
}
