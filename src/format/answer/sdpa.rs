//! SDPA's output: a log with `phase.value` and `objValPrimal`, then `xVec`.

use super::{PeerAnswer, PeerStatus};
use crate::error::Result;
use crate::format::text::{Line, Source};
use crate::problem::Problem;

pub(super) fn read(source: &Source, problem: &Problem) -> Result<PeerAnswer> {
    let (line, phase) = field(source, "phase.value")?;
    let status = match phase {
        "pdOPT" => PeerStatus::Optimal,
        "pINF_dFEAS" | "dUNBD" => PeerStatus::Infeasible,
        "pFEAS_dINF" | "pUNBD" => PeerStatus::Unbounded,
        // `pdINF` says only that one of the two problems is infeasible.
        "noINFO" | "pFEAS" | "dFEAS" | "pdFEAS" | "pdINF" => PeerStatus::Unknown,
        _ => return Err(line.expected("one of SDPA's phases, such as pdOPT")),
    };
    if status != PeerStatus::Optimal {
        return Ok(PeerAnswer::new(status));
    }
    let (line, objective) = field(source, "objValPrimal")?;
    let objective = Some(line.number(objective)?);
    let mut rest = source
        .lines(&[])
        .skip_while(|line| !line.text.trim_start().starts_with("xVec"));
    let line = rest.nth(1).ok_or_else(|| source.truncated("xVec"))?;
    // For a graph, xVec is the dual's variable.
    if line.text.trim() == "NOPRINT" || problem.model().is_some() {
        return Ok(PeerAnswer {
            objective,
            ..PeerAnswer::new(status)
        });
    }
    if !line.text.trim_end().ends_with('}') {
        return Err(line.error("xVec is not closed; is the file truncated?"));
    }
    let words: Vec<_> = line.words_between(&['{', '}', ',']).collect();
    Ok(PeerAnswer {
        objective,
        ..PeerAnswer::at_point(line, &words, problem)?
    })
}

/// The value in the line `name = value`.
fn field<'a>(source: &'a Source, name: &str) -> Result<(Line<'a>, &'a str)> {
    let named = |line: Line<'a>| {
        let (key, value) = line.text.split_once('=')?;
        (key.trim() == name).then_some((line, value.trim()))
    };
    source
        .lines(&[])
        .find_map(named)
        .ok_or_else(|| source.truncated(name))
}
