//! Telling an answer's format by its content.

use super::peer::PeerAnswer;
use super::{csdp, highs, json, sdpa};
use crate::error::Result;
use crate::format::Format;
use crate::format::load::reserve_for;
use crate::format::text::Source;
use crate::problem::Problem;

impl PeerAnswer {
    /// Reads an answer to `problem`: a JSON object, or a solution file of CSDP, SDPA or HiGHS, whichever the text shows.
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
            text if text.starts_with(['{', '[']) => json::read(source, problem),
            text if text.starts_with("SDPA") || text.contains("phase.value") => {
                sdpa::read(source, problem)
            }
            _ => highs::read(source, problem).unwrap_or_else(|| csdp::read(source, problem)),
        }
    }
}
