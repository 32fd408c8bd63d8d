//! What the method needs of a problem: a barrier on a slice, an objective, and a solver for the prox-Newton model.
//!
//! Points, directions and gradients are slices, paired by the plain dot product. A matrix variable is the whole
//! symmetric matrix, so that the pairing is Frobenius's.

use std::sync::Arc;

use crate::num::{Matrix, Real};

/// A problem rounded to one precision: minimise `G(x) = <c,x> + g(x)` over the domain of a barrier f, on a slice.
pub(crate) trait Geometry<T: Real>: Send + Sync {
    /// The precision.
    fn bits(&self) -> u32;

    /// The barrier parameter.
    fn nu(&self) -> f64;

    /// The linear part of the objective.
    fn c(&self) -> &[T];

    /// `G(x)`, with any constant that the problem's body has; `None` if `x` is outside dom g by more than rounding.
    fn objective(&self, x: &[T]) -> Option<T>;

    /// The subgradient of g at `x` that has the least norm; `None` if there is none.
    fn subgradient(&self, x: &[T]) -> Option<Vec<T>>;

    /// The entries of `x` that sit at a kink of g or on the edge of its domain.
    fn active(&self, x: &[T]) -> Vec<usize>;

    /// Whether [`Local::minimise`] has a closed form or a finite solver.
    fn has_exact_step(&self) -> bool;

    /// Whether a limit has passed, so that searches and inner solvers are to stop where they are.
    fn is_overdue(&self) -> bool {
        false
    }

    /// The barrier at `x`; `None` unless `x` is strictly inside the set.
    fn at(self: Arc<Self>, x: &[T]) -> Option<Arc<dyn Local<T>>>;
}

/// The barrier at a point x. It is asked several things in turn, so it keeps its factorisations.
pub(crate) trait Local<T: Real>: Send + Sync {
    /// `f'(x)`.
    fn gradient(&self) -> Vec<T>;

    /// `f''(x)`, assembled for display; `None` where it is too large.
    fn hessian(&self) -> Option<Matrix<T>>;

    /// The eigenvalues of `f''(x)`, in rising order.
    fn spectrum(&self) -> Vec<T>;

    /// `|u|_x`.
    fn norm(&self, u: &[T]) -> T;

    /// `|v|*_x`, the dual norm of the slice.
    fn dual_norm(&self, v: &[T]) -> T;

    /// The u along the slice that minimises `|u|_x^2 / 2 - <v,u>`.
    fn inverse(&self, v: &[T]) -> Vec<T>;

    /// Roughly the local norm of the error made by rounding x to the working precision.
    fn resolution(&self) -> T;

    /// How far an inner solver's rounding has left x from the slice; empty where every step lands on it.
    fn drift(&self) -> Vec<T> {
        Vec::new()
    }

    /// Roughly the dual norm of a vector whose entries have these sizes and unknown signs.
    fn dual_spread(&self, sizes: &[T]) -> T {
        self.dual_norm(sizes)
    }

    /// A size s of `u`, at most `|u|_x`, such that `x + a u` is inside the set for `|a| < 1/s`.
    fn reach(&self, u: &[T]) -> T {
        self.norm(u)
    }

    /// Where the barrier along `u` is a constant less the sum of `log(1 + a value)`: those values, in rising order.
    fn eigenvalues_along(&self, _u: &[T]) -> Option<Vec<f64>> {
        None
    }

    /// Minimises the model until its gap is at most `model.tolerance`, or as far as the precision allows.
    fn minimise(&self, model: &Subproblem<T>) -> Step<T>;
}

/// The prox-Newton model at x, over the z on the slice:
///
/// `<pull f'(x) + linear, z - x> + |z - x|_x^2 / 2 + g(z) / t`.
///
/// In Algorithm 1, `pull` is 1 and `linear` is `c/t - eta zeta0`.
pub(crate) struct Subproblem<'a, T> {
    pub(crate) pull: T,
    pub(crate) linear: Vec<T>,
    pub(crate) t: T,
    /// The model gap that is small enough, `delta^2 / 2`. Zero asks for the working precision.
    pub(crate) tolerance: T,
    /// What the solver left behind on a similar model.
    pub(crate) warm: Option<&'a Warm<T>>,
}

/// An approximate minimiser of a [`Subproblem`].
#[derive(Clone, Debug)]
pub(crate) struct Step<T> {
    /// The point: on the slice, and in dom g.
    pub(crate) z: Vec<T>,
    /// A bound on the model gap of `z`: `(|r|*_x)^2 / 2 + (g(z) + g*(y) - <y,z>) / t`, where
    /// `r = pull f'(x) + linear + f''(x)(z - x) + y/t`. A closed form may give zero.
    pub(crate) gap: T,
    /// The number of iterations; zero for a closed form.
    pub(crate) iterations: usize,
    pub(crate) warm: Warm<T>,
}

/// The inner solver's state. It is all that passes from one solve to the next, so runs are deterministic.
#[derive(Clone, Debug)]
pub(crate) struct Warm<T> {
    /// A guess of `z - x`. A solver returns its own.
    pub(crate) direction: Vec<T>,
    /// The y of the gap bound: a subgradient of g at z, or nearly one.
    pub(crate) y: Vec<T>,
    /// ADMM's penalty, or FISTA's Lipschitz constant.
    pub(crate) penalty: Option<T>,
}
