//! What a campaign finds.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::family::Family;

/// How one problem ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The answer is proved right, to the tolerance.
    Confirmed,
    /// The answer is proved wrong.
    Wrong,
    /// The answer is proved wrong, yet its point is feasible and has its claimed value, to the tolerance.
    IllConditioned,
    /// A signal ended the solver, or it failed and left no answer.
    Crashed,
    /// The solver passed the time limit.
    TimedOut,
    /// The solver reported success, but its answer is missing or cannot be read.
    Malformed,
    /// The solver said that it had no answer, or gave only a suspicion, which is false.
    GaveUp,
    /// proxpath could neither confirm nor refute.
    Undecided,
    /// proxpath panicked, or contradicted the planted answer. This is a bug in proxpath.
    OracleFault,
    /// The answer is wrong only by the last digits of the data: see [`Answer::fragile`](crate::Answer::fragile).
    Fragile,
}

impl Outcome {
    /// Every outcome.
    pub const ALL: &[Self] = &[
        Self::Confirmed,
        Self::Wrong,
        Self::IllConditioned,
        Self::Fragile,
        Self::Crashed,
        Self::TimedOut,
        Self::Malformed,
        Self::GaveUp,
        Self::Undecided,
        Self::OracleFault,
    ];

    /// The name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Wrong => "wrong",
            Self::IllConditioned => "ill_conditioned",
            Self::Fragile => "fragile",
            Self::Crashed => "crashed",
            Self::TimedOut => "timed_out",
            Self::Malformed => "malformed",
            Self::GaveUp => "gave_up",
            Self::Undecided => "undecided",
            Self::OracleFault => "oracle_fault",
        }
    }

    /// Whether this fails a campaign. A `strict` one also fails on ill-conditioned answers and on give-ups.
    pub fn fails(self, strict: bool) -> bool {
        match self {
            Self::Confirmed | Self::Fragile | Self::Undecided => false,
            Self::IllConditioned | Self::GaveUp => strict,
            _ => true,
        }
    }
}

/// The result of one problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The problem's place in its [`Generator`](super::Generator)'s list.
    pub index: u64,
    /// Its family.
    pub family: Family,
    /// The dials that were on.
    pub dials: String,
    /// How it ended.
    pub outcome: Outcome,
    /// Why. If the problem was shrunk, this is about the smaller one.
    pub reason: String,
    /// The number of variables, after any shrinking.
    pub variables: usize,
    /// The time spent on it, judging and shrinking included.
    pub seconds: f64,
    /// The directory that holds the problem, the answer, the certificate and the command to repeat it.
    pub saved: Option<PathBuf>,
    /// Whether the answer seems to have a value that was not read, as under a misspelt key.
    pub unread: bool,
}

impl Record {
    /// Whether this fails a campaign: by [its outcome](Outcome::fails), or since its value was never tested.
    pub fn fails(&self, strict: bool) -> bool {
        self.outcome.fails(strict) || self.unread
    }

    /// The record as a JSON object on one line.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "index": self.index,
            "family": self.family.name(),
            "dials": self.dials,
            "outcome": self.outcome.name(),
            "reason": self.reason,
            "variables": self.variables,
            "seconds": format!("{:.3}", self.seconds),
            "saved": self.saved.as_ref().map(|path| path.to_string_lossy()),
            "unread": self.unread,
        })
    }

    pub(super) fn from_json(value: &Value) -> Option<Self> {
        Some(Self {
            index: value["index"].as_u64()?,
            family: *Family::ALL
                .iter()
                .find(|family| value["family"] == family.name())?,
            dials: value["dials"].as_str()?.into(),
            outcome: *Outcome::ALL
                .iter()
                .find(|outcome| value["outcome"] == outcome.name())?,
            reason: value["reason"].as_str()?.into(),
            variables: value["variables"].as_u64()?.try_into().ok()?,
            seconds: value["seconds"].as_str()?.parse().ok()?,
            saved: value["saved"].as_str().map(PathBuf::from),
            unread: value["unread"] == true,
        })
    }
}

/// The results of a campaign.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// One for each problem that was finished, by index.
    pub records: Vec<Record>,
    /// The number of problems in the campaign's shard. After an interrupt there are fewer records.
    pub planned: u64,
    /// How many of the records come from an earlier, unfinished run.
    pub resumed: usize,
}

impl Summary {
    /// The number of problems that ended so.
    pub fn count(&self, outcome: Outcome) -> usize {
        self.records
            .iter()
            .filter(|record| record.outcome == outcome)
            .count()
    }

    /// Whether every problem was finished.
    pub fn is_complete(&self) -> bool {
        self.records.len() as u64 == self.planned
    }
}
