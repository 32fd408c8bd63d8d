//! Solves linear equations so nearly that the checker can prove an exact solution to lie within tiny radii.
//!
//! The change of least norm is found through `B B'`, which is the matrix that the checker will test, and is refined in
//! pairs of doubles. Rows whose pivots vanish are shown to be dependent by exact elimination, of just the rows involved.

use rug::{Float, Integer, Rational};

use super::exact::{self, Dependencies, Failure};
use crate::certificate::Nearby;
use crate::num::{DoubleDouble, Real, Sparse, vector};
use crate::problem::conic::log2_abs;
use crate::problem::{Affine, Stop};
use crate::solve::long::gram::Gram;

/// The radii, and the last place of the change, are this many bits below its largest entry.
const RADIUS: i32 = 20;
const GRID: i32 = 88;
/// At first, forming `B B'` may take this many products for each entry of the equations.
const PRODUCTS: usize = 2;
/// Its factors may take this multiple of the cube of the densest column that is allowed.
const FILL: f64 = 10.0;
const REFINEMENTS: usize = 12;
/// In a combination of rows that cancels, a share below this is taken for zero.
const NEGLIGIBLE: f64 = 1e-12;
/// The precision of the last resort.
const LONG_BITS: u32 = 191;

/// A change that nearly solves `equations = 0`, and the evidence for the rest of the way. It leaves alone each
/// column with more than `densest` entries.
pub(super) fn solve(
    equations: &Affine,
    columns: usize,
    densest: usize,
    stop: Stop,
) -> Result<(Vec<Rational>, Nearby), Failure> {
    let mut counts = vec![0_usize; columns];
    equations
        .linear
        .iter()
        .for_each(|(_, j, _)| counts[*j] += 1);
    let mut sparsest = Vec::from_iter((0..columns).filter(|j| (1..=densest).contains(&counts[*j])));
    sparsest.sort_by_key(|j| counts[*j]);
    // Any columns that span the rest will do, and dense ones would fill the product.
    let work = FILL * (densest as f64).powi(3);
    let mut budget = PRODUCTS * equations.linear.len();
    loop {
        let (mut is_used, mut products) = (vec![false; columns], 0);
        for (rank, j) in sparsest.iter().enumerate() {
            products += counts[*j].pow(2) / 2;
            is_used[*j] = rank <= equations.rows || products <= budget;
        }
        let mut narrow = equations.clone();
        narrow.linear.retain(|(_, j, _)| is_used[*j]);
        let scaled = Scaled::new(&narrow, columns);
        let mut found = scaled.solve::<f64>(f64::MANTISSA_DIGITS, work, stop);
        if let Err(Failure::Imprecise) = found {
            found = scaled.solve::<DoubleDouble>(DoubleDouble::BITS, work / 4.0, stop);
        }
        if sparsest.iter().all(|j| is_used[*j]) {
            if let Err(Failure::Imprecise) = found {
                found = scaled.solve::<Float>(LONG_BITS, work / 32.0, stop);
            }
            let is_whole = counts.iter().all(|count| *count <= densest);
            return found.map_err(|failure| if is_whole { failure } else { Failure::GaveUp });
        }
        if found.is_ok() || stop.0() {
            return found;
        }
        budget = 8 * budget + 1;
    }
}

/// The equations `B e + r = 0`, scaled by powers of two so that B's rows and columns, and r, have largest entries near 1.
struct Scaled<'a> {
    equations: &'a Affine,
    b: Sparse<DoubleDouble>,
    residual: Vec<DoubleDouble>,
    /// log2 of the unit of each entry of the change; `None` for one that stays.
    units: Vec<Option<i32>>,
}

impl<'a> Scaled<'a> {
    fn new(equations: &'a Affine, count: usize) -> Self {
        let sizes = Vec::from_iter(
            equations
                .linear
                .iter()
                .map(|(i, j, a)| (*i, *j, log2_abs(a) as i32)),
        );
        let (mut rows, mut columns) = (vec![None; equations.rows], vec![None; count]);
        (sizes.iter()).for_each(|(i, _, size)| rows[*i] = rows[*i].max(Some(*size)));
        let row = |i: &usize| rows[*i].unwrap_or(0);
        (sizes.iter()).for_each(|(i, j, size)| columns[*j] = columns[*j].max(Some(size - row(i))));
        let misses = equations
            .constant
            .iter()
            .map(|(i, r)| log2_abs(r) as i32 - row(i));
        let level = misses.max().unwrap_or(0);
        let rounded = |value: &Rational| DoubleDouble::from_rational(value, 0);
        let entries = (equations.linear.iter())
            .map(|(i, j, a)| (*i, *j, rounded(a).scale(-row(i) - columns[*j].unwrap_or(0))));
        let residual = equations.dense_constant().into_iter().enumerate();
        Self {
            equations,
            b: Sparse::from_entries(equations.rows, entries.collect()),
            residual: residual
                .map(|(i, r)| rounded(&(r >> (level + row(&i)))))
                .collect(),
            units: columns.iter().map(|size| Some(level - (*size)?)).collect(),
        }
    }

    /// Solves with factors in the scalar T.
    fn solve<T: Real>(
        &self,
        bits: u32,
        work: f64,
        stop: Stop,
    ) -> Result<(Vec<Rational>, Nearby), Failure> {
        stop.poll().map_err(|_| Failure::GaveUp)?;
        let gram = Gram::<T>::new(&self.b, self.units.len(), bits, work).ok_or(Failure::GaveUp)?;
        let dependent = self.dependencies(&gram, stop)?;
        let change = self.refined(&gram).ok_or(Failure::Imprecise)?;
        let (mut order, mut is_kept) = (gram.order, vec![true; self.b.rows()]);
        dependent.iter().for_each(|(row, _)| is_kept[*row] = false);
        order.retain(|i| is_kept[*i]);
        let size = vector::max_abs(&change, 0).log2_abs().ceil() as i32;
        let exact = |(entry, unit): (&DoubleDouble, &Option<i32>)| {
            let steps: Integer = entry.scale(GRID - size).to_float().to_integer()?;
            Some(Rational::from(steps) << (size - GRID + (*unit)?))
        };
        let radius =
            |unit: &Option<i32>| unit.map(|unit| Rational::from(1) << (size - RADIUS + unit));
        let nearby = Nearby {
            radii: self
                .units
                .iter()
                .map(|unit| radius(unit).unwrap_or_default())
                .collect(),
            pinned: Vec::new(),
            dependent,
            order,
        };
        let change = change
            .iter()
            .zip(&self.units)
            .map(|entry| exact(entry).unwrap_or_default());
        Ok((change.collect(), nearby))
    }

    /// The e of least norm, if refinement takes its residual down to the grid.
    fn refined<T: Real>(&self, gram: &Gram<T>) -> Option<Vec<DoubleDouble>> {
        let (mut change, mut miss) = (vector::zeros(self.units.len(), 0), self.residual.clone());
        for _ in 0..REFINEMENTS {
            change = vector::difference(&change, &gram.shortest(&miss));
            miss = self.b.added_to(self.residual.clone(), &change);
            let [left, size] = [&miss, &change].map(|v| vector::max_abs(v, 0).log2_abs());
            if size.is_finite() && left < size - f64::from(GRID) {
                return Some(change);
            }
        }
        None
    }

    /// Exact combinations that make the suspects, or as many other rows, redundant.
    fn dependencies<T: Real>(&self, gram: &Gram<T>, stop: Stop) -> Result<Dependencies, Failure> {
        let suspects = &gram.suspects;
        if suspects.is_empty() {
            return Ok(Vec::new());
        }
        // One mixture of the suspects shows every row that any of them needs, and whether their residuals cancel too.
        let y = gram.cancelling(
            suspects
                .iter()
                .map(|i| (*i, (2.0 + *i as f64).sqrt().fract() + 1.0)),
        );
        if !gram.is_null(&y) {
            return Err(Failure::Imprecise);
        }
        if vector::dot(&y, &self.residual, 0).abs() > NEGLIGIBLE {
            return Err(Failure::Inconsistent);
        }
        let rows = Vec::from_iter((0..y.len()).filter(|i| y[*i].abs() > NEGLIGIBLE));
        let involved = Affine::selection(rows.clone()).after(self.equations);
        let found = exact::dependencies(&involved.linear_part(), self.units.len(), stop)?;
        let residual = involved.dense_constant();
        let is_consistent = |(row, terms): &(usize, Vec<(usize, Rational)>)| {
            let shares = terms
                .iter()
                .map(|(i, share)| Rational::from(share * &residual[*i]));
            shares.sum::<Rational>() == residual[*row]
        };
        if found.len() < suspects.len() {
            return Err(Failure::GaveUp);
        }
        if !found.iter().all(is_consistent) {
            return Err(Failure::Inconsistent);
        }
        let renamed = |(row, terms): (usize, Vec<(usize, Rational)>)| {
            (
                rows[row],
                terms
                    .into_iter()
                    .map(|(i, share)| (rows[i], share))
                    .collect(),
            )
        };
        Ok(found.into_iter().map(renamed).collect())
    }
}
