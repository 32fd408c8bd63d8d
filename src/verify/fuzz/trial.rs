//! One problem through a solver and the judge.

use rug::Rational;

use super::campaign::Campaign;
use super::oracle;
use super::record::Outcome;
use super::shrink::{Witness, shrink};
use crate::error::Result;
use crate::format::text::counted;
use crate::format::{Format, PeerAnswer, PeerStatus};
use crate::problem::Problem;
use crate::solve::{Answer, Status};
use crate::verify::judge::{Fault, Ruling};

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
    /// See [`Record::unread`](super::record::Record::unread).
    pub(super) unread: bool,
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
            unread: false,
            symptom: Symptom::default(),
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

    pub(super) fn judged(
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
        self.unread = answer.unread.is_some();
        let outcome = match judgement.verdict {
            Ruling::Confirmed => Outcome::Confirmed,
            Ruling::Undecided if answer.hedge.is_some() && judgement.oracle.proved => {
                Outcome::GaveUp
            }
            Ruling::Undecided => Outcome::Undecided,
            Ruling::Refuted if judgement.is_excused() => Outcome::Fragile,
            Ruling::Refuted if code != 0 => {
                self.oracle = Some(judgement.oracle);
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
        self.oracle = Some(judgement.oracle);
        self.ended(outcome, judgement.reason)
    }

    /// The smallest problem found on which the solver fails in the same way, if there is a smaller one.
    pub(super) fn shrunk(
        &self,
        campaign: &Campaign,
        mut run: impl FnMut(Problem, Option<PeerStatus>) -> Result<Self>,
    ) -> Option<Self> {
        let status = |trial: &Self| trial.oracle.as_ref().map(|oracle| oracle.status);
        // Many solvers say "unbounded" when they mean that the dual is infeasible, which must then stay false.
        let guards_dual = (self.symptom.claim, status(self))
            == (Some(PeerStatus::Unbounded), Some(Status::Infeasible));
        let same = |problem: Problem| {
            if campaign.is_interrupted() {
                return None;
            }
            let trial = run(problem, self.symptom.claim).ok()?;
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
