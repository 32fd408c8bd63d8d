//! From a problem to its certificate.

use rug::{Float, Rational};

use super::certifier::Certifier;
use super::context::Search;
use super::evidence::{feasibility, gather};
use super::fixed::onto;
use super::round::{self, Effort};
use super::search::is_small;
use super::{ball, eliminate, guess, kinks};
use crate::certificate::{Certificate, Conclusion, Evidence, Point, objective_at};
use crate::engine::{Cause, Progress, Report, Watch};
use crate::options::{Accuracy, Options, Precision};
use crate::problem::conic::Conic;
use crate::problem::{Body, Lowered, Problem, Stop, Template};

/// Solves a problem whose body is `template`.
pub(crate) fn solve(problem: &Problem, template: &Template, watch: &mut Watch) -> Report {
    let mut prover = Prover::new(problem, template, Search::observed(watch, problem.sense));
    let start = prover.search.watch.options.start.as_ref();
    prover.search.guess =
        start.and_then(|start| guess::of(problem, template, &prover.lowered, start));
    prover.search_whole_space();
    prover.certifier.publish(prover.search.engine);
    prover.search_balls();
    prover.settle_kinks();
    let Prover {
        search, certifier, ..
    } = prover;
    Report {
        certificate: certifier.certificate,
        obstacle: (certifier.refusal.map(|why| (Cause::Stalled, why))).or(search.obstacle),
        t: search.t,
        x: search.x,
        ..Report::new(search.engine)
    }
}

/// Bounds on a vector problem near an iterate. A search to a gap of `t` gives the multipliers, and the point too unless
/// the iterate is exactly feasible.
pub(crate) fn certify_point(
    problem: &Problem,
    x: &[Rational],
    t: &Float,
    limits: &Options,
) -> Option<(Certificate, Conclusion)> {
    let Body::Vector(template) = &*problem.body else {
        return None;
    };
    let mut observer = |_: &Progress| {};
    let mut watch = Watch::new(limits, &mut observer);
    let accuracy = Accuracy::Eps(t.to_rational().filter(Rational::is_positive)?);
    let bits = accuracy.bits();
    let mut prover = Prover::new(problem, template, Search::aside(&mut watch, accuracy));
    prover.search_whole_space();
    let mut certificate = prover.certifier.certificate?;
    let iterate = Point::Vector {
        x: onto(&template.equalities, x),
        witnesses: vec![Vec::new(); template.pieces().count()],
        nearby: None,
    };
    if objective_at(problem, &iterate, 0).is_ok() {
        let evidence = Evidence::Bounds {
            point: Some(iterate),
            multipliers: None,
            radius: None,
        };
        let (reached, _) = Certificate::seal_at(problem, evidence, bits).ok()?;
        certificate = reached
            .merge(certificate.without_point(problem.sense), problem.sense)
            .0;
    }
    let claim = certificate.claim.clone();
    Some((certificate, claim))
}

struct Prover<'a, 'w> {
    problem: &'a Problem,
    template: &'a Template,
    lowered: Lowered,
    search: Search<'a, 'w>,
    certifier: Certifier<'a>,
}

impl<'a, 'w> Prover<'a, 'w> {
    fn new(problem: &'a Problem, template: &'a Template, search: Search<'a, 'w>) -> Self {
        Self {
            problem,
            template,
            lowered: Lowered::new(template, &problem.offset),
            certifier: Certifier::new(
                problem,
                template,
                search.watch.options,
                search.accuracy.clone(),
            ),
            search,
        }
    }

    fn search_whole_space(&mut self) {
        let Self {
            lowered,
            certifier,
            search,
            ..
        } = self;
        let size = self.template.c.len();
        let run = |search: &mut Search, certifier: &mut Certifier, conic: &Conic| {
            let mut certify =
                |estimate, watch: &Watch| certifier.admit_estimate(lowered, estimate, watch);
            let outcome = search.outcome(conic, size, Some(&mut certify));
            certifier.admit_outcome(lowered, outcome);
        };
        run(search, certifier, &lowered.conic);
        search.resume = None;
        if certifier.ray.is_some() {
            let mut side = Search::aside(search.watch, Accuracy::Digits(0));
            run(&mut side, certifier, &feasibility(&lowered.conic));
            let why =
                "the objective falls along a feasible direction, but no feasible point was found";
            search.obstacle = Some((Cause::NoInterior, why.into()));
        }
    }

    /// Solves within ever larger balls, for as long as that moves a bound.
    fn search_balls(&mut self) {
        let (options, obstacle) = (self.search.watch.options, self.search.obstacle.take());
        for radius in ball::radii(options.radius.as_ref()) {
            let before = self.certifier.sides();
            let has_limit = (before.1.as_ref()).is_some_and(|limit| limit.radius.is_none());
            // With the multipliers in order, a ball finds no point that was missed, and mends no lack of precision.
            let is_futile =
                has_limit && (before.0.is_none() || options.precision != Precision::Auto);
            if self.certifier.is_done()
                || is_futile
                || self.search.is_stopped()
                || !eliminate::is_affordable(&self.lowered.conic)
            {
                break;
            }
            let evidence = ball::within(
                &radius,
                self.template,
                &self.problem.offset,
                &mut self.search,
            );
            self.certifier.admit(evidence);
            // The answer no longer depends on the radius once a larger one moves neither side.
            if let ((Some(reached), Some(limit)), (Some(now_reached), Some(now_limit))) =
                (before, self.certifier.sides())
                && self.search.accuracy.is_met(&reached, &now_reached)
                && self.search.accuracy.is_met(&limit.bound, &now_limit.bound)
            {
                break;
            }
        }
        self.search.obstacle = obstacle;
    }

    /// Replaces the point by one that lies exactly on the kinks of g, if that keeps the accuracy.
    fn settle_kinks(&mut self) -> Option<()> {
        let Self {
            template,
            certifier,
            search,
            ..
        } = self;
        let certificate = certifier
            .certificate
            .as_ref()
            .filter(|_| certifier.is_done())?;
        let near @ Point::Vector { x, .. } = certificate.evidence.sides().0? else {
            return None;
        };
        let (reached, limit) = certifier.sides();
        let gap = Some((reached? - limit?.bound).abs()).filter(Rational::is_positive)?;
        let (kinks, near) = (kinks::equations(template, x, &gap)?, near.clone());
        let effort = Effort {
            is_patient: false,
            stop: Stop(&|| search.is_stopped()),
        };
        if round::point(template, &near, &kinks, effort, |point| {
            certifier.replace_point(point)
        }) || !is_small(&self.lowered.conic)
        {
            return Some(());
        }
        let mut on_kinks = (*template).clone();
        on_kinks.equalities.append(kinks);
        let mut side = Search::aside(search.watch, Accuracy::Eps(gap / 2));
        let evidence = gather(&on_kinks, &self.problem.offset, &mut side)?;
        certifier
            .replace_point(evidence.sides().0?.clone())
            .then_some(())
    }
}
