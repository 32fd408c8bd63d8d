//! The function that one round of the factored search minimises.
//!
//! With `X = V' V`, it is the [envelope](super::envelope) less `t log det V V'`. That barrier is the part of `-log det X`
//! that a matrix of this rank has.

use super::envelope::{Envelope, Sample};
use crate::num::{Cholesky, Kernels, Matrix, Op, add_product, columns, wide};

/// The equalities that V meets at every iteration. The others are left to the multipliers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manifold {
    /// X has a unit diagonal, so each column of V lies on a sphere.
    Columns,
    /// X has this trace, so the whole of V lies on a sphere.
    Sphere(f64),
    Free,
}

impl Manifold {
    /// The number of entries of `v` on each sphere, and the square of its radius.
    fn spheres(self, v: &Matrix<f64>) -> Option<(usize, f64)> {
        match self {
            Self::Columns => Some((v.nrows(), 1.0)),
            Self::Sphere(trace) => Some((v.len(), trace)),
            Self::Free => None,
        }
    }

    /// Moves `v` to the nearest point of the manifold.
    pub(super) fn retract(self, v: &mut Matrix<f64>) {
        if let Some((len, square)) = self.spheres(v) {
            wide::normalise(v.as_mut_slice(), len, square);
        }
    }

    /// Makes `u` tangent at `v`, by adding a multiple of each sphere's radius. Gives those multiples.
    pub(super) fn project(self, u: &mut Matrix<f64>, v: &Matrix<f64>) -> Vec<f64> {
        let project =
            |(len, square)| wide::remove_radial(u.as_mut_slice(), v.as_slice(), len, square);
        self.spheres(v).map_or(Vec::new(), project)
    }
}

pub(super) struct Lagrangian {
    pub(super) envelope: Envelope,
    pub(super) manifold: Manifold,
    /// The weight of the barrier; zero where there are no multipliers to find.
    pub(super) t: f64,
    /// The envelope's curvature at a kink.
    pub(super) stiffness: f64,
    /// What is taken from the diagonal of c, so that the true slack is definite where no multiplier can make it so.
    pub(super) margin: f64,
}

/// The function at one V.
pub(super) struct Value {
    pub(super) v: Matrix<f64>,
    pub(super) value: f64,
    /// Half the gradient along the manifold: `V S`, less the barrier's part.
    pub(super) gradient: Matrix<f64>,
    /// Its length.
    pub(super) steepness: f64,
    /// The multiplier of each sphere.
    pub(super) radial: Vec<f64>,
    pub(super) sample: Sample,
}

impl Value {
    /// Storage for the function at `v`.
    pub(super) fn unknown(v: Matrix<f64>) -> Self {
        Self {
            gradient: v.clone(),
            v,
            value: 0.0,
            steepness: 0.0,
            radial: Vec::new(),
            sample: Sample::default(),
        }
    }
}

/// `V V'`.
pub(super) fn spread(v: &Matrix<f64>) -> Matrix<f64> {
    f64::product(v, Op::Plain, v, Op::Transposed)
}

impl Lagrangian {
    /// Brings `at` up to date with its V; `None` if that has lost rank.
    pub(super) fn evaluate(&self, at: &mut Value) -> Option<()> {
        let (v, rank) = (&at.v, at.v.nrows());
        self.envelope
            .evaluate(v, self.stiffness, &mut at.sample, &mut at.gradient);
        at.value = at.sample.value;
        if self.t > 0.0 {
            let factor = Cholesky::new(&spread(v))?;
            at.value -= self.t * factor.log_det();
            add_product(
                at.gradient.as_mut_slice(),
                -self.t,
                columns(factor.inverse().as_slice(), rank),
                columns(v.as_slice(), rank),
            );
        }
        if self.margin > 0.0 {
            at.value -= self.margin * v.norm_squared();
            wide::add_scaled(at.gradient.as_mut_slice(), -self.margin, v.as_slice());
        }
        at.radial = self.manifold.project(&mut at.gradient, v);
        at.steepness = wide::dot(at.gradient.as_slice(), at.gradient.as_slice()).sqrt();
        at.value.is_finite().then_some(())
    }
}
