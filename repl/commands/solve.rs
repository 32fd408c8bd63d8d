//! `proxpath solve`.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, PoisonError};

use clap::Args;
use proxpath::text::{Source, printable};
use proxpath::{
    Answer, Float, Inner, Interim, Method, Options, PeerAnswer, Problem, Progress, Result, Status,
};

use crate::arguments::{MethodArguments, ProblemArguments, method_name};
use crate::examples::{self, Example};
use crate::input::Input;
use crate::pool;
use crate::report::{Exit, Report};
use crate::results::files::{Files, OutputArguments};
use crate::results::{answer, answer::Shown, checkpoint, numbers};
use crate::terminal::{self, progress::Bar, table::wrapped};
use crate::watchdog::{STARTED, Watchdog, given_up};

pub const EXAMPLES: &str = "\
Examples:
  proxpath solve --example cycle5 --digits 30
  proxpath solve control1.dat-s --digits 30 --certificate control1.cert
  proxpath solve graph.txt --method paper --eps 0.5 --trace steps.jsonl
  proxpath solve graph.txt --model maxkcut --k 4 --solution cut.json --json";

#[derive(Args)]
pub struct Arguments {
    /// A problem: JSON, SDPA, MPS, QPS, LP, CBF, a graph or a CSV matrix, gzipped or not
    #[arg(required_unless_present = "example")]
    file: Option<PathBuf>,
    /// Solve a built-in problem instead
    #[arg(long, value_name = "NAME", value_parser = examples::parser(), conflicts_with = "file")]
    example: Option<&'static Example>,
    #[command(flatten)]
    flags: Flags,
    #[arg(from_global)]
    json: bool,
}

/// The flags that the REPL has as settings.
#[derive(Args, Clone)]
pub struct Flags {
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub method: MethodArguments,
    /// Go on from a file that --checkpoint wrote, with the same problem and flags
    #[arg(long, value_name = "FILE", help_heading = "The method")]
    resume: Option<PathBuf>,
    /// Begin from another solver's answer, in any form that `judge` reads
    #[arg(
        long,
        value_name = "FILE",
        help_heading = "The method",
        conflicts_with = "resume"
    )]
    start: Option<PathBuf>,
    /// Try for the optimum as a fraction, and prove it
    #[arg(long, help_heading = "The method")]
    exact: bool,
    #[command(flatten)]
    pub outputs: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let Arguments {
        file,
        example,
        flags,
        json,
    } = arguments;
    let threads = pool::limit(flags.method.threads);
    let watchdog = Watchdog {
        time_limit: flags.method.time_limit,
        json: *json,
    };
    let blank = answer::blank(flags.problem.loosening());
    let (input, options) = watchdog.read(("status", "stopped"), blank, || -> Result<_> {
        let (source, defaults) = match example {
            Some(example) => (example.source(), example.settings()?.options(Method::Long)?),
            None => {
                let file = file.as_ref().expect("clap asks for a file or an example");
                (Source::read(file)?, Options::default())
            }
        };
        let input = Input::new(&source, *example, &flags.problem)?;
        let mut options = with_files(&input, flags.method.over(defaults)?, flags)?;
        (options.threads, options.started) = (threads, Some(*STARTED));
        Ok((input, options))
    })?;
    // The process ends next, and freeing a large problem and its answer number by number would only delay that.
    let input = std::mem::ManuallyDrop::new(input);
    let (report, answer) = watched(&input, options, flags, Some(watchdog))?;
    std::mem::forget(answer);
    Ok(report)
}

/// Solves under `options`, and reads and writes the files that the flags name.
pub fn solve(input: &Input, options: Options, flags: &Flags) -> Result<(Report, Answer)> {
    watched(input, with_files(input, options, flags)?, flags, None)
}

/// The options, with the checkpoint or the start that the flags name.
fn with_files(input: &Input, mut options: Options, flags: &Flags) -> Result<Options> {
    if let Some(path) = &flags.resume {
        options.resume = Some(checkpoint::read(path, input, &options)?);
    }
    options.exact = flags.exact;
    let problem = &input.loaded.problem;
    if let Some(path) = &flags.start {
        options.start = PeerAnswer::read(&Source::read(path)?, problem)?.start(problem);
        if options.start.is_none() {
            terminal::warning(
                "--start is not used: it takes an answer with a point, for a vector variable",
            );
        }
    }
    warn_of_unused(&options, problem.model().is_none());
    Ok(options)
}

/// What each step is shown to.
struct Observers {
    files: Files,
    bar: Bar,
    /// The step of the checkpoint, until the first is shown.
    resumed_at: Option<usize>,
    /// The last step: its number, and its t.
    last: Option<(usize, Float)>,
}

impl Observers {
    /// Says whether the step could be recorded.
    fn show(&mut self, problem: &Problem, progress: &Progress) -> bool {
        if self.resumed_at.take().is_some_and(|k| progress.k < k) {
            terminal::warning("the checkpoint is of no use to this solve, which starts afresh");
        }
        self.bar.show(progress.done, || {
            format!(
                "k = {}, objective {}, gap {}",
                progress.k,
                numbers::float(&progress.objective, 8),
                numbers::float(&progress.gap, 2)
            )
        });
        self.last = Some((progress.k, progress.t.clone()));
        self.files.record(problem, progress)
    }
}

fn watched(
    input: &Input,
    mut options: Options,
    flags: &Flags,
    watchdog: Option<Watchdog>,
) -> Result<(Report, Answer)> {
    let (problem, start) = (
        &input.loaded.problem,
        flags.method.x0.as_ref().or(flags.start.as_ref()),
    );
    let observers = Mutex::new(Some(Observers {
        files: (flags.outputs).open(input, &options, start.map(PathBuf::as_path))?,
        bar: Bar::start(),
        resumed_at: options.resume.as_ref().map(|resume| resume.k),
        last: None,
    }));
    let observers = || observers.lock().unwrap_or_else(PoisonError::into_inner);
    let take = || observers().take().expect("only one thread concludes");
    let interim = Interim::new(problem);
    options.interim = watchdog.map(|_| interim.clone());
    let work = || {
        input.solve(&options, &mut |progress| {
            if (observers().as_mut()).is_some_and(|them| !them.show(problem, progress)) {
                options.interrupt.store(true, Ordering::Relaxed);
            }
        })
    };
    let give_up = |cause: &str| {
        let (observers, mut answer) = (take(), interim.answer(&options));
        answer.reason = match answer.proved {
            true => format!(
                "{}; {cause} before it was known whether the answer is fragile",
                answer.reason
            ),
            false => given_up(cause),
        };
        if let Some((k, t)) = &observers.last {
            (answer.iterations, answer.bits, answer.t) = (*k, t.prec(), Some(t.clone()));
        }
        let mut report = conclude(input, &options, observers, &answer);
        if let (None, Some(result)) = (&answer.certificate, report.json.as_object_mut()) {
            result.shift_remove("engine");
        }
        report
    };
    let answer = match watchdog {
        Some(watchdog) => watchdog.guard(work, give_up),
        None => work(),
    }?;
    Ok((conclude(input, &options, take(), &answer), answer))
}

/// Finishes the files, and makes the report.
fn conclude(input: &Input, options: &Options, observers: Observers, answer: &Answer) -> Report {
    drop(observers.bar);
    let problem = &input.loaded.problem;
    let shown = Shown {
        problem,
        options,
        answer,
    };
    let done = [Status::Optimal, Status::Infeasible, Status::Unbounded];
    let heading = format!(
        "{}; method {}",
        printable(&input.loaded.summary),
        method_name(options.method)
    );
    let (json, errors) = observers.files.finish(problem, answer, || shown.json());
    let mut report = Report {
        text: format!("{}\n{}", wrapped(&heading), shown.text()),
        json,
        exit: Exit::done_if(done.contains(&answer.status)),
    };
    // The answer is worth printing even if a file could not be written.
    for error in errors {
        terminal::passing_error(&error.to_string());
        report.exit = Exit::BadInput;
    }
    report
}

/// Long steps have no neighbourhood and no shift, and on a vector problem they choose their own start.
fn warn_of_unused(options: &Options, is_vector: bool) {
    let has_own_start = is_vector && options.inner == Inner::Auto;
    let unused = [
        ("--beta", options.beta.is_some()),
        ("--eta", options.eta.is_some()),
        ("--sigma", options.sigma.is_some()),
        ("--nu", options.nu.is_some()),
        (
            "--delta",
            options.inner == Inner::Auto && options.delta.is_some(),
        ),
        ("--t0", has_own_start && options.t0.is_some()),
        ("--x0", has_own_start && options.x0.is_some()),
    ];
    let names: Vec<_> = unused
        .iter()
        .filter_map(|(name, is_unused)| is_unused.then_some(*name))
        .collect();
    if options.start.is_some() && (options.method != Method::Long || options.inner != Inner::Auto) {
        terminal::warning("only primal-dual steps use --start; the other methods take --x0");
    }
    if options.method == Method::Long && !names.is_empty() {
        terminal::warning(&format!(
            "the method long does not use {} here; --method paper does",
            names.join(" or ")
        ));
    }
}
