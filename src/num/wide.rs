//! Passes over long `f64` vectors, on the widest vector units found at run time.
//!
//! Sums are kept in a fixed number of lanes, so the results do not depend on the processor or on the threads.

use pulp::Arch;
use rayon::prelude::*;

use super::Matrix;

const LANES: usize = 8;
/// From this many multiplications, a sparse product is shared among threads.
const LARGE: usize = 1 << 18;

#[inline(always)]
fn lane_dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for k in 0..LANES {
            sums[k] += a[k] * b[k];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    total(sums) + rest
}

#[inline(always)]
fn total(s: [f64; LANES]) -> f64 {
    ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
}

#[inline(always)]
fn lane_add(y: &mut [f64], factor: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}

/// `<a, b>`, for vectors of one length.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    Arch::new().dispatch(
        #[inline(always)]
        || lane_dot(a, b),
    )
}

/// `y += factor * x`.
pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    Arch::new().dispatch(
        #[inline(always)]
        || lane_add(y, factor, x),
    );
}

/// Makes each column a unit vector.
pub(crate) fn normalise(v: &mut Matrix<f64>) {
    let rows = v.nrows();
    for column in v.as_mut_slice().chunks_exact_mut(rows) {
        let factor = lane_dot(column, column).sqrt().recip();
        column.iter_mut().for_each(|entry| *entry *= factor);
    }
}

/// Adds to each column of `u` the multiple of that unit column of `v` that makes them orthogonal. Gives the multiples.
pub(crate) fn remove_radial(u: &mut Matrix<f64>, v: &Matrix<f64>) -> Vec<f64> {
    let (rows, mut multiples) = (v.nrows(), Vec::with_capacity(v.ncols()));
    let columns = u.as_mut_slice().chunks_exact_mut(rows);
    Arch::new().dispatch(
        #[inline(always)]
        || {
            for (u, v) in columns.zip(v.as_slice().chunks_exact(rows)) {
                let multiple = -lane_dot(u, v);
                lane_add(u, multiple, v);
                multiples.push(multiple);
            }
        },
    );
    multiples
}

/// `v c`, where each column of c is given as its nonzero entries.
pub(crate) fn sparse_product(v: &Matrix<f64>, c: &[Vec<(usize, f64)>]) -> Matrix<f64> {
    const COLUMNS: usize = 128;
    let (rows, entries) = (v.nrows(), v.as_slice());
    let fill = |(sums, c): (&mut [f64], &[Vec<(usize, f64)>])| {
        Arch::new().dispatch(
            #[inline(always)]
            || {
                for (sum, column) in sums.chunks_exact_mut(rows).zip(c) {
                    let (lanes, rest) = sum.as_chunks_mut::<LANES>();
                    for (part, lanes) in lanes.iter_mut().enumerate() {
                        let mut sums = [0.0; LANES];
                        for &(j, value) in column {
                            let first = j * rows + part * LANES;
                            lane_add(&mut sums, value, &entries[first..first + LANES]);
                        }
                        *lanes = sums;
                    }
                    for &(j, value) in column.iter().filter(|_| rows % LANES > 0) {
                        lane_add(rest, value, &entries[(j + 1) * rows - rows % LANES..]);
                    }
                }
            },
        );
    };
    let mut product = Matrix::zeros(rows, c.len());
    let sums = product.as_mut_slice();
    if rows * c.iter().map(Vec::len).sum::<usize>() >= LARGE && rayon::current_num_threads() > 1 {
        let parts = sums.par_chunks_mut(COLUMNS * rows);
        parts.zip(c.par_chunks(COLUMNS)).for_each(fill);
    } else {
        fill((sums, c));
    }
    product
}

/// Replaces each `x` by the first result of `update(x, a, b)`, and sums the others.
pub(crate) fn update_and_sum(
    x: &mut [f64],
    a: &[f64],
    b: &[f64],
    update: impl Fn(f64, f64, f64) -> (f64, [f64; 2]),
) -> [f64; 2] {
    Arch::new().dispatch(
        #[inline(always)]
        || {
            let (x, x_rest) = x.as_chunks_mut::<LANES>();
            let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
            let mut sums = [[0.0; LANES]; 2];
            for ((x, a), b) in x.iter_mut().zip(a).zip(b) {
                for k in 0..LANES {
                    let (new, terms) = update(x[k], a[k], b[k]);
                    x[k] = new;
                    sums[0][k] += terms[0];
                    sums[1][k] += terms[1];
                }
            }
            for ((x, a), b) in x_rest.iter_mut().zip(a_rest).zip(b_rest) {
                let (new, terms) = update(*x, *a, *b);
                *x = new;
                sums[0][0] += terms[0];
                sums[1][0] += terms[1];
            }
            sums.map(total)
        },
    )
}
