//! Making a problem smaller while it still shows a failure.

mod cuts;
mod matrix;
mod numbers;

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use rug::Rational;

use crate::format::Format;
use crate::problem::{Body, Elliptope, Problem, Sense};
use numbers::Shorter;

/// One way to make a problem smaller. Each removes something or shortens a number, so shrinking ends.
#[derive(Clone, Debug)]
enum Step {
    /// Removes variables, by fixing them at zero or at the given point; or removes nodes.
    Fix {
        variables: Range<usize>,
        at_point: bool,
    },
    /// Removes a piece. The set's are counted first.
    Piece(usize),
    /// Removes rows of a piece; of a matrix inequality, the same columns too.
    Rows(usize, Range<usize>),
    Equalities(Range<usize>),
    /// Moves the origin to the given point, if that leaves fewer numbers.
    Centre,
    /// Removes the constant, and minimises.
    Plain,
    Numbers(Range<usize>, Shorter),
}

/// The whole of `0..length`, then its halves, and so on down to single places.
fn spans(length: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let widths = std::iter::successors(Some(length), |width| {
        (*width > 1).then(|| width.div_ceil(2))
    });
    let cut = move |width: usize| {
        (0..length)
            .step_by(width.max(1))
            .map(move |start| start..length.min(start + width))
    };
    widths.flat_map(cut)
}

/// The steps that remove something, boldest first.
fn removals(problem: &Problem) -> Vec<Step> {
    let fix = |at_point| {
        spans(problem.size()).map(move |variables| Step::Fix {
            variables,
            at_point,
        })
    };
    let mut steps: Vec<_> = fix(false).collect();
    if let Body::Vector(template) = &*problem.body {
        steps.push(Step::Plain);
        steps.extend((0..template.pieces().count()).map(Step::Piece));
        steps.extend(spans(template.equalities.rows).map(Step::Equalities));
        steps.extend(fix(true));
        steps.push(Step::Centre);
        for (place, piece) in template.pieces().enumerate() {
            steps.extend(
                spans(cuts::order(piece))
                    .skip(1)
                    .map(|rows| Step::Rows(place, rows)),
            );
        }
    } else if let Body::Matrix(form) = &*problem.body
        && form.application.is_none()
    {
        steps.extend((0..form.l1.len() + 2).map(Step::Piece));
        steps.extend(spans(form.equalities().rows).map(Step::Equalities));
    }
    steps
}

/// The steps that shorten numbers: all of them at once, then one by one.
fn roundings(problem: &Problem) -> Vec<Step> {
    let count = numbers::count(&problem.body);
    let places = std::iter::once(0..count).chain((0..count).map(|place| place..place + 1));
    places
        .flat_map(|places| Shorter::ALL.map(|shorter| Step::Numbers(places.clone(), shorter)))
        .collect()
}

impl Step {
    /// The smaller problem with its text, unless the step changes nothing or leaves no convex problem.
    fn apply(&self, problem: &Problem, point: Option<&[Rational]>) -> Option<(Problem, String)> {
        let (mut body, mut sense, mut offset) = (
            (*problem.body).clone(),
            problem.sense,
            problem.offset.clone(),
        );
        match (self, &mut body) {
            (Self::Numbers(places, shorter), body) => numbers::shorten(body, places, *shorter),
            (Self::Fix { variables, .. }, Body::Matrix(form)) => match &mut form.application {
                Some(Elliptope::MaxCut(graph)) => cuts::remove_nodes(graph, variables)?,
                Some(_) => return None,
                None => matrix::remove_rows(form, variables)?,
            },
            (Self::Piece(place), Body::Matrix(form)) => matrix::remove_term(form, *place),
            (Self::Equalities(rows), Body::Matrix(form)) => matrix::remove_equalities(form, rows),
            (_, Body::Matrix(_)) => return None,
            (
                Self::Fix {
                    variables,
                    at_point,
                },
                Body::Vector(template),
            ) => {
                let point = if *at_point { Some(point?) } else { None };
                cuts::fix(template, variables, point)?;
            }
            (Self::Piece(place), Body::Vector(template)) => {
                cuts::remove_rows(template, *place, &(0..usize::MAX))?
            }
            (Self::Rows(place, rows), Body::Vector(template)) => {
                cuts::remove_rows(template, *place, rows)?
            }
            (Self::Equalities(rows), Body::Vector(template)) => {
                cuts::remove_equalities(template, rows)
            }
            (Self::Centre, Body::Vector(template)) => {
                cuts::centre(template, point?);
                (numbers::count(&body) < numbers::count(&problem.body)).then_some(())?;
            }
            (Self::Plain, _) => (sense, offset) = (Sense::Min, Rational::new()),
        }
        if let Body::Matrix(form) = &mut body
            && let Some(application) = form.application.take()
        {
            *form = application.into();
        }
        if (&body, sense, &offset) == (&*problem.body, problem.sense, &problem.offset) {
            return None;
        }
        let smaller = Problem::new(sense, offset, body);
        let text = smaller.write(native_format(&smaller)).ok()?.text;
        Problem::parse(&text).is_ok().then_some((smaller, text))
    }
}

/// The format that holds a generated problem as it is.
pub(super) fn native_format(problem: &Problem) -> Format {
    if problem.application().is_some() {
        Format::Graph
    } else {
        Format::Json
    }
}

/// The problems that are one step smaller, boldest first.
pub(super) fn neighbours(problem: Problem) -> impl Iterator<Item = Problem> {
    let steps = [removals(&problem), roundings(&problem)].concat();
    steps
        .into_iter()
        .filter_map(move |step| Some(step.apply(&problem, None)?.0))
}

/// A problem that shows a failure.
pub(super) trait Witness: Sized {
    fn problem(&self) -> &Problem;
    /// A point at which to fix variables, best an optimal one.
    fn point(&self) -> Option<&[Rational]>;
}

/// Takes every step after which `fails` still finds the failure, until none is left or it has been asked `budget` times.
pub(super) fn shrink<W: Witness>(
    mut best: W,
    budget: usize,
    mut fails: impl FnMut(Problem) -> Option<W>,
) -> W {
    let mut tried = HashSet::new();
    let mut sweep = |best: &mut W, list: fn(&Problem) -> Vec<Step>| {
        let (mut steps, mut next, mut shrunk) = (list(best.problem()), 0, false);
        while let Some(step) = steps.get(next).filter(|_| tried.len() < budget) {
            let smaller = step.apply(best.problem(), best.point());
            let untried = smaller.filter(|(_, text)| tried.insert(fingerprint(text)));
            match untried.and_then(|(problem, _)| fails(problem)) {
                Some(witness) => {
                    (*best, shrunk) = (witness, true);
                    steps = list(best.problem());
                }
                None => next += 1,
            }
        }
        shrunk
    };
    while sweep(&mut best, removals) || sweep(&mut best, roundings) {}
    best
}

fn fingerprint(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}
