//! The default method, at the service of a short-step run.

use std::sync::Arc;

use rug::Rational;

use crate::engine::Watch;
use crate::error::Error;
use crate::options::{Accuracy, Options};
use crate::paper::custom::Custom;
use crate::paper::deadline::Deadline;
use crate::paper::run::Run;
use crate::paper::run::build::Builder;
use crate::paper::setup::Setup;
use crate::paper::setup::oracle::{Oracle, Refusal};
use crate::problem::{Problem, Template};
use crate::solve::answer::{Answer, Status};
use crate::solve::long::{interior, is_bounded};
use crate::solve::memory;

/// [`solve`](crate::solve).
pub(crate) type Solve = fn(&Problem, &Options) -> Result<Answer, Error>;

/// The default method, which needs neither an interior nor a centre, under the limits of one run.
pub(crate) struct DefaultMethod<'a> {
    solve: Solve,
    options: &'a Options,
    pub(crate) deadline: Deadline,
}

impl<'a> DefaultMethod<'a> {
    pub(crate) fn new(solve: Solve, options: &'a Options) -> Self {
        let deadline = Deadline::new(options);
        Self {
            solve,
            options,
            deadline,
        }
    }

    /// The problem, made ready for a run.
    pub(crate) fn set_up(&self, custom: &Custom) -> Result<Arc<Setup>, Refusal> {
        memory::reserve(&custom.problem, self.options)?;
        Setup::new(custom, self.options, self, &self.deadline).map(Arc::new)
    }

    pub(crate) fn builder<'b>(&'b self, setup: &'b Arc<Setup>) -> Builder<'b> {
        Builder {
            setup,
            options: self.options,
            deadline: &self.deadline,
            saved: None,
        }
    }

    pub(super) fn begin(&self, custom: &Custom) -> Result<Run, Refusal> {
        self.builder(&self.set_up(custom)?).begin(self)
    }

    pub(super) fn answer(&self, problem: &Problem, accuracy: Accuracy) -> Option<Answer> {
        let options = Options {
            accuracy,
            ..self.limits()
        };
        (self.solve)(problem, &options).ok()
    }

    /// The default options, with the time that is left.
    fn limits(&self) -> Options {
        Options {
            threads: self.options.threads,
            ..self.deadline.as_options()
        }
    }
}

impl Oracle for DefaultMethod<'_> {
    fn interior(&self, template: &Template) -> Result<Vec<Rational>, String> {
        interior(template, &mut Watch::new(&self.limits(), &mut |_| {}))
    }

    fn is_bounded(&self, template: &Template) -> bool {
        is_bounded(template, &Watch::new(&self.limits(), &mut |_| {})) == Some(true)
    }

    fn is_infeasible(&self, problem: &Problem) -> bool {
        let answer = self.answer(problem, Accuracy::Digits(1));
        answer.is_some_and(|answer| answer.status == Status::Infeasible)
    }
}
