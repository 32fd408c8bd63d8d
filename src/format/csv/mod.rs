//! A square matrix as a spreadsheet saves it: perhaps with a title, a header, row labels or decimal commas.

mod labels;
mod row;

use std::sync::Arc;

use super::table::{Table, clustering};
use super::text::{Line, Source, counted, quoted};
use super::{Format, Loaded, limits};
use crate::error::Result;
use crate::problem::{Model, Names};
use labels::Surroundings;
use row::{Row, is_numeric};

/// What spreadsheets put in a cell that has no value.
const FAULTS: [&str; 5] = ["#DIV/0!", "#N/A", "#NUM!", "#REF!", "#VALUE!"];

pub(super) fn read(source: &Source, model: Model) -> Result<Loaded> {
    let lines = source.lines(&[]).filter(|line| !is_comment(line.text));
    let delimiter = delimiter(lines.clone());
    let mut rows = rows(lines, delimiter)?;
    let Surroundings { names, warnings } = labels::remove(&mut rows)?;
    check_shape(source, &rows)?;
    check_commas(&rows, delimiter)?;
    let values = rows.iter().map(Row::numbers).collect::<Result<Vec<_>>>()?;
    if model == Model::Cluster {
        let mut loaded = clustering(values, Format::Csv, warnings);
        loaded.problem.names = Arc::new(Names {
            columns: names,
            ..Names::default()
        });
        return Ok(loaded);
    }
    let mut table = Table::new(rows.len(), false);
    (table.names, table.warnings) = (names, warnings);
    table.entries.reserve_exact(rows.len().pow(2));
    for (i, (Row { line, .. }, values)) in rows.into_iter().zip(values).enumerate() {
        let entries = (0..).zip(values).map(|(j, value)| (i, j, value, line));
        table.entries.extend(entries);
    }
    table.load(source, Format::Csv, model)
}

/// The lines that hold a cell.
fn rows<'a>(lines: impl Iterator<Item = Line<'a>>, delimiter: char) -> Result<Vec<Row<'a>>> {
    let mut rows = Vec::new();
    for line in lines {
        let cells = cells(line.text, delimiter);
        if rows.len().max(cells.len()) > limits::MATRIX_SIZE {
            return Err(line.error(format!(
                "the matrix is past the limit of {} rows and columns",
                limits::MATRIX_SIZE
            )));
        }
        if !cells.is_empty() {
            rows.push(Row { line, cells });
        }
    }
    Ok(rows)
}

/// A spreadsheet's `#DIV/0!` or `#N/A` starts a row, not a comment.
fn is_comment(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('#') && !FAULTS.iter().any(|fault| text.starts_with(fault))
}

/// The delimiter that cuts the first lines into the most numbers.
fn delimiter<'a>(lines: impl Iterator<Item = Line<'a>> + Clone) -> char {
    const SAMPLE: usize = 50;
    let numbers = |mark: &char| {
        let rows = lines
            .clone()
            .take(SAMPLE)
            .map(|line| cells(line.text, *mark));
        let cells = rows.filter(|cells| cells.len() > 1).flatten();
        cells.filter(|cell| is_numeric(cell)).count()
    };
    // Of equals, the last is taken.
    let marks = [' ', '|', ',', '\t', ';'];
    marks.into_iter().max_by_key(numbers).unwrap_or(',')
}

/// The cells of a line, without their quotes and without the empty ones at its end.
fn cells(text: &str, delimiter: char) -> Vec<&str> {
    let mut in_quotes = false;
    let separates = |c| {
        in_quotes ^= c == '"';
        c == delimiter && !in_quotes
    };
    let mut cells: Vec<_> = (text.split(separates))
        .map(|cell| cell.trim().trim_matches('"').trim())
        .filter(|cell| delimiter != ' ' || !cell.is_empty())
        .take(2 * limits::MATRIX_SIZE)
        .collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

fn check_shape(source: &Source, rows: &[Row]) -> Result<()> {
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else {
        return Err(source.error(None, "found no row of numbers"));
    };
    let width = first.cells.len();
    for Row { line, cells } in rows {
        if let Some(j) = cells.iter().position(|cell| !is_numeric(cell)) {
            return Err(line.error(match cells[j] {
                "" => format!("entry {} of this row is empty", j + 1),
                cell => format!(
                    "entry {} of this row, {}, is not a number",
                    j + 1,
                    quoted(cell)
                ),
            }));
        }
        if cells.len() != width {
            return Err(line.error(format!(
                "this row has {}, and the one on line {} has {width}",
                counted(cells.len(), "entry"),
                first.line.place
            )));
        }
    }
    if rows.len() != width {
        let hint = if rows.len() < width {
            "; is it truncated?"
        } else {
            ""
        };
        return Err(last.line.error(format!(
            "the matrix must be square, but has {} and {}{hint}",
            counted(rows.len(), "row"),
            counted(width, "column")
        )));
    }
    Ok(())
}

/// Refuses commas inside numbers unless they can only be decimal commas.
fn check_commas(rows: &[Row], delimiter: char) -> Result<()> {
    let holding = |mark: char| {
        let all = rows
            .iter()
            .flat_map(|row| row.cells.iter().map(|cell| (row.line, *cell)));
        all.filter(move |(_, cell)| cell.contains(mark))
    };
    let may_group = |cell: &str| {
        let (whole, rest) = cell.split_once(',').unwrap_or_default();
        let whole = whole.trim_start_matches(|c: char| !c.is_ascii_digit());
        rest.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0')
    };
    match holding(',').next() {
        Some((line, cell))
            if holding('.').next().is_some()
                || delimiter != ';' && holding(',').all(|(_, cell)| may_group(cell)) =>
        {
            Err(line.error(format!(
                "cannot tell the decimal mark from a thousands separator, as in {}; write decimal points and no separators",
                quoted(cell)
            )))
        }
        _ => Ok(()),
    }
}
