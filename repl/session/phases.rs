//! `phases`: the experiment of Section 5.1, which sets the single phase against two phases.

use std::time::Instant;

use proxpath::text::{Source, exact};
use proxpath::{Float, MatrixSolution, Method, Options, Problem, Rational, Run, solve};

use super::sheet::Sheet;
use super::state::Session;
use crate::arguments::method_name;
use crate::examples;
use crate::expression::Value;
use crate::input::Input;
use crate::line::{self, Fault, Outcome, Piece};
use crate::terminal::{interrupt, progress::Bar, table::wrapped};

/// The paper stops at this relative error in the objective, and starts both methods at this t0.
const TOLERANCE: f64 = 1e-3;
const PAPERS_T0: (u32, u32) = (1, 40);
/// The most steps of one run, unless `steps` is set.
const MOST_STEPS: usize = 100_000;

const HEADINGS: [&str; 10] = [
    "graph",
    "p",
    "optimum",
    "method",
    "t0",
    "objective",
    "error",
    "phase_1",
    "steps",
    "seconds",
];

/// The optimum and its matrix, from long steps.
struct Reference {
    optimum: Rational,
    x: Vec<f64>,
}

impl Session {
    pub(super) fn phases(&mut self, rest: Piece) -> Outcome<String> {
        let mut names = rest.words()?;
        let file = names.pop_if(|name| name.to_lowercase().ends_with(".csv"));
        let inputs = match names.is_empty() {
            true => vec![(
                "this".into(),
                self.input()
                    .map_err(|_| rest.fault("a graph is missing"))?
                    .clone(),
            )],
            false => names
                .iter()
                .map(|name| self.graph(name))
                .collect::<Outcome<Vec<_>>>()?,
        };
        let mut options = self.settings.options()?;
        (options.checks, options.x0) = (false, None);
        let t0 = options.t0.take().unwrap_or(PAPERS_T0.into());
        let (mut sheet, mut notes) = (Sheet::new(HEADINGS), Vec::new());
        for (name, input) in &inputs {
            let problem = &input.loaded.problem;
            let reference = reference(problem)
                .map_err(|fault| Fault::new(format!("{name}: {}", fault.message)))?;
            for (method, t0) in [
                (Method::TwoPhase, Some(&t0)),
                (Method::Printed, Some(&t0)),
                (Method::Paper, None),
            ] {
                (options.method, options.t0) = (method, t0.cloned());
                let (cells, note) = self.timed(problem, &options, &reference)?;
                notes.extend(
                    note.map(|note| format!("note: {name}, {}: {note}", method_name(method))),
                );
                let head = [
                    Value::Text(name.clone()),
                    count(problem.size()),
                    number(reference.optimum.to_f64()),
                    Value::Text(method_name(method).into()),
                ];
                sheet.push(head.into_iter().chain(cells).collect())?;
            }
        }
        notes.push(format!(
            "Each run stops within {TOLERANCE} of the optimum, relatively. error is |X - X*|/|X*|, and steps include phase 1. \
             No theorem covers `printed` at t0 = {}; `paper` starts at twice the corrected bound.",
            exact(&t0)
        ));
        let reply = if file.is_some() {
            self.deliver(&sheet, file)?
        } else {
            sheet.text(6)
        };
        Ok(format!(
            "{reply}\n{}",
            wrapped(&proxpath::text::printable(&notes.join(" ")))
        ))
    }

    /// A file, or else an example, under its short name.
    fn graph(&self, name: &str) -> Outcome<(String, Input)> {
        let path = std::path::Path::new(name);
        let example = examples::find(name).filter(|_| !path.exists());
        let source = example.map_or_else(|| Source::read(path), |example| Ok(example.source()))?;
        let input = Input::new(&source, example, &self.settings.flags().problem)?;
        Ok((
            path.file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            input,
        ))
    }

    /// The cells from `t0` on, and why the run fell short if it did.
    fn timed(
        &self,
        problem: &Problem,
        options: &Options,
        reference: &Reference,
    ) -> Outcome<(Vec<Value>, Option<String>)> {
        let (clock, mut bar, optimum) = (Instant::now(), Bar::start(), reference.optimum.to_f64());
        let mut run = Run::start(problem, options)?;
        let (t0, mut first_phase) = (run.t(), 0);
        let is_near = |run: &Run| {
            run.objective()
                .is_some_and(|value| (value.to_f64() - optimum).abs() <= TOLERANCE * optimum.abs())
        };
        let (steps, time) = self.settings.limits();
        let shortfall = loop {
            if interrupt::is_raised() {
                return Err(line::interrupted());
            } else if is_near(&run) {
                break None;
            } else if run.k() >= steps.unwrap_or(MOST_STEPS)
                || time.is_some_and(|limit| clock.elapsed() >= limit)
            {
                break Some("it reached a limit".to_owned());
            } else if run.k() > 0 && run.objective().is_none() {
                break Some("it left the set".to_owned());
            }
            match run.step() {
                Ok(next) => run = next,
                Err(halt) => break Some(halt.to_string()),
            }
            first_phase += usize::from(run.t() == t0);
            bar.show(run.done(), || {
                format!("{}, k = {}", method_name(options.method), run.k())
            });
        };
        let seconds = clock.elapsed().as_secs_f64();
        let length = |entries: &mut dyn Iterator<Item = f64>| {
            entries.map(|entry| entry * entry).sum::<f64>().sqrt()
        };
        let error = length(
            &mut run
                .x()
                .iter()
                .zip(&reference.x)
                .map(|(a, b)| a.to_f64() - b),
        ) / length(&mut reference.x.iter().copied());
        let short = |value: f64, digits| Value::Text(number(value).inline(digits, 0));
        let mut cells = vec![
            short(t0.to_f64(), 4),
            number(run.objective().map_or(f64::NAN, |value| value.to_f64())),
            short(error, 2),
            count(first_phase),
            count(run.k()),
            short(seconds, 2),
        ];
        if shortfall.is_some() {
            cells[1..].fill(Value::Undefined(String::new()));
        }
        Ok((
            cells,
            shortfall.map(|why| {
                format!(
                    "the run ends short of the optimum at k = {}: {why}.",
                    run.k()
                )
            }),
        ))
    }
}

fn reference(problem: &Problem) -> Outcome<Reference> {
    if problem.model().is_none() {
        return Err(Fault::new("this is not a graph"));
    }
    let mut options = Options::default();
    options.interrupt = interrupt::flag();
    let answer = solve(problem, &options)?;
    let found = answer
        .objective
        .clone()
        .zip(MatrixSolution::of(problem, &answer))
        .filter(|_| answer.status == proxpath::Status::Optimal);
    let (optimum, solution) = found
        .ok_or_else(|| format!("no optimum was found to measure against: {}", answer.reason))?;
    let size = problem.size();
    Ok(Reference {
        optimum,
        x: (0..size * size)
            .map(|k| solution.entry(k / size, k % size).to_f64())
            .collect(),
    })
}

fn number(value: f64) -> Value {
    Value::Number(Float::with_val(f64::MANTISSA_DIGITS, value))
}

fn count(count: usize) -> Value {
    number(count as f64)
}
