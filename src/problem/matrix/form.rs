//! A problem in one matrix variable, with a g that acts entry by entry.

use std::collections::BTreeMap;

use rug::Rational;

use super::symmetric::Symmetric;
use crate::problem::elliptope::Elliptope;
use crate::problem::{Affine, packed};

/// Minimise `<c, X> + constant + g(X)` over the positive semidefinite X with `equalities(X) = 0`.
///
/// g is the sum of the `l1` terms, and of the indicator of `lower <= X <= upper`. Sums run over the whole matrix.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MatrixForm {
    /// The number of rows of X.
    pub(crate) size: usize,
    pub(crate) c: Symmetric,
    pub(crate) constant: Rational,
    pub(crate) l1: Vec<L1>,
    pub(crate) lower: Option<Symmetric>,
    pub(crate) upper: Option<Symmetric>,
    /// The graph or the affinities that the problem was made from, if it is one of the paper's applications.
    pub(crate) application: Option<Elliptope>,
    equalities: Affine,
    /// The entries `(i, j)`, with `i >= j`, that an equality on one entry gives a value.
    fixed: BTreeMap<(usize, usize), Rational>,
}

/// The sum of `weight_ij |X_ij - center_ij|`. No weight is negative.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct L1 {
    pub(crate) weight: Symmetric,
    pub(crate) center: Symmetric,
}

/// How many times a symmetric matrix holds its entry `(i, j)`.
pub(crate) fn copies(i: usize, j: usize) -> u8 {
    1 + u8::from(i != j)
}

impl MatrixForm {
    /// The zero objective under these equalities, which act on the [packed] X.
    pub(crate) fn new(size: usize, equalities: Affine) -> Self {
        let mut form = Self {
            size,
            ..Self::default()
        };
        form.set_equalities(equalities);
        form
    }

    pub(crate) fn set_equalities(&mut self, equalities: Affine) {
        let constants = equalities.dense_constant();
        let rows = equalities.linear.chunk_by(|a, b| a.0 == b.0);
        let fixed = rows.filter_map(|row| match row {
            [(k, place, a)] => Some((packed::position(*place), -constants[*k].clone() / a)),
            _ => None,
        });
        self.fixed = fixed.collect();
        self.equalities = equalities;
    }

    /// The map from the [packed] X to what each equality misses by.
    pub(crate) fn equalities(&self) -> &Affine {
        &self.equalities
    }

    /// The entries that an equality on one entry gives a value.
    pub(crate) fn fixed(&self) -> &BTreeMap<(usize, usize), Rational> {
        &self.fixed
    }

    /// The bounds that g puts on entry `(i, j)`, for `i >= j`.
    pub(crate) fn bounds(&self, i: usize, j: usize) -> [Option<&Rational>; 2] {
        [&self.lower, &self.upper].map(|bound| Some(bound.as_ref()?.at(i, j)))
    }

    /// The centre and the positive weight of each absolute value on entry `(i, j)`, in rising order of the centres.
    pub(crate) fn kinks(&self, i: usize, j: usize) -> Vec<(&Rational, &Rational)> {
        let terms = self.l1.iter().map(|term| (term, term.weight.at(i, j)));
        let terms = terms.filter(|(_, weight)| !weight.is_zero());
        let mut kinks: Vec<_> = terms
            .map(|(term, weight)| (term.center.at(i, j), weight))
            .collect();
        kinks.sort();
        kinks
    }

    /// The objective's terms in entry `(i, j)` at the value `x`, for one copy of that entry, with `slope` for its cost.
    pub(crate) fn term(
        kinks: &[(&Rational, &Rational)],
        slope: &Rational,
        x: &Rational,
    ) -> Rational {
        let distances = kinks
            .iter()
            .map(|&(center, weight)| Rational::from(x - center).abs() * weight);
        distances.fold(Rational::from(slope * x), |sum, distance| sum + distance)
    }

    /// The terms that add up to the objective less its constant, at the X with these entries in its lower triangle. The
    /// bounds of g count as zero.
    pub(crate) fn terms(
        &self,
        x: impl Fn(usize, usize) -> Rational,
    ) -> impl Iterator<Item = Rational> {
        self.places().map(move |(i, j)| {
            Self::term(&self.kinks(i, j), self.c.at(i, j), &x(i, j)) * copies(i, j)
        })
    }

    /// The columns of row `i`, up to the diagonal, outside of which c and g are zero and no entry is fixed. They are sorted.
    pub(crate) fn support(&self, i: usize) -> Vec<usize> {
        let tables = || self.l1.iter().map(|term| &term.weight).chain([&self.c]);
        if self.lower.is_some()
            || self.upper.is_some()
            || tables().any(|table| !table.fill.is_zero())
        {
            return (0..=i).collect();
        }
        let listed = tables().flat_map(|table| table.row(i)).map(|entry| entry.0);
        let fixed = self.fixed.range((i, 0)..=(i, i)).map(|(place, _)| place.1);
        let mut columns: Vec<_> = listed.chain(fixed).collect();
        columns.sort();
        columns.dedup();
        columns
    }

    /// The entries `(i, j)` of the [support](Self::support) of every row.
    pub(crate) fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.size).flat_map(|i| self.support(i).into_iter().map(move |j| (i, j)))
    }

    /// A bound on every `|X_ij|` of a semidefinite X on the equalities, if they show one at sight: each diagonal entry
    /// must be in an equality that has only diagonal entries, with coefficients of one sign.
    pub(crate) fn radius(&self) -> Option<Rational> {
        let constants = self.equalities.dense_constant();
        let mut bounds: Vec<Option<Rational>> = vec![None; self.size];
        for row in self.equalities.linear.chunk_by(|a, b| a.0 == b.0) {
            let diagonal = |(_, place, a): &(usize, usize, Rational)| {
                let (i, j) = packed::position(*place);
                (i == j && a.cmp0() == row[0].2.cmp0())
                    .then(|| (i, -Rational::from(&constants[row[0].0] / a)))
            };
            for (i, bound) in row
                .iter()
                .map(diagonal)
                .collect::<Option<Vec<_>>>()
                .unwrap_or_default()
            {
                bounds[i] = bounds[i].take().into_iter().chain([bound]).min();
            }
        }
        let mut bounds = bounds.into_iter();
        bounds.try_fold(Rational::new(), |most, bound| Some(most.max(bound?)))
    }

    /// Whether every diagonal entry is fixed at 1.
    pub(crate) fn has_unit_diagonal(&self) -> bool {
        (0..self.size).all(|i| self.fixed.get(&(i, i)).is_some_and(|value| *value == 1))
    }
}

impl From<Elliptope> for MatrixForm {
    fn from(application: Elliptope) -> Self {
        let size = application.size();
        let diagonal = Affine::selection((0..size).map(|i| packed::index(i, i)));
        let mut form = Self::new(size, diagonal.plus(vec![Rational::from(-1); size]));
        let costs = application.costs();
        form.constant = -costs.iter().map(|cost| &cost.2).sum::<Rational>();
        form.c = Symmetric::sparse(costs.into_iter().map(|(i, j, cost)| (i, j, cost >> 1)));
        form.lower = application.floor().map(Symmetric::constant);
        if let Elliptope::Cluster(a) = &application {
            let (p, half) = (a.len(), Rational::from((1, 2)));
            let corner = || (p..2 * p).flat_map(|i| (0..p).map(move |j| (i, j)));
            form.l1.push(L1 {
                weight: Symmetric::sparse(corner().map(|(i, j)| (i, j, half.clone()))),
                center: Symmetric::sparse(corner().map(|(i, j)| (i, j, a[j][i - p].clone()))),
            });
        }
        form.application = Some(application);
        form
    }
}
