//! A library user's barriers and terms, each held for both scalars.

use std::sync::Arc;

use rug::{Float, Rational};

use crate::num::Real;
use crate::paper::barrier::Barrier;
use crate::paper::prox::Term;

/// The parts of a problem that no file can state.
#[derive(Clone, Default)]
pub(crate) struct Own {
    pub(crate) double: Parts<f64>,
    pub(crate) multiple: Parts<Float>,
    /// A point strictly inside the set.
    pub(crate) inside: Option<Vec<Rational>>,
}

/// A function of `x[on]`, after those indices.
pub(crate) type Placed<F> = (Vec<usize>, Arc<F>);

/// The barriers and terms for one scalar.
#[derive(Clone)]
pub(crate) struct Parts<T: Real> {
    pub(crate) barriers: Vec<Placed<dyn Barrier<T>>>,
    pub(crate) terms: Vec<Placed<dyn Term<T>>>,
}

impl<T: Real> Default for Parts<T> {
    fn default() -> Self {
        Self {
            barriers: Vec::new(),
            terms: Vec::new(),
        }
    }
}

impl Own {
    /// Whether the problem is the exact one, of which a certificate can speak.
    pub(crate) fn is_empty(&self) -> bool {
        self.double.barriers.is_empty() && self.double.terms.is_empty()
    }
}

/// A scalar that can pick out its own [`Parts`].
pub(crate) trait Scalar: Real {
    fn parts(own: &Own) -> &Parts<Self>;
}

impl Scalar for f64 {
    fn parts(own: &Own) -> &Parts<Self> {
        &own.double
    }
}

impl Scalar for Float {
    fn parts(own: &Own) -> &Parts<Self> {
        &own.multiple
    }
}
