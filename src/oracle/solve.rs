//! The entry point: hands a problem to its method.

use super::{Answer, Progress, Status, Watch};
use crate::error::Result;
use crate::options::{Inner, Method, Options};
use crate::problem::{Body, Problem};

/// Solves a problem.
pub fn solve(problem: &Problem, options: &Options) -> Result<Answer> {
    solve_observed(problem, options, &mut |_| {})
}

/// Solves a problem, and shows `observer` the start and every step.
pub fn solve_observed(
    problem: &Problem,
    options: &Options,
    observer: &mut dyn FnMut(&Progress),
) -> Result<Answer> {
    super::memory::reserve(problem, options)?;
    let mut watch = Watch::new(options, observer);
    Ok(match (options.method, &*problem.body) {
        (Method::Long, Body::Vector(template)) if options.inner == Inner::Auto => {
            super::long::solve(problem, template, &mut watch)
        }
        (Method::Long, Body::Matrix(body)) => super::elliptope::solve(problem, body, &mut watch)?,
        _ => super::short::solve(problem, &Default::default(), &mut watch)?,
    })
}
