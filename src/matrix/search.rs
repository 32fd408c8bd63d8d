//! What every stage of the search shares: the limits, the progress, and the best certificate so far.

use rug::{Float, Rational};

use super::{Scaled, labels};
use crate::certificate::{Certificate, Conclusion, Evidence, Multipliers, Point};
use crate::num::{Matrix, Real};
use crate::options::Precision;
use crate::problem::Problem;
use crate::solve::{Answer, Progress, Status, Watch};

/// The precision of estimates.
const ROUGH: u32 = 64;

pub(super) struct Search<'a, 'w> {
    pub(super) scaled: &'a Scaled<'a>,
    pub(super) watch: &'a mut Watch<'w>,
    /// The iterations of the inner solvers.
    pub(super) inner: usize,
    best: Option<Certificate>,
    /// The last t that was reported, in the true units and at the precision of its step.
    t: Option<Float>,
}

/// The scaled objective at an iterate, and a guess of its distance from the optimum.
#[derive(Clone)]
pub(super) struct Estimate<T> {
    pub(super) objective: T,
    pub(super) gap: T,
}

/// The better of `best` and of each side that the checker accepts.
pub(super) fn seal(
    problem: &Problem,
    best: Option<Certificate>,
    point: Option<Point>,
    multipliers: Option<Multipliers>,
) -> Option<Certificate> {
    let seal = |point, multipliers| {
        let evidence = Evidence::Bounds {
            point,
            multipliers,
            radius: None,
        };
        Some(Certificate::seal(problem, evidence).ok()?.0)
    };
    let (primal, dual) = (|| seal(point, None), || seal(None, multipliers));
    let (primal, dual) = (primal(), dual());
    [best, primal, dual]
        .into_iter()
        .flatten()
        .reduce(|best, other| best.merge(other, problem.sense).0)
}

impl<'a, 'w> Search<'a, 'w> {
    pub(super) fn new(scaled: &'a Scaled<'a>, watch: &'a mut Watch<'w>) -> Self {
        Self {
            scaled,
            watch,
            inner: 0,
            best: None,
            t: None,
        }
    }

    /// The scaled gap that is small enough, for any optimum that fits the estimate.
    pub(super) fn target<T: Real>(&self, estimate: &Estimate<T>) -> Float {
        let doubt = self.scaled.restore(&estimate.gap).abs().to_rational();
        let size = self.scaled.reported(&estimate.objective).abs() - doubt.unwrap_or_default();
        let gap = self.watch.options.accuracy.gap(&size.max(Rational::new()));
        self.scaled.shrink(&Float::with_val(ROUGH, gap))
    }

    /// Shows an iterate to the observer.
    pub(super) fn report<T: Real>(
        &mut self,
        t: &T,
        estimate: &Estimate<T>,
        x: &dyn Fn() -> Vec<Float>,
    ) {
        let first = self.scaled.sensitivity.log2() + 2.0;
        let done = (first - estimate.gap.log2_abs()) / (first - self.target(estimate).log2_abs());
        let t = self.t.insert(self.scaled.restore(t)).clone();
        (self.watch.observer)(&Progress {
            k: self.watch.steps,
            objective: Float::with_val(t.prec(), self.scaled.reported(&estimate.objective)),
            gap: self.scaled.restore(&estimate.gap).abs(),
            done: if done >= 0.0 { done.min(1.0) } else { 0.0 },
            t,
            x,
            state: &Vec::new,
            run: None,
        });
    }

    /// Keeps each side that the checker accepts and that beats the best so far.
    pub(super) fn offer(&mut self, point: Option<Point>, multipliers: Option<Multipliers>) {
        self.best = seal(self.scaled.problem, self.best.take(), point, multipliers);
    }

    /// Rounds the factor `v` to labels, and offers their matrix if it is no worse than the estimate. The zero slack goes
    /// with it, since that proves such a point optimal when it leaves no term of the objective unsatisfied.
    pub(super) fn offer_labels<T: Real>(&mut self, v: &Matrix<f64>, estimate: &Estimate<T>) {
        let body = &self.scaled.body;
        let labels = labels::round(self.scaled, v);
        let doubt = estimate.gap.clone().abs() + &estimate.objective;
        if doubt.to_float() >= labels::objective(body, &labels) {
            let zero = Multipliers::Slack(Vec::new());
            self.offer(Some(labels::point(body, &labels)), Some(zero));
        }
    }

    /// Whether the certificate meets the accuracy.
    pub(super) fn is_proved(&self) -> bool {
        let accuracy = &self.watch.options.accuracy;
        matches!(
            self.best.as_ref().map(|best| &best.claim),
            Some(Conclusion::Bounds { lower: Some(lower), upper: Some(upper), .. })
                if accuracy.is_met(lower, upper)
        )
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.watch.stop().is_some()
    }

    pub(super) fn is_over(&self) -> bool {
        self.is_proved() || self.is_stopped()
    }

    pub(super) fn answer(self) -> Answer {
        let mut answer = match (self.watch.stop(), self.watch.options.precision) {
            _ if self.is_proved() => Answer::new(
                Status::Optimal,
                "the checker accepted a point and a slack whose bounds meet the accuracy",
            ),
            (Some(reason), _) => Answer::new(Status::Stopped, reason),
            (None, Precision::Auto) => Answer::new(
                Status::Undecided,
                "the search stalled short of the accuracy, at an optimum too degenerate for Newton's method",
            ),
            (None, _) => Answer::new(
                Status::Undecided,
                "the precision ran out short of the accuracy: raise it, or ask for fewer digits",
            ),
        };
        answer.proved = answer.status == Status::Optimal;
        (answer.iterations, answer.inner_iterations) = (self.watch.steps, self.inner);
        answer.bits = self.t.as_ref().map_or(answer.bits, Float::prec);
        answer.t = self.t;
        if let Some(best) = self.best {
            answer.rest_on(self.scaled.problem, best);
        }
        answer
    }
}
