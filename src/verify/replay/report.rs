//! What a replay finds.

use rug::{Float, Rational};

use crate::paper::checks::check::Check;
use crate::verify::judge::Ruling;

/// What [`replay`](crate::replay) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replay {
    /// Confirmed if every step is one of the method's; refuted if one is not; otherwise undecided.
    pub verdict: Ruling,
    /// The first k whose iterate is shown to be wrong.
    pub first_bad_step: Option<usize>,
    /// The name of the check that fails there, or `schedule` for a wrong t.
    pub check: Option<&'static str>,
    /// Why, with the diagnosis.
    pub reason: String,
    /// The steps that were replayed.
    pub steps: usize,
    /// The usual mistakes that the trace seems to have. A confirmed trace may have some that are too small to fail a check.
    pub mistakes: Vec<Mistake>,
    /// How the first bad step differs from the method's.
    pub deviation: Option<Deviation>,
    /// Each invariant, at the step where it had the least room. The check that fails is the last.
    pub margins: Vec<Check>,
    /// The barrier parameter, if it was inferred from how fast t falls.
    pub inferred_nu: Option<Rational>,
    /// The subgradient at x0, if it was inferred from how fast t falls.
    pub inferred_xi0: Option<Vec<Float>>,
}

/// A variant of the method that explains a trace far better than the method does. It is a guess, not a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mistake {
    /// Its name, as docs/replay.md lists them.
    pub name: &'static str,
    /// What the program seems to do, and the evidence.
    pub description: String,
}

/// The method's step from the trace's previous iterate, beside the trace's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deviation {
    /// The t that the step should reach.
    pub t: Float,
    /// The exact step's x; a matrix variable is given row by row.
    pub x: Vec<Float>,
    /// The trace's distance from it, in the local norm at the previous iterate.
    pub distance: Float,
    /// The most that the method allows.
    pub delta: Float,
    /// The entries that add most to that distance, worst first, as the index and the trace's value.
    pub worst: Vec<(usize, Float)>,
}
