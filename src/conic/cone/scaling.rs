//! The shapes of a cone's scaling W.
//!
//! Near the optimum the eigenvalues of W run from mu to 1/mu, and a matrix that held W would lose the small ones. So W is
//! kept as `R' D^-1 R`, with the sizes in the diagonal D. Each row of R then acts like a row of a linear program.

use crate::num::{Matrix, Real, Sparse, vector};

pub(in crate::conic) enum Scaling<T> {
    /// R is the identity, and this is D.
    Diagonal(Vec<T>),
    Triangular(Triangular<T>),
    /// R has the rows `(1, axis)` and `(1, -axis)`, whose entries of D are `ends`, and then the projection across the
    /// axis. To keep that sparse, its rows subtract a multiple of the axis, which is a further unknown.
    Axial {
        axis: Vec<T>,
        ends: [T; 2],
        across: T,
    },
    /// On packed matrices, the symmetric part of `V -> left V right`. It has no rows: it enters a Schur complement.
    Congruence(Matrix<T>, Matrix<T>),
}

impl<T: Real> Scaling<T> {
    /// The number of rows of R.
    pub(in crate::conic) fn rows(&self) -> usize {
        match self {
            Self::Diagonal(entries) => entries.len(),
            Self::Triangular(factor) => factor.weights.len(),
            Self::Axial { axis, .. } => 2 + axis.len(),
            Self::Congruence(..) => 0,
        }
    }

    /// Adds the rows of R and the entries of D, for a cone whose slacks begin at `first`. A further unknown takes the
    /// column `spare`, which moves on.
    pub(in crate::conic) fn add_rows(
        &self,
        first: usize,
        spare: &mut usize,
        rows: &mut Sparse<T>,
        diagonal: &mut Vec<T>,
    ) {
        match self {
            Self::Diagonal(entries) => {
                for (i, entry) in entries.iter().enumerate() {
                    rows.push_row([(first + i, entry.like(1.0))]);
                }
                diagonal.extend_from_slice(entries);
            }
            Self::Triangular(factor) => {
                for (i, row) in factor.upper.chunks(factor.weights.len()).enumerate() {
                    rows.push_row((first..).zip(row.iter().cloned()).skip(i));
                }
                diagonal.extend(factor.weights.iter().map(|weight| weight.clone().recip()));
            }
            Self::Axial { axis, ends, across } => {
                let one = || across.like(1.0);
                for sign in [1.0, -1.0] {
                    let tail = axis.iter().map(|entry| entry.clone() * sign);
                    rows.push_row((first..).zip(std::iter::once(one()).chain(tail)));
                }
                for (i, entry) in axis.iter().enumerate() {
                    rows.push_row([(first + 1 + i, one()), (*spare, -entry.clone())]);
                }
                *spare += 1;
                diagonal.extend_from_slice(ends);
                diagonal.extend(axis.iter().map(|_| across.clone()));
            }
            Self::Congruence(..) => {}
        }
    }

    /// Adds the v with `R' v = h`.
    pub(in crate::conic) fn add_coordinates(&self, h: &[T], coordinates: &mut Vec<T>) {
        let first = coordinates.len();
        match self {
            Self::Diagonal(_) => coordinates.extend_from_slice(h),
            Self::Triangular(factor) => {
                coordinates.extend_from_slice(h);
                factor.solve_transposed(&mut coordinates[first..]);
            }
            Self::Axial { axis, across, .. } => {
                let along = vector::dot(axis, &h[1..], across.bits());
                coordinates.extend([1.0, -1.0].map(|sign| (along.clone() * sign + &h[0]) * 0.5));
                coordinates.extend_from_slice(&h[1..]);
                vector::add_scaled(&mut coordinates[first + 2..], &-along, axis);
            }
            Self::Congruence(..) => {}
        }
    }
}

/// A small matrix `U' Diag(weights) U`, where U is upper triangular with a unit diagonal.
#[derive(Clone)]
pub(in crate::conic) struct Triangular<T> {
    /// U, row by row.
    upper: Vec<T>,
    weights: Vec<T>,
}

impl<T: Real> Triangular<T> {
    /// The zero matrix.
    pub(super) fn new(size: usize, bits: u32) -> Self {
        let entry = |place: usize| T::from_f64(f64::from(place.is_multiple_of(size + 1)), bits);
        Self {
            upper: (0..size * size).map(entry).collect(),
            weights: vector::zeros(size, bits),
        }
    }

    /// Adds `weight v v'` by Gentleman's rotations, which never form the sum, and uses up v.
    pub(super) fn add(&mut self, v: &mut [T], mut weight: T) {
        let rows = self.upper.chunks_mut(v.len()).zip(&mut self.weights);
        for (k, (row, pivot)) in rows.enumerate() {
            if v[k] == 0.0 || weight == 0.0 {
                continue;
            }
            let (head, weighted) = (v[k].clone(), v[k].clone() * &weight);
            let old = pivot.clone();
            pivot.add_product(&weighted, &head);
            let inverse = pivot.clone().recip();
            let (cosine, sine) = (old * &inverse, weighted * inverse);
            weight *= &cosine;
            for (entry, v) in row.iter_mut().zip(v.iter_mut()).skip(k + 1) {
                let rotated = entry.clone() * &cosine + v.clone() * &sine;
                v.sub_product(&head, entry);
                *entry = rotated;
            }
        }
    }

    /// The matrix times `factor`.
    pub(super) fn scaled(mut self, factor: &T) -> Self {
        self.weights.iter_mut().for_each(|weight| *weight *= factor);
        self
    }

    /// Overwrites `v` with `U'^-1 v`.
    fn solve_transposed(&self, v: &mut [T]) {
        for (k, row) in self.upper.chunks(v.len()).enumerate() {
            let head = -v[k].clone();
            vector::add_scaled(&mut v[k + 1..], &head, &row[k + 1..]);
        }
    }

    /// The matrix's inverse times `v`.
    pub(super) fn solve(&self, v: &[T]) -> Vec<T> {
        let mut x = v.to_vec();
        self.solve_transposed(&mut x);
        for (k, row) in self.upper.chunks(v.len()).enumerate().rev() {
            let known = vector::dot(&row[k + 1..], &x[k + 1..], x[k].bits());
            x[k] = x[k].clone() / &self.weights[k] - known;
        }
        x
    }

    /// `<v, W^-1 v>`, as a sum of squares.
    pub(super) fn inverse_form(&self, v: &[T]) -> T {
        let mut x = v.to_vec();
        self.solve_transposed(&mut x);
        let terms = x.into_iter().zip(&self.weights);
        terms.fold(v[0].like(0.0), |sum, (x, weight)| sum + x.square() / weight)
    }
}
