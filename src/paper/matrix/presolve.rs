//! What is settled exactly before a matrix problem is rounded: its independent equalities, and its units.

use rug::Rational;

use crate::problem::matrix::{MatrixForm, independent_rows};
use crate::problem::{Affine, packed};

/// The same at every precision.
#[derive(Clone)]
pub(crate) struct Presolve {
    /// The equalities, with the fixed entries put in; and a largest set of independent ones among them.
    pub(crate) equalities: Affine,
    pub(crate) independent: Vec<usize>,
    /// See [`MatrixForm::radius`].
    pub(crate) radius: Option<Rational>,
    /// The true objective, less a constant, is `2^objective` times the rounded one; and the true X is `2^variable` times.
    pub(crate) objective: i32,
    pub(crate) variable: i32,
}

/// The binary logarithm of the largest size among these numbers, to within 1; `None` if all are zero.
pub(crate) fn log2<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Option<i32> {
    let log2 = |value: &Rational| {
        value.numer().significant_bits() as i32 - value.denom().significant_bits() as i32
    };
    values
        .into_iter()
        .filter(|value| !value.is_zero())
        .map(log2)
        .max()
}

impl Presolve {
    /// In the problem's true units. `None` if the equalities or the bounds contradict each other at sight.
    pub(crate) fn new(form: &MatrixForm) -> Option<Self> {
        let is_allowed = |(&(i, j), value)| {
            let [lower, upper] = form.bounds(i, j);
            lower.is_none_or(|lower| lower <= value) && upper.is_none_or(|upper| value <= upper)
        };
        let is_ordered =
            |(i, j)| matches!(form.bounds(i, j), [Some(lower), Some(upper)] if lower <= upper);
        let is_one_sided = form.lower.is_none() || form.upper.is_none();
        if !form.fixed().iter().all(is_allowed) || !(is_one_sided || form.places().all(is_ordered))
        {
            return None;
        }
        let equalities = form.unfixed_equalities();
        Some(Self {
            independent: independent_rows(&equalities)?,
            equalities,
            radius: form.radius(),
            objective: 0,
            variable: 0,
        })
    }

    /// In units that suit `f64`: the diagonal of X is about 1, and so are the largest slopes of the objective.
    pub(crate) fn scaled(self, form: &MatrixForm) -> Self {
        let variable = if form.has_unit_diagonal() {
            0
        } else {
            diagonal_size(form)
        };
        let costs = form
            .c
            .listed()
            .filter(|&(i, j, _)| !form.fixed().contains_key(&(i, j)));
        let costs = log2(costs.map(|entry| entry.2).chain([&form.c.fill]));
        let weights = log2(form.l1.iter().flat_map(|term| term.weight.values()));
        let slope = costs.map(|log2| log2 + 2).max(weights.map(|log2| log2 + 1));
        Self {
            objective: slope.unwrap_or(0) + variable,
            variable,
            ..self
        }
    }
}

/// A guess of `log2 X_ii`: from the equalities that hold diagonal entries, or else from the other data.
fn diagonal_size(form: &MatrixForm) -> i32 {
    let constants = form.equalities().dense_constant();
    let rows = || form.equalities().linear.chunk_by(|a, b| a.0 == b.0);
    let size = |row: &[(usize, usize, Rational)], is_wanted: fn((usize, usize)) -> bool| {
        let wanted = row
            .iter()
            .filter(|term| is_wanted(packed::position(term.1)));
        let weight: Rational = wanted.map(|term| term.2.clone().abs()).sum();
        Some(log2([&constants[row[0].0]])? - log2([&weight])?)
    };
    let longest = rows().filter_map(|row| {
        let diagonal = row
            .iter()
            .filter(|term| matches!(packed::position(term.1), (i, j) if i == j));
        Some((diagonal.count(), size(row, |(i, j)| i == j)?))
    });
    let tables = form.l1.iter().map(|term| &term.center).chain(&form.lower);
    let others = || {
        rows()
            .filter_map(|row| size(row, |_| true))
            .max()
            .max(log2(tables.flat_map(|table| table.values())))
    };
    longest.max().map(|row| row.1).or_else(others).unwrap_or(0)
}
