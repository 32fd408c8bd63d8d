//! Passes over long `f64` vectors, on the vector units found at run time.
//!
//! Sums are kept in a fixed number of lanes, so the results do not depend on the processor or on the threads.

use super::Matrix;

const LANES: usize = 8;

/// Compiles each function for AVX2 as well, and calls that copy where the processor has it.
macro_rules! dispatched {
    ($($(#[$doc:meta])* $seen:vis fn $name:ident($($argument:ident: $kind:ty),* $(,)?) $(-> $result:ty)? $body:block)*) => {$(
        $(#[$doc])*
        $seen fn $name($($argument: $kind),*) $(-> $result)? {
            #[inline(always)]
            fn plain($($argument: $kind),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                #[target_feature(enable = "avx2")]
                fn wide($($argument: $kind),*) $(-> $result)? {
                    plain($($argument),*)
                }
                // SAFETY: the processor has AVX2.
                return unsafe { wide($($argument),*) };
            }
            plain($($argument),*)
        }
    )*};
}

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
    sums.iter().fold(rest, |total, sum| total + sum)
}

#[inline(always)]
fn lane_add(y: &mut [f64], factor: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}

dispatched! {
    /// `<a, b>`, for vectors of one length.
    pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
        lane_dot(a, b)
    }

    /// `y += factor * x`.
    pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
        lane_add(y, factor, x);
    }

    /// Replaces each entry of `x` by `update(x, a, b)` of the entries in its place.
    pub(crate) fn update(x: &mut [f64], a: &[f64], b: &[f64], update: impl Fn(f64, f64, f64) -> f64) {
        for ((x, a), b) in x.iter_mut().zip(a).zip(b) {
            *x = update(*x, *a, *b);
        }
    }

    /// Makes each column a unit vector.
    pub(crate) fn normalise(v: &mut [f64], rows: usize) {
        for column in v.chunks_exact_mut(rows) {
            let factor = lane_dot(column, column).sqrt().recip();
            column.iter_mut().for_each(|entry| *entry *= factor);
        }
    }

    /// Adds to each column of `u` the multiple of that unit column of `v` that makes them orthogonal. Gives the multiples.
    pub(crate) fn remove_radial(u: &mut [f64], v: &[f64], rows: usize) -> Vec<f64> {
        let mut multiples = Vec::with_capacity(v.len() / rows);
        for (u, v) in u.chunks_exact_mut(rows).zip(v.chunks_exact(rows)) {
            let multiple = -lane_dot(u, v);
            lane_add(u, multiple, v);
            multiples.push(multiple);
        }
        multiples
    }

    /// Sets `product` to `v c`, where each column of c is given as its nonzero entries.
    pub(crate) fn sparse_product(product: &mut [f64], v: &Matrix<f64>, c: &[Vec<(usize, f64)>]) {
        let (rows, entries) = (v.nrows(), v.as_slice());
        for (sum, column) in product.chunks_exact_mut(rows).zip(c) {
            let (lanes, rest) = sum.as_chunks_mut::<LANES>();
            for (part, lanes) in lanes.iter_mut().enumerate() {
                let mut sums = [0.0; LANES];
                for &(j, value) in column {
                    let first = j * rows + part * LANES;
                    lane_add(&mut sums, value, &entries[first..first + LANES]);
                }
                *lanes = sums;
            }
            rest.fill(0.0);
            for &(j, value) in column.iter().filter(|_| rows % LANES > 0) {
                lane_add(rest, value, &entries[(j + 1) * rows - rows % LANES..]);
            }
        }
    }
}
