//! Limited-memory BFGS on the manifold, with a preconditioner.

use std::collections::VecDeque;
use std::mem::swap;

use super::lagrangian::{Lagrangian, Manifold, Value};
use crate::num::{Matrix, wide};
use crate::paper::matrix::products::times;

/// Values that differ by this share may differ by rounding alone.
const NOISE: f64 = 1e-12;

/// An approximate inverse of the Hessian: it multiplies each column by its own factor, and by one matrix.
#[derive(Default)]
pub(super) struct Preconditioner {
    pub(super) factors: Vec<f64>,
    pub(super) common: Option<Matrix<f64>>,
}

impl Preconditioner {
    /// Makes a gradient at `v` `scale` times the preconditioned one.
    fn apply(&self, gradient: &mut Matrix<f64>, scale: f64, manifold: Manifold, v: &Matrix<f64>) {
        if let Some(common) = &self.common {
            *gradient = times(common, gradient);
        }
        for (column, factor) in gradient
            .as_mut_slice()
            .chunks_exact_mut(v.nrows())
            .zip(&self.factors)
        {
            wide::update(column, [], |entry, []| entry * scale * factor);
        }
        manifold.project(gradient, v);
    }
}

/// A step, the change of the gradient over it, and their dot product.
struct Pair {
    step: Matrix<f64>,
    change: Matrix<f64>,
    curvature: f64,
}

pub(super) struct Descent {
    pub(super) preconditioner: Preconditioner,
    /// The latest steps, at most `memory` of them, the oldest first.
    pairs: VecDeque<Pair>,
    memory: usize,
    /// The factor on the preconditioner.
    scale: f64,
    /// Storage for the direction, and for the point that is tried.
    direction: Matrix<f64>,
    trial: Value,
}

fn dot(a: &Matrix<f64>, b: &Matrix<f64>) -> f64 {
    wide::dot(a.as_slice(), b.as_slice())
}

impl Descent {
    /// For matrices of the shape of `v`.
    pub(super) fn new(v: &Matrix<f64>, memory: usize) -> Self {
        Self {
            preconditioner: Preconditioner::default(),
            pairs: VecDeque::new(),
            memory,
            scale: 1.0,
            direction: v.clone(),
            trial: Value::unknown(v.clone()),
        }
    }

    /// Forgets the steps so far, for a `v` of another shape.
    pub(super) fn reshape(&mut self, v: &Matrix<f64>) {
        *self = Self {
            scale: self.scale,
            ..Self::new(v, self.memory)
        };
    }

    /// Moves `at` downhill, and says whether it could.
    pub(super) fn step(&mut self, function: &Lagrangian, at: &mut Value) -> bool {
        self.aim(function.manifold, at);
        if !self.search_line(function, at) {
            return !std::mem::take(&mut self.pairs).is_empty();
        }
        swap(at, &mut self.trial);
        self.remember(function.manifold, at);
        true
    }

    /// Makes the direction the approximate inverse Hessian times the gradient, by the two-loop recursion.
    fn aim(&mut self, manifold: Manifold, at: &Value) {
        let (direction, mut weights) = (&mut self.direction, Vec::new());
        direction
            .as_mut_slice()
            .copy_from_slice(at.gradient.as_slice());
        for pair in self.pairs.iter().rev() {
            let weight = dot(&pair.step, direction) / pair.curvature;
            wide::add_scaled(direction.as_mut_slice(), -weight, pair.change.as_slice());
            weights.push(weight);
        }
        self.preconditioner
            .apply(direction, self.scale, manifold, &at.v);
        for (pair, weight) in self.pairs.iter().zip(weights.iter().rev()) {
            let weight = weight - dot(&pair.change, direction) / pair.curvature;
            wide::add_scaled(direction.as_mut_slice(), weight, pair.step.as_slice());
        }
    }

    /// Draws the trial in until it passes Armijo's test: by its value or, where rounding hides that, by its slope.
    fn search_line(&mut self, function: &Lagrangian, at: &Value) -> bool {
        let (slope, trial) = (dot(&self.direction, &at.gradient), &mut self.trial);
        let noise = NOISE * at.value.abs().max(at.v.ncols() as f64);
        let passes = |length: f64| {
            wide::update(
                trial.v.as_mut_slice(),
                [at.v.as_slice(), self.direction.as_slice()],
                |_, [v, d]| v - length * d,
            );
            function.manifold.retract(&mut trial.v);
            function.evaluate(trial).is_some()
                && match at.value - trial.value {
                    gain if gain.abs() > noise => gain > 2e-4 * length * slope,
                    _ => dot(&self.direction, &trial.gradient) > -0.9 * slope,
                }
        };
        slope > 0.0 && (0..16).map(|cuts| 0.3f64.powi(cuts)).any(passes)
    }

    /// Remembers the step from the trial to `at`, if the function curved up along it.
    fn remember(&mut self, manifold: Manifold, at: &Value) {
        let oldest = (self.pairs.len() == self.memory)
            .then(|| self.pairs.pop_front())
            .flatten();
        let [mut step, mut change] = oldest.map_or_else(
            || [at.v.clone(), at.v.clone()],
            |pair| [pair.step, pair.change],
        );
        for (difference, new, old) in [
            (&mut step, &at.v, &self.trial.v),
            (&mut change, &at.gradient, &self.trial.gradient),
        ] {
            wide::update(
                difference.as_mut_slice(),
                [new.as_slice(), old.as_slice()],
                |_, [new, old]| new - old,
            );
        }
        let curvature = dot(&step, &change);
        if curvature > 0.0 {
            self.direction
                .as_mut_slice()
                .copy_from_slice(change.as_slice());
            self.preconditioner
                .apply(&mut self.direction, 1.0, manifold, &at.v);
            self.scale = curvature / dot(&change, &self.direction);
            self.pairs.push_back(Pair {
                step,
                change,
                curvature,
            });
        }
    }
}
