//! Other solvers' answers: JSON, and the solution files of CSDP and SDPA.

mod csdp;
mod sdpa;

use rug::Rational;

use super::Format;
use super::json::Node;
use super::load::reserve_for;
use super::text::{Line, Source, counted, significant_digits};
use crate::error::Result;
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
    /// The significant digits that `x` was cut to, where its file prints all numbers to one length.
    pub printed_digits: Option<u32>,
}

impl PeerAnswer {
    /// An answer with a status alone. Assign the fields that the solver gave.
    pub fn new(status: PeerStatus) -> Self {
        Self {
            status,
            objective: None,
            x: None,
            printed_digits: None,
        }
    }

    /// Reads an answer to `problem`: a JSON object, a CSDP solution file or SDPA's output, whichever the text shows.
    ///
    /// ```
    /// use proxpath::{PeerAnswer, PeerStatus, Problem, text::Source};
    ///
    /// let problem = Problem::parse(r#"{"c": [1], "set": [{"kind": "nonnegative"}]}"#)?;
    /// let source = Source::new("answer.json", r#"{"status": "optimal", "objective": 0, "x": [0]}"#);
    /// assert_eq!(PeerAnswer::read(&source, &problem)?.status, PeerStatus::Optimal);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    pub fn read(source: &Source, problem: &Problem) -> Result<Self> {
        // An answer is about as costly as a sparse problem of the same length.
        reserve_for(source, Format::Sdpa)?;
        match source.text().trim_start() {
            "" => Err(source.error(None, "the file is empty")),
            text if text.starts_with(['{', '[']) => json(source, problem),
            text if text.starts_with("SDPA") || text.contains("phase.value") => {
                sdpa::read(source, problem)
            }
            _ => csdp::read(source, problem),
        }
    }

    /// The claim that these words are an optimal point.
    fn at_point(line: Line, words: &[&str], problem: &Problem) -> Result<Self> {
        check_length(problem, words.len()).map_err(|cause| line.error(cause))?;
        let x: Vec<_> = words
            .iter()
            .map(|word| line.number(word))
            .collect::<Result<_>>()?;
        let nonzero = words.iter().zip(&x).filter(|(_, value)| !value.is_zero());
        let printed_digits = nonzero
            .map(|(word, _)| significant_digits(word))
            .reduce(|a, b| a.filter(|_| a == b));
        Ok(Self {
            x: Some(x),
            printed_digits: printed_digits.flatten(),
            ..Self::new(PeerStatus::Optimal)
        })
    }
}

/// Refuses a point of the wrong length.
pub(crate) fn check_length(problem: &Problem, length: usize) -> std::result::Result<(), String> {
    let (size, found) = (problem.size(), counted(length, "entry"));
    match problem.model() {
        None if length != size && length + problem.partial_means != size => Err(format!(
            "the point has {found}, but the problem has {}",
            counted(size - problem.partial_means, "variable")
        )),
        Some(_) if length != size * size => Err(format!(
            "the point has {found}, but the variable is a {size} x {size} matrix"
        )),
        _ => Ok(()),
    }
}

/// Keys that are not known here are let through, so that a solver can add its own.
fn json(source: &Source, problem: &Problem) -> Result<PeerAnswer> {
    let root = Node::root(source)?.open_object()?;
    let given = |key| root.get(key).filter(|node| !node.is_null());
    let mut answer = PeerAnswer::new(match (given("status"), given("objective"), given("x")) {
        (None, Some(_), _) => PeerStatus::Optimal,
        (None, None, Some(_)) => PeerStatus::Feasible,
        _ => status(root.need("status")?)?,
    });
    if matches!(answer.status, PeerStatus::Optimal | PeerStatus::Feasible) {
        answer.objective = given("objective").map(|node| node.number()).transpose()?;
        if let Some(node) = given("x") {
            let x = node.flat_numbers()?;
            check_length(problem, x.len()).map_err(|cause| node.error(cause))?;
            answer.x = Some(x);
        }
    }
    Ok(answer)
}

fn status(node: Node) -> Result<PeerStatus> {
    match &*node.string()?.to_lowercase() {
        "optimal" => Ok(PeerStatus::Optimal),
        "feasible" => Ok(PeerStatus::Feasible),
        "infeasible" => Ok(PeerStatus::Infeasible),
        "unbounded" => Ok(PeerStatus::Unbounded),
        // The last three are how `solve` gives up.
        "unknown" | "undecided" | "stopped" | "violated" => Ok(PeerStatus::Unknown),
        _ => Err(node.expected("optimal, feasible, infeasible, unbounded or unknown")),
    }
}
