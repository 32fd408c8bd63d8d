//! `replay`: another program's trace takes the place of the run, and the method's own run stands beside it.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;
use proxpath::text::{Source, printable};
use proxpath::{Options, Rational, Run, Trace};

use super::state::{Session, Traced};
use super::timeline::Timeline;
use crate::arguments::{self, MethodArguments, method_name, positive};
use crate::line::{self, Fault, Outcome, Piece};
use crate::results::{counted, replay};
use crate::terminal::{interrupt, progress::Bar, table::wrapped};

#[derive(Args)]
struct Arguments {
    trace: PathBuf,
    #[arg(long, default_value = "1e-6", value_parser = positive)]
    tol: Rational,
    #[command(flatten)]
    method: MethodArguments,
}

/// The iterates of a trace as runs. They can only be made in order, so a stretch of them is kept.
struct Iterates {
    trace: Trace,
    steps: usize,
    tol: Rational,
    options: Options,
    /// The bytes that the stretch may take.
    budget: usize,
    stretch: RefCell<Vec<Run>>,
}

impl Iterates {
    fn at(&self, k: usize) -> Result<Run, String> {
        let mut stretch = self.stretch.borrow_mut();
        let find = |stretch: &[Run]| stretch.get(k.checked_sub(stretch.first()?.k())?).cloned();
        if k > self.steps {
            return Err("the trace ends here".into());
        } else if let Some(run) = find(&stretch) {
            return Ok(run);
        }
        stretch.clear();
        let runs = self
            .trace
            .runs(&self.tol, &self.options)
            .map_err(|error| error.to_string())?;
        for run in runs.take_while(|_| !interrupt::is_raised()) {
            match run {
                Ok(run) if run.k() < k => {}
                Ok(run) if stretch.is_empty() || stretch.len() * run.bytes() < self.budget => {
                    stretch.push(run)
                }
                Err(error) if stretch.is_empty() => return Err(error.to_string()),
                _ => break,
            }
        }
        let why = if interrupt::is_raised() {
            "interrupted"
        } else {
            "the trace has left the set"
        };
        find(&stretch).ok_or_else(|| why.into())
    }
}

impl Session {
    pub(super) fn replay(&mut self, rest: Piece) -> Outcome<String> {
        if rest.is_empty() {
            return Err(rest.fault("the name of a trace is missing"));
        }
        self.follow(rest.words()?)
            .map_err(|fault| fault.at(&rest.place()))
    }

    /// Judges the trace that the arguments name, and stands at its start.
    pub(super) fn follow(&mut self, words: Vec<String>) -> Outcome<String> {
        let Arguments {
            trace: path,
            tol,
            method,
        } = arguments::parse(&words)?;
        let (problem, options) = (
            self.input()?.loaded.problem.clone(),
            method.over(self.settings.options()?)?,
        );
        if self.input()?.has_custom_barrier() {
            return Err(Fault::new(
                "this example's barrier is one that a trace cannot be checked against",
            ));
        }
        let (trace, mut bar) = (Trace::read(&problem, Source::read(&path)?)?, Bar::start());
        let found = trace.replay(&tol, &options, &mut |progress| {
            bar.show(progress.done, || format!("k = {}", progress.k))
        })?;
        drop(bar);
        if interrupt::is_raised() {
            return Err(line::interrupted());
        }
        let (steps, budget) = (trace.steps(), self.settings.budget());
        let heading = format!(
            "{}: {}; method {}",
            path.display(),
            counted(steps, "step"),
            method_name(options.method)
        );
        let iterates = Iterates {
            trace,
            steps,
            tol,
            options,
            budget,
            stretch: RefCell::default(),
        };
        let start = iterates.at(0)?;
        self.adopt(self.subject.clone());
        self.is_pending = false;
        self.timeline =
            Ok(Timeline::new(start.clone(), budget).following(Rc::new(move |k| iterates.at(k))));
        let reference = Timeline::new(start, budget);
        self.traced = Some(
            Traced {
                words,
                path,
                first_bad_step: found.first_bad_step,
                reference,
            }
            .into(),
        );
        let advice = "The session now follows the trace. `reference(x)` is the method's own run from the same start, and `reset` leaves the trace.";
        Ok([
            wrapped(&printable(&heading)),
            replay::text(&problem, &found),
            wrapped(advice),
            self.place()?,
        ]
        .join("\n"))
    }
}
