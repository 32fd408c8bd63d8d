//! The least eigenvalue of a symmetric operator, to a few digits, by Lanczos's method.

use super::vector;

const MOST_STEPS: usize = 60;
/// The error that is sought, as a share of the eigenvalue.
const TOLERANCE: f64 = 2e-3;
const BISECTIONS: usize = 24;
const BITS: u32 = f64::MANTISSA_DIGITS;

/// An estimate from below of the least eigenvalue, whose error need only be small beside the larger of it and `unit`.
pub(crate) fn least_eigenvalue(size: usize, unit: f64, apply: impl Fn(&[f64]) -> Vec<f64>) -> f64 {
    // No symmetry of the data is likely to hide an eigenvector from this start.
    let mut next = Vec::from_iter((2..size + 2).map(|i| (i as f64 * 1e3).sqrt().sin()));
    let (mut basis, mut form) = (Vec::<Vec<f64>>::new(), Tridiagonal::default());
    let mut length = vector::norm(&next, BITS);
    loop {
        let last = vector::scaled(&length.recip(), &next);
        next = apply(&last);
        form.diagonal.push(vector::dot(&last, &next, BITS));
        basis.push(last);
        for earlier in basis.iter().rev() {
            let share = -vector::dot(earlier, &next, BITS);
            vector::add_scaled(&mut next, &share, earlier);
        }
        length = vector::norm(&next, BITS);
        let is_last =
            basis.len() == size.min(MOST_STEPS) || !length.is_normal() || length < 1e-8 * unit;
        if is_last || basis.len().is_multiple_of(6) {
            let value = form.least_eigenvalue();
            let error = length * form.last_entry(value);
            if is_last || error <= TOLERANCE * unit.max(-value) {
                return value - error;
            }
        }
        form.beside.push(length);
    }
}

#[derive(Default)]
struct Tridiagonal {
    diagonal: Vec<f64>,
    beside: Vec<f64>,
}

impl Tridiagonal {
    /// The pivots of the matrix less `shift`, from the last row up.
    fn pivots(&self, shift: f64) -> impl Iterator<Item = f64> {
        let links = std::iter::once(&0.0).chain(self.beside.iter().rev());
        (self.diagonal.iter().rev().zip(links)).scan(1.0, move |pivot, (entry, link)| {
            *pivot = entry - shift - link * link / *pivot;
            Some(*pivot)
        })
    }

    /// By bisection, from below.
    fn least_eigenvalue(&self) -> f64 {
        let high = self.diagonal.iter().copied().fold(f64::INFINITY, f64::min);
        let mut width = 2.0 * vector::max_abs(&self.beside, BITS);
        let mut low = high - width;
        for _ in 0..BISECTIONS {
            width /= 2.0;
            if self.pivots(low + width).all(|pivot| pivot > 0.0) {
                low += width;
            }
        }
        low
    }

    /// The size of the last entry of the unit eigenvector for the least eigenvalue.
    fn last_entry(&self, value: f64) -> f64 {
        let (mut entry, mut squares) = (1.0, 1.0);
        for (pivot, link) in self.pivots(value).zip(self.beside.iter().rev()) {
            entry *= pivot / link;
            squares += entry * entry;
        }
        squares.sqrt().recip()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The adjacency matrix of a path has the eigenvalues `2 cos(k pi / (n + 1))`.
    #[test]
    fn it_is_just_below_the_least_eigenvalue_of_a_path() {
        for size in [1, 2, 3, 7, 40, 300] {
            let neighbours = |v: &[f64]| {
                let sum = |i: usize| {
                    v.get(i.wrapping_sub(1)).unwrap_or(&0.0) + v.get(i + 1).unwrap_or(&0.0)
                };
                (0..size).map(sum).collect()
            };
            let exact = -2.0 * (std::f64::consts::PI / (size + 1) as f64).cos();
            let found = least_eigenvalue(size, 1.0, neighbours);
            assert!((-1e-12..0.02).contains(&(exact - found)), "{size}: {found}");
        }
    }
}
