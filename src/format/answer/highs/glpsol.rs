//! The two styles that follow GLPK's `glpsol`: raw (2) and pretty (3). Both may list the objective among the rows.

use std::ops::Range;

use rug::Rational;

use super::lines::{after, labelled, values};
use super::solution::{PRETTY_DIGITS, Solution, Value, status};
use crate::error::Result;
use crate::format::answer::peer::PeerStatus;
use crate::format::text::{Line, Source};

/// Where a line of the pretty style has its name, its activity and its marginal.
const NAME: usize = 7;
const ACTIVITY: Range<usize> = 23..36;
const MARGINAL: Range<usize> = 65..78;

/// `s kind rows columns ... objective`, then `i` for each row and `j` for each column, ending in `primal dual`.
pub(super) fn raw(source: &Source) -> Result<Solution<'_>> {
    let mut solution = Solution::new(status(labelled(source, "c Status:")?.1));
    if solution.claim.status != PeerStatus::Optimal {
        return Ok(solution);
    }
    labelled(source, "e o f")?;
    let (line, sizes) = labelled(source, "s ")?;
    let objective = line.number(sizes.rsplit(' ').next().unwrap_or_default())?;
    let part = |label: &'static str, from_end| {
        let lines = source
            .lines(&[])
            .filter(|line| line.text.starts_with(label));
        values(lines, |words| {
            Some((None, *words.iter().nth_back(from_end)?))
        })
    };
    (solution.columns, solution.rows) = (part("j ", 1)?, part("i ", 0)?);
    let is_objective = |(primal, dual): (&Value, &Value)| {
        let distance = Rational::from(&primal.number - &objective).to_f64().abs();
        dual.number.is_zero() && distance <= 1e-9 * objective.to_f64().abs().max(1.0)
    };
    if let Some(place) = part("i ", 1)?
        .iter()
        .zip(&solution.rows)
        .position(is_objective)
    {
        solution.rows.remove(place);
        solution.rows[place..]
            .iter_mut()
            .for_each(|row| row.index -= 1);
    }
    solution.claim.objective = Some(objective);
    Ok(solution)
}

/// Two tables in fixed columns. A long name has a line to itself, and a marginal that is zero is blank or `< eps`.
pub(super) fn pretty(source: &Source) -> Result<Solution<'_>> {
    let mut solution = Solution::new(status(labelled(source, "Status:")?.1));
    if solution.claim.status != PeerStatus::Optimal {
        return Ok(solution);
    }
    let (line, objective) = labelled(source, "Objective:")?;
    let words: Vec<_> = objective.split_whitespace().collect();
    let [.., value, _sense] = words[..] else {
        return Err(line.expected("the objective's value"));
    };
    solution.claim.objective = Some(line.number(value)?);
    solution.claim.printed_digits = Some(PRETTY_DIGITS);
    solution.columns = table(source, "No. Column name", ACTIVITY)?;
    // Without a basis there is no column of statuses, and the marginals are left blank.
    if source.text().contains("Row name   St") {
        let rows = table(source, "No.   Row name", MARGINAL)?.into_iter();
        solution.claim.is_dual_flushed = source.text().contains("< eps");
        let rows = rows.filter(|row| row.name != words.first().copied());
        solution.rows = rows
            .zip(0..)
            .map(|(row, index)| Value { index, ..row })
            .collect();
    }
    Ok(solution)
}

fn table<'a>(source: &'a Source, title: &'a str, field: Range<usize>) -> Result<Vec<Value<'a>>> {
    let is_numbered = |line: &Line| {
        let number = line.text.get(..NAME).unwrap_or_default();
        number.trim().parse::<usize>().is_ok()
    };
    let mut lines = after(source.lines(&[]), title).skip(1);
    let mut values = Vec::new();
    while let Some(first) = lines.next().filter(is_numbered) {
        let words = first.words();
        let line = match words.len() {
            ..=2 => lines
                .next()
                .ok_or_else(|| source.truncated("the end of a table"))?,
            _ => first,
        };
        let text = line.text.get(field.start..field.end.min(line.text.len()));
        let word = match text.unwrap_or_default().trim() {
            "" | "< eps" if field == MARGINAL => "0",
            word => word,
        };
        values.push(Value {
            name: words.get(1).copied(),
            index: values.len(),
            word,
            number: line.number(word)?,
        });
    }
    Ok(values)
}
