//! The shapes that a Hessian takes, and its assembly through an affine map.

use super::rounded::Rounded;
use crate::num::packing::{pack_multiplier, unpack_point};
use crate::num::{Matrix, Op, Real, schur, vector};
use crate::problem::packed;

/// A symmetric linear map from directions to multipliers.
#[derive(Clone, Debug)]
pub(crate) enum Hessian<T> {
    Diagonal(Vec<T>),
    Dense(Matrix<T>),
    /// The symmetric part of `a b'`.
    Outer(Vec<T>, Vec<T>),
    /// On packed matrices, the symmetric part of `V -> left V right`, where both factors are symmetric.
    Congruence(Matrix<T>, Matrix<T>),
    Sum(Vec<Hessian<T>>),
}

impl<T: Real> Hessian<T> {
    /// `H v`.
    pub(crate) fn apply(&self, v: &[T], bits: u32) -> Vec<T> {
        match self {
            Self::Diagonal(diagonal) => {
                diagonal.iter().zip(v).map(|(d, v)| d.clone() * v).collect()
            }
            Self::Dense(matrix) => matrix
                .as_slice()
                .chunks(v.len())
                .map(|column| vector::dot(column, v, bits))
                .collect(),
            Self::Outer(a, b) => {
                let mut image = vector::scaled(&(vector::dot(b, v, bits) / 2.0), a);
                vector::add_scaled(&mut image, &(vector::dot(a, v, bits) / 2.0), b);
                image
            }
            Self::Congruence(left, right) => {
                let half = T::product(left, Op::Plain, &unpack_point(left.nrows(), v), Op::Plain);
                pack_multiplier(&T::product(&half, Op::Plain, right, Op::Plain))
            }
            Self::Sum(parts) => parts
                .iter()
                .fold(vector::zeros(v.len(), bits), |sum, part| {
                    vector::sum(&sum, &part.apply(v, bits))
                }),
        }
    }

    /// Roughly the size of `H[i, i]`, before its parts cancel.
    pub(crate) fn diagonal_size(&self, i: usize, bits: u32) -> T {
        match self {
            Self::Diagonal(diagonal) => diagonal[i].clone().abs(),
            Self::Dense(matrix) => matrix[(i, i)].clone().abs(),
            Self::Outer(a, b) => (a[i].clone() * &b[i]).abs(),
            Self::Congruence(left, right) => {
                let (p, q) = packed::position(i);
                (left[(p, p)].clone() * &right[(q, q)]).abs()
            }
            Self::Sum(parts) => parts
                .iter()
                .fold(T::zero(bits), |sum, part| sum + part.diagonal_size(i, bits)),
        }
    }

    /// Adds `A' H A` to the lower triangle of `sum`.
    pub(crate) fn add_pullback(&self, map: &Rounded<T>, sum: &mut Matrix<T>, bits: u32) {
        match self {
            Self::Diagonal(diagonal) => {
                for row in map.linear.chunk_by(|a, b| a.0 == b.0) {
                    for (start, (i, j, value)) in row.iter().enumerate() {
                        let weighted = diagonal[*i].clone() * value;
                        row[start..]
                            .iter()
                            .for_each(|(_, k, other)| sum[(*k, *j)].add_product(&weighted, other));
                    }
                }
            }
            Self::Dense(matrix) => {
                for (start, (j, places)) in map.columns.iter().enumerate() {
                    let mut image = vector::zeros(map.rows(), bits);
                    for (i, _, value) in map.at(places) {
                        vector::add_scaled(&mut image, value, &matrix.as_slice()[i * map.rows()..]);
                    }
                    for (k, places) in &map.columns[start..] {
                        let total = &mut sum[(*j.max(k), *j.min(k))];
                        (map.at(places))
                            .for_each(|(i, _, value)| total.add_product(value, &image[*i]));
                    }
                }
            }
            Self::Outer(a, b) => {
                let (a, b) = (
                    map.transposed(a, sum.nrows()),
                    map.transposed(b, sum.nrows()),
                );
                for (j, _) in &map.columns {
                    let (half_a, half_b) = (a[*j].clone() / 2.0, b[*j].clone() / 2.0);
                    for (i, _) in map.columns.iter().filter(|(i, _)| i >= j) {
                        sum[(*i, *j)].add_product(&a[*i], &half_b);
                        sum[(*i, *j)].add_product(&b[*i], &half_a);
                    }
                }
            }
            Self::Congruence(left, right) => {
                let entry = |(i, _, value): &(usize, usize, T)| {
                    let (p, q) = packed::position(*i);
                    (p, q, value.clone())
                };
                let matrices =
                    (map.columns.iter()).map(|(_, places)| map.at(places).map(entry).collect());
                let variables = Vec::from_iter(map.columns.iter().map(|column| column.0));
                schur::add(
                    left,
                    right,
                    &Vec::from_iter(matrices),
                    &variables,
                    &mut |i, j, value| sum[(i, j)] += value,
                );
            }
            Self::Sum(parts) => parts
                .iter()
                .for_each(|part| part.add_pullback(map, sum, bits)),
        }
    }
}
