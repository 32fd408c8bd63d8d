//! The problem whose answer is examined, and the solves of changed problems that test a suspicion.

use crate::error::Result;
use crate::format::Place;
use crate::options::Accuracy;
use crate::problem::{Body, Problem, Template};
use crate::solve::answer::Answer;

/// Solves a changed problem to an accuracy.
pub(super) type Solve<'a> = &'a dyn Fn(&Problem, Accuracy) -> Result<Answer>;

/// What is fragile, and the constraints at fault, worst first. `None` is the objective.
pub(super) type Fault = (String, Vec<Option<Place>>);

pub(super) struct Case<'a> {
    pub(super) problem: &'a Problem,
    pub(super) template: &'a Template,
    pub(super) solve: Solve<'a>,
}

impl Case<'_> {
    pub(super) fn solved(&self, changed: Template, accuracy: Accuracy) -> Option<Answer> {
        let changed = Problem::new(
            self.problem.sense,
            self.problem.offset.clone(),
            Body::Vector(changed),
        );
        (self.solve)(&changed, accuracy).ok()
    }
}
