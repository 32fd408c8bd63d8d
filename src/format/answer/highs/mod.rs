//! HiGHS's solution files, in each value of its option `write_solution_style`.

mod glpsol;
mod lines;
mod solution;
mod styles;

use super::peer::PeerAnswer;
use crate::error::Result;
use crate::format::text::Source;
use crate::problem::Problem;

/// The answer, if the first line is that of one of the styles.
pub(super) fn read(source: &Source, problem: &Problem) -> Option<Result<PeerAnswer>> {
    let solution = match source.lines(&[]).next()?.text.trim() {
        "Model status" => styles::raw(source),
        "Columns" => styles::pretty(source),
        text if text.contains(": Number of columns and rows") => styles::old_raw(source),
        text if text.starts_with("c Problem:") => glpsol::raw(source),
        text if text.starts_with("Problem:") => glpsol::pretty(source),
        _ => return None,
    };
    Some(solution.and_then(|solution| solution.answer(source, problem)))
}
