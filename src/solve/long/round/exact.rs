//! Exact elimination within a budget: of products, and of the length of a number.

use rug::Rational;

use crate::problem::{Affine, Field, Lu, Pivoting, Sparse, Stop};

/// A pivot is not much smaller than the rest of its row, so that the change stays near the size of the miss.
const PIVOTING: Pivoting = Pivoting {
    threshold: 0.1,
    lone_threshold: 1e-6,
    smallest: 0.0,
};
const TRIAL: Pivoting = Pivoting {
    smallest: 1e-9,
    ..PIVOTING
};

/// Why no solution was found.
#[derive(Debug)]
pub(super) enum Failure {
    /// The equations contradict each other.
    Inconsistent,
    /// A longer scalar might do.
    Imprecise,
    GaveUp,
}

#[derive(Clone, Copy)]
pub(super) enum Budget {
    /// About what a few passes over the data cost.
    Cheap,
    /// Seconds.
    Generous,
}

impl Budget {
    /// The most products, for this many entries.
    fn products(self, entries: usize) -> usize {
        match self {
            Self::Cheap => 2 * entries + 30_000,
            Self::Generous => 20 * entries + 1_000_000,
        }
    }

    /// The most bits by which a number may grow, in this many operations.
    fn growth(self, operations: usize) -> usize {
        match self {
            Self::Cheap => (4_000_000 / (operations + 1)).clamp(512, 8192),
            Self::Generous => (400_000_000 / (operations + 1)).min(65536),
        }
    }
}

/// A solution of `equations = 0`, which is zero outside a basis.
pub(super) fn solve(
    equations: &Affine,
    columns: usize,
    budget: Budget,
    stop: Stop,
) -> Result<Vec<Rational>, Failure> {
    let (lu, bits) = eliminate(equations, columns, budget, stop)?;
    let right = equations
        .dense_constant()
        .into_iter()
        .map(|value| Short::new(-value, bits));
    let solution = lu
        .solve(right.collect(), stop)
        .map_err(|_| Failure::GaveUp)?;
    let solution: Option<Vec<_>> = solution.into_iter().map(|entry| entry.value).collect();
    let solution = solution.ok_or(Failure::GaveUp)?;
    match lu.pivots.len() == equations.rows
        || equations.apply(&solution).iter().all(Rational::is_zero)
    {
        true => Ok(solution),
        false => Err(Failure::Inconsistent),
    }
}

/// Each row of a linear map that is a combination of the rest, with its coefficients.
pub(super) type Dependencies = Vec<(usize, Vec<(usize, Rational)>)>;

pub(super) fn dependencies(
    map: &Affine,
    columns: usize,
    stop: Stop,
) -> Result<Dependencies, Failure> {
    let (lu, bits) = eliminate(map, columns, Budget::Generous, stop)?;
    let combination = |row: usize| {
        stop.poll().ok()?;
        let mut y = vec![Short::default(); map.rows];
        y[row] = Short::new(Rational::from(-1), bits);
        for (k, pivot) in lu.pivots.iter().enumerate().rev() {
            let mut value = Short::default();
            value.subtract_dot(&lu.lower[k], &y);
            y[pivot.row] = value;
        }
        let terms = y
            .into_iter()
            .enumerate()
            .filter(|(i, y)| *i != row && !y.is_zero());
        Some((
            row,
            terms
                .map(|(i, y)| Some((i, y.value?)))
                .collect::<Option<_>>()?,
        ))
    };
    let (is_pivot, _) = lu.independent();
    let rows = (0..map.rows).filter(|i| !is_pivot[*i]);
    rows.map(combination)
        .collect::<Option<_>>()
        .ok_or(Failure::GaveUp)
}

/// The factors, and the most bits that a number may have. A trial in doubles shows cheaply whether the budget will do, and
/// which columns are needed.
fn eliminate(
    map: &Affine,
    columns: usize,
    budget: Budget,
    stop: Stop,
) -> Result<(Lu<Short>, usize), Failure> {
    let (rows, products) = (
        map.linear.chunk_by(|a, b| a.0 == b.0),
        budget.products(map.linear.len()),
    );
    let doubles = rows.clone().flat_map(|row| {
        let size = row.iter().map(|entry| entry.2.size()).fold(0.0, f64::max);
        (row.iter()).map(move |(i, j, value)| (*i, *j, value.to_f64() / size))
    });
    let doubles = Sparse::new(map.rows, doubles.filter(|entry| entry.2.is_normal()));
    let trial =
        Lu::within(&doubles, columns, TRIAL, products, stop).map_err(|_| Failure::GaveUp)?;
    let (is_whole, (_, is_basic)) = (trial.pivots.len() == rows.count(), trial.independent());
    let needed = (map.linear.iter()).filter(|(_, j, _)| is_basic[*j] || !is_whole);
    let longest = map.constant.iter().map(|entry| length(&entry.1)).max();
    let bits = budget.growth(needed.clone().count() + trial.work) + longest.unwrap_or(0);
    let entries = needed.map(|(i, j, value)| (*i, *j, Short::new(value.clone(), bits)));
    let exact = Sparse::new(map.rows, entries);
    let lu = Lu::within(&exact, columns, PIVOTING, products, stop);
    Ok((lu.map_err(|_| Failure::GaveUp)?, bits))
}

fn length(value: &Rational) -> usize {
    (value.numer().significant_bits() + value.denom().significant_bits()) as usize
}

/// A fraction that is forgotten once it passes a length, like all that is computed from it.
#[derive(Clone)]
struct Short {
    value: Option<Rational>,
    bits: usize,
}

impl Short {
    fn new(value: Rational, bits: usize) -> Self {
        let value = Some(value).filter(|value| length(value) <= bits);
        Self { value, bits }
    }

    fn derived(value: Option<Rational>, bits: usize) -> Self {
        value.map_or(Self { value: None, bits }, |value| Self::new(value, bits))
    }
}

impl Default for Short {
    fn default() -> Self {
        Self::new(Rational::new(), 1)
    }
}

impl Field for Short {
    const PRODUCTS_PER_POLL: usize = 64;

    fn is_zero(&self) -> bool {
        self.value.as_ref().is_some_and(Rational::is_zero)
    }

    fn size(&self) -> f64 {
        self.value.as_ref().map_or(1.0, Field::size)
    }

    fn inverse(&self) -> Self {
        Self::derived(self.value.as_ref().map(Field::inverse), self.bits)
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::default();
        }
        let product = (self.value.as_ref().zip(other.value.as_ref())).map(|(a, b)| a.times(b));
        Self::derived(product, self.bits.max(other.bits))
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        if !a.is_zero() && !b.is_zero() {
            let Self { value, bits } = a.times(b);
            *self = Self::derived(self.value.take().zip(value).map(|(a, b)| a - b), bits);
        }
    }
}
