//! A run of the method as a value: one iterate, from which a step gives the next.

/// Evaluates `$body` on the iterate in a [`State`], whatever its scalar.
macro_rules! each {
    ($state:expr, $iterate:ident => $body:expr) => {
        match &$state {
            $crate::solve::run::State::Double($iterate) => $body,
            $crate::solve::run::State::Multiple($iterate) => $body,
        }
    };
}
pub(crate) use each;

mod change;
mod confirm;
mod custom;
mod picture;
mod quantity;
pub(crate) mod start;
mod value;

use std::sync::Arc;

use rug::{Float, Rational};

pub use custom::Custom;
pub use picture::Picture;
pub use quantity::Quantity;
pub use value::{Undefined, Value};

use super::{Progress, Watch};
use crate::certificate::{Certificate, Conclusion};
use crate::error::Result;
use crate::num::{Real, vector};
use crate::options::{Accuracy, Method, OnViolation, Options, Precision};
use crate::paper::iterate::{Halt, Iterate};
use crate::paper::own::Own;
use crate::paper::plan::Plan;
use crate::paper::setting::Setting;
use crate::paper::stop::Ending;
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
    pub(crate) setting: Arc<Setting>,
    options: Arc<Options>,
    pub(crate) state: State,
}

/// An iterate in either scalar.
#[derive(Clone)]
pub(crate) enum State {
    Double(Iterate<f64>),
    Multiple(Iterate<Float>),
}

impl From<Iterate<f64>> for State {
    fn from(iterate: Iterate<f64>) -> Self {
        Self::Double(iterate)
    }
}

impl From<Iterate<Float>> for State {
    fn from(iterate: Iterate<Float>) -> Self {
        Self::Multiple(iterate)
    }
}

impl Run {
    /// The run at its first iterate. The limits in `options` on steps and time are the caller's to apply.
    ///
    /// # Errors
    ///
    /// If an option does not suit the problem, or no point inside the set and in dom g is found.
    pub fn start(problem: &Problem, options: &Options) -> Result<Self> {
        Ok(Self::begin(problem, &Own::default(), options)?)
    }

    /// The run one step later, at a higher precision if that is needed and [`Precision::Auto`] allows it.
    ///
    /// Neither the stop rule nor a failed check prevents a step.
    pub fn step(&self) -> std::result::Result<Self, Halt> {
        let is_auto = self.options.precision == Precision::Auto;
        let mut run = self.clone();
        let next = loop {
            // Rounding grows slowly along the path, so a step that fails at many times the bits is not short of them.
            let may_rise = is_auto && run.bits() < 16 * self.bits();
            run = match run.plain_step() {
                Err(halt @ Halt::OutOfPrecision(_)) if may_rise => run.raised().ok_or(halt)?,
                next => break next?,
            };
        };
        if !next.falls_short() {
            return Ok(next);
        }
        // If more bits mend the step, rounding was at fault. If not, the check `delta` is left to judge it.
        match run
            .raised()
            .and_then(|finer| finer.plain_step().ok())
            .filter(|finer| !finer.falls_short())
        {
            Some(finer) if is_auto => Ok(finer),
            Some(_) => Err(Halt::OutOfPrecision(self.bits())),
            None => Ok(next),
        }
    }

    fn plain_step(&self) -> std::result::Result<Self, Halt> {
        let limit = self.rounding_limit();
        Ok(self.with_state(each!(self.state, iterate => iterate.next(&limit)?.into())))
    }

    fn falls_short(&self) -> bool {
        each!(self.state, iterate => iterate.falls_short(&self.rounding_limit()))
    }

    /// The number of steps so far.
    pub fn k(&self) -> usize {
        each!(self.state, iterate => iterate.k)
    }

    /// The path's parameter.
    pub fn t(&self) -> Float {
        each!(self.state, iterate => iterate.here.t.clone())
    }

    /// The iterate; a matrix variable is given row by row.
    pub fn x(&self) -> Vec<Float> {
        each!(self.state, iterate => iterate.here.x.iter().map(Real::to_float).collect())
    }

    /// The objective, in the problem's own sense; `None` if the iterate is outside the set or dom g.
    pub fn objective(&self) -> Option<Float> {
        let value =
            each!(self.state, iterate => iterate.here.objective.clone())? + &self.problem().offset;
        Some(if self.problem().sense() == Sense::Max {
            -value
        } else {
            value
        })
    }

    /// `t psi`, which bounds the objective's distance from the optimum while the checks hold (Lemma 8); `None` where that
    /// lemma does not apply.
    pub fn gap(&self) -> Option<Float> {
        each!(self.state, iterate => iterate.gap_bound())
    }

    /// An estimate of the share of the steps that have been taken, from 0 to 1.
    pub fn done(&self) -> f64 {
        let plan = self.plan();
        let reach = if plan.psi_is_meaningful() {
            &plan.psi
        } else {
            &plan.nu
        };
        let (first, last) = (plan.t0.log2_abs(), self.eps().log2_abs() - reach.log2_abs());
        let share = (first - self.t().log2_abs()) / (first - last);
        if share.is_finite() {
            share.clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    /// Shows this iterate to `observer`, as [`solve_observed`](crate::solve_observed) would.
    pub fn observe(&self, observer: &mut dyn FnMut(&Progress)) {
        self.show(&mut Watch::new(self.options(), observer), self.done());
    }

    /// The precision of this step.
    pub fn bits(&self) -> u32 {
        self.plan().t0.prec()
    }

    /// The method that is followed. It is [`Method::TwoPhase`] where no single-phase start exists.
    pub fn method(&self) -> Method {
        self.plan().method
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.setting.problem
    }

    /// The settings in force.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// What a user should know of how the run began, a sentence each.
    pub fn notes(&self) -> Vec<String> {
        let (plan, mut notes) = (self.plan(), Vec::new());
        if let Some(radius) = &self.setting.radius {
            let why = if self.options.radius.is_some() {
                ""
            } else {
                "no analytic centre was found, so "
            };
            notes.push(format!(
                "{why}the set is cut to the ball |x| <= {}",
                crate::text::exact(radius)
            ));
        }
        if plan.method != self.options.method {
            notes.push("the centre of the set is outside dom g, so no single-phase start exists and the method is two-phase".into());
        }
        if plan.method != Method::Long && !plan.psi_is_meaningful() {
            let (psi, m) = (
                crate::paper::checks::brief(&plan.psi),
                crate::paper::checks::brief(&plan.m),
            );
            notes.push(format!(
                "psi = {psi} is meaningless at m = {m}, so there is no stop rule"
            ));
        }
        notes
    }

    /// Whether a failed check should end the run.
    pub fn stops_on_violation(&self) -> bool {
        let chosen = self.options.on_violation;
        chosen.map_or(self.method() != Method::Printed, |chosen| {
            chosen == OnViolation::Stop
        })
    }

    /// Why the method ends here, if it does.
    pub fn ending(&self) -> Option<String> {
        self.end().map(|ending| ending.reason().into())
    }

    /// Proves bounds on the optimum from this iterate, in exact arithmetic, or says why it cannot.
    pub fn certify(&self) -> std::result::Result<(Certificate, Conclusion), String> {
        if !self.setting.own.is_empty() {
            return Err("the exact checker does not know the added barriers and terms".into());
        }
        let x = vector::exact(&self.x()).ok_or("the iterate is not finite")?;
        let certificate = match self.problem().model() {
            // Multipliers from a little further down the path leave room within t psi.
            None => super::certify_point(self.problem(), &x, &(self.t() / 16)),
            Some(_) => crate::matrix::certify_point(self.problem(), &x, &self.t()),
        };
        certificate.ok_or_else(|| "no certificate was found from this iterate".into())
    }

    /// Roughly the most memory that this state holds, in bytes.
    pub fn bytes(&self) -> usize {
        // A state holds two iterates and up to four central points of each, all with their factorisations.
        const MATRICES: usize = 40;
        let scalar = match self.state {
            State::Double(_) => size_of::<f64>(),
            State::Multiple(_) => size_of::<Float>() + 16 + self.bits() as usize / 8,
        };
        let size = self.problem().size();
        4096 + MATRICES * size * (size + 2) * scalar
    }

    /// Shows this state to the observer.
    pub(crate) fn show(&self, watch: &mut Watch, done: f64) {
        let t = self.t();
        (watch.observer)(&Progress {
            k: self.k(),
            objective: self.objective().unwrap_or_else(|| t.like(f64::NAN)),
            gap: self.gap().unwrap_or_else(|| t.clone() * &self.plan().nu),
            done,
            t,
            x: &|| self.x(),
            state: &Vec::new,
            run: Some(self),
        });
    }

    /// The scalar of this state.
    pub(crate) fn precision(&self) -> Precision {
        match self.state {
            State::Double(_) => Precision::F64,
            State::Multiple(_) => Precision::Bits(self.bits()),
        }
    }

    pub(crate) fn plan(&self) -> &Plan {
        each!(self.state, iterate => iterate.plan())
    }

    pub(crate) fn end(&self) -> Option<Ending> {
        each!(self.state, iterate => iterate.ending(&self.eps()))
    }

    /// The gap that is small enough here.
    pub(crate) fn eps(&self) -> Float {
        let objective = match self.options.accuracy {
            Accuracy::Digits(_) => self
                .objective()
                .and_then(|objective| objective.to_rational()),
            Accuracy::Eps(_) => None,
        };
        let eps: Rational = self.options.accuracy.gap(&objective.unwrap_or_default());
        Float::with_val(self.bits().max(u64::BITS), eps)
    }

    pub(crate) fn with_state(&self, state: State) -> Self {
        Self {
            setting: Arc::clone(&self.setting),
            options: Arc::clone(&self.options),
            state,
        }
    }

    /// The most that rounding may hide of a local length. A precision that can rise does so while the checks are sharp.
    fn rounding_limit(&self) -> Float {
        self.plan().negligible()
            / if self.options.precision == Precision::Auto {
                16
            } else {
                1
            }
    }
}
