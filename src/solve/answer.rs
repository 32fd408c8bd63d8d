//! The result of a solve.

use rug::{Float, Rational};

use super::Run;
use crate::certificate::{Certificate, Conclusion, Evidence, Multipliers, Point};
use crate::options::Resume;
use crate::paper::checks::Check;
use crate::paper::theory::Schedule;
use crate::problem::Problem;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The accuracy was reached: by a certificate under `long`, by the stop rule under the short-step methods.
    Optimal,
    /// A certificate shows that no point is feasible.
    Infeasible,
    /// A certificate shows that the objective has no bound.
    Unbounded,
    /// A check failed.
    Violated,
    /// A limit or an interrupt ended the run.
    Stopped,
    /// Nothing more could be shown; the reason says why.
    Undecided,
}

/// The result of a solve. Values are in the problem's own sense.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// How the solve ended.
    pub status: Status,
    /// Why, in a sentence.
    pub reason: String,
    /// Whether the certificate proves the status.
    pub proved: bool,
    /// The objective at `x`.
    pub objective: Option<Rational>,
    /// The optimum, where it is proved exactly.
    pub objective_exact: Option<Rational>,
    /// A proved lower bound on the optimum.
    pub lower: Option<Rational>,
    /// A proved upper bound on the optimum.
    pub upper: Option<Rational>,
    /// `(radius, bound)`: no feasible point with `|x| <= radius` has a better objective than `bound`.
    pub within_radius: Option<(Rational, Rational)>,
    /// The number of steps.
    pub iterations: usize,
    /// The number of iterations of the inner solver, over all steps.
    pub inner_iterations: usize,
    /// The most iterations that Section 4.7 allows FISTA, over the steps that needed an inner solver.
    pub fista_bound: Option<u64>,
    /// The constants of a short-step run.
    pub constants: Option<Schedule>,
    /// The checks that failed, in order: at most the first hundred failures of each.
    pub violations: Vec<Check>,
    /// The last value of t.
    pub t: Option<Float>,
    /// The precision of the last step, in bits.
    pub bits: u32,
    /// The last point of a vector problem.
    pub x: Option<Vec<Rational>>,
    /// The multipliers of a vector problem, in the file's order.
    pub dual: Option<Vec<Rational>>,
    /// The evidence for every bound above.
    pub certificate: Option<Certificate>,
}

impl Answer {
    /// An answer that claims nothing.
    pub(crate) fn new(status: Status, reason: impl Into<String>) -> Self {
        Self {
            status,
            reason: reason.into(),
            proved: false,
            objective: None,
            objective_exact: None,
            lower: None,
            upper: None,
            within_radius: None,
            iterations: 0,
            inner_iterations: 0,
            fista_bound: None,
            constants: None,
            violations: Vec::new(),
            t: None,
            bits: f64::MANTISSA_DIGITS,
            x: None,
            dual: None,
            certificate: None,
        }
    }

    /// Reports what a sealed certificate proves, and the point and multipliers that it holds.
    pub(crate) fn rest_on(&mut self, problem: &Problem, certificate: Certificate) {
        if let Conclusion::Bounds {
            lower,
            upper,
            within_radius,
        } = certificate.claim.clone()
        {
            self.objective = certificate.claim.sides(problem.sense).0;
            self.objective_exact = lower.clone().filter(|lower| Some(lower) == upper.as_ref());
            (self.lower, self.upper, self.within_radius) = (lower, upper, within_radius);
        }
        let (point, multipliers) = match &certificate.evidence {
            Evidence::Bounds {
                point, multipliers, ..
            } => (point.as_ref(), multipliers.as_ref()),
            Evidence::Infeasible(multipliers) => (None, Some(multipliers)),
            Evidence::Unbounded { point, .. } => (Some(point), None),
        };
        if let Some(Point::Vector { x, .. }) = point {
            self.x = Some(x.clone());
        }
        if let Some(Multipliers::Vector { equalities, pieces }) = multipliers {
            self.dual = Some(
                problem.reported_dual(equalities, pieces.iter().map(|piece| piece.z.as_slice())),
            );
        }
        self.certificate = Some(certificate);
    }
}

/// The state of a solve after a step. Nothing here is proved.
#[non_exhaustive]
pub struct Progress<'a> {
    /// The number of steps so far.
    pub k: usize,
    /// The path's parameter.
    pub t: Float,
    /// The objective, in the problem's own sense.
    pub objective: Float,
    /// An estimate of the distance of the objective from the optimum.
    pub gap: Float,
    /// An estimate of the share of the work that is done, from 0 to 1.
    pub done: f64,
    /// The state as a run, under the methods that are stepped as one.
    pub run: Option<&'a Run>,
    pub(crate) x: &'a dyn Fn() -> Vec<Float>,
    pub(crate) state: &'a dyn Fn() -> Vec<Float>,
}

impl Progress<'_> {
    /// What a later solve needs to go on from here, for [`Options::resume`](crate::Options::resume).
    pub fn resume(&self) -> Resume {
        Resume {
            state: (self.state)(),
            ..Resume::new(self.k, self.t.clone(), self.x())
        }
    }

    /// The iterate; a matrix variable is given row by row.
    pub fn x(&self) -> Vec<Float> {
        (self.x)()
    }
}
