//! A matrix problem at one precision, held by its nonzero entries.

use rug::Rational;

use super::equations::{Equations, Rows};
use super::piecewise::Piecewise;
use super::presolve::{Presolve, log2};
use super::products::Entry;
use crate::num::{Matrix, Real, vector};
use crate::problem::matrix::{MatrixForm, copies};
use crate::problem::packed;

/// Minimise `<c, X> + g(X)` over the positive semidefinite X that have the fixed entries and meet the rows.
pub(crate) struct Rounded<T> {
    pub(crate) size: usize,
    pub(crate) bits: u32,
    /// The entries of c, row by row. None is at a fixed entry.
    pub(crate) costs: Vec<Entry<T>>,
    /// What the true objective has besides, in its true units.
    pub(crate) constant: Rational,
    pub(crate) fixed: Vec<(usize, usize)>,
    pub(crate) rows: Rows<T>,
    /// For each row: the equality that it is, and the power of two that this was divided by.
    pub(crate) origins: Vec<(usize, i32)>,
    /// The fixed entries and then those that g depends on, each with the index of its function.
    places: Vec<[u32; 3]>,
    functions: Vec<Piecewise<T>>,
}

/// The nearest number to `value / 2^exponent`.
pub(crate) fn round<T: Real>(value: &Rational, exponent: i32, bits: u32) -> T {
    match exponent {
        0 => T::from_rational(value, bits),
        -256..=256 => T::from_rational(value, bits).scale(-exponent),
        _ => T::from_rational(&(value >> exponent).into(), bits),
    }
}

impl<T: Real> Rounded<T> {
    pub(crate) fn new(form: &MatrixForm, presolve: &Presolve, bits: u32) -> Self {
        let (rows, origins) = rows(presolve, bits);
        let mut problem = Self {
            size: form.size,
            bits,
            costs: Vec::new(),
            constant: form.constant.clone(),
            fixed: form.fixed().keys().copied().collect(),
            rows,
            origins,
            places: Vec::new(),
            functions: Vec::new(),
        };
        for (&(i, j), value) in form.fixed() {
            problem.constant +=
                MatrixForm::term(&form.kinks(i, j), form.c.at(i, j), value) * copies(i, j);
            problem
                .places
                .push([i, j, problem.functions.len()].map(|index| index as u32));
            problem
                .functions
                .push(Piecewise::fixed(round(value, presolve.variable, bits)));
        }
        // Neighbours often have the same function, which is then made once.
        let (mut previous, mut constant, mut function) = (None, Rational::new(), None);
        for (i, j) in form
            .places()
            .filter(|place| !form.fixed().contains_key(place))
        {
            let cost = form.c.at(i, j);
            if !cost.is_zero() {
                problem.costs.push((
                    i,
                    j,
                    round(cost, presolve.objective - presolve.variable, bits),
                ));
            }
            let data = (i == j, form.bounds(i, j), form.kinks(i, j));
            if previous.as_ref() != Some(&data) {
                let made;
                (made, constant) = piecewise(&data, presolve, bits);
                function = made.is_some().then_some(problem.functions.len());
                problem.functions.extend(made);
                previous = Some(data);
            }
            if !constant.is_zero() {
                problem.constant += &constant;
            }
            problem
                .places
                .extend(function.map(|function| [i, j, function].map(|index| index as u32)));
        }
        problem
    }

    /// The fixed entries, whose functions are indicators of one value; then the entries that g depends on.
    pub(crate) fn places(
        &self,
    ) -> impl ExactSizeIterator<Item = (usize, usize, &Piecewise<T>)> + Clone {
        (self.places.iter())
            .map(|&[i, j, function]| (i as usize, j as usize, &self.functions[function as usize]))
    }

    /// The entries that g depends on.
    pub(crate) fn g(&self) -> impl ExactSizeIterator<Item = (usize, usize, &Piecewise<T>)> + Clone {
        self.places().skip(self.fixed.len())
    }

    /// The fixed entries and the rows, which make the slice.
    pub(crate) fn slice(&self) -> Equations<'_, T> {
        Equations {
            entries: &self.fixed,
            rows: &self.rows,
        }
    }

    /// The right sides of the slice's equations.
    pub(crate) fn right_sides(&self) -> Vec<T> {
        let fixed = self.functions[..self.fixed.len()]
            .iter()
            .map(|function| &function.kinks[0]);
        fixed.chain(&self.rows.b).cloned().collect()
    }

    /// Gives the fixed entries their values, and moves the others into dom g.
    pub(crate) fn clamp(&self, x: &mut Matrix<T>) {
        for (i, j, function) in self.places() {
            let nearest = function.clamp(&x[(i, j)]);
            if *nearest != x[(i, j)] {
                (x[(i, j)], x[(j, i)]) = (nearest.clone(), nearest.clone());
            }
        }
    }

    /// `<c, X> + g(X)` without the indicator of dom g, for the X with these entries.
    pub(crate) fn objective(&self, x: impl Fn(usize, usize) -> T) -> T {
        let linear = self
            .costs
            .iter()
            .map(|(i, j, cost)| (i == j, x(*i, *j) * cost));
        let terms = linear.chain(
            self.g()
                .map(|(i, j, function)| (i == j, function.value(&x(i, j)))),
        );
        let mut sums = vector::zeros::<T>(2, self.bits);
        terms.for_each(|(is_diagonal, term)| sums[usize::from(is_diagonal)] += term);
        sums[0].clone() * 2.0 + &sums[1]
    }
}

/// Whether an entry is on the diagonal, its bounds, and its absolute values.
type Data<'a> = (
    bool,
    [Option<&'a Rational>; 2],
    Vec<(&'a Rational, &'a Rational)>,
);

/// The function of an entry, unless it is zero; and the constant that it leaves out, for both copies of the entry.
///
/// A bound that every semidefinite X on the slice meets is dropped, and an absolute value whose centre no feasible entry
/// passes is linear. So data far outside the range of X never reach the floating-point numbers.
fn piecewise<T: Real>(
    (is_diagonal, [lower, upper], kinks): &Data,
    presolve: &Presolve,
    bits: u32,
) -> (Option<Piecewise<T>>, Rational) {
    let most = presolve.radius.as_ref();
    let negated = most.map(Rational::as_neg);
    let least = if *is_diagonal {
        Some(Rational::ZERO)
    } else {
        negated.as_deref()
    };
    let lower = lower.filter(|lower| least.is_none_or(|least| *lower > least));
    let upper = upper.filter(|upper| most.is_none_or(|most| *upper < most));
    let place = |value: &Rational| round::<T>(value, presolve.variable, bits);
    let slope = |value: &Rational| round::<T>(value, presolve.objective - presolve.variable, bits);
    let (mut tilt, mut constant, mut terms) = (T::zero(bits), Rational::new(), Vec::new());
    for &(center, weight) in kinks {
        if lower.or(least).is_some_and(|end| center <= end) {
            tilt += slope(weight);
            constant -= Rational::from(center * weight);
        } else if upper.or(most).is_some_and(|end| center >= end) {
            tilt -= slope(weight);
            constant += Rational::from(center * weight);
        } else {
            terms.push((place(center), slope(weight)));
        }
    }
    let is_zero = kinks.is_empty() && lower.is_none() && upper.is_none();
    let function =
        (!is_zero).then(|| Piecewise::new(tilt, terms, [lower.map(place), upper.map(place)]));
    (function, constant << u32::from(!is_diagonal))
}

/// The independent equalities, each divided by a power of two near its largest coefficient; and their origins.
fn rows<T: Real>(presolve: &Presolve, bits: u32) -> (Rows<T>, Vec<(usize, i32)>) {
    let (constants, mut origins) = (presolve.equalities.dense_constant(), Vec::new());
    let (mut terms, mut b, mut longest) = (Vec::new(), Vec::new(), 0);
    let all = presolve.equalities.linear.chunk_by(|a, b| a.0 == b.0);
    for row in all.filter(|row| presolve.independent.binary_search(&row[0].0).is_ok()) {
        let exponent = log2(row.iter().map(|term| &term.2)).unwrap_or(0);
        for (_, place, a) in row {
            let (i, j) = packed::position(*place);
            terms.push((
                b.len(),
                (i, j, round::<T>(a, exponent + i32::from(i != j), bits)),
            ));
        }
        b.push(-round::<T>(
            &constants[row[0].0],
            exponent + presolve.variable,
            bits,
        ));
        longest = longest.max(row.len());
        origins.push((row[0].0, exponent + presolve.variable));
    }
    terms.sort_by_key(|(_, entry)| (entry.0, entry.1));
    (Rows { terms, b, longest }, origins)
}
