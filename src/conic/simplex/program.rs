//! A linear program with bounded variables.

use std::cmp::Ordering;

use rug::Rational;

use crate::problem::Sparse;
use crate::problem::conic::{Conic, Dual};

/// Minimise `<c,x>`, with bounds on the variables. Those are the entries of x, and then the entries of `rows(x)`.
pub(crate) struct Program<'a> {
    pub(super) conic: &'a Conic,
    /// One row for all the constraints that differ only in sign and constant.
    pub(super) rows: Sparse<&'a Rational>,
    pub(super) bounds: Vec<Bounds>,
    /// For each equality, and then each row of the blocks, the variable that it bounds and that variable's factor in it.
    pub(super) constraints: Vec<(usize, &'a Rational)>,
}

/// The tightest bounds on a variable.
#[derive(Clone, Default)]
pub(super) struct Bounds {
    lower: Option<Bound>,
    upper: Option<Bound>,
}

#[derive(Clone)]
struct Bound {
    value: Rational,
    /// Its place among the constraints.
    source: usize,
}

/// Where a basis puts a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Basic,
    Lower,
    Upper,
    /// Outside the basis, and on no bound. At a vertex its value is zero.
    Between,
}

impl Bounds {
    /// A place outside the basis.
    pub(super) fn rest(&self) -> Place {
        match (&self.lower, &self.upper) {
            (Some(_), _) => Place::Lower,
            (_, Some(_)) => Place::Upper,
            _ => Place::Between,
        }
    }

    /// The bound at this place, if there is one.
    pub(super) fn at(&self, place: Place) -> Option<&Rational> {
        match place {
            Place::Lower => self.lower.as_ref().map(|bound| &bound.value),
            Place::Upper => self.upper.as_ref().map(|bound| &bound.value),
            Place::Basic | Place::Between => None,
        }
    }

    /// The side on which `value` is outside the bounds, if it is.
    pub(super) fn violated(&self, value: &Rational) -> Option<Place> {
        let below = self.at(Place::Lower).is_some_and(|lower| value < lower);
        let above = self.at(Place::Upper).is_some_and(|upper| value > upper);
        (below.then_some(Place::Lower)).or(above.then_some(Place::Upper))
    }

    /// Whether a variable with this value can move so as to lower its reduced cost.
    pub(super) fn can_improve(&self, value: &Rational, reduced: &Rational) -> bool {
        match reduced.cmp0() {
            Ordering::Equal => false,
            Ordering::Greater => self.at(Place::Lower) != Some(value),
            Ordering::Less => self.at(Place::Upper) != Some(value),
        }
    }

    fn tighten(&mut self, place: Place, new: Bound) {
        let (bound, tighter) = match place {
            Place::Lower => (&mut self.lower, Ordering::Greater),
            _ => (&mut self.upper, Ordering::Less),
        };
        if (bound.as_ref()).is_none_or(|old| new.value.cmp(&old.value) == tighter) {
            *bound = Some(new);
        }
    }
}

impl<'a> Program<'a> {
    pub(super) fn new(conic: &'a Conic) -> Self {
        let (mut all, mut constants) = (Sparse::default(), Vec::new());
        let blocks = conic.blocks.iter().map(|block| &block.map);
        for map in std::iter::once(&conic.equalities).chain(blocks) {
            let entries = map.linear.iter().map(|(i, j, value)| (*i, *j, value));
            (Sparse::new(map.rows, entries).iter())
                .for_each(|row| all.push_row(row.iter().copied()));
            constants.extend(map.dense_constant());
        }
        let (rows, constraints) = distinct_rows(&all, conic.c.len());
        let mut bounds = vec![Bounds::default(); conic.c.len() + rows.rows()];
        for (source, (&(variable, factor), constant)) in
            constraints.iter().zip(constants).enumerate()
        {
            let value = -constant / factor;
            let (bounds, bound) = (&mut bounds[variable], Bound { value, source });
            if source < conic.equalities.rows {
                bounds.tighten(Place::Lower, bound.clone());
                bounds.tighten(Place::Upper, bound);
            } else if factor.is_positive() {
                bounds.tighten(Place::Lower, bound);
            } else {
                bounds.tighten(Place::Upper, bound);
            }
        }
        Self {
            conic,
            rows,
            bounds,
            constraints,
        }
    }

    /// The length of x.
    pub(super) fn size(&self) -> usize {
        self.conic.c.len()
    }

    /// A proof of infeasibility, if some variable's lower bound is above its upper one.
    pub(super) fn crossed_bounds(&self) -> Option<Dual> {
        let crossed = |bounds: &Bounds| Some(bounds.at(Place::Lower)? > bounds.at(Place::Upper)?);
        let variable = (self.bounds.iter()).position(|bounds| crossed(bounds) == Some(true))?;
        Some(self.dual([(variable, 1.into()), (variable, (-1).into())]))
    }

    /// The multipliers of the constraints, from prices of the variables. A positive price falls on the lower bound, and
    /// a negative one on the upper.
    pub(super) fn dual(&self, prices: impl IntoIterator<Item = (usize, Rational)>) -> Dual {
        let mut multipliers = vec![Rational::new(); self.constraints.len()];
        for (variable, price) in prices.into_iter().filter(|(_, price)| !price.is_zero()) {
            let Bounds { lower, upper } = &self.bounds[variable];
            if let Some(bound) = if price.is_positive() { lower } else { upper } {
                multipliers[bound.source] += price / self.constraints[bound.source].1;
            }
        }
        let mut multipliers = multipliers.into_iter();
        Dual {
            equalities: (multipliers.by_ref().take(self.conic.equalities.rows)).collect(),
            blocks: self.conic.split(&mut multipliers),
            tangent: vec![Rational::new(); self.size()],
        }
    }
}

type Row<'a> = [(usize, &'a Rational)];

/// One of each set of rows that are equal but for sign, and for every row its variable and factor. A row with one entry
/// bounds an entry of x, which has this length.
fn distinct_rows<'a>(
    all: &Sparse<&'a Rational>,
    size: usize,
) -> (Sparse<&'a Rational>, Vec<(usize, &'a Rational)>) {
    let mut sorted: Vec<usize> = (0..all.rows()).filter(|i| all[*i].len() != 1).collect();
    sorted.sort_by(|a, b| compare(&all[*a], &all[*b]));
    let mut firsts = vec![0; all.rows()];
    for equal in sorted.chunk_by(|a, b| compare(&all[*a], &all[*b]).is_eq()) {
        equal.iter().for_each(|i| firsts[*i] = equal[0]);
    }
    let (mut rows, mut constraints) = (Sparse::default(), Vec::with_capacity(all.rows()));
    for (i, (row, first)) in all.iter().zip(firsts).enumerate() {
        let constraint: (usize, &Rational) = if let [entry] = row {
            *entry
        } else if first == i {
            rows.push_row(row.iter().copied());
            (size + rows.rows() - 1, Rational::ONE)
        } else {
            let (variable, _) = constraints[first];
            match row.first() == all[first].first() {
                true => (variable, Rational::ONE),
                false => (variable, Rational::NEG_ONE),
            }
        };
        constraints.push(constraint);
    }
    (rows, constraints)
}

/// An order in which a row equals its negative.
fn compare(a: &Row, b: &Row) -> Ordering {
    let agrees = |row: &Row, value: &Rational| value.cmp0() == row[0].1.cmp0();
    let patterns = (a.iter().map(|entry| entry.0)).cmp(b.iter().map(|entry| entry.0));
    a.iter().zip(b).fold(patterns, |order, ((_, x), (_, y))| {
        order.then_with(|| x.cmp_abs(y).then(agrees(a, x).cmp(&agrees(b, y))))
    })
}
