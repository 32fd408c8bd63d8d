//! A problem with a library user's own barriers and terms.

use std::sync::Arc;

use rug::{Float, Rational};

use super::Run;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::paper::barrier::Barrier;
use crate::paper::own::Own;
use crate::paper::prox::Term;
use crate::problem::Problem;
use crate::solve::{Answer, Progress, Watch, short};

/// A vector problem, with barriers and terms added through [`Barrier`] and [`Term`].
///
/// Every method runs on it, with every check. The exact checker does not know the added parts, so nothing is proved.
/// `examples/custom_barrier.rs` and `examples/custom_term.rs` show one of each.
#[derive(Clone)]
pub struct Custom {
    problem: Problem,
    own: Own,
}

impl Custom {
    /// `problem`, with nothing added yet.
    pub fn new(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            own: Own::default(),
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
        self.own.double.barriers.push((on.into(), barrier.clone()));
        self.own.multiple.barriers.push((on.into(), barrier));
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
        self.own.double.terms.push((on.into(), term.clone()));
        self.own.multiple.terms.push((on.into(), term));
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
        self.own.inside = Some(x.into());
        Ok(self)
    }

    /// As [`Run::start`].
    pub fn start(&self, options: &Options) -> Result<Run> {
        Ok(Run::begin(&self.problem, &self.own, options)?)
    }

    /// As [`solve`](crate::solve). Only a short-step method, with its stop rule, can end as optimal.
    pub fn solve(&self, options: &Options) -> Result<Answer> {
        self.solve_observed(options, &mut |_| {})
    }

    /// The same, and shows `observer` the start and every step.
    pub fn solve_observed(
        &self,
        options: &Options,
        observer: &mut dyn FnMut(&Progress),
    ) -> Result<Answer> {
        short::solve(&self.problem, &self.own, &mut Watch::new(options, observer))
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
