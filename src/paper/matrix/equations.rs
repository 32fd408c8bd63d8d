//! Linear equations on a symmetric matrix, and the Schur complements between them.

use super::products::{Entry, add_times, column, is_dense, symmetrised};
use crate::num::{Matrix, Op, Real, vector, zeros};

/// An index k, with an entry of `A_k`.
type Term<T> = (usize, Entry<T>);

/// Independent equations `<A_k, X> = b_k`, none of which holds a fixed entry.
pub(crate) struct Rows<T> {
    /// In the order of the entries' places.
    pub(crate) terms: Vec<Term<T>>,
    pub(crate) b: Vec<T>,
    /// The most terms in one of them.
    pub(crate) longest: usize,
}

impl<T: Real> Rows<T> {
    /// The terms, place by place.
    fn by_place(&self) -> impl Iterator<Item = ((usize, usize), &[Term<T>])> {
        let groups = self
            .terms
            .chunk_by(|(_, a), (_, b)| (a.0, a.1) == (b.0, b.1));
        groups.map(|terms| ((terms[0].1.0, terms[0].1.1), terms))
    }

    /// Each `<A_k, X>`, for the X with these entries in its lower triangle.
    pub(crate) fn apply(&self, x: impl Fn(usize, usize) -> T) -> Vec<T> {
        let mut sums: Vec<T> = self.b.iter().map(|b| b.like(0.0)).collect();
        for ((i, j), terms) in self.by_place() {
            let x = x(i, j).scale(i32::from(i != j));
            terms
                .iter()
                .for_each(|(k, entry)| sums[*k].add_product(&entry.2, &x));
        }
        sums
    }

    /// The sum of `multipliers[k] A_k`.
    pub(crate) fn adjoint(&self, multipliers: &[T]) -> Vec<Entry<T>> {
        let entry = |((i, j), terms): (_, &[Term<T>])| {
            let mut sum = multipliers[0].like(0.0);
            terms
                .iter()
                .for_each(|(k, entry)| sum.add_product(&entry.2, &multipliers[*k]));
            (i, j, sum)
        };
        self.by_place().map(entry).collect()
    }

    /// The lower triangle of the matrix of products `<A_k, A_l>`, in which each entry `(i, j)` has this weight.
    pub(crate) fn gram(&self, weight: impl Fn(usize, usize) -> T, bits: u32) -> Matrix<T> {
        let mut gram = zeros::<T>(self.b.len(), self.b.len(), bits);
        for ((i, j), terms) in self.by_place() {
            let weight = weight(i, j).scale(i32::from(i != j));
            for (last, (k, a)) in terms.iter().enumerate() {
                let weighted = weight.clone() * &a.2;
                (terms[..=last].iter())
                    .for_each(|(l, b)| gram[(*k.max(l), *k.min(l))].add_product(&weighted, &b.2));
            }
        }
        gram
    }
}

/// The map A from a symmetric X to some of its `entries`, and then to the left sides of the `rows`.
#[derive(Clone, Copy)]
pub(crate) struct Equations<'a, T> {
    pub(crate) entries: &'a [(usize, usize)],
    pub(crate) rows: &'a Rows<T>,
}

impl<T: Real> Equations<'_, T> {
    pub(crate) fn len(&self) -> usize {
        self.entries.len() + self.rows.b.len()
    }

    /// `A(X)`, for the X with these entries in its lower triangle.
    pub(crate) fn apply(&self, x: impl Fn(usize, usize) -> T) -> Vec<T> {
        let entries = self.entries.iter().map(|&(i, j)| x(i, j));
        entries.chain(self.rows.apply(&x)).collect()
    }

    /// A at the symmetric part of `op(a) b`.
    pub(crate) fn apply_to_product(
        &self,
        a: &Matrix<T>,
        op: Op,
        b: &Matrix<T>,
        bits: u32,
    ) -> Vec<T> {
        if is_dense(self.entries.len() + self.rows.terms.len(), b.ncols()) {
            let x = symmetrised(T::product(a, op, b, Op::Plain));
            return self.apply(|i, j| x[(i, j)].clone());
        }
        let entry = |i: usize, j: usize| match op {
            Op::Transposed => vector::dot(column(a, i), column(b, j), bits),
            Op::Plain => {
                let (row, mut sum) = (a.as_slice()[i..].iter().step_by(a.nrows()), T::zero(bits));
                row.zip(column(b, j))
                    .for_each(|(a, b)| sum.add_product(a, b));
                sum
            }
        };
        self.apply(|i, j| {
            if i == j {
                entry(i, i)
            } else {
                (entry(i, j) + entry(j, i)) * 0.5
            }
        })
    }

    /// `A*(multipliers)`. A place may come twice.
    pub(crate) fn adjoint(&self, multipliers: &[T]) -> Vec<Entry<T>> {
        let (of_entries, of_rows) = multipliers.split_at(self.entries.len());
        let entry = |(&(i, j), value): (_, &T)| (i, j, value.clone().scale(-i32::from(i != j)));
        let entries = self.entries.iter().zip(of_entries).map(entry);
        entries.chain(self.rows.adjoint(of_rows)).collect()
    }

    /// The lower triangle of the Schur complement `d -> A(left A*(d) right)`, for two symmetric matrices.
    pub(crate) fn schur(&self, left: &Matrix<T>, right: &Matrix<T>, bits: u32) -> Matrix<T> {
        let (n, count, is_same) = (left.nrows(), self.len(), std::ptr::eq(left, right));
        let mut schur = zeros::<T>(count, count, bits);
        for (f, &(k, l)) in self.entries.iter().enumerate() {
            let [left_k, left_l, right_k, right_l] =
                [(left, k), (left, l), (right, k), (right, l)].map(|(a, i)| column(a, i));
            let sums = &mut schur.as_mut_slice()[f * count + f..];
            for (sum, &(i, j)) in sums.iter_mut().zip(&self.entries[f..]) {
                sum.add_product(&left_k[i], &right_l[j]);
                if !is_same {
                    sum.add_product(&right_k[i], &left_l[j]);
                    *sum *= 0.5;
                }
                if i != j && k != l {
                    let mut mirrored = left_l[i].clone() * &right_k[j];
                    mirrored.add_product(&right_l[i], &left_k[j]);
                    *sum += mirrored * 0.5;
                    *sum *= 0.5;
                }
            }
        }
        for f in self.entries.len()..count {
            let terms = self
                .rows
                .terms
                .iter()
                .filter(|term| self.entries.len() + term.0 == f);
            let mut half = zeros(n, n, bits);
            add_times(
                &mut half,
                left,
                &Vec::from_iter(terms.map(|term| term.1.clone())),
            );
            let row = self.apply_to_product(&half, Op::Plain, right, bits);
            row.into_iter()
                .take(f + 1)
                .enumerate()
                .for_each(|(e, value)| schur[(f, e)] = value);
        }
        schur
    }
}
