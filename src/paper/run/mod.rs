//! A run of the method as a value: one iterate, from which a step gives the next.
//!
//! The methods of [`Run`] that take a solve, such as `start` and `certify`, are in `src/solve/short`.

/// Evaluates `$body` on the state of a [`Run`], whatever its scalar.
macro_rules! each {
    ($run:expr, $state:ident => $body:expr) => {
        match &$run.state {
            $crate::paper::run::AnyState::Double($state) => $body,
            $crate::paper::run::AnyState::Multiple($state) => $body,
        }
    };
}
pub(crate) use each;

mod begin;
pub(crate) mod build;
mod change;
mod checked;
mod notes;
pub(crate) mod picture;
mod precision;
pub(crate) mod quantity;
pub(crate) mod value;

use std::sync::Arc;

use rug::Float;

use super::deadline::Deadline;
use super::setup::Setup;
use super::state::State;
use super::stop::Ending;
use super::theory::schedule::Schedule;
use crate::num::Real;
use crate::options::{Accuracy, Method, OnViolation, Options, Precision};
use crate::problem::{Problem, Sense};

/// A run after k steps. It never changes: [`Run::step`] gives a new one, and the same one every time. Cloning is cheap.
///
/// ```
/// use proxpath::{Method, Options, Problem, Run};
///
/// let problem = Problem::parse(r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#)?;
/// let mut options = Options::default();
/// options.method = Method::Paper;
/// let mut run = Run::start(&problem, &options)?;
/// while run.ending().is_none() {
///     run = run.step()?;
///     assert!(run.violations().is_empty());
/// }
/// assert!(run.objective().is_some_and(|objective| objective < -0.99999999));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Run {
    pub(crate) setup: Arc<Setup>,
    options: Arc<Options>,
    pub(crate) deadline: Deadline,
    pub(crate) state: AnyState,
    /// Whether this is a start that the run found for itself.
    is_found_start: bool,
}

/// A state in either scalar.
#[derive(Clone)]
pub(crate) enum AnyState {
    Double(State<f64>),
    Multiple(State<Float>),
}

impl From<State<f64>> for AnyState {
    fn from(state: State<f64>) -> Self {
        Self::Double(state)
    }
}

impl From<State<Float>> for AnyState {
    fn from(state: State<Float>) -> Self {
        Self::Multiple(state)
    }
}

impl Run {
    /// The number of steps so far.
    pub fn k(&self) -> usize {
        each!(self, state => state.k)
    }

    /// The path's parameter.
    pub fn t(&self) -> Float {
        each!(self, state => state.now.t.clone())
    }

    /// The iterate; a matrix variable is given row by row.
    pub fn x(&self) -> Vec<Float> {
        each!(self, state => state.now.x.iter().map(Real::to_float).collect())
    }

    /// The objective, in the problem's own sense; `None` if the iterate is outside the set or dom g.
    pub fn objective(&self) -> Option<Float> {
        let value = each!(self, state => state.now.objective.clone())? + &self.problem().offset;
        Some(if self.problem().sense() == Sense::Max {
            -value
        } else {
            value
        })
    }

    /// `t psi`, which bounds the objective's distance from the optimum while the checks hold (Lemma 8); `None` where that
    /// lemma does not apply. If the set was cut to a ball, the optimum is that within the ball.
    pub fn gap(&self) -> Option<Float> {
        each!(self, state => state.gap_bound())
    }

    /// An estimate of the share of the steps that have been taken, from 0 to 1.
    pub fn done(&self) -> f64 {
        let Schedule { psi, nu, t0, .. } = self.schedule();
        let factor = if self.schedule().has_stop_rule() {
            psi
        } else {
            nu
        };
        let (first, last) = (t0.log2_abs(), self.eps().log2_abs() - factor.log2_abs());
        let share = (first - self.t().log2_abs()) / (first - last);
        if share.is_finite() {
            share.clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    /// The precision of this step.
    pub fn bits(&self) -> u32 {
        self.schedule().t0.prec()
    }

    /// The method that is followed. It is [`Method::TwoPhase`] where no single-phase start exists.
    pub fn method(&self) -> Method {
        self.schedule().method
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.setup.custom.problem
    }

    /// The settings in force.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Whether a failed check should end the run.
    pub fn stops_on_violation(&self) -> bool {
        let chosen = self.options.on_violation;
        chosen.map_or(self.method() != Method::Printed, |chosen| {
            chosen == OnViolation::Stop
        })
    }

    /// Roughly the most memory that this state holds, in bytes.
    pub fn bytes(&self) -> usize {
        // A state holds two iterates and up to four central points of each, all with their factorisations.
        const MATRICES: usize = 40;
        let scalar = match self.state {
            AnyState::Double(_) => size_of::<f64>(),
            AnyState::Multiple(_) => size_of::<Float>() + 16 + self.bits() as usize / 8,
        };
        let size = self.problem().size();
        4096 + MATRICES * size * (size + 2) * scalar
    }

    /// The scalar of this state.
    pub(crate) fn precision(&self) -> Precision {
        match self.state {
            AnyState::Double(_) => Precision::F64,
            AnyState::Multiple(_) => Precision::Bits(self.bits()),
        }
    }

    pub(crate) fn schedule(&self) -> &Schedule {
        each!(self, state => state.schedule())
    }

    pub(crate) fn end(&self) -> Option<Ending> {
        each!(self, state => state.ending(&self.eps()))
    }

    /// The gap that is small enough here.
    pub(crate) fn eps(&self) -> Float {
        let objective = match self.options.accuracy {
            Accuracy::Digits(_) => self
                .objective()
                .and_then(|objective| objective.to_rational()),
            Accuracy::Eps(_) => None,
        };
        let eps = self.options.accuracy.gap(&objective.unwrap_or_default());
        Float::with_val(self.bits().max(u64::BITS), eps)
    }

    pub(crate) fn with_state(&self, state: AnyState) -> Self {
        Self {
            state,
            is_found_start: false,
            ..self.clone()
        }
    }
}
