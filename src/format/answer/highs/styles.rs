//! HiGHS's own styles: raw (0), sparse (4), pretty (1) and old raw (-1).

use super::lines::{after, labelled, values};
use super::solution::{PRETTY_DIGITS, Solution, status};
use crate::error::Result;
use crate::format::answer::peer::PeerStatus;
use crate::format::limits;
use crate::format::text::{Line, Source, is_number};

/// Lines of `name value`, or in the sparse style of `name value index`, under headings that start with `#`.
pub(super) fn raw(source: &Source) -> Result<Solution<'_>> {
    let named = source.lines(&[]).nth(1);
    let named = named.ok_or_else(|| source.truncated("the status"))?;
    let mut solution = Solution::new(status(named.text));
    if solution.claim.status != PeerStatus::Optimal {
        return Ok(solution);
    }
    let (line, objective) = labelled(source, "Objective ")?;
    solution.claim.objective = Some(line.number(objective)?);
    let (line, count) = labelled(source, "# Columns ")?;
    solution.is_sparse = count.starts_with('-') || count.ends_with("sparse");
    let count = count
        .trim_start_matches('-')
        .trim_end_matches("sparse")
        .trim();
    let count = line.count(count, "the number of columns", limits::DIMENSION)?;
    let columns = || after(source.lines(&[]), "# Columns ").take(count);
    let extra = usize::from(solution.is_sparse);
    solution.columns = values(columns(), |words| {
        named_value(&words[..words.len() - extra])
    })?;
    if solution.columns.len() < count {
        return Err(source.truncated("the last column"));
    }
    for (column, line) in solution
        .columns
        .iter_mut()
        .zip(columns())
        .take(extra * count)
    {
        let index = line.words().pop().unwrap_or_default();
        column.index = line.count(index, "the column's index", limits::DIMENSION)?;
    }
    let is_dual = |line: &Line| !line.text.starts_with("# Basis");
    let dual = after(source.lines(&[]), "# Dual solution values").take_while(is_dual);
    solution.rows = values(after(dual, "# Rows "), named_value)?;
    Ok(solution)
}

fn named_value<'a>(words: &[&'a str]) -> Option<(Option<&'a str>, &'a str)> {
    let (value, name) = words.split_last()?;
    Some((name.first().copied(), value))
}

/// Two tables, whose lines are `index [status] lower upper primal [dual] [type] name`.
pub(super) fn pretty(source: &Source) -> Result<Solution<'_>> {
    let mut solution = Solution::new(status(labelled(source, "Model status:")?.1));
    if solution.claim.status != PeerStatus::Optimal {
        return Ok(solution);
    }
    let (line, objective) = labelled(source, "Objective value:")?;
    solution.claim.objective = Some(line.number(objective)?);
    solution.claim.printed_digits = Some(PRETTY_DIGITS);
    let table = |title, place| {
        let lines = after(source.lines(&[]), title).skip(1);
        values(
            lines.take_while(|line| line.text.starts_with(' ')),
            |words| {
                let (name, fields) = words.split_last()?;
                let mut numbers = fields
                    .iter()
                    .filter(|word| is_number(word) || word.ends_with("inf"));
                Some((Some(*name), *numbers.nth(place)?))
            },
        )
    };
    solution.columns = table("Columns", 3)?;
    solution.rows = table("Rows", 4).unwrap_or_default();
    Ok(solution)
}

/// Lines of `primal [dual] [status]`, with no names, no objective and no status of the model.
pub(super) fn old_raw(source: &Source) -> Result<Solution<'_>> {
    let has = |part| labelled(source, part).is_ok();
    if !has("T Primal solution") {
        return Ok(Solution::new(PeerStatus::Unknown));
    }
    let mut solution = Solution::new(PeerStatus::Optimal);
    solution.claim.hedge =
        Some("HiGHS's old raw style does not say that its point is optimal".into());
    labelled(source, "Rows")?;
    let columns = after(source.lines(&[]), "Columns").take_while(|line| line.text.trim() != "Rows");
    solution.columns = values(columns, |words| Some((None, *words.first()?)))?;
    if has("T Dual solution") {
        let rows = after(source.lines(&[]), "Rows");
        solution.rows = values(rows, |words| Some((None, *words.get(1)?)))?;
    }
    Ok(solution)
}
