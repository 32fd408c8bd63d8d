//! The first iterate.

use std::sync::Arc;

use rug::{Float, Rational};

use super::equilibration::Equilibration;
use super::iterate::{Iterate, State};
use super::newton::Newton;
use super::program::{Program, Structure};
use crate::num::{Real, vector};
use crate::problem::conic::{Block, Conic};

/// log2 of how much larger than the data a cold start is.
const CLEARANCE: f64 = 5.0;
/// A warm start lies at least this share of its own size inside the cones: with multipliers, and without.
const DEPTHS: [f64; 2] = [1e-9, 1e-4];
/// A least-squares start is moved by this multiple of its own typical size, and by at least `1 / LONGEST` of a cold one.
const SHIFT: f64 = 4.0;
const LONGEST: f64 = 1e9;
const BITS: u32 = f64::MANTISSA_DIGITS;

/// Another solver's answer to a conic program.
#[derive(Clone)]
pub(crate) struct Guess {
    pub(crate) x: Vec<Rational>,
    /// The multipliers of the blocks' rows and then of the equalities, where they are known.
    pub(crate) z: Vec<Option<Rational>>,
}

/// A central iterate, far enough inside the cones to dwarf the data, and `2^boost` times further still.
pub(super) fn cold(conic: &Conic, sizes: &Equilibration, boost: u32) -> Iterate<Float> {
    let unit = unit(conic);
    let side = |level: f64, sign: f64| {
        let entry = |(unit, row): (&f64, &f64)| {
            unit.to_float() << ((level + CLEARANCE + sign * row) as i32 + boost as i32)
        };
        unit.iter().zip(&sizes.rows).map(entry).collect()
    };
    let x = vector::zeros(conic.c.len(), BITS);
    Iterate::new(x, side(sizes.levels[0], 1.0), side(sizes.levels[1], -1.0))
}

/// Mehrotra's start: the slacks and multipliers of least size that meet their equations, moved well into the cones.
pub(super) fn least_squares(conic: &Conic, structure: &Arc<Structure>) -> Option<Iterate<Float>> {
    let program = Arc::new(Program::<f64>::new(conic, Arc::clone(structure), BITS));
    let inner = State::new(
        program,
        cold(conic, &structure.equilibration, 0).convert(BITS),
    )?;
    // On the central path, this target leaves `z + W s = 0` after the step.
    let direction = Newton::new(&inner, BITS)?.direction(&-inner.mu, None, &f64::MAX)?;
    let Iterate {
        x, mut s, mut z, ..
    } = inner.iterate.moved(&direction, [1.0; 2], BITS);
    let mut steps = [LONGEST; 2];
    (inner.each())
        .for_each(|(cone, rows)| cone.limit_steps(&s[rows.clone()], &z[rows], &mut steps));
    let (inner_s, inner_z) = (&inner.iterate.s, &inner.iterate.z);
    vector::add_scaled(&mut s, &(1.5 / steps[0]), inner_s);
    vector::add_scaled(&mut z, &(1.5 / steps[1]), inner_z);
    let gap = vector::dot(&s, &z, BITS) * SHIFT;
    let shares =
        [(inner_s, &z), (inner_z, &s)].map(|(inner, other)| gap / vector::dot(inner, other, BITS));
    vector::add_scaled(&mut s, &shares[0], inner_s);
    vector::add_scaled(&mut z, &shares[1], inner_z);
    Some(Iterate::new(x, s, z).convert(BITS))
}

/// A guess, moved into the cones by a little more than its own errors. A multiplier that is not known is taken from the
/// central path. `None` if the guess is no nearer than a cold start.
pub(super) fn warm(
    conic: &Conic,
    structure: &Arc<Structure>,
    guess: &Guess,
) -> Option<Iterate<Float>> {
    let program = Program::<f64>::new(conic, Arc::clone(structure), BITS);
    let (x, rows) = (
        vector::round::<f64>(&guess.x, BITS),
        program.a.rows() - conic.equalities.rows,
    );
    let mut s = program.slacks(&x);
    s[rows..].fill(0.0);
    let z = Vec::from_iter(
        guess
            .z
            .iter()
            .map(|z| z.as_ref().map_or(0.0, Rational::to_f64)),
    );
    let (sizes, unit) = (&structure.equilibration, unit(conic));
    // The cones' units, at the typical size of the slacks and of the multipliers.
    let [inner_s, inner_z] =
        [(&s, 1.0, sizes.levels[0]), (&z, -1.0, sizes.levels[1])].map(|(v, sign, level)| {
            let scaled = v
                .iter()
                .zip(&sizes.rows)
                .take(rows)
                .map(|(v, row)| v.abs() / (sign * row).exp2());
            let mean = Some(scaled.sum::<f64>() / program.nu).filter(|mean| mean.is_normal());
            let entry = |(unit, row): (&f64, &f64)| {
                unit * mean.unwrap_or(level.exp2()) * (sign * row).exp2()
            };
            Vec::from_iter(unit.iter().zip(&sizes.rows).map(entry))
        });
    let size = program.mu(&inner_s, &inner_z);
    let at_depth = |depth: f64| {
        let (s, mut z) = (
            vector::sum(&s, &vector::scaled(&depth, &inner_s)),
            z.clone(),
        );
        vector::add_scaled(&mut z, &depth, &inner_z);
        for cone in &program.cones {
            let range = cone.range.clone();
            let central = (cone.at)(&s[range.clone()], &inner_z[range.clone()])?;
            for (i, slope) in range.clone().zip(central.gradient()) {
                z[i] = guess.z[i].as_ref().map_or(slope * depth * size, |_| z[i]);
            }
            (cone.at)(&s[range.clone()], &z[range])?;
        }
        Some(Iterate::new(x.clone(), s, z))
    };
    let is_whole = guess.z[..rows].iter().any(Option::is_some);
    let least = DEPTHS[usize::from(!is_whole)].max(program.mu(&s, &z).abs() / size);
    let depths = std::iter::successors(Some(least), |depth| Some(depth * 4.0));
    let depth =
        (depths.take_while(|depth| *depth < 1.0)).find(|depth| at_depth(*depth / 4.0).is_some())?;
    Some(at_depth(depth)?.convert(BITS))
}

/// A point inside every cone and its dual, with zeros for the equalities.
fn unit(conic: &Conic) -> Vec<f64> {
    let entries = conic
        .blocks
        .iter()
        .flat_map(Block::unit)
        .map(|entry| entry.to_f64());
    entries.chain(vec![0.0; conic.equalities.rows]).collect()
}
