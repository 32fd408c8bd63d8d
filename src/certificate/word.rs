//! Exact dot products of integer vectors, in machine words where they fit.

use rug::Integer;

/// Vectors no longer than `2^(WORD_BITS + 1/2)` fit in `i64`, and every part of their dot product in `i128`.
pub(super) const WORD_BITS: u32 = 62;

/// An entry of an integer vector.
pub(super) trait Word: Clone + Send + Sync {
    /// A dot product.
    type Sum: Default + Into<Integer>;

    /// `sums += factor * values`, as far as the shorter goes.
    fn add_multiple(sums: &mut [Self::Sum], factor: &Self, values: &[Self]);
    /// The caller has shown that `value` fits.
    fn narrow(value: Integer) -> Self;
    fn widen(&self) -> Integer;
    /// The shorter vector counts as padded with zeros.
    fn inner(a: &[Self], b: &[Self]) -> Integer;
}

impl Word for i64 {
    type Sum = i128;

    fn add_multiple(sums: &mut [i128], factor: &Self, values: &[Self]) {
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum = sum.wrapping_add(i128::from(*factor).wrapping_mul(i128::from(*value)));
        }
    }

    fn narrow(value: Integer) -> Self {
        value.to_i64_wrapping()
    }

    fn widen(&self) -> Integer {
        Integer::from(*self)
    }

    fn inner(a: &[Self], b: &[Self]) -> Integer {
        let shared = a.len().min(b.len());
        let (a, a_rest) = a[..shared].as_chunks::<4>();
        let (b, b_rest) = b[..shared].as_chunks::<4>();
        let add = |sum: i128, x: i64, y: i64| sum.wrapping_add(i128::from(x) * i128::from(y));
        // Two sums, so that one's carry does not wait for the other's.
        let (mut even, mut odd) = (0, 0);
        for (x, y) in a.iter().zip(b) {
            even = add(add(even, x[0], y[0]), x[2], y[2]);
            odd = add(add(odd, x[1], y[1]), x[3], y[3]);
        }
        let rest = a_rest.iter().zip(b_rest);
        Integer::from(rest.fold(even + odd, |sum, (x, y)| add(sum, *x, *y)))
    }
}

impl Word for Integer {
    type Sum = Self;

    fn add_multiple(sums: &mut [Self], factor: &Self, values: &[Self]) {
        (sums.iter_mut().zip(values)).for_each(|(sum, value)| *sum += factor * value);
    }

    fn narrow(value: Integer) -> Self {
        value
    }

    fn widen(&self) -> Integer {
        self.clone()
    }

    fn inner(a: &[Self], b: &[Self]) -> Integer {
        let mut sum = Integer::new();
        a.iter().zip(b).for_each(|(x, y)| sum += x * y);
        sum
    }
}
