//! The entries of X that the objective depends on, as one list of numbers, and the products of V with such a list.

use std::ops::Range;

use rayon::prelude::*;

use crate::num::{Matrix, add_product, columns, multiply_into, wide};
use crate::paper::matrix::products::column;

/// The most rows of a tile.
const TILE: usize = 80;
/// Below this share of the lower triangle, entries are better taken one by one.
pub(super) const SPARSE: f64 = 0.12;
/// From this many multiplications, a product is shared among threads.
const LARGE: usize = 1 << 22;

pub(super) struct Pattern {
    /// The slots before this one stand for one entry of X each, and the others for an entry and its mirror image.
    once: usize,
    pub(super) len: usize,
    layout: Layout,
}

enum Layout {
    /// Whole tiles of the lower triangle, each by columns, with those on the diagonal first.
    Tiles {
        /// The indices of X, cut into ranges of this length.
        width: usize,
        ranges: Vec<Range<usize>>,
        /// The first slot of each tile that is in use.
        starts: Matrix<Option<usize>>,
    },
    /// Single entries, with those on the diagonal first.
    List {
        places: Vec<(usize, usize)>,
        /// For each column of X, its rows with their slots.
        columns: Vec<Vec<[u32; 2]>>,
    },
}

fn order(&(i, j): &(usize, usize)) -> (bool, usize, usize) {
    (i != j, i, j)
}

/// Does the work on each item: among threads, if it takes this many multiplications in all.
fn for_each<T: Send>(items: Vec<T>, multiplications: usize, work: impl Fn(T) + Send + Sync) {
    match multiplications >= LARGE && rayon::current_num_threads() > 1 {
        true => items.into_par_iter().for_each(work),
        false => items.into_iter().for_each(work),
    }
}

impl Pattern {
    /// A pattern that holds these places `(i, j)`, with `i >= j`, of a matrix with `n` rows. A place may come twice.
    pub(super) fn new(n: usize, places: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        if (places.clone().count() as f64) < SPARSE * (n * n / 2) as f64 {
            let (mut places, mut columns) = (Vec::from_iter(places), vec![Vec::new(); n]);
            places.sort_by_key(order);
            places.dedup();
            for (slot, &(i, j)) in places.iter().enumerate() {
                columns[j].push([i as u32, slot as u32]);
                columns[i].extend((i != j).then_some([j as u32, slot as u32]));
            }
            let (once, len) = (places.partition_point(|(i, j)| i == j), places.len());
            return Self {
                once,
                len,
                layout: Layout::List { places, columns },
            };
        }
        // An even number of ranges, so that a corner of X is made of whole tiles.
        let width = n.div_ceil(2 * n.div_ceil(2 * TILE));
        let ranges: Vec<_> = (0..n)
            .step_by(width)
            .map(|first| first..n.min(first + width))
            .collect();
        let mut starts = Matrix::from_element(ranges.len(), ranges.len(), None);
        places.for_each(|(i, j)| starts[(i / width, j / width)] = Some(0));
        let (mut once, mut len) = (0, 0);
        for (a, b) in tiles(&starts) {
            starts[(a, b)] = Some(len);
            len += ranges[a].len() * ranges[b].len();
            once = if a == b { len } else { once };
        }
        Self {
            once,
            len,
            layout: Layout::Tiles {
                width,
                ranges,
                starts,
            },
        }
    }

    /// The slots of a place that the pattern holds. There are two if it holds the mirror image apart.
    pub(super) fn slots(&self, i: usize, j: usize) -> impl Iterator<Item = usize> + use<> {
        let (slot, mirrored) = match &self.layout {
            Layout::List { places, .. } => (
                places.binary_search_by_key(&order(&(i, j)), order).ok(),
                None,
            ),
            Layout::Tiles {
                width,
                ranges,
                starts,
            } => {
                let (a, b) = (i / width, j / width);
                let slot = |row: usize, column: usize| {
                    Some(starts[(a, b)]? + column % width * ranges[a].len() + row % width)
                };
                (slot(i, j), slot(j, i).filter(|_| a == b && i != j))
            }
        };
        slot.into_iter().chain(mirrored)
    }

    /// The number of entries of X that a slot stands for.
    pub(super) fn copies(&self, slot: usize) -> f64 {
        if slot < self.once { 1.0 } else { 2.0 }
    }

    /// The inner product of two symmetric matrices.
    pub(super) fn dot(&self, a: &[f64], b: &[f64]) -> f64 {
        wide::dot(&a[..self.once], &b[..self.once])
            + 2.0 * wide::dot(&a[self.once..], &b[self.once..])
    }

    /// The sum of the entries of a symmetric matrix.
    pub(super) fn sum(&self, a: &[f64]) -> f64 {
        wide::sum(&a[..self.once]) + 2.0 * wide::sum(&a[self.once..])
    }

    /// Sets `x` to the entries of `V' V`.
    pub(super) fn sample(&self, v: &Matrix<f64>, mut x: &mut [f64]) {
        match &self.layout {
            Layout::List { places, .. } => {
                (x.iter_mut().zip(places))
                    .for_each(|(x, &(i, j))| *x = wide::dot(column(v, i), column(v, j)));
            }
            Layout::Tiles { ranges, starts, .. } => {
                let (transposed, mut parts) = (v.transpose(), Vec::new());
                for (a, b) in tiles(starts) {
                    parts.extend(
                        x.split_off_mut(..ranges[a].len() * ranges[b].len())
                            .map(|tile| (tile, &ranges[a], &ranges[b])),
                    );
                }
                let (left, right) = (
                    columns(transposed.as_slice(), v.ncols()),
                    columns(v.as_slice(), v.nrows()),
                );
                for_each(parts, self.len * v.nrows(), |(tile, rows, own)| {
                    multiply_into(
                        tile,
                        left.subrows(rows.start, rows.len()),
                        right.subcols(own.start, own.len()),
                    );
                });
            }
        }
    }

    /// Sets `product` to `V W`, for the symmetric W with these entries.
    pub(super) fn times(&self, v: &Matrix<f64>, w: &[f64], product: &mut Matrix<f64>) {
        let (rank, product) = (v.nrows(), product.as_mut_slice());
        match &self.layout {
            Layout::List { columns, .. } => wide::sparse_product(product, v, columns, w),
            Layout::Tiles {
                width,
                ranges,
                starts,
            } => {
                let tile = |a: usize, b: usize| {
                    Some(columns(
                        &w[starts[(a, b)]?..][..ranges[a].len() * ranges[b].len()],
                        ranges[a].len(),
                    ))
                };
                let parts = product.chunks_mut(width * rank).enumerate().collect();
                for_each(parts, self.len * rank, |(b, sum): (usize, &mut [f64])| {
                    sum.fill(0.0);
                    for (a, rows) in ranges.iter().enumerate() {
                        if let Some(tile) = tile(a, b).or_else(|| Some(tile(b, a)?.transpose())) {
                            add_product(
                                sum,
                                1.0,
                                columns(v.as_slice(), rank).subcols(rows.start, rows.len()),
                                tile,
                            );
                        }
                    }
                });
            }
        }
    }
}

/// The tiles that are in use, in the order of their slots.
fn tiles(starts: &Matrix<Option<usize>>) -> Vec<(usize, usize)> {
    let all = (0..starts.nrows()).flat_map(|a| (0..=a).map(move |b| (a, b)));
    let mut tiles: Vec<_> = all.filter(|tile| starts[*tile].is_some()).collect();
    tiles.sort_by_key(order);
    tiles
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::problem::packed;

    #[test]
    fn both_layouts_match_the_dense_products() {
        for (n, gap, is_sparse) in [(7, 1, false), (171, 3, false), (171, 40, true)] {
            let v = Matrix::from_fn(11, n, |k, i| ((k * 7 + i * i) % 13) as f64 - 6.0);
            let places: Vec<_> = packed::positions(n)
                .filter(|(i, j)| (i + 2 * j) % gap == 0 && (*j > 50 || *i < 99))
                .collect();
            let pattern = Pattern::new(n, places.iter().copied());
            assert_eq!(matches!(pattern.layout, Layout::List { .. }), is_sparse);
            let (mut w, mut whole) = (vec![0.0; pattern.len], Matrix::zeros(n, n));
            for &(i, j) in &places {
                (whole[(i, j)], whole[(j, i)]) = ((i - j + 1) as f64, (i - j + 1) as f64);
                pattern.slots(i, j).for_each(|slot| w[slot] = whole[(i, j)]);
            }
            let (mut x, mut product) = (w.clone(), v.clone());
            pattern.sample(&v, &mut x);
            pattern.times(&v, &w, &mut product);
            assert_relative_eq!(pattern.dot(&x, &w), v.tr_mul(&v).dot(&whole));
            assert_eq!(product, &v * whole);
        }
    }
}
