//! The result of a solve.

use rug::float::Round;
use rug::{Float, Rational};

use crate::certificate::{Certificate, Conclusion, Multipliers, Point};
use crate::engine::{Cause, Engine, Report, Watch};
use crate::interim::Interim;
use crate::num::vector;
use crate::options::{Accuracy, Options};
use crate::paper::checks::check::Check;
use crate::paper::theory::schedule::Schedule;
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
    /// Why, for a program to read.
    pub cause: Cause,
    /// The search that found the answer.
    pub engine: Engine,
    /// Whether the certificate proves the status.
    pub proved: bool,
    /// If the status, or the first four digits, seem to rest on differences in the data below 1e-11 of their size: a
    /// sentence with that margin and the rows at fault. It is an estimate, and `reason` ends with it.
    pub fragile: Option<String>,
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
    /// A feasible point, with an objective within the bounds, is proved to lie this near `x` in every entry. It is zero
    /// if `x` is that point, and `None` if no point is proved feasible. For a matrix variable it speaks of
    /// [`MatrixSolution::of`](crate::MatrixSolution::of), which is itself feasible where this is `None`.
    pub x_distance: Option<Rational>,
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
            cause: match status {
                Status::Violated => Cause::Violation,
                Status::Stopped | Status::Undecided => Cause::Stalled,
                _ => Cause::Reached,
            },
            engine: Engine::ShortStep,
            proved: false,
            fragile: None,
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
            x_distance: None,
            dual: None,
            certificate: None,
        }
    }

    /// The answer that an engine's report amounts to.
    pub(crate) fn of(problem: &Problem, report: Report, watch: &Watch) -> Self {
        let claim = report.certificate.as_ref().map(|proof| &proof.claim);
        let proved = claim.is_some_and(|claim| decides(claim, &watch.options.accuracy));
        let mut answer = match (claim, watch.stop()) {
            (Some(Conclusion::Infeasible), _) => Self::new(
                Status::Infeasible,
                "a certificate shows that no point is feasible",
            ),
            (Some(Conclusion::Unbounded), _) => Self::new(
                Status::Unbounded,
                "a certificate gives a feasible point, and a ray along which the objective improves without end",
            ),
            _ if proved => Self::new(
                Status::Optimal,
                "a certificate encloses the optimum to the accuracy asked for",
            ),
            (_, Some(why)) => Self::new(Status::Stopped, why),
            (_, None) => {
                let stalled = || (Cause::Stalled, "the steps stopped making progress".into());
                let (cause, why) = report.obstacle.unwrap_or_else(stalled);
                Self {
                    cause,
                    ..Self::new(Status::Undecided, format!("{}: {why}", shortfall(claim)))
                }
            }
        };
        (answer.proved, answer.engine) = (proved, report.engine);
        (answer.iterations, answer.inner_iterations) = (watch.steps, report.inner_iterations);
        answer.bits = report.t.as_ref().map_or(answer.bits, Float::prec);
        answer.t = report.t;
        answer.x = report.x.filter(|_| answer.status != Status::Infeasible);
        if let Some(certificate) = report.certificate {
            answer.rest_on(problem, certificate);
        }
        answer
    }

    /// Whether the proved bounds meet, or differ by at most a tenth of their size. It is true if a bound is missing.
    pub fn fixes_first_digit(&self) -> bool {
        let (Some(lower), Some(upper)) = (&self.lower, &self.upper) else {
            return true;
        };
        Rational::from(upper - lower) * 10 <= lower.clone().abs().min(upper.clone().abs())
    }

    /// The objective, as the nearest `f64`.
    pub fn objective_f64(&self) -> Option<f64> {
        (self.objective.as_ref()).map(|value| Float::with_val(f64::MANTISSA_DIGITS, value).to_f64())
    }

    /// The proved bounds `(lower, upper)`, rounded outward. A bound that was not proved is infinite.
    pub fn bounds_f64(&self) -> (f64, f64) {
        let rounded = |bound: &Option<Rational>, round, far| {
            let float = |bound| Float::with_val_round(f64::MANTISSA_DIGITS, bound, round).0;
            (bound.as_ref()).map_or(far, |bound| float(bound).to_f64_round(round))
        };
        (
            rounded(&self.lower, Round::Down, f64::NEG_INFINITY),
            rounded(&self.upper, Round::Up, f64::INFINITY),
        )
    }

    /// `x`, with each entry as the nearest `f64`. The rounded point need not be feasible.
    pub fn x_f64(&self) -> Option<Vec<f64>> {
        Some(vector::round(self.x.as_ref()?, f64::MANTISSA_DIGITS))
    }

    /// `dual`, with each entry as the nearest `f64`.
    pub fn dual_f64(&self) -> Option<Vec<f64>> {
        Some(vector::round(self.dual.as_ref()?, f64::MANTISSA_DIGITS))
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
        let (point, multipliers) = certificate.evidence.sides();
        if let Some(Point::Vector { x, nearby, .. }) = point {
            self.x = Some(x.clone());
            let radii = nearby.iter().flat_map(|nearby| &nearby.radii);
            self.x_distance = Some(radii.max().cloned().unwrap_or_default());
        }
        if let Some(Multipliers::Vector {
            equalities, pieces, ..
        }) = multipliers
        {
            self.dual = Some(
                problem.reported_dual(equalities, pieces.iter().map(|piece| piece.z.as_slice())),
            );
        }
        self.certificate = Some(certificate);
    }
}

impl Interim {
    /// The answer that what is proved so far amounts to, under the `options` of the solve. It counts no steps, is not
    /// tested for being [fragile](Answer::fragile), and its `engine` means something only beside a certificate.
    ///
    /// ```
    /// use proxpath::{Interim, Options, Problem, solve};
    ///
    /// let problem = Problem::parse(r#"{"c": [3, 4], "set": [{"kind": "ball", "radius": 1}]}"#)?;
    /// let (interim, mut options) = (Interim::new(&problem), Options::default());
    /// options.interim = Some(interim.clone());
    /// assert_eq!(interim.answer(&options).lower, None);
    /// let answer = solve(&problem, &options)?;
    /// assert_eq!(interim.answer(&options).lower, answer.lower);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    pub fn answer(&self, options: &Options) -> Answer {
        let (engine, certificate) = self.best().clone();
        // An absolute gap says nothing of the relative digits.
        let size = (certificate.as_ref())
            .and_then(|proof| proof.claim.sides(self.problem.sense).0)
            .filter(|_| options.relative);
        let mut options = options.clone();
        if let (Some(size), Accuracy::Digits(_)) = (size, &options.accuracy) {
            let gap = options.accuracy.gap(&size) * size.abs().min(1.into());
            options.accuracy = Accuracy::Eps(gap);
        }
        let report = Report {
            certificate,
            obstacle: Some((Cause::Stalled, "the solve has not ended".into())),
            ..Report::new(engine)
        };
        Answer::of(&self.problem, report, &Watch::new(&options, &mut |_| {}))
    }
}

/// Whether a claim settles the problem to this accuracy.
pub(crate) fn decides(claim: &Conclusion, accuracy: &Accuracy) -> bool {
    match claim {
        Conclusion::Bounds { lower, upper, .. } => (lower.as_ref().zip(upper.as_ref()))
            .is_some_and(|(lower, upper)| accuracy.is_met(lower, upper)),
        _ => true,
    }
}

/// What is missing from a claim that does not settle its problem.
fn shortfall(claim: Option<&Conclusion>) -> &'static str {
    let Some(Conclusion::Bounds { lower, upper, .. }) = claim else {
        return "no bound was proved";
    };
    match (lower, upper) {
        (Some(_), Some(_)) => "the proved bounds are further apart than was asked",
        (Some(_), None) => "no upper bound was proved",
        (None, Some(_)) => "no lower bound was proved",
        (None, None) => "no bound was proved",
    }
}
