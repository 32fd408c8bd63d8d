//! Limited-memory BFGS over matrices with unit columns.

use std::collections::VecDeque;

use super::lagrangian::{Lagrangian, Value};
use crate::num::{Kernels, Matrix, Op, wide};

/// The number of steps that are remembered.
const MEMORY: usize = 5;
/// Values that differ by this share may differ by rounding alone.
const NOISE: f64 = 1e-12;

/// An approximate inverse of the Hessian: it multiplies each column by its own factor, and by one matrix.
#[derive(Default)]
pub(super) struct Preconditioner {
    pub(super) factors: Vec<f64>,
    pub(super) common: Option<Matrix<f64>>,
}

/// A step, the change of the gradient over it, and their dot product.
struct Pair(Matrix<f64>, Matrix<f64>, f64);

pub(super) struct Descent {
    pub(super) preconditioner: Preconditioner,
    pairs: VecDeque<Pair>,
    /// The factor on the preconditioner.
    scale: f64,
}

fn dot(a: &Matrix<f64>, b: &Matrix<f64>) -> f64 {
    wide::dot(a.as_slice(), b.as_slice())
}

fn add_scaled(a: &mut Matrix<f64>, factor: f64, b: &Matrix<f64>) {
    wide::add_scaled(a.as_mut_slice(), factor, b.as_slice());
}

impl Preconditioner {
    /// `scale` times the preconditioned gradient, along the spheres.
    fn apply(&self, mut gradient: Matrix<f64>, v: &Matrix<f64>, scale: f64) -> Matrix<f64> {
        if let Some(common) = &self.common {
            gradient = f64::product(common, Op::Plain, &gradient, Op::Plain);
        }
        let columns = gradient.as_mut_slice().chunks_exact_mut(v.nrows());
        for (column, factor) in columns.zip(&self.factors) {
            column.iter_mut().for_each(|entry| *entry *= scale * factor);
        }
        wide::remove_radial(&mut gradient, v);
        gradient
    }
}

impl Descent {
    pub(super) fn new() -> Self {
        Self {
            preconditioner: Preconditioner::default(),
            pairs: VecDeque::new(),
            scale: 1.0,
        }
    }

    /// Forgets the steps so far, after the function has changed.
    pub(super) fn forget(&mut self) {
        self.pairs.clear();
    }

    /// The approximate inverse Hessian times the gradient.
    fn direction(&self, at: &Value) -> Matrix<f64> {
        let mut rest = at.gradient.clone();
        let mut weights = Vec::with_capacity(MEMORY);
        for Pair(step, change, curvature) in self.pairs.iter().rev() {
            let weight = dot(step, &rest) / curvature;
            add_scaled(&mut rest, -weight, change);
            weights.push(weight);
        }
        let mut direction = self.preconditioner.apply(rest, &at.v, self.scale);
        for (Pair(step, change, curvature), weight) in self.pairs.iter().zip(weights.iter().rev()) {
            let weight = weight - dot(change, &direction) / curvature;
            add_scaled(&mut direction, weight, step);
        }
        direction
    }

    /// Moves `at` downhill, and says whether it could.
    pub(super) fn step(&mut self, function: &Lagrangian, at: &mut Value) -> bool {
        let Some(next) = search_line(function, at, &self.direction(at)) else {
            let can_retry = !self.pairs.is_empty();
            self.forget();
            return can_retry;
        };
        let Value {
            v: mut step,
            gradient: mut change,
            ..
        } = std::mem::replace(at, next);
        // Both are negated, which the update does not notice.
        add_scaled(&mut step, -1.0, &at.v);
        add_scaled(&mut change, -1.0, &at.gradient);
        let curvature = dot(&step, &change);
        if curvature > 0.0 {
            let response = dot(
                &change,
                &self.preconditioner.apply(change.clone(), &at.v, 1.0),
            );
            self.scale = curvature / response;
            self.pairs.push_back(Pair(step, change, curvature));
            if self.pairs.len() > MEMORY {
                self.pairs.pop_front();
            }
        }
        true
    }
}

/// A point against `direction` that passes Armijo's test: by its value or, where rounding hides that, by its slope.
fn search_line(function: &Lagrangian, at: &Value, direction: &Matrix<f64>) -> Option<Value> {
    let slope = Some(dot(direction, &at.gradient)).filter(|slope| *slope > 0.0)?;
    let noise = NOISE * at.value.abs().max(at.v.ncols() as f64);
    (0..16).find_map(|cuts| {
        let (length, mut v) = (0.3f64.powi(cuts), at.v.clone());
        add_scaled(&mut v, -length, direction);
        wide::normalise(&mut v);
        function.at(v).filter(|next| match at.value - next.value {
            gain if gain.abs() > noise => gain > 2e-4 * length * slope,
            _ => dot(direction, &next.gradient) > -0.9 * slope,
        })
    })
}
