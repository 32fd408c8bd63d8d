//! What another solver says of a problem.

use rug::Rational;

use crate::error::Result;
use crate::format::text::{Line, counted, significant_digits};
use crate::options::Start;
use crate::problem::Problem;

/// What another solver says of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PeerStatus {
    /// There is an optimum, and the answer's objective and point are it.
    Optimal,
    /// The answer's point is feasible; it need not be the best.
    Feasible,
    /// No point is feasible.
    Infeasible,
    /// There are feasible points, and the objective has no bound on them.
    Unbounded,
    /// Nothing: the solver gave up.
    Unknown,
    /// Some ray keeps every constraint and improves the objective without end. There need be no feasible point.
    DualInfeasible,
    /// Either [`Self::Infeasible`] or [`Self::Unbounded`].
    InfeasibleOrUnbounded,
}

impl PeerStatus {
    pub(super) const ALL: [Self; 7] = [
        Self::Optimal,
        Self::Feasible,
        Self::Infeasible,
        Self::Unbounded,
        Self::DualInfeasible,
        Self::InfeasibleOrUnbounded,
        Self::Unknown,
    ];

    /// The name in a JSON answer.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Unknown => "unknown",
            Self::DualInfeasible => "dual_infeasible",
            Self::InfeasibleOrUnbounded => "infeasible_or_unbounded",
        }
    }
}

/// Another solver's answer to a problem. None of it is trusted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PeerAnswer {
    /// The claim.
    pub status: PeerStatus,
    /// The objective, in the problem's own sense.
    pub objective: Option<Rational>,
    /// The point; a matrix variable is given row by row.
    pub x: Option<Vec<Rational>>,
    /// The multipliers, in the order and signs of [`Answer::dual`](crate::Answer::dual).
    pub dual: Option<Vec<Rational>>,
    /// The significant digits that `x` was cut to, where its file prints all numbers to one length.
    pub printed_digits: Option<u32>,
    /// The same for `dual`.
    pub(crate) dual_digits: Option<u32>,
    /// Whether its file gives some small entries of `dual` as zero.
    pub(crate) is_dual_flushed: bool,
    /// Why the status is only a suspicion. It can then be confirmed, but not refuted.
    pub(crate) hedge: Option<String>,
    /// Why the answer seems to have a value that was not read. It can then be refuted, but not confirmed.
    pub(crate) unread: Option<String>,
}

impl PeerAnswer {
    /// An answer with a status alone. Assign the fields that the solver gave.
    pub fn new(status: PeerStatus) -> Self {
        Self {
            status,
            objective: None,
            x: None,
            dual: None,
            printed_digits: None,
            dual_digits: None,
            is_dual_flushed: false,
            hedge: None,
            unread: None,
        }
    }

    /// Its point and multipliers, as the start of a solve of `problem`; `None` without a point for a vector variable.
    pub fn start(&self, problem: &Problem) -> Option<Start> {
        let mut x = self.x.clone().filter(|_| problem.model().is_none())?;
        x.resize(problem.size(), Rational::new());
        Some(Start::new(x, self.dual.clone()))
    }

    /// The claim that these words are an optimal point.
    pub(super) fn at_point(line: Line, words: &[&str], problem: &Problem) -> Result<Self> {
        check_length(problem, words.len()).map_err(|cause| line.error(cause))?;
        let x = words.iter().map(|word| line.number(word));
        Ok(Self {
            x: Some(x.collect::<Result<_>>()?),
            printed_digits: common_digits(words.iter().copied()),
            ..Self::new(PeerStatus::Optimal)
        })
    }
}

/// The significant digits of these numbers, if all but the zeros have the same.
pub(super) fn common_digits<'a>(words: impl Iterator<Item = &'a str>) -> Option<u32> {
    let digits = words
        .map(significant_digits)
        .filter(|count| *count != Some(0));
    digits.reduce(|a, b| a.filter(|_| a == b))?
}

/// Refuses a point of the wrong length.
pub(crate) fn check_length(problem: &Problem, length: usize) -> std::result::Result<(), String> {
    let (size, found) = (problem.size(), counted(length, "entry"));
    let in_file = size - problem.partial_means;
    match problem.model() {
        None if length != size && length != in_file => Err(format!(
            "the point has {found}, but the problem has {}",
            counted(in_file, "variable")
        )),
        Some(_) if length != size * size => Err(format!(
            "the point has {found}, but the variable is a {size} x {size} matrix"
        )),
        _ => Ok(()),
    }
}
