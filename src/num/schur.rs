//! The Schur complement of a semidefinite constraint: the matrix of the `<F_j, left F_k right>`.

use super::simd::vectorised;
use super::{Matrix, Op, Real, vector, zeros};

/// Roughly how many multiply-adds of a dense product cost as much as one that is written out.
const DENSE_ADVANTAGE: usize = 12;
/// The columns that are made together, so that each entry of a matrix is fetched once for all.
const LANES: usize = 8;

/// The entries `(p, q, value)` of a symmetric matrix, with `p >= q`.
pub(crate) type Symmetric<T> = Vec<(usize, usize, T)>;

/// Shows `add` the lower triangle of the Schur complement, where `matrices[k]` belongs to `variables[k]`, and `left` and
/// `right` are symmetric. Each column takes the cheaper of a dense product and sums for just the places that later
/// matrices hold, so the fullest matrices should come first.
pub(crate) fn add<T: Real>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    matrices: &[Symmetric<T>],
    variables: &[usize],
    add: &mut dyn FnMut(usize, usize, &T),
) {
    let zero = || [(); LANES].map(|()| left[0].like(0.0));
    let (places, slots, counts) = places(matrices);
    let (mut images, mut totals, origin) = (vec![zero(); places.len()], zero(), zero());
    for first in (0..matrices.len()).step_by(LANES) {
        for (lane, j) in (first..matrices.len()).take(LANES).enumerate() {
            let images = images.iter_mut().map(|lanes| &mut lanes[lane]);
            let wanted = &places[..counts[j]];
            set_image(factors(left, right, &matrices[j]), wanted, images);
        }
        vectorised(
            #[inline(always)]
            || {
                for k in first..matrices.len() {
                    totals.clone_from(&origin);
                    for ((_, _, value), slot) in matrices[k].iter().zip(&slots[k]) {
                        for (total, image) in totals.iter_mut().zip(&images[*slot]) {
                            total.add_product(value, image);
                        }
                    }
                    for (j, total) in variables[first..=k].iter().zip(&totals) {
                        add(variables[k].max(*j), variables[k].min(*j), total);
                    }
                }
            },
        );
    }
}

type Place = (usize, usize);

/// The places that the matrices hold, the last matrix's first. For each matrix, also where its entries lie in that list, and
/// how much of the list it and the later ones hold.
fn places<T>(matrices: &[Symmetric<T>]) -> (Vec<Place>, Vec<Vec<usize>>, Vec<usize>) {
    let (mut places, mut found) = (Vec::new(), foldhash::HashMap::default());
    let (mut slots, mut counts) = (vec![Vec::new(); matrices.len()], vec![0; matrices.len()]);
    for (k, matrix) in matrices.iter().enumerate().rev() {
        for &(p, q, _) in matrix {
            slots[k].push(*found.entry((p, q)).or_insert_with(|| {
                places.push((p, q));
                places.len() - 1
            }));
        }
        counts[k] = places.len();
    }
    (places, slots, counts)
}

/// Sets `entries` to those of `first' second` at these places, each with its mirror image added.
fn set_image<'a, T: Real>(
    [first, second]: [Matrix<T>; 2],
    places: &[Place],
    entries: impl Iterator<Item = &'a mut T>,
) {
    let (depth, size) = first.shape();
    let is_dense = 2 * places.len() * depth > size * size * (1 + depth / DENSE_ADVANTAGE);
    let whole = is_dense.then(|| T::product(&first, Op::Transposed, &second, Op::Plain));
    let (first, second) = (first.as_slice(), second.as_slice());
    let gather = |sum: &mut T, p: usize, q: usize| match &whole {
        Some(whole) => *sum += &whole[(p, q)],
        None => T::add_dot(
            sum,
            &first[p * depth..][..depth],
            &second[q * depth..][..depth],
        ),
    };
    for (&(p, q), entry) in places.iter().zip(entries) {
        *entry *= 0.0;
        gather(entry, p, q);
        if p != q {
            gather(entry, q, p);
        }
    }
}

/// `left F right` as `first' second`, with few rows: one for each row of F, where an entry may go to its column instead if
/// that is much fuller.
fn factors<T: Real>(left: &Matrix<T>, right: &Matrix<T>, f: &Symmetric<T>) -> [Matrix<T>; 2] {
    let (size, mut counts) = (left.nrows(), vec![0; left.nrows()]);
    let mirrored = f
        .iter()
        .filter(|(p, q, _)| p != q)
        .map(|(p, q, value)| (*q, *p, value));
    let entries = f
        .iter()
        .map(|(p, q, value)| (*p, *q, value))
        .chain(mirrored);
    entries.clone().for_each(|(p, ..)| counts[p] += 1);
    // Whether an entry goes to its column, the line that it goes to, and its place in that.
    let mut lines = Vec::from_iter(
        entries.map(|(p, q, value)| match counts[q] > 2 * counts[p] {
            true => ((1, q), p, value),
            false => ((0, p), q, value),
        }),
    );
    lines.sort_unstable_by_key(|entry| entry.0);
    let lines = Vec::from_iter(lines.chunk_by(|a, b| a.0 == b.0));
    let mut factors = [(); 2].map(|()| zeros::<T>(size, lines.len(), left[0].bits()));
    let column = |side: usize, k: usize| &[left, right][side].as_slice()[k * size..][..size];
    for (r, line) in lines.iter().enumerate() {
        let (side, own) = line[0].0;
        factors[side].as_mut_slice()[r * size..][..size].clone_from_slice(column(side, own));
        let sum = &mut factors[1 - side].as_mut_slice()[r * size..][..size];
        (line.iter())
            .for_each(|(_, k, value)| vector::add_scaled(sum, value, column(1 - side, *k)));
    }
    factors.map(|factor| Matrix::from_fn(lines.len(), size, |r, k| factor[(k, r)].clone()))
}
