//! The first state of a run, at one precision.

use std::sync::Arc;

use rug::{Float, Rational};

use super::Run;
use crate::error::Error;
use crate::num::vector;
use crate::options::{Accuracy, Method, Options, Precision};
use crate::paper::algorithm1::Algorithm1;
use crate::paper::choices::Choices;
use crate::paper::custom::Scalar;
use crate::paper::deadline::Deadline;
use crate::paper::point::Point;
use crate::paper::setup::Setup;
use crate::paper::setup::oracle::Refusal;
use crate::paper::start::{SavedStart, Start};
use crate::paper::state::State;

/// The fewest bits that a run may have.
pub(crate) const FEWEST_BITS: u32 = 8;
/// x0 may miss the equalities by one part in this many.
const SLICE_PARTS: u32 = 1_000_000_000;

/// What a run is made from, apart from its precision.
#[derive(Clone, Copy)]
pub(crate) struct Builder<'a> {
    pub(crate) setup: &'a Arc<Setup>,
    pub(crate) options: &'a Options,
    pub(crate) deadline: &'a Deadline,
    /// The start of an earlier run, which is to be kept.
    pub(crate) saved: Option<&'a SavedStart>,
}

impl Run {
    /// What makes this run's start again.
    pub(crate) fn builder(&self) -> Builder<'_> {
        Builder {
            setup: &self.setup,
            options: &self.options,
            deadline: &self.deadline,
            saved: None,
        }
    }
}

impl Builder<'_> {
    /// The run at its first iterate. `Auto` stands for `f64`.
    pub(crate) fn build(self, precision: Precision) -> Result<Run, Refusal> {
        self.validate()?;
        Ok(Run {
            state: match precision {
                Precision::Bits(bits) => self.state::<Float>(bits)?.into(),
                _ => self.state::<f64>(f64::MANTISSA_DIGITS)?.into(),
            },
            setup: Arc::clone(self.setup),
            options: Arc::new(self.options.clone()),
            deadline: self.deadline.clone(),
            is_found_start: self.saved.is_none(),
        })
    }

    fn state<T: Scalar>(self, bits: u32) -> Result<State<T>, Refusal> {
        let start = self.start(bits)?;
        let choices = Choices::new(self.options, &start)?;
        Ok(State::first(Algorithm1::initialise(start, choices)))
    }

    fn start<T: Scalar>(self, bits: u32) -> Result<Start<T>, Refusal> {
        let Self { setup, options, .. } = self;
        let geometry = setup.geometry::<T>(options.inner, bits, self.deadline)?;
        if options.method == Method::Exact && !geometry.has_exact_step() {
            let cause = "the method `exact` needs a step in closed form or from a finite solver, and there is none for this g and inner solver; use `sharp`";
            return Err(Error::Usage(cause.into()).into());
        }
        let lost = |what: &str| Refusal::NoStart(format!("{what} at {bits} bits"));
        let (inside, is_centre) = setup.inside::<T>(bits);
        let inside = Point::new(&geometry, &inside)
            .ok_or_else(|| lost("the set has no interior that shows"))?;
        let centre = if is_centre {
            Some(inside)
        } else {
            inside.centre()
        };
        let centre = centre.ok_or_else(|| lost("the analytic centre of the set was not found"))?;
        if let Some(saved) = self.saved {
            return Start::restored(saved, centre).ok_or_else(|| lost("x0 is not inside the set"));
        }
        let x0 = (options.x0.as_ref()).map(|x0| vector::round(&setup.onto_slice(x0), bits));
        let start = Start::find(x0.as_deref(), centre, is_centre);
        match (start, x0) {
            _ if geometry.is_overdue() => Err(lost("the search for a start was cut short")),
            (Some(start), _) => Ok(start),
            (None, Some(_)) => {
                Err(Error::Usage("x0 must be strictly inside the set, and in dom g".into()).into())
            }
            (None, None) => Err(lost("no point of dom g was found strictly inside the set")),
        }
    }

    /// Refuses settings that make no sense. Those that only break a lemma are left to the checks.
    fn validate(self) -> Result<(), Error> {
        let Self { setup, options, .. } = self;
        let need = |is_valid: bool, cause: &str| {
            is_valid
                .then_some(())
                .ok_or_else(|| Error::Usage(cause.into()))
        };
        let Options {
            t0,
            sigma,
            delta,
            nu,
            ..
        } = options;
        need(t0.iter().all(|t0| *t0 > 0), "t0 must be positive")?;
        need(nu.iter().all(|nu| *nu > 0), "nu must be positive")?;
        need(
            sigma.iter().all(|sigma| *sigma > 0 && *sigma < 1),
            "sigma must be above 0 and below 1",
        )?;
        need(
            delta.iter().all(|delta| *delta >= 0 && *delta < 1),
            "delta must be at least 0 and below 1",
        )?;
        need(
            !matches!(&options.accuracy, Accuracy::Eps(eps) if *eps <= 0),
            "eps must be positive",
        )?;
        let too_few = format!("the precision must be at least {FEWEST_BITS} bits");
        need(
            !matches!(options.precision, Precision::Bits(..FEWEST_BITS)),
            &too_few,
        )?;
        let Some(x0) = &options.x0 else {
            return Ok(());
        };
        let lengths = format!("x0 has {} entries, and x has {}", x0.len(), setup.len());
        need(x0.len() == setup.len(), &lengths)?;
        let off_slice = match setup.custom.problem.model() {
            Some(_) => "x0 must be symmetric, and meet the equalities, such as a unit diagonal",
            None => "x0 must meet the equalities, and those that hold throughout the set and dom g",
        };
        need(
            setup.is_on_slice(x0, &Rational::from((1, SLICE_PARTS))),
            off_slice,
        )
    }
}
