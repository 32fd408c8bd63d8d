//! An iterate, and what is known about it.

use std::sync::Arc;

use rug::Float;

use super::cone::{self, Pair};
use super::newton::Direction;
use super::program::{Blocks, Program};
use crate::num::{Real, vector};
use crate::problem::conic::Side;

/// Rounding may move the gap by at most `2^-MARGIN` of mu.
const MARGIN: f64 = 9.0;

/// A point, its slacks and their multipliers.
#[derive(Clone, Debug)]
pub(crate) struct Iterate<T> {
    pub(crate) w: Vec<T>,
    pub(crate) s: Blocks<T>,
    pub(crate) z: Blocks<T>,
    /// For each [`Side`], log2 of the share of the first residual that is left.
    pub(super) residuals: [f64; 2],
    pub(super) pacing: Pacing,
}

/// What the choice of a step remembers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pacing {
    /// The steps to take before a leap is tried again, and how many that was at first.
    pub(super) wait: usize,
    pub(super) last_wait: usize,
    /// Whether the last centring step, at this precision, failed to halve the offset.
    pub(super) is_slow: bool,
}

impl<T: Real> Iterate<T> {
    pub(crate) fn is_feasible(&self, side: Side) -> bool {
        self.residuals[side as usize] == f64::NEG_INFINITY
    }

    pub(super) fn convert<U: Real>(&self, bits: u32) -> Iterate<U> {
        let blocks = |blocks: &Blocks<T>| blocks.iter().map(|v| vector::convert(v, bits)).collect();
        Iterate {
            w: vector::convert(&self.w, bits),
            s: blocks(&self.s),
            z: blocks(&self.z),
            residuals: self.residuals,
            pacing: Pacing {
                is_slow: false,
                ..self.pacing
            },
        }
    }

    /// The iterate after steps of these lengths on the two sides.
    pub(super) fn moved(&self, direction: &Direction<T>, lengths: [f64; 2], bits: u32) -> Self {
        let mut next = self.clone();
        let [primal, dual] = lengths.map(|length| T::from_f64(length, bits));
        vector::add_scaled(&mut next.w, &primal, &direction.w);
        next.s
            .iter_mut()
            .zip(&direction.s)
            .for_each(|(s, ds)| vector::add_scaled(s, &primal, ds));
        next.z
            .iter_mut()
            .zip(&direction.z)
            .for_each(|(z, dz)| vector::add_scaled(z, &dual, dz));
        next.residuals
            .iter_mut()
            .zip(lengths)
            .for_each(|(left, length)| *left += (1.0 - length).log2());
        next.pacing.wait = self.pacing.wait.saturating_sub(1);
        next
    }

    /// The distance from the central point at `mu`, in the local norm; `None` where it cannot be measured.
    pub(super) fn offset(&self, program: &Program<T>, mu: &T) -> Option<T> {
        let mut blocks = program.blocks.iter().zip(self.s.iter().zip(&self.z));
        let sum = blocks.try_fold(mu.like(0.0), |sum, ((cone, _), (s, z))| {
            Some(sum + cone::offset(cone, s, z, mu)?)
        })?;
        sum.is_finite().then(|| sum.sqrt())
    }
}

impl Iterate<Float> {
    /// The share of each residual that is left, then w, s and z, all at one precision.
    pub(crate) fn flat(&self) -> Vec<Float> {
        let entries = self.w.iter().chain(self.s.iter().chain(&self.z).flatten());
        let bits = entries
            .clone()
            .next()
            .map_or(f64::MANTISSA_DIGITS, Float::prec);
        let shares = self.residuals.map(|log| Float::with_val(bits, log).exp2());
        shares.into_iter().chain(entries.cloned()).collect()
    }

    /// The inverse of [`Self::flat`], for an iterate of this shape.
    pub(super) fn filled(mut self, flat: &[Float]) -> Option<Self> {
        let (shares, given) = flat.split_first_chunk()?;
        self.residuals = shares
            .each_ref()
            .map(|share: &Float| share.clone().log2().to_f64());
        let mut given = given.iter();
        for entry in self
            .w
            .iter_mut()
            .chain(self.s.iter_mut().chain(&mut self.z).flatten())
        {
            *entry = given.next()?.clone();
        }
        (given.len() == 0 && self.residuals.iter().all(|log| *log <= 0.0)).then_some(self)
    }
}

/// An iterate that is strictly inside the cones.
pub(super) struct State<T> {
    pub(super) program: Arc<Program<T>>,
    pub(super) iterate: Iterate<T>,
    pub(super) pairs: Vec<Box<dyn Pair<T>>>,
    pub(super) mu: T,
}

impl<T: Real> State<T> {
    /// `None` unless the iterate is inside the cones by more than rounding.
    pub(super) fn new(program: Arc<Program<T>>, mut iterate: Iterate<T>) -> Option<Self> {
        if iterate.is_feasible(Side::Primal) {
            iterate.s = program.slacks(&iterate.w);
        }
        let mu = program.mu(&iterate.s, &iterate.z);
        if !mu.is_finite()
            || largest_term(&program, &iterate) - f64::from(program.bits) + MARGIN >= mu.log2_abs()
        {
            return None;
        }
        let blocks = program.blocks.iter().zip(iterate.s.iter().zip(&iterate.z));
        let pairs = blocks
            .map(|((cone, _), (s, z))| cone::pair(cone, s, z))
            .collect::<Option<_>>()?;
        Some(Self {
            program,
            iterate,
            pairs,
            mu,
        })
    }
}

/// log2 of the largest term in `<z, A w>` and `<z,s>`.
fn largest_term<T: Real>(program: &Program<T>, iterate: &Iterate<T>) -> f64 {
    let logs = |v: &[T]| v.iter().map(T::log2_abs).collect::<Vec<_>>();
    let (w, mut largest) = (logs(&iterate.w), f64::NEG_INFINITY);
    for ((_, map), (s, z)) in program.blocks.iter().zip(iterate.s.iter().zip(&iterate.z)) {
        let z = logs(z);
        let linear = map
            .linear
            .iter()
            .map(|(i, j, value)| z[*i] + value.log2_abs() + w[*j]);
        largest = linear
            .chain(s.iter().zip(&z).map(|(s, z)| s.log2_abs() + z))
            .fold(largest, f64::max);
    }
    largest
}
