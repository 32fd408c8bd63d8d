//! SDPA's output: a log with `phase.value` and `objValPrimal`, then `xVec`, `xMat` and `yMat`.

use rug::Rational;

use super::blocks::blocks;
use super::peer::{PeerAnswer, PeerStatus, common_digits};
use crate::error::Result;
use crate::format::text::{Line, Source};
use crate::problem::{Kind, Problem, Sense, packed};

const BRACES: [char; 3] = ['{', '}', ','];

pub(super) fn read(source: &Source, problem: &Problem) -> Result<PeerAnswer> {
    const REGION: &str = "it found no solution in the region that lambdaStar and omegaStar set";
    let (line, phase) = field(source, "phase.value")?;
    // SDPA's manual calls each of these a suspicion, and says what is meant precisely.
    let (status, meaning) = match phase {
        "pdOPT" => return optimum(source, problem),
        "pUNBD" => (
            PeerStatus::Unbounded,
            "its objective passed the cut-off lowerBound",
        ),
        "dUNBD" => (
            PeerStatus::Infeasible,
            "its dual objective passed the cut-off upperBound",
        ),
        "pFEAS_dINF" => (PeerStatus::Unbounded, REGION),
        "pINF_dFEAS" => (PeerStatus::Infeasible, REGION),
        "pdINF" => (PeerStatus::InfeasibleOrUnbounded, REGION),
        "noINFO" | "pFEAS" | "dFEAS" | "pdFEAS" => return Ok(PeerAnswer::new(PeerStatus::Unknown)),
        _ => return Err(line.expected("one of SDPA's phases, such as pdOPT")),
    };
    Ok(PeerAnswer {
        hedge: Some(format!("SDPA's {phase} means only that {meaning}")),
        ..PeerAnswer::new(status)
    })
}

fn optimum(source: &Source, problem: &Problem) -> Result<PeerAnswer> {
    let (line, objective) = field(source, "objValPrimal")?;
    // A vector problem that maximises is written for SDPA with its objective negated.
    let is_negated = problem.sense() == Sense::Max && problem.model().is_none();
    let objective = Some(line.number(objective)? * if is_negated { -1 } else { 1 });
    let line = after(source, "xVec").next();
    let line = line.ok_or_else(|| source.truncated("xVec"))?;
    // For a graph, xVec is the dual's variable.
    let mut answer = if line.text.trim() == "NOPRINT" || problem.model().is_some() {
        PeerAnswer::new(PeerStatus::Optimal)
    } else if line.text.trim_end().ends_with('}') {
        PeerAnswer::at_point(line, &Vec::from_iter(line.words_between(&BRACES)), problem)?
    } else {
        return Err(line.error("xVec is not closed; is the file truncated?"));
    };
    answer.objective = objective;
    if let Some((dual, digits)) = dual(source, problem) {
        (answer.dual, answer.dual_digits) = (Some(dual), digits);
    }
    Ok(answer)
}

/// The lower triangles of `yMat` and their printed digits, if it is printed and fits the problem.
fn dual(source: &Source, problem: &Problem) -> Option<(Vec<Rational>, Option<u32>)> {
    let lines = after(source, "yMat").take_while(|line| line.text.trim_start().starts_with(BRACES));
    let words: Vec<_> = lines.flat_map(|line| line.words_between(&BRACES)).collect();
    let (mut rest, mut lower) = (&words[..], Vec::new());
    for piece in blocks(problem)? {
        match piece.kind {
            Kind::Psd { size } => {
                let whole = rest.split_off(..size * size)?;
                lower.extend(packed::positions(size).map(|(i, j)| whole[i * size + j]));
            }
            _ => lower.extend(rest.split_off(..piece.map.rows)?),
        }
    }
    let dual: Option<_> = lower.iter().map(|word| source.number(word).ok()).collect();
    Some((
        dual.filter(|_| rest.is_empty())?,
        common_digits(lower.into_iter()),
    ))
}

/// The lines after the one that starts with `name`.
fn after<'a>(source: &'a Source, name: &'a str) -> impl Iterator<Item = Line<'a>> {
    let is_before = move |line: &Line| !line.text.trim_start().starts_with(name);
    source.lines(&[]).skip_while(is_before).skip(1)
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
