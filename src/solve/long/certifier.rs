//! Collects evidence for one problem. Only what the checker accepts is kept.

use std::time::{Duration, Instant};

use rug::Rational;

use super::evidence::{multipliers, point};
use super::outcome::Outcome;
use super::round::{self, Effort};
use crate::certificate::{Certificate, Evidence, Limit, Point};
use crate::engine::{Engine, Watch};
use crate::options::{Accuracy, Options};
use crate::problem::{Affine, Lowered, Problem, Stop, Template};
use crate::solve::answer::decides;

/// After a limit of the solve has passed, rounding may go on for this long.
const GRACE: Duration = Duration::from_millis(400);
/// After this many iterates have failed, a long exact solve is worth trying.
const PATIENCE: usize = 3;

pub(super) struct Certifier<'a> {
    problem: &'a Problem,
    template: &'a Template,
    options: &'a Options,
    accuracy: Accuracy,
    pub(super) certificate: Option<Certificate>,
    /// A direction of descent, until a point to follow it from has been found.
    pub(super) ray: Option<Point>,
    /// Why the checker last refused exact evidence.
    pub(super) refusal: Option<String>,
    estimates: usize,
}

impl<'a> Certifier<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        template: &'a Template,
        options: &'a Options,
        accuracy: Accuracy,
    ) -> Self {
        Self {
            problem,
            template,
            options,
            accuracy,
            certificate: None,
            ray: None,
            refusal: None,
            estimates: 0,
        }
    }

    /// Takes an exact outcome of the template's conic form.
    pub(super) fn admit_outcome(&mut self, lowered: &Lowered, outcome: Outcome) {
        let outcome = match self.ray {
            Some(_) => outcome.without_faces(),
            None => outcome,
        };
        match (outcome, self.ray.clone()) {
            (Outcome::Ray(ray), _) => self.ray = Some(point(self.template, lowered, &ray)),
            (Outcome::Bounds(x, _), Some(ray)) => {
                let point = x.map(|x| point(self.template, lowered, &x));
                self.admit(point.map(|point| Evidence::Unbounded { point, ray }));
            }
            (outcome, _) => self.admit(super::evidence::of(self.template, lowered, outcome)),
        }
    }

    /// Takes evidence that is meant to be exact.
    pub(super) fn admit(&mut self, evidence: Option<Evidence>) {
        if let Some(Err(fault)) = evidence.map(|evidence| self.keep(evidence)) {
            self.refusal = Some(format!("the checker refused the evidence: {fault}"));
        }
    }

    /// Makes what it can of an outcome that just misses its equations, and says whether the search may end.
    pub(super) fn admit_estimate(
        &mut self,
        lowered: &Lowered,
        estimate: Outcome,
        watch: &Watch,
    ) -> bool {
        let (template, began) = (self.template, Instant::now());
        let stop = Stop(&|| began.elapsed() > GRACE && watch.is_out_of_time());
        self.estimates += 1;
        let effort = Effort {
            is_patient: self.estimates > PATIENCE,
            stop,
        };
        let bounds = |point, multipliers| Evidence::Bounds {
            point,
            multipliers,
            radius: None,
        };
        match estimate {
            Outcome::Bounds(x, dual) => {
                if let Some(x) = x {
                    let near = point(template, lowered, &x);
                    round::point(template, &near, &Affine::default(), effort, |point| {
                        self.try_keep(match self.ray.clone() {
                            Some(ray) => Evidence::Unbounded { point, ray },
                            None => bounds(Some(point), None),
                        })
                    });
                }
                if let Some(dual) = dual.filter(|_| self.ray.is_none() && !self.is_done()) {
                    let near = multipliers(template, lowered, &dual, true);
                    round::multipliers(template, &near, true, effort, |found| {
                        self.try_keep(bounds(None, Some(found)))
                    });
                }
            }
            Outcome::Infeasible(dual) => {
                let near = multipliers(template, lowered, &dual, false);
                round::multipliers(template, &near, false, effort, |found| {
                    self.try_keep(Evidence::Infeasible(found))
                });
            }
            Outcome::Ray(ray) | Outcome::Unbounded(_, ray) if self.ray.is_none() => {
                self.ray = round::ray(template, &point(template, lowered, &ray), effort);
                return self.ray.is_some();
            }
            _ => {}
        }
        self.is_done()
    }

    fn try_keep(&mut self, evidence: Evidence) -> bool {
        let is_kept = self.keep(evidence).is_ok();
        if is_kept {
            self.publish(Engine::PrimalDual);
        }
        is_kept
    }

    /// Lets other threads see the certificate so far.
    pub(super) fn publish(&self, engine: Engine) {
        (self.options).publish(self.problem, engine, self.certificate.as_ref());
    }

    fn keep(&mut self, evidence: Evidence) -> Result<(), String> {
        let (new, _) = Certificate::seal_at(self.problem, evidence, self.accuracy.bits())?;
        self.certificate = Some(match self.certificate.take() {
            Some(old) => old.merge(new, self.problem.sense).0,
            None => new,
        });
        Ok(())
    }

    /// Takes this point in place of the best, if the answer stays accurate.
    pub(super) fn replace_point(&mut self, point: Point) -> bool {
        let evidence = Evidence::Bounds {
            point: Some(point),
            multipliers: None,
            radius: None,
        };
        let sealed = Certificate::seal_at(self.problem, evidence, self.accuracy.bits());
        let Some(((new, _), old)) = sealed.ok().zip(self.certificate.as_ref()) else {
            return false;
        };
        let (merged, claim) = new.merge(old.without_point(self.problem.sense), self.problem.sense);
        let is_accurate = decides(&claim, &self.accuracy);
        if is_accurate {
            self.certificate = Some(merged);
        }
        is_accurate
    }

    /// The objective that a point has reached, and the limit that multipliers put on it.
    pub(super) fn sides(&self) -> (Option<Rational>, Option<Limit>) {
        (self.certificate.as_ref())
            .map_or((None, None), |proof| proof.claim.sides(self.problem.sense))
    }

    pub(super) fn is_done(&self) -> bool {
        (self.certificate.as_ref()).is_some_and(|proof| decides(&proof.claim, &self.accuracy))
    }
}
