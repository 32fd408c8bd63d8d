//! An exact optimum, from a feasible point and feasible multipliers that nearly meet.
//!
//! The faces in which the slacks and the multipliers seem to lie are read as simple fractions. On them the conditions for
//! an optimum are linear, so both sides are rounded and then corrected exactly (Peyrl and Parrilo).

use rug::{Float, Rational};

use super::face::{Face, Reading};
use crate::num::vector;
use crate::problem::conic::{Conic, Dual, Side};
use crate::problem::{Affine, Echelon, Stop};
use crate::solve::long::outcome::{Outcome, in_cones, in_dual_cones};

/// Errors are taken to be below these powers of the gap. Without strict complementarity they are near its square root.
const NOISE_POWERS: [f64; 2] = [0.4, 0.2];
/// The bits after the binary point that the solution keeps at first. Short numbers make a small certificate.
const SHORT_BITS: [u32; 2] = [8, 32];

/// The outcome of a program with no equalities, with its two sides made to meet if that can be done.
pub(in crate::solve::long) fn sharpened(program: &Conic, outcome: Outcome, stop: Stop) -> Outcome {
    let Outcome::Bounds(Some(x), Some(dual)) = &outcome else {
        return outcome;
    };
    let gap = program.objective(x) - program.bound(dual);
    if !gap.is_positive() {
        return outcome;
    }
    let bits = (gap.denom().significant_bits()).saturating_sub(gap.numer().significant_bits());
    let at = |power: f64| {
        let noise = Float::with_val(64, 1) >> (power * f64::from(bits)) as u32;
        on_faces(program, x, dual, &Reading::Fine(noise), bits + 64, stop)
    };
    NOISE_POWERS.into_iter().find_map(at).unwrap_or(outcome)
}

fn on_faces(
    program: &Conic,
    x: &[Rational],
    dual: &Dual,
    reading: &Reading,
    bits: u32,
    stop: Stop,
) -> Option<Outcome> {
    // The unknowns are x and then z, and the first equations are `A' z = c + P x`.
    let mut rows = program.quadratic.negated();
    rows.rows = x.len();
    rows.append(program.stacked());
    let mut equations = (rows.transposed(x.len())).plus(program.c.iter().map(|c| -c.clone()));
    let mut start = x.len();
    for (block, z) in program.blocks.iter().zip(&dual.blocks) {
        let span = |side, v: &[Rational]| {
            let v: Vec<Float> = vector::round(v, bits);
            Some(Face::of(block.cone.clone(), side, &v, reading)?.span)
        };
        let own = Affine::selection(start..start + z.len());
        equations.append(span(Side::Primal, &block.map.apply(x))?.after(&block.map));
        equations.append(span(Side::Dual, z)?.after(&own));
        start += z.len();
    }
    let echelon = Echelon::until(&equations, start, stop).ok()?;
    echelon.root(&equations).ok()?;
    SHORT_BITS.into_iter().chain([bits]).find_map(|bits| {
        let near = x.iter().chain(dual.blocks.iter().flatten());
        let near = Vec::from_iter(near.map(|entry| (entry.clone() << bits).round() >> bits));
        let change = echelon.solve(&equations.apply(&near));
        let mut exact = near
            .into_iter()
            .zip(change)
            .map(|(near, change)| near - change);
        let x = Vec::from_iter(exact.by_ref().take(x.len()));
        let dual = Dual {
            equalities: Vec::new(),
            blocks: program.split(&mut exact),
            tangent: x.clone(),
        };
        let blocks = &program.blocks;
        let is_optimal = program.objective(&x) == program.bound(&dual)
            && in_cones(blocks, blocks.iter().map(|block| block.map.apply(&x)))
            && in_dual_cones(blocks, &dual.blocks);
        is_optimal.then_some(Outcome::Bounds(Some(x), Some(dual)))
    })
}
