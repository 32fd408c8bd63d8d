//! Telling a spreadsheet's matrix from what surrounds it.

use std::collections::HashSet;

use super::row::{Row, is_numeric};
use crate::error::Result;

/// The most columns of words, or empty ones, that may come before the matrix.
const LABEL_COLUMNS: usize = 8;

/// What is kept of all that is not the matrix.
pub(super) struct Surroundings {
    /// The labels of the rows, or else the header's. Empty if there are none.
    pub(super) names: Vec<String>,
    pub(super) warnings: Vec<String>,
}

/// Removes all that is not the matrix. Numbers go only where the shape and their pattern both mark them as labels, and
/// then with a warning.
pub(super) fn remove<'a>(rows: &mut Vec<Row<'a>>) -> Result<Surroundings> {
    // A note below the matrix.
    rows.pop_if(|row| row.cells.len() == 1 && row.cells[0].starts_with(char::is_alphabetic));
    let titles = title_count(rows);
    let above: Vec<_> = rows.drain(..titles).collect();
    let (mut names, mut warnings) = (Vec::new(), Vec::new());
    let header = has_numeric_header(rows).then(|| rows.remove(0));
    if let Some(Row { line, .. }) = &header {
        warnings.push(format!(
            "the numbers on line {} are taken as a header",
            line.place
        ));
    }
    let is_labelled = |row: &Row| row.cells.len() > 1 && !is_numeric(row.cells[0]);
    let remove_column =
        |rows: &mut [Row<'a>]| rows.iter_mut().map(|row| row.cells.remove(0)).collect();
    for _ in 0..LABEL_COLUMNS {
        if rows.iter().all(is_labelled) {
            names = remove_column(rows);
        }
    }
    if !rows.is_empty() && rows.iter().all(|row| row.cells.len() == rows.len() + 1) {
        let column = first_column(rows);
        let is_marked = match &header {
            Some(header) => header.cells.ends_with(&column) || is_numbering(&column),
            None => is_numbering(&column) && (titles > 0 || is_index(rows)?),
        };
        if is_marked {
            warnings.push("the numbers in the first column are taken as labels".into());
            names = remove_column(rows);
        }
    }
    if let Some(header) = above
        .last()
        .filter(|row| row.cells.len() == rows.len() && names.is_empty())
    {
        names.clone_from(&header.cells);
    }
    if names.contains(&"") {
        names.clear();
    }
    let names = names.into_iter().map(String::from).collect();
    Ok(Surroundings { names, warnings })
}

/// Whether a first column that counts up is an index, as pandas writes it, and not the start of a matrix that has lost
/// its last row. Only symmetry can tell.
fn is_index(rows: &[Row]) -> Result<bool> {
    let is_symmetric = |shift: usize| {
        let entry = |i: usize, j: usize| {
            rows[i]
                .line
                .number(&rows[i].cells[j + shift].replace(',', "."))
                .ok()
        };
        (0..rows.len()).all(|i| (0..i).all(|j| entry(i, j) == entry(j, i)))
    };
    match (rows.len(), is_symmetric(0), is_symmetric(1)) {
        (2.., true, true) => Err(rows[0].line.error(
            "the file has two readings: the first column numbers the rows, or the matrix has lost its last row; add a header, or remove that column",
        )),
        (_, true, _) => Ok(false),
        (size, _, is_whole) => Ok(is_whole || size > 2),
    }
}

/// The number of first rows that start with a word, and are too short for the matrix or hold no number.
fn title_count(rows: &[Row]) -> usize {
    // The last row may be cut short.
    let widths = rows.iter().rev().take(2).map(|row| row.cells.len());
    let width = widths.max().unwrap_or(0);
    let is_title =
        |row: &Row| row.cells.len() < width || !row.cells.iter().any(|cell| is_numeric(cell));
    let is_header = |row: &Row| row.cells.len() >= width && is_title(row);
    let worded = rows.iter().take_while(|row| !is_numeric(row.cells[0]));
    // Above a header of words, anything that starts with a word is a title.
    let above = worded
        .clone()
        .position(is_header)
        .filter(|place| place + 1 < rows.len());
    let above = above.unwrap_or(0);
    above + worded.skip(above).take_while(|row| is_title(row)).count()
}

/// Whether the first row is one too many, and numbers the columns or repeats the labels of the rows.
fn has_numeric_header(rows: &[Row]) -> bool {
    let [first, rest @ ..] = rows else {
        return false;
    };
    match &first.cells[..] {
        [corner, names @ ..] if !is_numeric(corner) => {
            rest.len() > 1
                && names.len() == rest.len()
                && (is_numbering(names) || are_identifiers(names) && names == first_column(rest))
        }
        names => rest.len() > 2 && names.len() == rest.len() && is_numbering(names),
    }
}

/// Whether the cells are whole numbers, no two the same. A symmetric matrix also repeats its first row as a column.
fn are_identifiers(cells: &[&str]) -> bool {
    let numbers: HashSet<u64> = cells.iter().filter_map(|cell| cell.parse().ok()).collect();
    numbers.len() == cells.len()
}

fn first_column<'a>(rows: &[Row<'a>]) -> Vec<&'a str> {
    rows.iter().map(|row| row.cells[0]).collect()
}

/// Whether the cells are 0, 1, 2, ... or 1, 2, 3, ...
fn is_numbering(cells: &[&str]) -> bool {
    let from = |first: usize| {
        cells
            .iter()
            .zip(first..)
            .all(|(cell, k)| cell.parse() == Ok(k))
    };
    from(0) || from(1)
}
