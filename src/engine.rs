//! What every engine is given, and what it gives back.

use std::sync::atomic::Ordering;
use std::time::Instant;

use rug::{Float, Rational};

use crate::certificate::Certificate;
pub use crate::interim::Engine;
use crate::options::{Options, Resume};
use crate::paper::run::Run;

/// Why a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It reached its goal.
    Reached,
    /// A check of a lemma failed.
    Violation,
    /// [`Options::interrupt`] was set.
    Interrupt,
    /// [`Options::time_limit`] passed.
    TimeLimit,
    /// [`Options::steps`] were taken.
    StepLimit,
    /// The precision ran out.
    Precision,
    /// The feasible points, or the feasible multipliers, seem to have no interior.
    NoInterior,
    /// What was found holds only within a ball.
    Radius,
    /// The method has no first iterate.
    NoStart,
    /// The steps stopped making progress.
    Stalled,
}

/// What an engine found. Only the certificate is proved.
pub(crate) struct Report {
    pub(crate) engine: Engine,
    /// The best certificate that the checker accepted.
    pub(crate) certificate: Option<Certificate>,
    /// What kept the engine from its goal, unless a limit did.
    pub(crate) obstacle: Option<(Cause, String)>,
    /// The last t, at the precision of its step.
    pub(crate) t: Option<Float>,
    /// The last iterate of a vector problem.
    pub(crate) x: Option<Vec<Rational>>,
    pub(crate) inner_iterations: usize,
}

impl Report {
    /// The report of an engine that has found nothing yet.
    pub(crate) fn new(engine: Engine) -> Self {
        Self {
            engine,
            certificate: None,
            obstacle: None,
            t: None,
            x: None,
            inner_iterations: 0,
        }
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

type Observer<'a> = &'a mut dyn FnMut(&Progress);

/// Counts the steps of one solve, reports each to the observer, and says when to stop.
pub(crate) struct Watch<'a> {
    pub(crate) options: &'a Options,
    /// The number of steps so far; whoever takes a step adds to it.
    pub(crate) steps: usize,
    pub(crate) observer: &'a mut dyn FnMut(&Progress),
    start: Instant,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(options: &'a Options, observer: &'a mut dyn FnMut(&Progress)) -> Self {
        Self {
            options,
            steps: 0,
            observer,
            start: options.started.unwrap_or_else(Instant::now),
        }
    }

    /// Runs `work` under the same limits, with `show` between its steps and the observer.
    pub(crate) fn through<R>(
        &mut self,
        show: &mut dyn FnMut(Observer, &Progress),
        work: impl FnOnce(&mut Watch) -> R,
    ) -> R {
        let mut inner = Watch {
            observer: &mut |progress| show(self.observer, progress),
            ..*self
        };
        let result = work(&mut inner);
        self.steps = inner.steps;
        result
    }

    /// The limit that has been reached, if any.
    pub(crate) fn limit(&self) -> Option<Cause> {
        if self.options.interrupt.load(Ordering::Relaxed) {
            Some(Cause::Interrupt)
        } else if self.options.steps.is_some_and(|limit| self.steps >= limit) {
            Some(Cause::StepLimit)
        } else {
            self.is_out_of_time().then_some(Cause::TimeLimit)
        }
    }

    /// Whether work of any kind must end, as it need not at a limit on the steps.
    pub(crate) fn is_out_of_time(&self) -> bool {
        let is_late = (self.options.time_limit).is_some_and(|limit| self.start.elapsed() >= limit);
        is_late || self.options.interrupt.load(Ordering::Relaxed)
    }

    /// Why no more steps may be taken, if that is so.
    pub(crate) fn stop(&self) -> Option<String> {
        Some(match self.limit()? {
            Cause::Interrupt => "interrupted".into(),
            Cause::StepLimit => format!("reached the limit of {} steps", self.steps),
            _ => format!(
                "reached the time limit of {} s",
                self.options.time_limit?.as_secs_f64()
            ),
        })
    }
}
