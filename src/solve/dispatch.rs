//! The entry point: hands a problem to its method.

use std::thread::available_parallelism;
use std::time::Instant;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{Answer, Progress, Status, Watch};
use super::{exact, fragile, relative};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::options::{Accuracy, Inner, Method, Options, Precision};
use crate::paper::custom::Custom;
use crate::problem::{Body, Problem, Template};

/// From this size, a problem repays starting threads.
const LARGE: usize = 100;
/// The bytes of stack for each thread: as many as a main thread usually has.
const STACK: usize = 8 << 20;

/// Solves a problem.
///
/// ```
/// use proxpath::{Accuracy, Options, Problem, Status, solve};
///
/// let problem = Problem::parse(r#"{"c": [3, 4], "set": [{"kind": "ball", "radius": 1}]}"#)?;
/// let mut options = Options::default();
/// options.accuracy = Accuracy::Digits(30);
/// let answer = solve(&problem, &options)?;
/// assert_eq!(answer.status, Status::Optimal);
/// assert!(answer.lower.unwrap() <= -5 && answer.upper.unwrap() >= -5);
/// # Ok::<(), proxpath::Error>(())
/// ```
///
/// # Errors
///
/// If the options do not suit the problem, or it would not fit in memory. "Infeasible" and "undecided" are answers.
pub fn solve(problem: &Problem, options: &Options) -> Result<Answer> {
    solve_observed(problem, options, &mut |_| {})
}

/// Solves a problem, and shows `observer` the start and every step.
pub fn solve_observed(
    problem: &Problem,
    options: &Options,
    observer: &mut (dyn FnMut(&Progress) + Send),
) -> Result<Answer> {
    if options.exact && options.method != Method::Long {
        return Err(Error::Usage(
            "only the method long tries for an exact optimum".into(),
        ));
    }
    super::memory::reserve(problem, options)?;
    match pool(problem, options) {
        Some(pool) => pool.install(|| qualified(problem, options, observer)),
        None => qualified(problem, options, observer),
    }
}

/// The answer, with what a reader must know to use it. The solves that this adds share the time limit.
fn qualified(
    problem: &Problem,
    options: &Options,
    observer: &mut dyn FnMut(&Progress),
) -> Result<Answer> {
    let started = options.started.or_else(|| Some(Instant::now()));
    let rest = |accuracy, options: Options| Options {
        accuracy,
        started,
        ..options
    };
    let aside = |problem: &Problem, accuracy| {
        dispatch(
            problem,
            &rest(accuracy, options.for_side_question()),
            &mut |_| {},
        )
    };
    let mut answer = match options.accuracy {
        Accuracy::Digits(digits) if options.relative => {
            match relative::accuracy(problem, digits, |accuracy| aside(problem, accuracy))? {
                Ok(accuracy) => dispatch(problem, &rest(accuracy, options.clone()), observer)?,
                Err(rough) => *rough,
            }
        }
        _ => dispatch(problem, options, observer)?,
    };
    if options.exact && answer.status == Status::Optimal && answer.objective_exact.is_none() {
        let options = rest(options.accuracy.clone(), options.for_side_question());
        exact::sharpen(problem, &mut answer, &options);
    }
    if answer.status == Status::Optimal && !answer.fixes_first_digit() {
        answer.reason += "; the interval does not fix the first digit";
    }
    answer.fragile = fragile::assess(problem, &answer, options.relative, &aside);
    if let Some(fragile) = &answer.fragile {
        answer.reason += &format!("; {fragile}");
    }
    Ok(answer)
}

/// A pool to solve in, unless this thread will do. From within a pool, sharing a job takes far less time.
fn pool(problem: &Problem, options: &Options) -> Option<ThreadPool> {
    let current = rayon::current_thread_index().map(|_| rayon::current_num_threads());
    let threads = match options.threads {
        Some(threads) => threads.clamp(1, available_parallelism().map_or(1, usize::from)),
        // Zero stands for rayon's default.
        None if current.is_none() && problem.size() >= LARGE => 0,
        None => return None,
    };
    let builder = ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK);
    (current != Some(threads)).then(|| builder.build().ok())?
}

fn dispatch(
    problem: &Problem,
    options: &Options,
    observer: &mut dyn FnMut(&Progress),
) -> Result<Answer> {
    let mut watch = Watch::new(options, observer);
    let mut answer = match (options.method, &*problem.body) {
        (Method::Long, Body::Vector(template)) if options.inner == Inner::Auto => {
            match super::matrix::solve_as_dual(problem, &mut watch)? {
                Some(answer) => answer,
                None => primal_dual(problem, template, &mut watch),
            }
        }
        (Method::Long, Body::Vector(template)) => {
            let by_prox = super::short::solve(&Custom::new(problem), &mut watch, solve)?;
            if by_prox.status == Status::Undecided && options.precision == Precision::Auto {
                let mut answer = primal_dual(problem, template, &mut watch);
                answer.reason +=
                    "; primal-dual steps took over, since prox-Newton steps left it undecided";
                answer
            } else {
                Answer {
                    engine: Engine::ProxNewton,
                    ..by_prox
                }
            }
        }
        (Method::Long, Body::Matrix(body)) => super::matrix::solve(problem, body, &mut watch)?,
        _ => super::short::solve(&Custom::new(problem), &mut watch, solve)?,
    };
    if answer.status == Status::Stopped {
        answer.cause = watch.limit().unwrap_or(answer.cause);
    }
    options.publish(problem, answer.engine, answer.certificate.as_ref());
    Ok(answer)
}

fn primal_dual(problem: &Problem, template: &Template, watch: &mut Watch) -> Answer {
    Answer::of(problem, super::long::solve(problem, template, watch), watch)
}
