//! The best feasible point and multipliers so far, made exact from rounded iterates.

use rug::{Float, Rational};

use super::eliminate::Eliminated;
use super::fixed::fixed_point;
use super::outcome::{Outcome, in_cones, in_dual_cones};
use crate::conic::Iterate;
use crate::options::Accuracy;
use crate::problem::conic::{Conic, Dual, Side};

/// The bits beyond those of the answer that an iterate keeps at first. Short numbers make a small certificate.
const SPARE_BITS: u32 = 40;

/// Each side of a program, with its value.
#[derive(Default)]
pub(super) struct Best {
    point: Option<(Rational, Vec<Rational>)>,
    dual: Option<(Rational, Dual)>,
}

impl Best {
    /// Keeps whichever of a feasible point and feasible multipliers is better than its forerunner.
    pub(super) fn offer(
        &mut self,
        program: &Conic,
        point: Option<Vec<Rational>>,
        dual: Option<Dual>,
    ) {
        let points = point.map(|point| (program.objective(&point), point));
        self.point = self
            .point
            .take()
            .into_iter()
            .chain(points)
            .min_by(|a, b| a.0.cmp(&b.0));
        let duals = dual.map(|dual| (program.bound(&dual), dual));
        self.dual = self
            .dual
            .take()
            .into_iter()
            .chain(duals)
            .max_by(|a, b| a.0.cmp(&b.0));
    }

    /// Offers the feasible sides of an iterate: first rounded to little more than the accuracy, then whole.
    pub(super) fn round(
        &mut self,
        reduced: &Eliminated,
        iterate: &Iterate<Float>,
        accuracy: &Accuracy,
    ) {
        let whole = iterate.s.iter().map(Float::prec).max().unwrap_or(0) + SPARE_BITS;
        let short = Some(accuracy.bits() + SPARE_BITS).filter(|short| *short < whole);
        for bits in short.into_iter().chain([whole]) {
            let point = iterate
                .is_feasible(Side::Primal)
                .then(|| exact_point(&reduced.program, iterate, bits));
            let dual = iterate
                .is_feasible(Side::Dual)
                .then(|| exact_dual(reduced, iterate, bits));
            self.offer(&reduced.program, point.flatten(), dual.flatten());
            if self.is_within(accuracy) {
                return;
            }
        }
    }

    /// Whether the two sides meet to this accuracy.
    pub(super) fn is_within(&self, accuracy: &Accuracy) -> bool {
        let sides = self.point.as_ref().zip(self.dual.as_ref());
        sides.is_some_and(|((upper, _), (lower, _))| accuracy.is_met(lower, upper))
    }

    pub(super) fn has(&self, side: Side) -> bool {
        match side {
            Side::Primal => self.point.is_some(),
            Side::Dual => self.dual.is_some(),
        }
    }

    pub(super) fn into_outcome(self) -> Outcome {
        Outcome::Bounds(self.point.map(|side| side.1), self.dual.map(|side| side.1))
    }
}

/// The iterate's point to this many bits, if that is feasible.
pub(super) fn exact_point(
    program: &Conic,
    iterate: &Iterate<Float>,
    bits: u32,
) -> Option<Vec<Rational>> {
    let slacks = |w: &[Rational]| {
        program
            .blocks
            .iter()
            .map(|block| block.map.apply(w))
            .collect::<Vec<_>>()
    };
    fixed_point(&iterate.x, bits).filter(|w| in_cones(&program.blocks, slacks(w)))
}

/// The iterate's multipliers to this many bits, corrected to meet their equations, if that leaves them in their cones.
fn exact_dual(reduced: &Eliminated, iterate: &Iterate<Float>, bits: u32) -> Option<Dual> {
    let blocks = (reduced.program.split(&mut iterate.z.iter().cloned()))
        .iter()
        .map(|z| fixed_point(z, bits))
        .collect::<Option<_>>()?;
    Some(reduced.balanced(blocks, fixed_point(&iterate.x, bits)?))
        .filter(|dual| in_dual_cones(&reduced.program.blocks, &dual.blocks))
}
