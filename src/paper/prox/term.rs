//! What the method needs to know about a term of g.

use rug::Rational;

use super::helpers::{bits, rounding};
use crate::num::{Matrix, Real, vector};

/// The equation `sum of coefficient * v[index] = value`, as the pairs `(index, coefficient)` and the value.
pub type Equation = (Vec<(usize, Rational)>, Rational);

/// A closed convex function h with a cheap prox. Implement it to add a term to g.
///
/// Only [`value`](Term::value) and [`prox`](Term::prox) are required. Results take their precision from the argument.
///
/// ```
/// use proxpath::{Real, Term};
///
/// /// The sum of `max(v_i, 0)`.
/// struct Hinge;
///
/// impl<T: Real> Term<T> for Hinge {
///     fn value(&self, v: &[T]) -> Option<T> {
///         let zero = v[0].like(0.0);
///         Some(v.iter().filter(|v| **v > 0.0).fold(zero, |sum, v| sum + v))
///     }
///
///     fn prox(&self, v: &[T], step: &T) -> Vec<T> {
///         let shrunk = |v: &T| (v.clone() - step).max(v.like(0.0)).min(v.clone());
///         v.iter().map(shrunk).collect()
///     }
/// }
///
/// assert_eq!(Hinge.prox(&[3.0, 0.5, -1.0], &1.0), [2.0, 0.0, -1.0]);
/// assert_eq!(Hinge.subgradient(&[2.0, 0.0]), Some(vec![1.0, 0.0]));
/// ```
pub trait Term<T: Real>: Send + Sync {
    /// `h(v)`; `None` outside the domain. It must accept what [`prox`](Term::prox) returns, rounding included.
    fn value(&self, v: &[T]) -> Option<T>;

    /// The z that minimises `step h(z) + |z - v|^2 / 2`, for a positive `step`.
    fn prox(&self, v: &[T], step: &T) -> Vec<T>;

    /// The conjugate `h*(y)`; `None` where it is infinite. The default, always `None`, means that it is not known.
    fn conjugate(&self, _y: &[T]) -> Option<T> {
        None
    }

    /// The subgradient of least norm; `None` where there is none.
    ///
    /// The default is the gradient of the Moreau envelope at a tiny step, which has about half the working digits.
    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        self.value(v)?;
        let step = small_step(v);
        let moved = vector::difference(v, &self.prox(v, &step));
        Some(vector::scaled(&step.recip(), &moved))
    }

    /// A generalised Jacobian of the prox at `v`: symmetric, with eigenvalues from 0 to 1.
    ///
    /// The default takes differences of the prox. It affects the speed of Newton's method, never its result.
    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        let (h, base) = (small_step(v), self.prox(v, step));
        let column = |j: usize| {
            let mut moved = v.to_vec();
            moved[j] += &h;
            vector::difference(&self.prox(&moved, step), &base)
        };
        let columns: Vec<_> = (0..v.len()).map(column).collect();
        Matrix::from_fn(v.len(), v.len(), |i, j| {
            (columns[i][j].clone() + &columns[j][i]) / &h / 2.0
        })
    }

    /// The equations of the domain's affine hull, for an argument of length `len`. The default is none.
    fn hull(&self, _len: usize) -> Vec<Equation> {
        Vec::new()
    }

    /// The entries of `v` that sit at a kink of h or on the boundary of its domain. The default is none.
    fn active(&self, _v: &[T]) -> Vec<usize> {
        Vec::new()
    }
}

/// A power of two near the square root of the precision, relative to the size of `v`.
fn small_step<T: Real>(v: &[T]) -> T {
    let one = T::from_f64(1.0, bits(v));
    let exponent = rounding(v).max(one.epsilon() * 64.0).log2_abs() + f64::from(bits(v) / 2) - 8.0;
    one.scale(exponent as i32)
}
