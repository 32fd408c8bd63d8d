//! The problem in units that suit `f64`, with a point inside it.

use rug::{Float, Rational};

use crate::num::{Matrix, Real};
use crate::paper::matrix::{Presolve, Rounded};
use crate::problem::Problem;
use crate::problem::matrix::{MatrixForm, copies};

/// A problem with the same minimisers, in the units of its [`Presolve`].
pub(super) struct Scaled<'a> {
    pub(super) problem: &'a Problem,
    pub(super) form: &'a MatrixForm,
    pub(super) presolve: Presolve,
    pub(super) data: Rounded<f64>,
    /// A feasible and positive definite matrix, towards which a point is shrunk to make it feasible. `None` stands for
    /// the identity, where the only equalities give X a unit diagonal and the identity is strictly within the bounds.
    pub(super) interior: Option<Matrix<f64>>,
    /// The least eigenvalue of that matrix; or for the identity, its least distance from a bound.
    pub(super) margin: f64,
    /// The objective there.
    pub(super) depth: f64,
    /// Roughly how much the objective can change over the set.
    pub(super) sensitivity: f64,
}

impl<'a> Scaled<'a> {
    /// `None` if no feasible point is found that is positive definite.
    pub(super) fn new(
        problem: &'a Problem,
        form: &'a MatrixForm,
        halt: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let presolve = Presolve::new(form)?.scaled(form);
        let data = Rounded::<f64>::new(form, &presolve, f64::MANTISSA_DIGITS);
        let (mut margin, mut sensitivity) = (1.0, 1.0);
        for (i, j, function) in data.g() {
            let [lower, upper] = function.bounds();
            margin = lower
                .map(|lower| -lower)
                .into_iter()
                .chain(upper.copied())
                .fold(margin, f64::min);
            let slopes = function.slopes.iter().filter(|slope| slope.is_finite());
            sensitivity +=
                f64::from(copies(i, j)) * slopes.fold(0.0, |most, slope| slope.abs().max(most));
        }
        sensitivity += data
            .costs
            .iter()
            .map(|(i, j, cost)| f64::from(2 * copies(*i, *j)) * cost.abs())
            .sum::<f64>();
        let mut interior = None;
        if !(form.has_unit_diagonal() && data.slice().len() == form.size && margin > 0.0) {
            let found = data.interior(halt)?;
            (interior, margin) = (Some(found.0), found.1);
        }
        let mut scaled = Self {
            problem,
            form,
            presolve,
            data,
            interior,
            margin,
            depth: 0.0,
            sensitivity,
        };
        scaled.depth = scaled.data.objective(|i, j| scaled.interior_at(i, j));
        Some(scaled)
    }

    /// The problem at another precision.
    pub(super) fn rounded<T: Real>(&self, bits: u32) -> Rounded<T> {
        Rounded::new(self.form, &self.presolve, bits)
    }

    /// An entry of the interior point.
    pub(super) fn interior_at(&self, i: usize, j: usize) -> f64 {
        self.interior
            .as_ref()
            .map_or(f64::from(i == j), |x| x[(i, j)])
    }

    /// A value of t, or a gap, in the scaled units.
    pub(super) fn shrink(&self, value: &Float) -> Float {
        value.clone() >> self.presolve.objective
    }

    /// A value of t, or a gap, in the true units.
    pub(super) fn restore<T: Real>(&self, value: &T) -> Float {
        value.to_float() << self.presolve.objective
    }

    /// A value of the scaled objective, as one of the minimised objective without the problem's offset.
    pub(super) fn unscaled<T: Real>(&self, objective: &T) -> Rational {
        (objective.to_rational().unwrap_or_default() << self.presolve.objective)
            + &self.data.constant
    }

    /// A value of the scaled objective, as the user's objective.
    pub(super) fn reported<T: Real>(&self, objective: &T) -> Rational {
        self.problem.reported(self.unscaled(objective))
    }

    /// The entries of a scaled X in the true units, with the fixed ones at their values.
    pub(super) fn shown<T: Real>(&self, x: &[T]) -> Vec<Float> {
        let n = self.form.size;
        let mut x: Vec<_> = x
            .iter()
            .map(|entry| entry.to_float() << self.presolve.variable)
            .collect();
        for (&(i, j), value) in self.form.fixed() {
            x[i * n + j] = Float::with_val(x[0].prec(), value);
            x[j * n + i] = x[i * n + j].clone();
        }
        x
    }
}
