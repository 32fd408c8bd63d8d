//! The sparse factorisation `L D L'`, with no pivoting: in its textbook form for any scalar, and by faer.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::LdltRegularization;
use faer::sparse::linalg::cholesky::{
    LdltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use super::{DoubleDouble, Real, Sparse, vector};

/// The factors of a symmetric matrix, row by row (Liu's up-looking method).
pub(crate) struct Ldl<T> {
    /// The rows in the order of their elimination.
    order: Vec<usize>,
    columns: Vec<Column<T>>,
    inverse_pivots: Vec<T>,
}

/// The entries of a column of L below its unit diagonal, and the runs of rows in which they lie.
struct Column<T> {
    runs: Vec<Range<usize>>,
    values: Vec<T>,
}

impl<T: Real> Column<T> {
    /// Subtracts this multiple of the column from x.
    fn subtract(&self, multiple: &T, x: &mut [T]) {
        let (factor, mut first) = (-multiple.clone(), 0);
        for run in &self.runs {
            T::add_multiple(&mut x[run.clone()], &factor, &self.values[first..]);
            first += run.len();
        }
    }

    /// The dot product of the column with x.
    fn dot(&self, x: &[T], bits: u32) -> T {
        let (mut sum, mut first) = (T::zero(bits), 0);
        for run in &self.runs {
            T::add_dot(&mut sum, &x[run.clone()], &self.values[first..]);
            first += run.len();
        }
        sum
    }

    fn push(&mut self, row: usize, value: T) {
        match self.runs.last_mut() {
            Some(run) if run.end == row => run.end += 1,
            _ => self.runs.push(row..row + 1),
        }
        self.values.push(value);
    }
}

impl<T: Real> Ldl<T> {
    /// Factors the matrix with this lower triangle. `invert` is given each row and its pivot, and may mend a bad one:
    /// an inverse of zero leaves the row out.
    pub(crate) fn new(
        lower: &Sparse<T>,
        order: Vec<usize>,
        bits: u32,
        mut invert: impl FnMut(usize, T) -> T,
    ) -> Self {
        let size = order.len();
        let mut ranks = vec![0; size];
        (order.iter().enumerate()).for_each(|(rank, i)| ranks[*i] = rank);
        let moved = (lower.entries())
            .map(|(i, j, value)| (ranks[i].max(ranks[j]), ranks[i].min(ranks[j]), value));
        let permuted = Sparse::from_entries(size, moved.collect());
        let empty = |_| Column {
            runs: Vec::new(),
            values: Vec::new(),
        };
        let mut columns: Vec<Column<T>> = (0..size).map(empty).collect();
        let (mut inverse_pivots, mut row) = (Vec::<T>::new(), vector::zeros::<T>(size, bits));
        let (mut reached, mut pattern) = (vec![usize::MAX; size], Vec::new());
        for k in 0..size {
            reached[k] = k;
            for (mut j, value) in permuted.row(k) {
                row[j] += *value;
                // The first entry of a column is its parent in the elimination tree.
                while std::mem::replace(&mut reached[j], k) != k {
                    pattern.push(j);
                    j = columns[j].runs.first().map_or(k, |run| run.start);
                }
            }
            pattern.sort_unstable();
            let mut pivot = std::mem::replace(&mut row[k], T::zero(bits));
            for j in pattern.drain(..) {
                let value = std::mem::replace(&mut row[j], T::zero(bits));
                columns[j].subtract(&value, &mut row);
                let entry = value.clone() * &inverse_pivots[j];
                pivot.sub_product(&entry, &value);
                columns[j].push(k, entry);
            }
            inverse_pivots.push(invert(order[k], pivot));
        }
        Self {
            order,
            columns,
            inverse_pivots,
        }
    }

    /// `A^-1 b`.
    pub(crate) fn solve(&self, b: &[T]) -> Vec<T> {
        let mut x: Vec<T> = self.order.iter().map(|i| b[*i].clone()).collect();
        for (j, column) in self.columns.iter().enumerate() {
            column.subtract(&x[j].clone(), &mut x);
        }
        let mut solution = b.to_vec();
        for (j, column) in self.columns.iter().enumerate().rev() {
            let value = x[j].clone() * &self.inverse_pivots[j] - column.dot(&x, x[j].bits());
            solution[self.order[j]].clone_from(&value);
            x[j] = value;
        }
        solution
    }
}

/// Solves a factored system.
pub(crate) type Solver<'a, T> = Box<dyn Fn(&[T]) -> Vec<T> + 'a>;

/// The pattern of a quasi-definite matrix, under an approximate minimum degree ordering.
pub(crate) struct QuasiDefinite {
    symbolic: SymbolicCholesky<usize>,
    /// The sign of each row's pivot.
    signs: Vec<i8>,
}

impl QuasiDefinite {
    /// Orders a lower triangle with sorted rows, whose first `positive` rows have positive pivots and the rest negative
    /// ones; `None` if its factor could not be held.
    pub(crate) fn new<T>(lower: &Sparse<T>, positive: usize) -> Option<Self> {
        let (ordering, (starts, columns)) = (SymmetricOrdering::Amd, lower.pattern());
        let symbolic = factorize_symbolic_cholesky(
            pattern(starts, &columns),
            Side::Upper,
            ordering,
            Default::default(),
        );
        let signs = (0..lower.rows()).map(|i| if i < positive { 1 } else { -1 });
        Some(Self {
            symbolic: symbolic.ok()?,
            signs: signs.collect(),
        })
    }

    /// Factors a matrix of this pattern in the cheapest scalar that has `bits`. A pivot that rounding has left with the
    /// wrong sign, or below `2^limits[0]`, is replaced by `2^limits[1]`.
    pub(crate) fn factor<T: Real>(
        &self,
        lower: &Sparse<T>,
        bits: u32,
        limits: [i32; 2],
    ) -> Option<Solver<'_, T>> {
        let own = lower.values().next()?.bits();
        if bits <= f64::MANTISSA_DIGITS {
            let factors = self.supernodal(lower, limits)?;
            Some(Box::new(move |b| {
                vector::convert(&self.solve(&factors, vector::convert(b, bits)), own)
            }))
        } else if bits <= DoubleDouble::BITS {
            let factors =
                self.plain::<DoubleDouble>(&lower.map(|value| value.convert(bits)), limits)?;
            Some(Box::new(move |b| {
                vector::convert(&factors.solve(&vector::convert(b, bits)), own)
            }))
        } else {
            let factors = self.plain(lower, limits)?;
            Some(Box::new(move |b| factors.solve(b)))
        }
    }

    fn plain<T: Real>(&self, lower: &Sparse<T>, limits: [i32; 2]) -> Option<Ldl<T>> {
        let one = lower.values().next()?.like(1.0);
        let [least, instead] = limits.map(|exponent| one.clone().scale(exponent));
        let order = self.symbolic.perm()?.arrays().0.to_vec();
        Some(Ldl::new(lower, order, one.bits(), |i, pivot| {
            let sign = f64::from(self.signs[i]);
            match pivot.clone() * sign > least {
                true => pivot.recip(),
                false => instead.clone().recip() * sign,
            }
        }))
    }

    fn supernodal<T: Real>(
        &self,
        lower: &Sparse<T>,
        [least, instead]: [i32; 2],
    ) -> Option<Vec<f64>> {
        let ((starts, columns), values) = (
            lower.pattern(),
            Vec::from_iter(lower.values().map(T::to_f64)),
        );
        let mut factors = vec![0.0; self.symbolic.len_val()];
        let scratch =
            (self.symbolic).factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        let outcome = self.symbolic.factorize_numeric_ldlt(
            &mut factors,
            SparseColMatRef::new(pattern(starts, &columns), &values),
            Side::Upper,
            LdltRegularization {
                dynamic_regularization_signs: Some(&self.signs),
                dynamic_regularization_delta: 1.0.scale(instead),
                dynamic_regularization_epsilon: 1.0.scale(least),
            },
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(scratch)),
            Default::default(),
        );
        outcome.is_ok().then_some(factors)
    }

    fn solve(&self, factors: &[f64], mut x: Vec<f64>) -> Vec<f64> {
        let scratch = self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq);
        LdltRef::new(&self.symbolic, factors).solve_in_place_with_conj(
            Conj::No,
            MatMut::from_column_major_slice_mut(&mut x, self.signs.len(), 1),
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(scratch)),
        );
        x
    }
}

/// A lower triangle by rows is an upper one by columns.
fn pattern<'a>(starts: &'a [usize], columns: &'a [usize]) -> SymbolicSparseColMatRef<'a, usize> {
    let size = starts.len() - 1;
    SymbolicSparseColMatRef::new_checked(size, size, starts, None, columns)
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::random::Random;

    /// The right side is made from a known solution, so each scalar must find that to its own precision.
    #[test]
    fn every_scalar_solves_a_quasi_definite_system() {
        let (size, positive, bits, mut random) = (60, 35, 300, Random::new(3));
        let mut lower = Sparse::default();
        for i in 0..size {
            let columns = (0..i.min(positive)).filter(|_| i >= positive && random.bits() % 5 == 0);
            let diagonal = (i, if i < positive { 3 } else { -2 });
            let row = columns.map(|j| (j, j as i32 % 7 - 3)).chain([diagonal]);
            lower.push_row(row.map(|(j, value)| (j, Float::with_val(bits, value) / 3)));
        }
        let x: Vec<Float> = (0..size).map(|i| Float::with_val(bits, i).sin()).collect();
        let mut b = lower.added_to(vector::zeros(size, bits), &x);
        for (i, j, value) in lower.entries().filter(|(i, j, _)| i != j) {
            b[j].add_product(value, &x[i]);
        }
        let pattern = QuasiDefinite::new(&lower, positive).unwrap();
        for rung in [f64::MANTISSA_DIGITS, DoubleDouble::BITS, bits] {
            let found = pattern.factor(&lower, rung, [-40, -20]).unwrap()(&b);
            let error = vector::max_abs(&vector::difference(&found, &x), bits);
            assert!(error.log2_abs() < 10.0 - f64::from(rung), "{rung}: {error}");
        }
    }
}
