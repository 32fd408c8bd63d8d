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

    /// The sum of the entries.
    pub(crate) fn sum(a: &[f64]) -> f64 {
        let ((parts, rest), mut sums) = (a.as_chunks::<LANES>(), [0.0; LANES]);
        parts.iter().for_each(|part| lane_add(&mut sums, 1.0, part));
        sums.iter().chain(rest).sum()
    }

    /// Does `work`, which must be inlined to gain anything.
    fn run(work: impl FnOnce()) {
        work();
    }

    /// Scales each part of this length so that its squares add up to `square`.
    pub(crate) fn normalise(v: &mut [f64], len: usize, square: f64) {
        for part in v.chunks_exact_mut(len) {
            let factor = (square / lane_dot(part, part)).sqrt();
            part.iter_mut().for_each(|entry| *entry *= factor);
        }
    }

    /// Adds to each part of `u` the multiple of that part of a [normalised](normalise) `v` that makes them orthogonal.
    /// Gives the multiples.
    pub(crate) fn remove_radial(u: &mut [f64], v: &[f64], len: usize, square: f64) -> Vec<f64> {
        let mut multiples = Vec::with_capacity(v.len() / len);
        for (u, v) in u.chunks_exact_mut(len).zip(v.chunks_exact(len)) {
            let multiple = -lane_dot(u, v) / square;
            lane_add(u, multiple, v);
            multiples.push(multiple);
        }
        multiples
    }

    /// Sets `product` to `v c`. Each column of c lists its nonzero entries, as a row and a place among the `values`.
    pub(crate) fn sparse_product(product: &mut [f64], v: &Matrix<f64>, c: &[Vec<[u32; 2]>], values: &[f64]) {
        let (rows, entries) = (v.nrows(), v.as_slice());
        for (sum, column) in product.chunks_exact_mut(rows).zip(c) {
            let (lanes, rest) = sum.as_chunks_mut::<LANES>();
            for (part, lanes) in lanes.iter_mut().enumerate() {
                let mut sums = [0.0; LANES];
                for &[j, place] in column {
                    let first = j as usize * rows + part * LANES;
                    lane_add(&mut sums, values[place as usize], &entries[first..first + LANES]);
                }
                *lanes = sums;
            }
            rest.fill(0.0);
            for &[j, place] in column.iter().filter(|_| rows % LANES > 0) {
                lane_add(rest, values[place as usize], &entries[(j as usize + 1) * rows - rows % LANES..]);
            }
        }
    }
}

/// Replaces each entry of `x` by `update` of it, and of the entries of the `inputs` in its place.
pub(crate) fn update<const N: usize>(
    x: &mut [f64],
    inputs: [&[f64]; N],
    update: impl Fn(f64, [f64; N]) -> f64,
) {
    run(
        #[inline(always)]
        move || {
            let inputs: [&[f64]; N] = std::array::from_fn(|i| &inputs[i][..x.len()]);
            for k in 0..x.len() {
                x[k] = update(x[k], std::array::from_fn(|i| inputs[i][k]));
            }
        },
    );
}
