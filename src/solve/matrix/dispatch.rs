//! Hands a matrix problem to its own engine, and what that cannot settle to the engine for vector problems.

use crate::engine::{Cause, Progress, Watch};
use crate::error::Result;
use crate::options::{Inner, Precision};
use crate::problem::matrix::MatrixForm;
use crate::problem::{Body, Problem, packed};
use crate::solve::answer::{Answer, Status};
use crate::solve::{long, memory};

/// Up to this size, slack variables are affordable after a search that stalled.
const SMALL: usize = 50;
/// The most work, in operations on rationals, that eliminating the equalities exactly may take.
const ELIMINATION: f64 = 1e6;

pub(in crate::solve) fn solve(
    problem: &Problem,
    form: &MatrixForm,
    watch: &mut Watch,
) -> Result<Answer> {
    let options = watch.options;
    let is_free = options.inner == Inner::Auto && options.x0.is_none();
    if is_free && elimination_work(form) > ELIMINATION {
        return lifted(problem, watch);
    }
    let answer = Answer::of(
        problem,
        crate::matrix::solve(problem, form, watch, None)?,
        watch,
    );
    let is_worth_lifting = match answer.cause {
        Cause::NoInterior => true,
        _ => {
            form.size <= SMALL && form.application.is_none() && options.precision == Precision::Auto
        }
    };
    if answer.status != Status::Undecided || !is_free || !is_worth_lifting {
        return Ok(answer);
    }
    let is_better =
        |second: &Answer| second.proved || answer.lower.is_none() || answer.upper.is_none();
    Ok(lifted(problem, watch)
        .ok()
        .filter(is_better)
        .unwrap_or(answer))
}

/// It grows with the cube of the most equalities that share one entry.
fn elimination_work(form: &MatrixForm) -> f64 {
    let mut places: Vec<_> = form.equalities().linear.iter().map(|term| term.1).collect();
    places.sort_unstable();
    (places
        .chunk_by(|a, b| a == b)
        .map(<[_]>::len)
        .max()
        .unwrap_or(0) as f64)
        .powi(3)
}

/// The answer from the problem's vector form, whose certificates the checker takes for the problem itself.
fn lifted(problem: &Problem, watch: &mut Watch) -> Result<Answer> {
    let (vector, n) = (problem.vector_form(), problem.size());
    let Body::Vector(template) = &*vector.body else {
        unreachable!("the vector form has a vector variable");
    };
    memory::reserve(&vector, watch.options)?;
    let mut show = |observer: &mut dyn FnMut(&Progress), step: &Progress| {
        let whole = || {
            let x = step.x();
            (0..n * n)
                .filter_map(|e| x.get(packed::index(e / n, e % n)).cloned())
                .collect()
        };
        observer(&Progress {
            t: step.t.clone(),
            objective: step.objective.clone(),
            gap: step.gap.clone(),
            x: &whole,
            state: &Vec::new,
            ..*step
        });
    };
    let report = watch.through(&mut show, |watch| long::solve(&vector, template, watch));
    let mut answer = Answer::of(&vector, report, watch);
    (answer.x, answer.dual) = (None, None);
    answer
        .certificate
        .iter_mut()
        .for_each(|certificate| certificate.model = problem.model());
    Ok(answer)
}
