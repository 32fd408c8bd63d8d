//! The files that a solve writes. Each is opened before the work starts, and replaces the old one only when whole.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use proxpath::text::OutputFile;
use proxpath::{Answer, Certificate, Error, Options, Problem, Progress, Result};
use serde_json::{Value, json};

use super::checkpoint::Checkpoint;
use super::numbers;
use crate::arguments::method_name;
use crate::input::Input;
use crate::terminal;

#[derive(Args, Clone)]
#[command(next_help_heading = "Outputs")]
pub struct OutputArguments {
    /// Write every iterate, as JSON Lines
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Write the certificate, for `proxpath check`
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Write the point, and a rounded cut or cluster labels where they apply, as JSON
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    /// Keep the latest iterate here, every few seconds and at the end, for --resume
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
}

pub struct Files {
    trace: Option<Pending>,
    certificate: Option<Pending>,
    solution: Option<Pending>,
    checkpoint: Option<Checkpoint>,
    has_iterates: bool,
    /// Why a step could not be recorded.
    failure: Option<Error>,
}

impl OutputArguments {
    pub fn are_any(&self) -> bool {
        [
            &self.trace,
            &self.certificate,
            &self.solution,
            &self.checkpoint,
        ]
        .iter()
        .any(|path| path.is_some())
    }

    /// Opens the files, none of which may be another, the problem's, or that of `x0`.
    pub fn open(&self, input: &Input, options: &Options, x0: Option<&Path>) -> Result<Files> {
        let mut taken: Vec<_> = [input.path.as_deref(), x0]
            .into_iter()
            .flatten()
            .map(PathBuf::from)
            .collect();
        let mut open = |path: &Option<PathBuf>| {
            let Some(path) = path else { return Ok(None) };
            require_distinct(path, &taken)?;
            taken.push(path.clone());
            Pending::create(path).map(Some)
        };
        Ok(Files {
            trace: open(&self.trace)?,
            certificate: open(&self.certificate)?,
            solution: open(&self.solution)?,
            checkpoint: open(&self.checkpoint)?
                .map(|trial| Checkpoint::new(&trial.path, input, options)),
            has_iterates: false,
            failure: None,
        })
    }
}

impl Files {
    /// Records a step, and says whether that worked.
    pub fn record(&mut self, problem: &Problem, progress: &Progress) -> bool {
        self.has_iterates = true;
        if let Some(trace) = &mut self.trace
            && let Err(error) = trace.write(&trace_line(problem, progress).to_string())
        {
            self.trace = None;
            self.failure = Some(error);
        }
        if let Some(Err(error)) = self.checkpoint.as_mut().map(|file| file.record(progress)) {
            self.checkpoint = None;
            self.failure = Some(error);
        }
        self.failure.is_none()
    }

    /// Writes what the answer holds and puts each file in place. Gives the `result`, which is worked out beside the
    /// certificate's text, and the faults that it met.
    pub fn finish(
        self,
        problem: &Problem,
        answer: &Answer,
        result: impl FnOnce() -> Value + Send,
    ) -> (Value, Vec<Error>) {
        let text = || answer.certificate.as_ref().map(Certificate::to_json);
        let (certificate, result) = match self.certificate {
            Some(file) => rayon::join(|| Some(file.fill("certificate", text())), result),
            None => (None, result()),
        };
        let solution = || solution(problem, answer, &result);
        let outcomes = [
            self.checkpoint.map(|mut file| file.write()),
            self.trace.map(|file| match self.has_iterates {
                true => file.commit(),
                false => file.fill("iterate", None),
            }),
            certificate,
            self.solution.map(|file| file.fill("point", solution())),
        ];
        let errors = outcomes.into_iter().flatten().filter_map(Result::err);
        (result, self.failure.into_iter().chain(errors).collect())
    }
}

/// A file that is not in place yet.
pub struct Pending {
    path: PathBuf,
    file: OutputFile,
}

impl Pending {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.into(),
            file: OutputFile::create(path)?,
        })
    }

    fn write(&mut self, text: &str) -> Result<()> {
        writeln!(self.file, "{}", text.trim_end())
            .map_err(|error| Error::Usage(format!("{}: {error}", self.path.display())))
    }

    fn commit(self) -> Result<()> {
        self.file.commit()
    }

    /// Puts `text` in place, or says that there is no `what` to write.
    pub fn fill(mut self, what: &str, text: Option<String>) -> Result<()> {
        let Some(text) = text else {
            let path = self.path.display();
            terminal::warning(&format!("there is no {what}, so {path} was not written"));
            return Ok(());
        };
        self.write(&text)?;
        self.commit()
    }
}

/// Refuses an output that is one of the `taken` files, under any name.
pub fn require_distinct(path: &Path, taken: &[impl AsRef<Path>]) -> Result<()> {
    let is_taken = taken
        .iter()
        .any(|other| place(other.as_ref()) == place(path));
    if is_taken && (path.is_file() || !path.exists()) {
        return Err(Error::Usage(format!(
            "{} is named twice: give each output a file of its own",
            path.display()
        )));
    }
    Ok(())
}

/// One spelling for all the names of a file, which need not exist.
fn place(path: &Path) -> PathBuf {
    let in_folder = || {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    let found = path.canonicalize().ok().or_else(in_folder);
    found.unwrap_or_else(|| path.into())
}

fn trace_line(problem: &Problem, progress: &Progress) -> Value {
    let x: Vec<_> = progress.x().iter().map(numbers::full).collect();
    let mut line = json!({
        "k": progress.k,
        "t": numbers::full(&progress.t),
        "objective": numbers::full(&progress.objective),
        "gap": numbers::full(&progress.gap),
        "x": match problem.model() {
            Some(_) => json!(x.chunks(problem.size().max(1)).collect::<Vec<_>>()),
            None => json!(x),
        },
    });
    if progress.k == 0 {
        line["version"] = 1.into();
        if let Some(run) = progress.run {
            line["method"] = method_name(run.method()).into();
        }
        for name in ["beta", "eta", "sigma", "delta", "xi0", "nu", "radius"] {
            match progress.run.map(|run| run.value(name)) {
                Some(Ok(proxpath::Value::Scalar(number))) => {
                    line[name] = numbers::full(&number).into()
                }
                Some(Ok(proxpath::Value::Vector(entries))) => {
                    line[name] = entries.iter().map(numbers::full).collect()
                }
                _ => {}
            }
        }
    }
    line
}

fn solution(problem: &Problem, answer: &Answer, result: &Value) -> Option<String> {
    if problem.model().is_some() {
        return super::matrix::solution(problem, answer, result);
    }
    answer.x.as_ref()?;
    let keys = ["version", "status", "objective", "x", "dual"];
    let names = ["names", "row_names"].into_iter();
    let keys = keys
        .into_iter()
        .chain(names.filter(|key| result.get(key).is_some()));
    let pairs = keys.map(|key| (key, result[key].clone()));
    Some(pairs.collect::<Value>().to_string())
}
