//! The settings of a run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rug::{Float, Rational};

use crate::certificate::Certificate;
use crate::interim::{Engine, Interim};
use crate::problem::Problem;

/// The schedule by which t falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Adaptive steps; the answer rests on its certificate.
    Long,
    /// Algorithm 1, corrected.
    Paper,
    /// Section 4.6: exact steps.
    Exact,
    /// Algorithm 1 with the constants of the sharp estimate.
    Sharp,
    /// The baseline: damped steps to the ordinary central path, then short steps.
    TwoPhase,
    /// Algorithm 1 as printed, errors included.
    Printed,
}

impl Method {
    /// Whether the path is shifted so that x0 lies on it.
    pub(crate) fn is_single_phase(self) -> bool {
        !matches!(self, Self::TwoPhase | Self::Long)
    }
}

/// When to stop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Accuracy {
    /// At a gap of `10^-digits * max(1, |objective|)`.
    Digits(u32),
    /// At this absolute gap.
    Eps(Rational),
}

impl Accuracy {
    /// The gap that is small enough, for an objective of this value.
    pub fn gap(&self, objective: &Rational) -> Rational {
        match self {
            Self::Digits(digits) => {
                let scale = objective.clone().abs().max(Rational::from(1));
                scale / rug::Integer::from(rug::Integer::u_pow_u(10, *digits))
            }
            Self::Eps(eps) => eps.clone(),
        }
    }

    /// Whether two values are close enough.
    pub(crate) fn is_met(&self, a: &Rational, b: &Rational) -> bool {
        Rational::from(a - b).abs() <= self.gap(&a.clone().abs().min(b.clone().abs()))
    }

    /// About how many bits after the binary point are asked for.
    pub(crate) fn bits(&self) -> u32 {
        let (numerator, denominator) = self.gap(&Rational::new()).into_numer_denom();
        (denominator.significant_bits() + 1).saturating_sub(numerator.significant_bits())
    }
}

/// The scalar that a run works in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// Start in `f64` and rise as needed.
    Auto,
    /// `f64` throughout.
    F64,
    /// MPFR with this many bits throughout.
    Bits(u32),
}

/// The solver of the prox-Newton subproblem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inner {
    /// Chosen from the problem's structure.
    Auto,
    /// The paper's FISTA, with restart and warm start.
    Fista,
    /// The alternating direction method of multipliers.
    Admm,
    /// Semismooth Newton on the prox.
    Newton,
}

/// What a failed check does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnViolation {
    /// It ends the run.
    Stop,
    /// It is recorded, and the run goes on.
    Warn,
}

/// An iterate of an earlier solve, as [`Progress::resume`](crate::Progress::resume) gave it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resume {
    /// The number of steps that led to it.
    pub k: usize,
    /// The path's parameter. Its precision is that of the step.
    pub t: Float,
    /// The point; a matrix variable is given row by row.
    pub x: Vec<Float>,
    /// What else the method keeps, in an order of its own. Long steps on a vector problem need it.
    pub state: Vec<Float>,
}

impl Resume {
    /// The iterate `x` of step `k`, at `t`.
    pub fn new(k: usize, t: Float, x: Vec<Float>) -> Self {
        Self {
            k,
            t,
            x,
            state: Vec::new(),
        }
    }
}

/// Another solver's answer, for primal-dual steps to begin from. A poor one costs steps, never correctness.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Start {
    /// The point, which need not be feasible.
    pub x: Vec<Rational>,
    /// The multipliers, in the order and signs of [`Answer::dual`](crate::Answer::dual).
    pub dual: Option<Vec<Rational>>,
}

impl Start {
    /// The start at `x`, with these multipliers.
    pub fn new(x: Vec<Rational>, dual: Option<Vec<Rational>>) -> Self {
        Self { x, dual }
    }
}

/// The settings of a run. Start from [`Options::default`] and assign the fields that differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method. Default: [`Method::Long`].
    pub method: Method,
    /// When to stop. Default: 8 digits.
    pub accuracy: Accuracy,
    /// Whether digits are relative to the objective even where it is below 1. That takes a rough solve first, for its size.
    pub relative: bool,
    /// Whether to go on from an enclosure and try for the optimum as a fraction, in
    /// [`Answer::objective_exact`](crate::Answer::objective_exact). Only for [`Method::Long`].
    pub exact: bool,
    /// The scalar.
    pub precision: Precision,
    /// The solver of each step's subproblem.
    pub inner: Inner,
    /// The radius of the path's neighbourhood; by default the method's own.
    pub beta: Option<Rational>,
    /// The first value of t; by default twice its lower bound.
    pub t0: Option<Rational>,
    /// The weight of the shift zeta0; by default 1.
    pub eta: Option<Rational>,
    /// The share by which t falls in a short step. Above its default, the theory's, no theorem covers the run.
    pub sigma: Option<Rational>,
    /// The inexactness that a step may have. Above its default, the theory's, no theorem covers the run.
    pub delta: Option<Rational>,
    /// The barrier parameter that the formulas take. Below its default, the barrier's, no theorem covers the run.
    pub nu: Option<Rational>,
    /// The radius of the ball around an unbounded set.
    pub radius: Option<Rational>,
    /// The first iterate; a matrix variable is given row by row.
    pub x0: Option<Vec<Rational>>,
    /// An iterate to go on from. If it is of no use for this problem, the solve starts afresh.
    pub resume: Option<Resume>,
    /// An answer to begin from.
    pub start: Option<Start>,
    /// Whether the lemmas are checked at every step. Default: `true`.
    pub checks: bool,
    /// What a failed check does; by default it stops every method but [`Method::Printed`].
    pub on_violation: Option<OnViolation>,
    /// The most steps to take.
    pub steps: Option<usize>,
    /// The most time to take.
    pub time_limit: Option<Duration>,
    /// The moment from which the time limit counts; by default the start of the solve.
    pub started: Option<Instant>,
    /// The number of threads of a solve; by default one per core. Reading, checking and writing a large file use the
    /// current rayon pool.
    pub threads: Option<usize>,
    /// Set this flag, from any thread, to stop the run at its last iterate.
    pub interrupt: Arc<AtomicBool>,
    /// Where to keep what is proved on the way, for another thread to read.
    pub interim: Option<Interim>,
}

impl Options {
    /// See [`Interim::offer`].
    pub(crate) fn publish(&self, problem: &Problem, engine: Engine, sealed: Option<&Certificate>) {
        if let Some(interim) = &self.interim {
            interim.offer(problem, engine, sealed);
        }
    }

    /// The settings for solving another problem on the way: long steps from scratch, with the same accuracy and limits.
    pub(crate) fn for_side_question(&self) -> Self {
        Self {
            accuracy: self.accuracy.clone(),
            time_limit: self.time_limit,
            started: self.started,
            threads: self.threads,
            interrupt: self.interrupt.clone(),
            ..Self::default()
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Long,
            accuracy: Accuracy::Digits(8),
            relative: false,
            exact: false,
            precision: Precision::Auto,
            inner: Inner::Auto,
            beta: None,
            t0: None,
            eta: None,
            sigma: None,
            delta: None,
            nu: None,
            radius: None,
            x0: None,
            resume: None,
            start: None,
            checks: true,
            on_violation: None,
            steps: None,
            time_limit: None,
            started: None,
            threads: None,
            interrupt: Arc::default(),
            interim: None,
        }
    }
}
