//! From evidence to a checked answer.

use rug::{Float, Rational};

use super::rounding::onto;
use super::search::Search;
use super::trail::Trail;
use super::{ball, evidence::gather, kinks};
use crate::certificate::{Certificate, Conclusion, Evidence, Limit, Point, objective_at};
use crate::engine::{Cause, Engine, Progress, Report, Watch};
use crate::num::vector;
use crate::options::{Accuracy, Options, Precision};
use crate::problem::{Body, Problem, Template};
use crate::solve::Answer;

/// Solves a problem whose body is `template`.
pub(crate) fn solve(problem: &Problem, template: &Template, watch: &mut Watch) -> Answer {
    let (accuracy, mut trail) = (
        watch.options.accuracy.clone(),
        Trail::observed(problem.sense, watch.options.resume.clone()),
    );
    let mut prover = Prover {
        problem,
        template,
        search: Search {
            watch,
            trail: &mut trail,
            accuracy,
        },
        certificate: None,
    };
    prover.prove();
    prover.settle_kinks();
    let report = Report {
        certificate: prover.certificate,
        obstacle: trail.obstacle.map(|why| (Cause::Stalled, why)),
        t: trail.t,
        x: trail.x.and_then(|x| vector::exact(&x)),
        ..Report::new(Engine::PrimalDual)
    };
    Answer::of(problem, report, watch)
}

/// Bounds on a vector problem near an iterate. A search to a gap of `t` gives the multipliers, and the point too unless
/// the iterate is exactly feasible.
pub(crate) fn certify_point(
    problem: &Problem,
    x: &[Rational],
    t: &Float,
) -> Option<(Certificate, Conclusion)> {
    let Body::Vector(template) = &*problem.body else {
        return None;
    };
    let options = Options {
        precision: Precision::Auto,
        ..Options::default()
    };
    let accuracy = Accuracy::Eps(t.to_rational().filter(Rational::is_positive)?);
    let (mut observer, mut trail) = (|_: &Progress| {}, Trail::default());
    let search = Search {
        watch: &mut Watch::new(&options, &mut observer),
        trail: &mut trail,
        accuracy,
    };
    let mut prover = Prover {
        problem,
        template,
        search,
        certificate: None,
    };
    let mut evidence = gather(template, &problem.offset, &mut prover.search)?;
    if let Evidence::Bounds { point, .. } = &mut evidence {
        let own = Point::Vector {
            x: onto(&template.equalities, x),
            witnesses: vec![Vec::new(); template.pieces().count()],
        };
        if objective_at(problem, &own, 0).is_ok() {
            *point = Some(own);
        }
    }
    prover.admit(Some(evidence));
    prover.certificate.map(|certificate| {
        let claim = certificate.claim.clone();
        (certificate, claim)
    })
}

/// Collects evidence for one problem. Only what the checker accepts is kept.
struct Prover<'a, 'w> {
    problem: &'a Problem,
    template: &'a Template,
    search: Search<'a, 'w>,
    certificate: Option<Certificate>,
}

impl Prover<'_, '_> {
    fn prove(&mut self) {
        let evidence = gather(self.template, &self.problem.offset, &mut self.search);
        self.admit(evidence);
        self.search.trail.resume = None;
        let options = self.search.watch.options;
        let obstacle = self.search.trail.obstacle.take();
        for radius in ball::radii(options.radius.as_ref()) {
            let before = self.sides();
            let has_limit = before
                .1
                .as_ref()
                .is_some_and(|limit| limit.radius.is_none());
            // With the multipliers in order, a ball finds no point that was missed, and mends no lack of precision.
            let is_futile =
                has_limit && (before.0.is_none() || options.precision != Precision::Auto);
            if self.is_done() || is_futile || self.search.watch.stop().is_some() {
                break;
            }
            let evidence = ball::within(
                &radius,
                self.template,
                &self.problem.offset,
                &mut self.search,
            );
            self.admit(evidence);
            // The answer no longer leans on the ball once a larger one moves neither side.
            if let ((Some(reached), Some(limit)), (Some(now_reached), Some(now_limit))) =
                (before, self.sides())
                && self.search.accuracy.is_met(&reached, &now_reached)
                && self.search.accuracy.is_met(&limit.bound, &now_limit.bound)
            {
                break;
            }
        }
        self.search.trail.obstacle = obstacle;
    }

    /// Replaces the point by one that lies exactly on the kinks of g, if that keeps the accuracy.
    fn settle_kinks(&mut self) -> Option<()> {
        let Evidence::Bounds {
            point: Some(Point::Vector { x, witnesses }),
            ..
        } = &self
            .certificate
            .as_ref()
            .filter(|_| self.is_done())?
            .evidence
        else {
            return None;
        };
        let (reached, limit) = self.sides();
        let gap = Some((reached? - limit?.bound).abs()).filter(Rational::is_positive)?;
        let equalities = kinks::equations(self.template, x, &gap)?;
        let moved = Point::Vector {
            x: onto(&equalities, x),
            witnesses: witnesses.clone(),
        };
        self.replace_point(moved).or_else(|| {
            let mut side = Search {
                watch: self.search.watch,
                trail: &mut Trail::default(),
                accuracy: Accuracy::Eps(gap / 2),
            };
            let Evidence::Bounds { point, .. } = gather(
                &Template {
                    equalities,
                    ..self.template.clone()
                },
                &self.problem.offset,
                &mut side,
            )?
            else {
                return None;
            };
            self.replace_point(point?)
        })
    }

    fn replace_point(&mut self, new: Point) -> Option<()> {
        let mut evidence = self.certificate.as_ref()?.evidence.clone();
        if let Evidence::Bounds { point, .. } = &mut evidence {
            *point = Some(new);
        }
        let (certificate, claim) =
            Certificate::seal_at(self.problem, evidence, self.search.accuracy.bits()).ok()?;
        self.decides(&claim)
            .then(|| self.certificate = Some(certificate))
    }

    fn admit(&mut self, evidence: Option<Evidence>) {
        match evidence.map(|evidence| {
            Certificate::seal_at(self.problem, evidence, self.search.accuracy.bits())
        }) {
            Some(Ok((new, _))) => {
                self.certificate = Some(match self.certificate.take() {
                    Some(old) => old.merge(new, self.problem.sense).0,
                    None => new,
                });
            }
            Some(Err(fault)) => {
                self.search.trail.obstacle =
                    Some(format!("the checker refused the evidence: {fault}"))
            }
            None => {}
        }
    }

    fn sides(&self) -> (Option<Rational>, Option<Limit>) {
        self.certificate
            .as_ref()
            .map_or((None, None), |certificate| {
                certificate.claim.sides(self.problem.sense)
            })
    }

    fn is_done(&self) -> bool {
        self.certificate
            .as_ref()
            .is_some_and(|certificate| self.decides(&certificate.claim))
    }

    fn decides(&self, claim: &Conclusion) -> bool {
        match claim {
            Conclusion::Bounds { lower, upper, .. } => lower
                .as_ref()
                .zip(upper.as_ref())
                .is_some_and(|(lower, upper)| self.search.accuracy.is_met(lower, upper)),
            _ => true,
        }
    }
}
