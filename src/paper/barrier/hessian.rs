//! The shapes that a Hessian takes, and its assembly through an affine map.

use super::packing::{pack_multiplier, unpack_point};
use super::rounded::Rounded;
use crate::num::{Matrix, Op, Real, vector, zeros};
use crate::problem::packed;

/// Roughly how many multiply-adds of a dense product cost as much as one that is written out.
const DENSE_ADVANTAGE: usize = 4;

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
            Self::Dense(matrix) => add_by_columns(map, sum, |places, _| {
                let mut image = vector::zeros(map.rows(), bits);
                for (i, _, value) in places.iter().map(|place| &map.linear[*place]) {
                    vector::add_scaled(
                        &mut image,
                        value,
                        &matrix.as_slice()[i * map.rows()..][..map.rows()],
                    );
                }
                Image::Whole(image)
            }),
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
                add_by_columns(map, sum, |places, wanted| {
                    congruence_image(left, right, map, places, wanted, bits)
                });
            }
            Self::Sum(parts) => parts
                .iter()
                .for_each(|part| part.add_pullback(map, sum, bits)),
        }
    }
}

/// `H a`, for one column `a` of the map.
enum Image<T> {
    Whole(Vec<T>),
    /// The symmetric part of `first' second`, whose entries are computed as they are needed.
    Factored(Matrix<T>, Matrix<T>),
}

/// Adds `A' H A` column by column. `image` is told a column's entries, and how many entries of `H a` will be read.
fn add_by_columns<T: Real>(
    map: &Rounded<T>,
    sum: &mut Matrix<T>,
    image: impl Fn(&[usize], usize) -> Image<T>,
) {
    let mut wanted = map.linear.len();
    let positions: Vec<_> = map
        .linear
        .iter()
        .map(|entry| packed::position(entry.0))
        .collect();
    for (start, (j, places)) in map.columns.iter().enumerate() {
        let image = image(places, wanted);
        wanted -= places.len();
        let zero = map.linear[places[0]].2.like(0.0);
        let mut entry = zero.clone();
        for (k, places) in &map.columns[start..] {
            let total = &mut sum[(*j.max(k), *j.min(k))];
            for place in places {
                let (row, _, value) = &map.linear[*place];
                match &image {
                    Image::Whole(image) => total.add_product(value, &image[*row]),
                    Image::Factored(first, second) => {
                        let (p, q) = positions[*place];
                        entry.clone_from(&zero);
                        for r in 0..first.nrows() {
                            entry.add_product(&first[(r, p)], &second[(r, q)]);
                            if p != q {
                                entry.add_product(&first[(r, q)], &second[(r, p)]);
                            }
                        }
                        total.add_product(value, &entry);
                    }
                }
            }
        }
    }
}

/// `left F right` for the sparse matrix F that one column of the map holds. Only the nonzero rows of F take part.
fn congruence_image<T: Real>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    map: &Rounded<T>,
    places: &[usize],
    wanted: usize,
    bits: u32,
) -> Image<T> {
    let size = left.nrows();
    let mut entries = Vec::new();
    for (row, _, value) in places.iter().map(|place| &map.linear[*place]) {
        let (p, q) = packed::position(*row);
        entries.push((p, q, value));
        entries.extend((p != q).then_some((q, p, value)));
    }
    let mut rows: Vec<usize> = entries.iter().map(|entry| entry.0).collect();
    rows.sort_unstable();
    rows.dedup();
    let mut second = zeros::<T>(rows.len(), size, bits);
    for (p, q, value) in entries {
        let r = rows.partition_point(|row| *row < p);
        (0..size).for_each(|k| second[(r, k)].add_product(value, &right[(k, q)]));
    }
    let first = Matrix::from_fn(rows.len(), size, |r, k| left[(k, rows[r])].clone());
    if 2 * wanted * rows.len() > size * size * (1 + rows.len() / DENSE_ADVANTAGE) {
        Image::Whole(pack_multiplier(&T::product(
            &first,
            Op::Transposed,
            &second,
            Op::Plain,
        )))
    } else {
        Image::Factored(first, second)
    }
}
