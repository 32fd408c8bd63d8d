//! Matrix Market: a square real matrix, by coordinates or as an array.

use rug::Rational;

use super::graph::counted::check_count;
use super::limits;
use super::table::Table;
use super::text::{Line, Source};
use crate::error::Result;

/// What the first line declares.
struct Banner {
    array: bool,
    pattern: bool,
    symmetric: bool,
}

pub(super) fn read(source: &Source) -> Result<Table<'_>> {
    let banner = banner(source)?;
    let mut lines = source.lines(&['%']);
    let header = lines.next().ok_or_else(|| source.truncated("the sizes"))?;
    let (rows, columns, count) = match (banner.array, &header.words()[..]) {
        (true, &[rows, columns]) => (rows, columns, None),
        (false, &[rows, columns, count]) => (rows, columns, Some(count)),
        (true, _) => return Err(header.expected("`rows columns`")),
        (false, _) => return Err(header.expected("`rows columns entries`")),
    };
    let size = header.count(rows, "the number of rows", limits::MATRIX_SIZE)?;
    if header.count(columns, "the number of columns", limits::MATRIX_SIZE)? != size {
        return Err(header.error(format!(
            "the matrix must be square, and is {rows} x {columns}"
        )));
    }
    let mut table = Table::new(size, banner.symmetric);
    if let Some(count) = count {
        let count = header.count(count, "the number of entries", limits::MATRIX_SIZE.pow(2))?;
        for line in lines {
            table.entries.push(coordinate(line, size, banner.pattern)?);
        }
        check_count(header, count, table.entries.len(), "entry")?;
        return Ok(table);
    }
    let first_row = |j| if banner.symmetric { j } else { 0 };
    let count = (0..size).map(|j| size - first_row(j)).sum();
    check_count(header, count, lines.clone().count(), "entry")?;
    limits::reserve_entries(count, "the matrix")?;
    let places = (0..size).flat_map(|j| (first_row(j)..size).map(move |i| (i, j)));
    for (line, (i, j)) in lines.zip(places) {
        table
            .entries
            .push((i, j, line.number(line.text.trim())?, line));
    }
    Ok(table)
}

fn banner(source: &Source) -> Result<Banner> {
    let line = source
        .lines(&[])
        .next()
        .ok_or_else(|| source.truncated("the banner"))?;
    let text = line.text.to_lowercase();
    match text.split_whitespace().take(6).collect::<Vec<_>>()[..] {
        [
            "%%matrixmarket" | "%matrixmarket",
            "matrix",
            layout @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"),
            symmetry @ ("general" | "symmetric" | "hermitian"),
        ] if (layout, field) != ("array", "pattern") => Ok(Banner {
            array: layout == "array",
            pattern: field == "pattern",
            symmetric: symmetry != "general",
        }),
        _ => Err(line.expected(
            "`%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric`",
        )),
    }
}

fn coordinate(
    line: Line<'_>,
    size: usize,
    pattern: bool,
) -> Result<(usize, usize, Rational, Line<'_>)> {
    let (i, j, value) = match (pattern, &line.words()[..]) {
        (true, &[i, j]) => (i, j, Rational::from(1)),
        (false, &[i, j, value]) => (i, j, line.number(value)?),
        (true, _) => return Err(line.expected("`row column`")),
        (false, _) => return Err(line.expected("`row column value`")),
    };
    Ok((
        line.index(i, "row", 1, size)?,
        line.index(j, "column", 1, size)?,
        value,
        line,
    ))
}
