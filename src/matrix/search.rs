//! What every stage of the search shares: the limits, the progress, and the best certificate so far.

use rug::{Float, Rational};

use super::dual::Dual;
use super::labels::Labelling;
use super::scaled::Scaled;
use crate::certificate::{Certificate, Conclusion, Evidence, Multipliers, Point};
use crate::engine::{Cause, Engine, Progress, Report, Watch};
use crate::num::{Matrix, Real, vector};
use crate::paper::deadline::Deadline;
use crate::paper::matrix::Rounded;
use crate::problem::Problem;

/// The precision of estimates.
const ROUGH: u32 = 64;
/// About this many multiplications of doubles may still be spent on a last proof once time is up.
const LAST_WORK: f64 = 2e9;

/// For a problem that is the dual of the user's: the user's variables, from its multipliers.
pub(crate) type Variables<'a> = &'a dyn Fn(&Multipliers) -> Vec<Rational>;

pub(super) struct Search<'a, 'w> {
    pub(super) scaled: &'a Scaled<'a>,
    pub(super) watch: &'a mut Watch<'w>,
    /// The same limits, for the inner solvers.
    pub(super) deadline: Deadline,
    pub(super) found: Report,
    /// What the observer is shown in the place of X.
    variables: Option<Variables<'a>>,
    /// Made at the first rounding to labels.
    labelling: Option<Labelling<'a>>,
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
    let certificates = [best, seal(point, None), seal(None, multipliers)];
    (certificates.into_iter().flatten()).reduce(|best, other| best.merge(other, problem.sense).0)
}

impl<'a, 'w> Search<'a, 'w> {
    pub(super) fn new(
        scaled: &'a Scaled<'a>,
        watch: &'a mut Watch<'w>,
        deadline: Deadline,
        variables: Option<Variables<'a>>,
    ) -> Self {
        Self {
            scaled,
            watch,
            deadline,
            found: Report::new(Engine::ProxNewton),
            variables,
            labelling: None,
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
        x: &dyn Fn() -> Vec<T>,
        (data, dual): (&Rounded<T>, &dyn Fn() -> Option<Dual<T>>),
    ) {
        let (scaled, variables) = (self.scaled, self.variables);
        let shown = || match variables {
            None => scaled.shown(&x()),
            Some(variables) => {
                let exact = dual().and_then(|dual| dual.exact(scaled, data, &t.like(0.0), t));
                vector::round(&exact.as_ref().map_or(Vec::new(), variables), t.bits())
            }
        };
        let first = self.scaled.sensitivity.log2() + 2.0;
        let done = (first - estimate.gap.log2_abs()) / (first - self.target(estimate).log2_abs());
        let t = self.found.t.insert(self.scaled.restore(t)).clone();
        (self.watch.observer)(&Progress {
            k: self.watch.steps,
            objective: Float::with_val(t.prec(), self.scaled.reported(&estimate.objective)),
            gap: self.scaled.restore(&estimate.gap).abs(),
            done: if done >= 0.0 { done.min(1.0) } else { 0.0 },
            t,
            x: &shown,
            state: &Vec::new,
            run: None,
        });
    }

    /// Keeps each side that the checker accepts and that beats the best so far.
    pub(super) fn offer(&mut self, point: Option<Point>, multipliers: Option<Multipliers>) {
        self.found.certificate = seal(
            self.scaled.problem,
            self.found.certificate.take(),
            point,
            multipliers,
        );
        let (engine, best) = (self.found.engine, self.found.certificate.as_ref());
        (self.watch.options).publish(self.scaled.problem, engine, best);
    }

    /// For a cut or a clustering: rounds the factor `v` to labels, and offers their matrix if it is no worse than the
    /// estimate. The zero slack goes with it, since that proves such a point optimal when it leaves no term of the
    /// objective unsatisfied.
    pub(super) fn offer_labels<T: Real>(&mut self, v: &Matrix<f64>, estimate: &Estimate<T>) {
        let Some(application) = &self.scaled.form.application else {
            return;
        };
        let labelling = self
            .labelling
            .get_or_insert_with(|| Labelling::new(application));
        let labels = labelling.round(v);
        if self
            .scaled
            .unscaled(&(estimate.gap.clone().abs() + &estimate.objective))
            >= labelling.objective(&labels)
        {
            let (point, zero) = (
                labelling.point(&labels),
                Multipliers::Slack {
                    slack: Vec::new(),
                    equalities: Vec::new(),
                },
            );
            self.offer(Some(point), Some(zero));
        }
    }

    /// Whether the certificate meets the accuracy.
    pub(super) fn is_proved(&self) -> bool {
        matches!(
            self.found.certificate.as_ref().map(|best| &best.claim),
            Some(Conclusion::Bounds { lower: Some(lower), upper: Some(upper), .. })
                if self.watch.options.accuracy.is_met(lower, upper)
        )
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.watch.limit().is_some()
    }

    pub(super) fn is_over(&self) -> bool {
        self.is_proved() || self.is_stopped()
    }

    /// Whether there is time for work worth this many multiplications of doubles.
    pub(super) fn has_time_for(&self, work: f64) -> bool {
        work <= LAST_WORK || matches!(self.watch.limit(), None | Some(Cause::StepLimit))
    }
}
