//! A problem with a library user's own barriers and terms.

use std::sync::Arc;

use rug::{Float, Rational};

use super::barrier::Barrier;
use super::prox::Term;
use crate::error::{Error, Result};
use crate::num::Real;
use crate::problem::Problem;

/// A vector problem, with barriers and terms added through [`Barrier`] and [`Term`].
///
/// Every method runs on it, with every check. The exact checker does not know the added parts, so nothing is proved.
/// `examples/custom_barrier.rs` and `examples/custom_term.rs` show one of each.
#[derive(Clone)]
pub struct Custom {
    pub(crate) problem: Problem,
    double: Parts<f64>,
    multiple: Parts<Float>,
    /// A point strictly inside the set.
    pub(super) inside: Option<Vec<Rational>>,
}

impl Custom {
    /// `problem`, with nothing added yet.
    pub fn new(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            double: Parts::NONE,
            multiple: Parts::NONE,
            inside: None,
        }
    }

    /// Adds the constraint that `x[on]` lies in the set of `barrier`.
    ///
    /// # Errors
    ///
    /// Unless `on` holds distinct indices of a vector variable, and nu is at least 1.
    pub fn barrier<B>(mut self, on: &[usize], barrier: B) -> Result<Self>
    where
        B: Barrier<f64> + Barrier<Float> + 'static,
    {
        self.require_entries(on)?;
        if !(1.0..f64::INFINITY).contains(&Barrier::<f64>::nu(&barrier)) {
            return Err(Error::Usage(
                "a barrier's nu is finite and at least 1".into(),
            ));
        } else if Barrier::<f64>::centre(&barrier).is_some_and(|centre| centre.len() != on.len()) {
            return Err(Error::Usage(
                "the barrier's centre is not as long as `on`".into(),
            ));
        }
        let barrier = Arc::new(barrier);
        self.double.barriers.push((on.into(), barrier.clone()));
        self.multiple.barriers.push((on.into(), barrier));
        Ok(self)
    }

    /// Adds `term`, of `x[on]`, to g. No other nonsmooth term may act on those entries.
    ///
    /// # Errors
    ///
    /// Unless `on` holds distinct indices of a vector variable.
    pub fn term<G>(mut self, on: &[usize], term: G) -> Result<Self>
    where
        G: Term<f64> + Term<Float> + 'static,
    {
        self.require_entries(on)?;
        let term = Arc::new(term);
        self.double.terms.push((on.into(), term.clone()));
        self.multiple.terms.push((on.into(), term));
        Ok(self)
    }

    /// Gives a point strictly inside the set, from which the centre is found. An added barrier may need one.
    ///
    /// # Errors
    ///
    /// Unless it is as long as x.
    pub fn inside(mut self, x: &[Rational]) -> Result<Self> {
        if x.len() != self.problem.size() {
            return Err(Error::Usage(format!(
                "the point has {} entries, and x has {}",
                x.len(),
                self.problem.size()
            )));
        }
        self.inside = Some(x.into());
        Ok(self)
    }

    /// Whether the problem is the exact one, of which a certificate can speak.
    pub(crate) fn is_plain(&self) -> bool {
        self.double.barriers.is_empty() && self.double.terms.is_empty()
    }

    pub(super) fn has_barriers(&self) -> bool {
        !self.double.barriers.is_empty()
    }

    fn require_entries(&self, on: &[usize]) -> Result<()> {
        let size = self.problem.size();
        let distinct: std::collections::BTreeSet<_> = on.iter().filter(|i| **i < size).collect();
        if self.problem.model().is_some() {
            Err(Error::Usage(
                "barriers and terms can be added only to a vector problem".into(),
            ))
        } else if on.is_empty() || distinct.len() < on.len() {
            Err(Error::Usage(format!(
                "`on` must hold one or more distinct indices below {size}"
            )))
        } else {
            Ok(())
        }
    }
}

/// A function of `x[on]`, after those indices.
type Placed<F> = (Vec<usize>, Arc<F>);

/// The added barriers and terms, for one scalar.
#[derive(Clone)]
pub(crate) struct Parts<T: Real> {
    pub(super) barriers: Vec<Placed<dyn Barrier<T>>>,
    pub(super) terms: Vec<Placed<dyn Term<T>>>,
}

impl<T: Real> Parts<T> {
    const NONE: Self = Self {
        barriers: Vec::new(),
        terms: Vec::new(),
    };
}

/// A scalar that can pick out its [`Parts`].
pub(crate) trait Scalar: Real {
    fn parts(custom: &Custom) -> &Parts<Self>;
}

impl Scalar for f64 {
    fn parts(custom: &Custom) -> &Parts<Self> {
        &custom.double
    }
}

impl Scalar for Float {
    fn parts(custom: &Custom) -> &Parts<Self> {
        &custom.multiple
    }
}
