//! Rounded multipliers, and the exact ones that they become for the checker.

use rug::Rational;

use super::primal::{fixed, places_for};
use super::scaled::Scaled;
use crate::certificate::Multipliers;
use crate::num::{Cholesky, Matrix, Real, vector};
use crate::paper::matrix::Rounded;
use crate::paper::matrix::products::{Entry, assembled};
use crate::problem::matrix::{self, MatrixForm, copies};
use crate::problem::packed;

/// The multipliers whose slack is `S = c + Y + A*(rows) + shift I`.
#[derive(Clone)]
pub(super) struct Dual<T> {
    /// The entries of Y, one for each of [`Rounded::places`]: a subgradient of g, or the multiplier of a fixed entry.
    pub(super) y: Vec<T>,
    pub(super) rows: Vec<T>,
    /// If the trace of X is constant, its multiplier. Otherwise a change of c, which the checker charges for.
    pub(super) shift: T,
}

/// The trace that every X on the slice has, and the multipliers of the rows that make I off the fixed entries.
pub(super) fn constant_trace<T: Real>(data: &Rounded<T>) -> Option<(T, Vec<T>)> {
    let one = T::from_f64(1.0, data.bits);
    let traces = data.rows.apply(|i, j| one.like(f64::from(i == j)));
    let multipliers = Cholesky::new(&data.rows.gram(|_, _| one.clone(), data.bits))?.solve(&traces);
    let fixed = data
        .fixed
        .iter()
        .zip(data.right_sides())
        .filter(|((i, j), _)| i == j);
    let free = (data.size - fixed.clone().count()) as f64;
    let trace = fixed.fold(
        vector::dot(&multipliers, &data.rows.b, data.bits),
        |sum, entry| sum + entry.1,
    );
    ((vector::dot(&multipliers, &traces, data.bits) - free).abs() <= 1e-10 * free)
        .then_some((trace, multipliers))
}

impl<T: Real> Dual<T> {
    /// The dual objective without the shift's part.
    pub(super) fn value(&self, data: &Rounded<T>) -> T {
        let conjugates = data
            .places()
            .zip(&self.y)
            .map(|((i, j, function), y)| function.conjugate(y) * f64::from(copies(i, j)));
        -conjugates.fold(
            vector::dot(&self.rows, &data.rows.b, data.bits),
            |sum, term| sum + term,
        )
    }

    /// The entries of S. A place may come several times.
    pub(super) fn entries(&self, data: &Rounded<T>) -> Vec<Entry<T>> {
        let y = data
            .places()
            .zip(&self.y)
            .filter(|(_, y)| **y != 0.0)
            .map(|((i, j, _), y)| (i, j, y.clone()));
        let shift = (0..data.size).map(|i| (i, i, self.shift.clone()));
        (data
            .costs
            .iter()
            .cloned()
            .chain(y)
            .chain(data.rows.adjoint(&self.rows))
            .chain(shift))
        .collect()
    }

    /// S.
    pub(super) fn slack(&self, data: &Rounded<T>) -> Matrix<T> {
        assembled(data.size, &self.entries(data), data.bits)
    }

    /// The exact multipliers, with the least eigenvalue of S moved to just above zero.
    pub(super) fn lifted(self, scaled: &Scaled, data: &Rounded<T>) -> Option<Multipliers> {
        let values = T::eigenvalues(&self.slack(data))?;
        let size = vector::max_abs(&values, data.bits).max(self.shift.like(1.0));
        let margin = size.epsilon() * size * (4.0 * (values.len() as f64).sqrt());
        let mut lift = margin.clone() - &values[0];
        if constant_trace(data).is_none() {
            lift = lift.max(margin.like(0.0));
        }
        self.exact(scaled, data, &lift, &margin)
    }

    /// The multipliers with the slack `S + lift I`, in short rationals. Its eigenvalues are off by far less than `margin`.
    pub(super) fn exact(
        mut self,
        scaled: &Scaled,
        data: &Rounded<T>,
        lift: &T,
        margin: &T,
    ) -> Option<Multipliers> {
        let places = places_for(margin) + 2 * data.size.ilog2() + 4;
        let exact = |value: &T, exponent: i32| {
            Some(
                Rational::from(fixed(value, places)?)
                    << (scaled.presolve.objective - exponent - places as i32),
            )
        };
        self.shift += lift;
        let mut entries = self.entries(data);
        entries.sort_by_key(|entry| (entry.0, entry.1));
        let mut slack = Vec::new();
        for parts in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let sum = parts[1..]
                .iter()
                .fold(parts[0].2.clone(), |sum, part| sum + &part.2);
            let value = exact(&sum, scaled.presolve.variable)?;
            slack.extend((!value.is_zero()).then_some((parts[0].0, parts[0].1, value)));
        }
        if let Some((_, multipliers)) = constant_trace(data) {
            vector::add_scaled(&mut self.rows, &self.shift, &multipliers);
        }
        let count = if self.rows.is_empty() {
            0
        } else {
            scaled.form.equalities().rows
        };
        let mut equalities = vec![Rational::new(); count];
        for (multiplier, (row, exponent)) in self.rows.iter().zip(&data.origins) {
            equalities[*row] = -exact(multiplier, *exponent)?;
        }
        if scaled.presolve.radius.is_none() {
            slack = within_slopes(scaled.form, slack, &equalities);
        }
        Some(Multipliers::Slack { slack, equalities })
    }
}

/// The nearest slack whose Y lies between the least and the greatest slope of g, exactly. Where nothing bounds X, the
/// checker can forgive no rounding there.
fn within_slopes(
    form: &MatrixForm,
    slack: Vec<matrix::Entry>,
    multipliers: &[Rational],
) -> Vec<matrix::Entry> {
    let mut whole = vec![Rational::new(); packed::len(form.size)];
    let mut pulls = whole.clone();
    slack
        .into_iter()
        .for_each(|(i, j, value)| whole[packed::index(i, j)] = value);
    if !multipliers.is_empty() {
        form.equalities().add_transposed(multipliers, &mut pulls);
    }
    let entry = |((i, j), (mut slack, pull)): (_, (Rational, Rational))| {
        if !form.fixed().contains_key(&(i, j)) {
            let centre = form.c.at(i, j) - pull / copies(i, j);
            let weight: Rational = form.kinks(i, j).iter().map(|kink| kink.1).sum();
            let [lower, upper] = form.bounds(i, j);
            if lower.is_none() && i != j {
                slack = slack.max(centre.clone() - &weight);
            }
            if upper.is_none() {
                slack = slack.min(centre + weight);
            }
        }
        (!slack.is_zero()).then_some((i, j, slack))
    };
    packed::positions(form.size)
        .zip(whole.into_iter().zip(pulls))
        .filter_map(entry)
        .collect()
}
