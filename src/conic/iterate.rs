//! An iterate, and what is known about it.

use std::sync::Arc;

use rug::Float;

use super::cone::Cone;
use super::program::Program;
use crate::num::{Real, vector};
use crate::problem::conic::Side;

/// Rounding may move the gap by at most `2^-MARGIN` of mu.
const MARGIN: f64 = 9.0;

/// A point, its slacks and their multipliers. The rows are those of the blocks, then the equalities.
#[derive(Clone, Debug)]
pub(crate) struct Iterate<T> {
    pub(crate) x: Vec<T>,
    pub(crate) s: Vec<T>,
    pub(crate) z: Vec<T>,
    /// For each [`Side`], log2 of the share of the first residual that is left.
    pub(super) residuals: [f64; 2],
    pub(super) history: History,
}

/// What the choice of a step remembers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct History {
    /// log2 of the share of the first mu that is left.
    pub(super) fall: f64,
    /// The steps to take before extrapolation is tried again, and how many that was at first.
    pub(super) wait: usize,
    pub(super) last_wait: usize,
    /// The damped centring steps since the last extrapolation.
    pub(super) centrings: usize,
    /// Whether the last centring step, at this precision, failed to halve the distance from the path.
    pub(super) is_slow: bool,
}

/// A change of an iterate.
pub(super) struct Direction<T> {
    pub(super) x: Vec<T>,
    pub(super) s: Vec<T>,
    pub(super) z: Vec<T>,
}

impl<T: Real> Iterate<T> {
    /// An iterate that meets neither side's equations.
    pub(super) fn new(x: Vec<T>, s: Vec<T>, z: Vec<T>) -> Self {
        Self {
            x,
            s,
            z,
            residuals: [0.0; 2],
            history: History::default(),
        }
    }

    /// Whether a whole step has been taken on this side.
    pub(crate) fn is_feasible(&self, side: Side) -> bool {
        self.residuals[side as usize] == f64::NEG_INFINITY
    }

    pub(super) fn is_on_both_sides(&self) -> bool {
        self.residuals == [f64::NEG_INFINITY; 2]
    }

    pub(super) fn convert<U: Real>(&self, bits: u32) -> Iterate<U> {
        Iterate {
            x: vector::convert(&self.x, bits),
            s: vector::convert(&self.s, bits),
            z: vector::convert(&self.z, bits),
            residuals: self.residuals,
            history: History {
                is_slow: false,
                ..self.history
            },
        }
    }

    /// The iterate after steps of these lengths on the two sides.
    pub(super) fn moved(&self, direction: &Direction<T>, lengths: [f64; 2], bits: u32) -> Self {
        let mut next = self.clone();
        let [primal, dual] = lengths.map(|length| T::from_f64(length, bits));
        vector::add_scaled(&mut next.x, &primal, &direction.x);
        vector::add_scaled(&mut next.s, &primal, &direction.s);
        vector::add_scaled(&mut next.z, &dual, &direction.z);
        (next.residuals.iter_mut().zip(lengths))
            .for_each(|(left, length)| *left += (1.0 - length).log2());
        next.history.wait = self.history.wait.saturating_sub(1);
        next
    }
}

impl Iterate<Float> {
    /// The share of each residual that is left, then x, s and z, all at one precision.
    pub(crate) fn flat(&self) -> Vec<Float> {
        let entries = self.x.iter().chain(&self.s).chain(&self.z);
        let bits = (entries.clone().next()).map_or(f64::MANTISSA_DIGITS, Float::prec);
        let shares = self.residuals.map(|log| Float::with_val(bits, log).exp2());
        shares.into_iter().chain(entries.cloned()).collect()
    }

    /// The inverse of [`Self::flat`], for this many variables and rows.
    pub(super) fn from_flat(flat: &[Float], size: usize, rows: usize) -> Option<Self> {
        let (shares, rest) = flat.split_first_chunk::<2>()?;
        let (x, rest) = rest.split_at_checked(size)?;
        let (s, z) = rest
            .split_at_checked(rows)
            .filter(|(_, z)| z.len() == rows)?;
        let residuals = shares.each_ref().map(|share| share.clone().log2().to_f64());
        residuals.iter().all(|log| *log <= 0.0).then(|| Self {
            residuals,
            ..Self::new(x.to_vec(), s.to_vec(), z.to_vec())
        })
    }
}

/// An iterate that is strictly inside the cones.
pub(super) struct State<T> {
    pub(super) program: Arc<Program<T>>,
    pub(super) iterate: Iterate<T>,
    pub(super) cones: Vec<Box<dyn Cone<T>>>,
    pub(super) mu: T,
}

impl<T: Real> State<T> {
    /// `None` unless the iterate is inside the cones by more than rounding.
    pub(super) fn new(program: Arc<Program<T>>, mut iterate: Iterate<T>) -> Option<Self> {
        if program.structure.is_dense && iterate.is_feasible(Side::Primal) {
            iterate.s = program.slacks(&iterate.x);
        }
        let mu = program.mu(&iterate.s, &iterate.z);
        let noise = largest_term(&program, &iterate) - f64::from(program.bits);
        if !mu.is_finite() || noise + MARGIN >= mu.log2_abs() {
            return None;
        }
        let cones = (program.cones.iter())
            .map(|rows| {
                (rows.at)(
                    &iterate.s[rows.range.clone()],
                    &iterate.z[rows.range.clone()],
                )
            })
            .collect::<Option<_>>()?;
        Some(Self {
            program,
            iterate,
            cones,
            mu,
        })
    }

    /// Each cone, with its rows.
    pub(super) fn each(&self) -> impl Iterator<Item = (&dyn Cone<T>, std::ops::Range<usize>)> {
        let rows = self.program.cones.iter().map(|rows| rows.range.clone());
        self.cones.iter().map(Box::as_ref).zip(rows)
    }

    /// The distance from the central point at `mu`, in the local norm.
    pub(super) fn proximity(&self, mu: &T) -> T {
        let Iterate { s, z, .. } = &self.iterate;
        let squares =
            (self.each()).map(|(cone, rows)| cone.proximity(&s[rows.clone()], &z[rows], mu));
        squares
            .fold(mu.like(0.0), |sum, square| sum + square)
            .sqrt()
    }
}

/// log2 of the largest term in `<z, A x>` and `<z,s>`.
fn largest_term<T: Real>(program: &Program<T>, Iterate { x, s, z, .. }: &Iterate<T>) -> f64 {
    let row = |i: usize| {
        let terms = program
            .a
            .row(i)
            .map(|(j, value)| (value.clone() * &x[j]).abs());
        terms.fold(s[i].clone().abs(), T::max) * z[i].clone().abs()
    };
    (0..s.len())
        .map(row)
        .fold(T::zero(program.bits), T::max)
        .log2_abs()
}
