//! Limited-memory BFGS over matrices with unit columns.
//!
//! The two loops of the usual recursion run on dot products that are kept, so a step takes four passes over the matrices
//! however many steps are remembered.

use std::collections::VecDeque;
use std::mem::swap;

use super::lagrangian::{Lagrangian, Value};
use super::sweep::{Block, sweep, totals};
use crate::num::{Matrix, columns, multiply_into, wide};

/// The number of steps that are remembered.
const MEMORY: usize = 5;
/// Values that differ by this share may differ by rounding alone.
const NOISE: f64 = 1e-12;

/// A number for each remembered step, the oldest first.
type Numbers = [f64; MEMORY];

/// An approximate inverse of the Hessian: it multiplies each column by its own factor, and by one matrix.
#[derive(Default)]
pub(super) struct Preconditioner {
    pub(super) factors: Vec<f64>,
    pub(super) common: Option<Matrix<f64>>,
}

/// A step, and the change of the gradient over it. Both are negated, which the update does not notice.
struct Pair {
    step: Matrix<f64>,
    change: Matrix<f64>,
    /// Their dot product.
    curvature: f64,
    /// The dot products of the change with the earlier steps, the latest first.
    earlier: Numbers,
}

pub(super) struct Descent {
    pub(super) preconditioner: Preconditioner,
    pairs: VecDeque<Pair>,
    /// The dot products of the steps with the gradient.
    along: Numbers,
    /// The factor on the preconditioner.
    scale: f64,
    /// Storage for the direction, and for the point that is tried.
    direction: Matrix<f64>,
    trial: Value,
}

impl Preconditioner {
    /// Makes a block of a gradient `scale` times the preconditioned one, along the spheres.
    fn apply(&self, block: &Block, gradient: &mut [f64], v: &Matrix<f64>, scale: f64) {
        if let Some(common) = &self.common {
            let (common, plain) = (columns(common.as_slice(), block.rank), gradient.to_vec());
            multiply_into(gradient, common, columns(&plain, block.rank));
        }
        let factors = &self.factors[block.columns.clone()];
        for (column, factor) in gradient.chunks_exact_mut(block.rank).zip(factors) {
            column.iter_mut().for_each(|entry| *entry *= scale * factor);
        }
        wide::remove_radial(gradient, block.of(v), block.rank);
    }
}

/// The dot products of a block's `entries` with one matrix of each pair.
fn dots(
    pairs: &VecDeque<Pair>,
    side: fn(&Pair) -> &Matrix<f64>,
    block: &Block,
    entries: &[f64],
) -> Numbers {
    std::array::from_fn(|i| pairs.get(i).map_or(0.0, |p| block.dot(side(p), entries)))
}

impl Descent {
    /// For matrices of the shape that `at` has.
    pub(super) fn new(at: &Value) -> Self {
        Self {
            preconditioner: Preconditioner::default(),
            pairs: VecDeque::new(),
            along: [0.0; MEMORY],
            scale: 1.0,
            direction: at.v.clone(),
            trial: at.clone(),
        }
    }

    /// Goes on from `at`, after the function has changed. If the shape has too, the steps so far are forgotten.
    pub(super) fn resume(&mut self, at: &Value) {
        if at.v.shape() != self.direction.shape() {
            self.pairs.clear();
            (self.direction, self.trial) = (at.v.clone(), at.clone());
        }
        self.along = totals(&sweep([&mut self.direction], |block, _| {
            dots(&self.pairs, |p| &p.step, block, block.of(&at.gradient))
        }));
    }

    /// Moves `at` downhill, and says whether it could.
    pub(super) fn step(&mut self, function: &Lagrangian, at: &mut Value) -> bool {
        let slope = self.aim(at);
        if !(slope > 0.0 && self.search_line(function, at, slope)) {
            let can_retry = !self.pairs.is_empty();
            self.pairs.clear();
            return can_retry;
        }
        swap(at, &mut self.trial);
        self.learn(at);
        true
    }

    /// Makes the direction the approximate inverse Hessian times the gradient, and puts the trial a whole step against
    /// it. Gives its dot product with the gradient.
    fn aim(&mut self, at: &Value) -> f64 {
        let (pairs, mut weights) = (&self.pairs, [0.0; MEMORY]);
        // The dot product of step i with the change j, which came later.
        let cross = |i: usize, j: usize| pairs[j].earlier[j - i - 1];
        for i in (0..pairs.len()).rev() {
            let later: f64 = (i + 1..pairs.len()).map(|j| weights[j] * cross(i, j)).sum();
            weights[i] = (self.along[i] - later) / pairs[i].curvature;
        }
        let responses = totals(&sweep([&mut self.direction], |block, [direction]| {
            direction.copy_from_slice(block.of(&at.gradient));
            for (pair, weight) in pairs.iter().zip(weights) {
                wide::add_scaled(direction, -weight, block.of(&pair.change));
            }
            (self.preconditioner).apply(block, direction, &at.v, self.scale);
            dots(pairs, |p| &p.change, block, direction)
        }));
        for j in 0..pairs.len() {
            let earlier: f64 = (0..j).map(|i| weights[i] * cross(i, j)).sum();
            weights[j] -= (responses[j] + earlier) / pairs[j].curvature;
        }
        let targets = [&mut self.direction, &mut self.trial.v];
        let slopes = sweep(targets, |block, [direction, v]| {
            for (pair, weight) in pairs.iter().zip(weights) {
                wide::add_scaled(direction, weight, block.of(&pair.step));
            }
            retract(block, v, at, direction, 1.0);
            block.dot(&at.gradient, direction)
        });
        slopes.iter().sum()
    }

    /// Draws the trial in until it passes Armijo's test: by its value or, where rounding hides that, by its slope.
    fn search_line(&mut self, function: &Lagrangian, at: &Value, slope: f64) -> bool {
        let noise = NOISE * at.value.abs().max(at.v.ncols() as f64);
        let (direction, trial) = (&self.direction, &mut self.trial);
        (0..16).any(|cuts| {
            let length = 0.3f64.powi(cuts);
            if cuts > 0 {
                sweep([&mut trial.v], |block, [v]| {
                    retract(block, v, at, block.of(direction), length);
                });
            }
            function.evaluate(trial).is_some()
                && match at.value - trial.value {
                    gain if gain.abs() > noise => gain > 2e-4 * length * slope,
                    _ => wide::dot(direction.as_slice(), trial.gradient.as_slice()) > -0.9 * slope,
                }
        })
    }

    /// Remembers the step to `at` from the point that the trial now holds, if the function curved up along it.
    fn learn(&mut self, at: &Value) {
        let (pairs, old) = (&self.pairs, &mut self.trial);
        let targets = [&mut old.v, &mut old.gradient, &mut self.direction];
        let parts = sweep(targets, |block, [step, change, response]| {
            let gradient = block.of(&at.gradient);
            wide::add_scaled(step, -1.0, block.of(&at.v));
            wide::add_scaled(change, -1.0, gradient);
            response.copy_from_slice(change);
            self.preconditioner.apply(block, response, &at.v, 1.0);
            let own = [(&*step, &*change), (change, response), (step, gradient)];
            let others = [gradient, change].map(|entries| dots(pairs, |p| &p.step, block, entries));
            (own.map(|(a, b)| wide::dot(a, b)), others)
        });
        let (own, others): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let [curvature, response, along] = totals(&own);
        let [others_along, mut earlier] =
            [0, 1].map(|k| totals(&others.iter().map(|part| part[k]).collect::<Vec<_>>()));
        self.along = others_along;
        if curvature > 0.0 {
            earlier[..pairs.len()].reverse();
            let spare = self.make_room();
            let spare =
                spare.map_or_else(|| [(); 2].map(|()| at.v.clone()), |p| [p.step, p.change]);
            let [mut step, mut change] = spare;
            swap(&mut step, &mut self.trial.v);
            swap(&mut change, &mut self.trial.gradient);
            (self.scale, self.along[self.pairs.len()]) = (curvature / response, along);
            self.pairs.push_back(Pair {
                step,
                change,
                curvature,
                earlier,
            });
        }
    }

    /// Gives up the oldest pair, if the memory is full.
    fn make_room(&mut self) -> Option<Pair> {
        (self.pairs.len() == MEMORY).then(|| self.along.rotate_left(1))?;
        self.pairs.pop_front()
    }
}

/// Sets a block `v` to the unit columns that lie `length` against the direction from `at`.
fn retract(block: &Block, v: &mut [f64], at: &Value, direction: &[f64], length: f64) {
    wide::update(v, block.of(&at.v), direction, |_, v, d| v - length * d);
    wide::normalise(v, block.rank);
}
