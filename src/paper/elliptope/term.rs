//! The g of Max-k-Cut and of clustering.

use crate::num::{Matrix, Real, mirror_lower, vector, zeros};
use crate::problem::Elliptope;

/// A sum of functions of single entries, each linear on both sides of one kink, where it is zero.
///
/// Sums run over the whole matrix. So `|K_ij - A_ij|`, which X holds twice, has the slopes -1/2 and 1/2; and the
/// indicator of `X_ij >= -1/(k-1)` has the slopes minus infinity and 0.
pub(crate) struct Kinks<T> {
    size: usize,
    pub(crate) at: Places<T>,
    /// The slope on the left of each kink, and on its right.
    pub(crate) slopes: (T, T),
}

/// Where the kinks are.
pub(crate) enum Places<T> {
    /// At this value, in every entry off the diagonal.
    Floor(T),
    /// At `A[i, j]`, in the entries `(i, p + j)` and their mirror images.
    Corner(Matrix<T>),
}

impl<T: Real> Kinks<T> {
    /// `None` where g is zero on the whole elliptope.
    pub(crate) fn new(problem: &Elliptope, bits: u32) -> Option<Self> {
        let (at, left, right) = if let Elliptope::Cluster(a) = problem {
            let rows =
                Vec::from_iter(IntoIterator::into_iter(a).map(|row| vector::round(row, bits)));
            let a = Matrix::from_row_iterator(a.len(), a.len(), rows.into_iter().flatten());
            (Places::Corner(a), -0.5, 0.5)
        } else {
            let floor = problem.floor().filter(|floor| *floor > -1)?;
            (
                Places::Floor(T::from_rational(&floor, bits)),
                f64::NEG_INFINITY,
                0.0,
            )
        };
        let slopes = (T::from_f64(left, bits), T::from_f64(right, bits));
        Some(Self {
            size: problem.size(),
            at,
            slopes,
        })
    }

    /// The kink of entry `(i, j)`, if g depends on that entry.
    #[inline]
    pub(crate) fn kink(&self, i: usize, j: usize) -> Option<&T> {
        match &self.at {
            Places::Floor(floor) => (i != j).then_some(floor),
            Places::Corner(a) => {
                let (p, row, column) = (self.size / 2, i.min(j), i.max(j));
                (row < p && column >= p).then(|| &a.as_slice()[(column - p) * p + row])
            }
        }
    }

    /// Each `(i, j, kink)` with `i > j`.
    pub(crate) fn places(&self) -> impl Iterator<Item = (usize, usize, &T)> {
        let below = (0..self.size).flat_map(|j| (j + 1..self.size).map(move |i| (i, j)));
        below.filter_map(|(i, j)| Some((i, j, self.kink(i, j)?)))
    }

    /// The nearest number to `slope` between the two slopes.
    #[inline]
    pub(crate) fn clamp(&self, slope: T) -> T {
        if slope < self.slopes.0 {
            self.slopes.0.clone()
        } else if slope > self.slopes.1 {
            self.slopes.1.clone()
        } else {
            slope
        }
    }

    /// Whether a multiplier lies strictly between the slopes, which holds its entry at the kink.
    #[inline]
    pub(crate) fn holds(&self, slope: &T) -> bool {
        self.slopes.0 < *slope && *slope < self.slopes.1
    }

    /// Raises the entries that rounding has put below the floor.
    pub(crate) fn project(&self, x: &mut Matrix<T>) {
        if let Places::Floor(floor) = &self.at {
            let below = x.as_mut_slice().iter_mut().filter(|entry| **entry < *floor);
            below.for_each(|entry| entry.clone_from(floor));
        }
    }

    /// `g(x)`; `None` if `x` is outside dom g by more than rounding.
    pub(super) fn value(&self, x: &[T]) -> Option<T> {
        let (left, right) = &self.slopes;
        let (mut sum, rounding) = (right.like(0.0), right.epsilon() * 16.0);
        for (i, j, kink) in self.places() {
            let offset = x[j * self.size + i].clone() - kink;
            if offset >= 0.0 {
                sum.add_product(right, &offset);
            } else if left.is_finite() {
                sum.add_product(left, &offset);
            } else if -offset > rounding {
                return None;
            }
        }
        Some(sum * 2.0)
    }

    /// The least subgradient at a point of dom g.
    pub(super) fn subgradient(&self, x: &[T]) -> Vec<T> {
        let (n, (left, right)) = (self.size, &self.slopes);
        let mut y = vector::zeros::<T>(x.len(), right.bits());
        for (i, j, kink) in self.places() {
            let slope = match &x[j * n + i] {
                entry if entry > kink => right,
                entry if entry < kink && left.is_finite() => left,
                _ => continue,
            };
            (y[j * n + i], y[i * n + j]) = (slope.clone(), slope.clone());
        }
        y
    }
}

/// The minimiser Z of `g(Z) + stiffness |Z - v|^2 / 2` with a unit diagonal, and `stiffness (v - Z)`, which off the
/// diagonal is a subgradient of g at Z. It reads the lower triangle. An entry at its kink is there exactly.
pub(super) fn prox<T: Real>(
    g: Option<&Kinks<T>>,
    v: Matrix<T>,
    stiffness: &T,
) -> (Matrix<T>, Matrix<T>) {
    let (n, mut z) = (v.nrows(), v);
    let mut y = zeros::<T>(n, n, stiffness.bits());
    let (entries, slopes) = (z.as_mut_slice(), y.as_mut_slice());
    for e in (0..n * n).step_by(n + 1) {
        slopes[e] = (entries[e].clone() - 1.0) * stiffness;
        entries[e] = stiffness.like(1.0);
    }
    if let Some(g) = g {
        for (i, j, kink) in g.places() {
            let e = j * n + i;
            let force = (entries[e].clone() - kink) * stiffness;
            slopes[e] = g.clamp(force.clone());
            entries[e] = (force - &slopes[e]) / stiffness + kink;
        }
    }
    mirror_lower(&mut z);
    mirror_lower(&mut y);
    (z, y)
}
