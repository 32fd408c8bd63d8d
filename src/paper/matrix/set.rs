//! The set of a matrix problem, made ready for the method at any precision.

use std::sync::Arc;

use rug::Rational;

use super::point::LogDet;
use super::presolve::Presolve;
use super::rounded::Rounded;
use crate::num::{Real, identity, vector};
use crate::options::Inner;
use crate::paper::deadline::Deadline;
use crate::paper::geometry::Geometry;
use crate::problem::matrix::MatrixForm;
use crate::problem::packed;

/// The positive definite matrices on a problem's equalities. Points are whole matrices.
pub(crate) struct MatrixSet {
    pub(crate) form: MatrixForm,
    presolve: Presolve,
    /// A point inside, unless the identity is the analytic centre.
    inside: Option<Vec<Rational>>,
}

impl MatrixSet {
    /// The set, or why the method cannot start in it.
    pub(crate) fn new(form: &MatrixForm, deadline: &Deadline) -> Result<Self, String> {
        let presolve = Presolve::new(form)
            .ok_or("the equalities and the bounds of g contradict each other")?;
        let mut set = Self {
            form: form.clone(),
            presolve,
            inside: None,
        };
        if !(form.has_unit_diagonal() && form.equalities().rows == form.size) {
            let scaled = set.presolve.clone().scaled(form);
            let found = Rounded::<f64>::new(form, &scaled, f64::MANTISSA_DIGITS)
                .interior(&|| deadline.has_passed());
            let x = found.and_then(|(x, _)| vector::exact(x.as_slice()));
            let x = x.ok_or("no positive definite X was found on the equalities and in dom g")?;
            set.inside = Some(set.onto_slice(&Vec::from_iter(
                x.into_iter().map(|entry| entry << scaled.variable),
            )));
        }
        Ok(set)
    }

    /// The problem at a precision.
    pub(crate) fn geometry<T: Real>(
        &self,
        inner: Inner,
        bits: u32,
        deadline: &Deadline,
    ) -> Arc<dyn Geometry<T>> {
        Arc::new(LogDet::new(
            Rounded::new(&self.form, &self.presolve, bits),
            inner,
            deadline,
        ))
    }

    /// A point strictly inside, and whether it is the analytic centre in closed form.
    pub(crate) fn inside<T: Real>(&self, bits: u32) -> (Vec<T>, bool) {
        match &self.inside {
            Some(x) => (vector::round(x, bits), false),
            None => (identity::<T>(self.form.size, bits).data.into(), true),
        }
    }

    /// Whether `x` is symmetric and meets each equality, to within `tolerance` of the size of its terms or of 1.
    pub(crate) fn is_on_slice(&self, x: &[Rational], tolerance: &Rational) -> bool {
        let n = self.form.size;
        let is_symmetric =
            |(i, j)| Rational::from(&x[i * n + j] - &x[j * n + i]).abs() <= *tolerance;
        packed::positions(n).all(is_symmetric)
            && self
                .form
                .missed_equality(&self.packed(x), tolerance)
                .is_none()
    }

    /// A point of the slice beside `x`, which is nearly on it.
    pub(crate) fn onto_slice(&self, x: &[Rational]) -> Vec<Rational> {
        let (n, x) = (self.form.size, self.packed(x));
        let x = self.form.onto_slice(x.clone(), |_| true).unwrap_or(x);
        (0..n * n)
            .map(|e| x[packed::index(e / n, e % n)].clone())
            .collect()
    }

    /// The symmetric part of `x`, packed.
    fn packed(&self, x: &[Rational]) -> Vec<Rational> {
        let n = self.form.size;
        packed::positions(n)
            .map(|(i, j)| Rational::from(&x[i * n + j] + &x[j * n + i]) >> 1)
            .collect()
    }
}
