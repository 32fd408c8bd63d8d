//! Limited-memory BFGS over matrices with unit columns.
//!
//! The two loops of the usual recursion run on dot products that are kept, so a step takes three passes over the matrices
//! however many steps are remembered.

use std::collections::VecDeque;
use std::mem::swap;

use super::lagrangian::{Lagrangian, Value};
use super::sweep::{Block, blank, sweep, totals};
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

/// The dot products that a step brings, over one block.
struct Lesson {
    /// Of the change with the step and with its own preconditioned self, and of the step with the gradient.
    own: [f64; 3],
    /// Of the earlier steps with the gradient, and with the change.
    along: Numbers,
    earlier: Numbers,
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
            direction: blank(&at.v),
            trial: Value::unknown(blank(&at.v)),
        }
    }

    /// Goes on from `at`, after the function has changed. If the shape has too, the steps so far are forgotten.
    pub(super) fn resume(&mut self, at: &Value) {
        if at.v.shape() != self.direction.shape() {
            self.pairs.clear();
            (self.direction, self.trial) = (blank(&at.v), Value::unknown(blank(&at.v)));
        }
        self.along = totals(sweep(&mut self.direction, [], |block, _, []| {
            dots(&self.pairs, |p| &p.step, block, block.of(&at.gradient))
        }));
    }

    /// Moves `at` downhill, and says whether it could.
    pub(super) fn step(&mut self, function: &Lagrangian, at: &mut Value) -> bool {
        let slope = self.aim(at);
        let (can_retry, mut pair) = (!self.pairs.is_empty(), self.make_room());
        let found = (slope > 0.0).then(|| self.search_line(function, at, slope, &mut pair));
        let Some(lessons) = found.flatten() else {
            self.pairs.clear();
            return can_retry;
        };
        swap(at, &mut self.trial);
        self.learn(pair, &lessons);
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
        let responses = totals(sweep(&mut self.direction, [], |block, direction, []| {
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
        let (direction, v) = (&mut self.direction, &mut self.trial.v);
        let slopes = sweep(direction, [v], |block, direction, [v]| {
            for (pair, weight) in pairs.iter().zip(weights) {
                wide::add_scaled(direction, weight, block.of(&pair.step));
            }
            retract(block, v, at, direction, 1.0);
            block.dot(&at.gradient, direction)
        });
        slopes.iter().sum()
    }

    /// Draws the trial in until it passes Armijo's test: by its value or, where rounding hides that, by its slope.
    fn search_line(
        &mut self,
        function: &Lagrangian,
        at: &Value,
        slope: f64,
        pair: &mut [Matrix<f64>; 2],
    ) -> Option<Vec<Lesson>> {
        let noise = NOISE * at.value.abs().max(at.v.ncols() as f64);
        (0..16).find_map(|cuts| {
            let length = 0.3f64.powi(cuts);
            if cuts > 0 {
                sweep(&mut self.trial.v, [], |block, v, []| {
                    retract(block, v, at, block.of(&self.direction), length);
                });
            }
            let lessons = self.evaluate(function, at, pair)?;
            let (direction, trial) = (&self.direction, &self.trial);
            match at.value - trial.value {
                gain if gain.abs() > noise => gain > 2e-4 * length * slope,
                _ => wide::dot(direction.as_slice(), trial.gradient.as_slice()) > -0.9 * slope,
            }
            .then_some(lessons)
        })
    }

    /// Evaluates the trial. Most trials pass, so the same sweep makes `pair` the step there from `at`, and its change.
    fn evaluate(
        &mut self,
        function: &Lagrangian,
        at: &Value,
        pair: &mut [Matrix<f64>; 2],
    ) -> Option<Vec<Lesson>> {
        let (pairs, trial, pair) = (&self.pairs, &mut self.trial, pair.each_mut());
        function.evaluate_and(trial, pair, |block, v, gradient, [step, change]| {
            wide::update(step, block.of(&at.v), block.of(v), |_, old, new| old - new);
            wide::update(change, block.of(&at.gradient), gradient, |_, old, new| {
                old - new
            });
            let mut response = change.to_vec();
            (self.preconditioner).apply(block, &mut response, v, 1.0);
            let own = [(&*step, &*change), (change, &response), (step, gradient)];
            Lesson {
                own: own.map(|(a, b)| wide::dot(a, b)),
                along: dots(pairs, |p| &p.step, block, gradient),
                earlier: dots(pairs, |p| &p.step, block, change),
            }
        })
    }

    /// Remembers a step and its change, if the function curved up along it.
    fn learn(&mut self, [step, change]: [Matrix<f64>; 2], lessons: &[Lesson]) {
        let [curvature, response, along] = totals(lessons.iter().map(|lesson| lesson.own));
        let mut earlier = totals(lessons.iter().map(|lesson| lesson.earlier));
        self.along = totals(lessons.iter().map(|lesson| lesson.along));
        if curvature > 0.0 {
            earlier[..self.pairs.len()].reverse();
            (self.scale, self.along[self.pairs.len()]) = (curvature / response, along);
            self.pairs.push_back(Pair {
                step,
                change,
                curvature,
                earlier,
            });
        }
    }

    /// Storage for a step and its change. If the memory is full, the oldest pair gives up its own.
    fn make_room(&mut self) -> [Matrix<f64>; 2] {
        if self.pairs.len() == MEMORY
            && let Some(oldest) = self.pairs.pop_front()
        {
            return [oldest.step, oldest.change];
        }
        [&self.direction; 2].map(blank)
    }
}

/// Sets a block `v` to the unit columns that lie `length` against the direction from `at`.
fn retract(block: &Block, v: &mut [f64], at: &Value, direction: &[f64], length: f64) {
    wide::update(v, block.of(&at.v), direction, |_, v, d| v - length * d);
    wide::normalise(v, block.rank);
}
