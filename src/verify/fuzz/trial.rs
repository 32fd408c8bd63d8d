//! One problem through the user's solver and the judge.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;

use rug::Rational;

use super::oracle;
use super::process::{self, Ended};
use super::shrink::{Witness, shrink};
use super::{Campaign, Outcome};
use crate::error::{Error, Result};
use crate::format::text::{Source, counted};
use crate::format::{Format, PeerAnswer, PeerStatus};
use crate::problem::Problem;
use crate::solve::{Answer, Status};
use crate::verify::{Fault, Ruling};

/// The statuses by which `sh` says that it could not start a program.
const NOT_STARTED: [i32; 2] = [126, 127];
/// `sh` adds the number of a signal to this.
const SIGNALLED: i32 = 128;
const SIGNALS: i32 = 64;
/// The characters of a solver's output that a reason quotes.
const QUOTED: usize = 200;

/// What happened to one problem.
pub(super) struct Trial {
    /// As generated or shrunk.
    pub(super) problem: Problem,
    /// The file that the solver read.
    pub(super) text: String,
    /// The number of variables in that file.
    pub(super) variables: usize,
    pub(super) outcome: Outcome,
    pub(super) reason: String,
    /// The file that the solver wrote, and what it printed.
    pub(super) answer: Option<Vec<u8>>,
    pub(super) output: String,
    pub(super) oracle: Option<Answer>,
    /// Whether the shell could not start the solver.
    pub(super) not_started: bool,
    symptom: Symptom,
}

/// What a smaller problem must share with a failure to count as the same one.
#[derive(Default, PartialEq)]
struct Symptom {
    claim: Option<PeerStatus>,
    fault: Option<Fault>,
    /// Of a crash or a malformed answer: the reason, without its numbers.
    words: String,
}

pub(super) fn problem_file(stem: &str, format: Format) -> String {
    format!("{stem}.{}", format.extension())
}

pub(super) fn io_error(path: &Path) -> impl FnOnce(std::io::Error) -> Error {
    let path = path.into();
    |source| Error::Io { path, source }
}

impl Trial {
    /// A problem in a format, with nothing known of it yet.
    pub(super) fn new(problem: Problem, format: Format) -> Result<Self> {
        Ok(Self {
            text: problem.write_whole(format)?.text,
            variables: problem.size(),
            problem,
            outcome: Outcome::Undecided,
            reason: String::new(),
            answer: None,
            output: String::new(),
            oracle: None,
            not_started: false,
            symptom: Symptom::default(),
        })
    }

    /// Runs the solver, and judges its answer. Given a `claim`, an answer with another status is left unjudged.
    pub(super) fn run(
        campaign: &Campaign,
        script: &str,
        problem: Problem,
        claim: Option<PeerStatus>,
    ) -> Result<Self> {
        let mut trial = Self::new(problem, campaign.generator.format)?;
        let directory = tempfile::tempdir().map_err(io_error(&std::env::temp_dir()))?;
        let input = directory
            .path()
            .join(problem_file("problem", campaign.generator.format));
        let output = directory.path().join("answer");
        std::fs::write(&input, &trial.text).map_err(io_error(&input))?;
        // The file is what the solver is asked, and what the certificate is checked against.
        let asked = Problem::parse(&trial.text)?;
        trial.variables = asked.size();
        let ended = process::run(
            script,
            [&input, &output],
            campaign.time_limit,
            &campaign.interrupt,
        );
        let Ended {
            status,
            output: printed,
        } = ended.map_err(io_error(Path::new("/bin/sh")))?;
        trial.output = printed;
        let source = output.is_file().then(|| Source::read(&output));
        if let Some(Ok(source)) = &source {
            trial.answer = Some(source.text().into());
        }
        let answer = match source.map(|source| PeerAnswer::read(&source?, &asked)) {
            Some(answer) => answer.map_err(|error| error.to_string()),
            None => Err("it wrote no answer".into()),
        };
        let Some(status) = status else {
            let limit = campaign.time_limit.as_secs_f64();
            return Ok(trial.ended(
                Outcome::TimedOut,
                format!("there was no answer within {limit} s"),
            ));
        };
        let code = status
            .code()
            .unwrap_or_else(|| SIGNALLED + status.signal().unwrap_or(1));
        trial.not_started = NOT_STARTED.contains(&code) && answer.is_err();
        let folder = format!("{}/", directory.path().display());
        let said = last_line(&trial.output).replace(&folder, "");
        Ok(match answer {
            _ if (1..=SIGNALS).contains(&(code - SIGNALLED)) => trial.ended(
                Outcome::Crashed,
                format!("signal {} ended it{said}", code - SIGNALLED),
            ),
            Err(_) if code != 0 => trial.ended(
                Outcome::Crashed,
                format!("its exit status was {code}{said}"),
            ),
            Err(cause) => trial.ended(Outcome::Malformed, cause.replace(&folder, "")),
            Ok(answer) if answer.status == PeerStatus::Unknown => {
                trial.ended(Outcome::GaveUp, format!("it claims nothing{said}"))
            }
            Ok(answer) if claim.is_some_and(|claim| claim != answer.status) => trial,
            Ok(answer) => trial.judged(campaign, &asked, &answer, code),
        })
    }

    pub(super) fn ended(mut self, outcome: Outcome, reason: String) -> Self {
        if matches!(outcome, Outcome::Crashed | Outcome::Malformed) {
            self.symptom.words = reason.replace(|c: char| !c.is_alphabetic(), "");
        }
        Self {
            outcome,
            reason,
            ..self
        }
    }

    fn judged(
        mut self,
        campaign: &Campaign,
        asked: &Problem,
        answer: &PeerAnswer,
        code: i32,
    ) -> Self {
        let judgement = match oracle::judged(campaign, asked, answer) {
            Ok(judgement) => judgement,
            Err((outcome, reason)) => return self.ended(outcome, reason),
        };
        (self.symptom.claim, self.symptom.fault) = (Some(answer.status), judgement.fault);
        self.oracle = Some(judgement.oracle);
        let outcome = match judgement.verdict {
            Ruling::Confirmed => Outcome::Confirmed,
            Ruling::Undecided => Outcome::Undecided,
            Ruling::Refuted if code != 0 => {
                return self.ended(
                    Outcome::GaveUp,
                    format!("its exit status of {code} disowns a wrong answer"),
                );
            }
            Ruling::Refuted if judgement.residuals_within_tol == Some(true) => {
                Outcome::IllConditioned
            }
            Ruling::Refuted => Outcome::Wrong,
        };
        self.ended(outcome, judgement.reason)
    }

    /// The smallest problem found on which the solver fails in the same way, if there is a smaller one.
    pub(super) fn shrunk(&self, campaign: &Campaign, script: &str) -> Option<Self> {
        let status = |trial: &Self| trial.oracle.as_ref().map(|oracle| oracle.status);
        // Many solvers say "unbounded" when they mean that the dual is infeasible, which must then stay false.
        let guards_dual = (self.symptom.claim, status(self))
            == (Some(PeerStatus::Unbounded), Some(Status::Infeasible));
        let same = |problem: Problem| {
            if campaign.is_interrupted() {
                return None;
            }
            let trial = Self::run(campaign, script, problem, self.symptom.claim).ok()?;
            let same = (trial.outcome, &trial.symptom, status(&trial))
                == (self.outcome, &self.symptom, status(self));
            (same && (!guards_dual || oracle::has_no_ray(campaign, &trial.problem)))
                .then_some(Best::Smaller(trial.into()))
        };
        match shrink(Best::Original(self), campaign.shrink_runs, same) {
            Best::Original(_) => None,
            Best::Smaller(trial) => Some(*trial),
        }
    }

    /// "3 variables: the objective is ...".
    pub(super) fn describe(&self) -> String {
        format!("{}: {}", counted(self.variables, "variable"), self.reason)
    }
}

enum Best<'a> {
    Original(&'a Trial),
    Smaller(Box<Trial>),
}

impl Best<'_> {
    fn trial(&self) -> &Trial {
        match self {
            Self::Original(trial) => trial,
            Self::Smaller(trial) => trial,
        }
    }
}

impl Witness for Best<'_> {
    fn problem(&self) -> &Problem {
        &self.trial().problem
    }

    fn point(&self) -> Option<&[Rational]> {
        self.trial().oracle.as_ref()?.x.as_deref()
    }
}

/// The end of a reason that quotes the solver's last words.
fn last_line(output: &str) -> String {
    let line = output.lines().map(str::trim).rfind(|line| !line.is_empty());
    line.map(|line| {
        format!(
            "; it said: {}",
            line.chars().take(QUOTED).collect::<String>()
        )
    })
    .unwrap_or_default()
}
