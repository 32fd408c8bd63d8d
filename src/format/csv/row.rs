//! A spreadsheet's row, and the numbers in its cells.

use std::borrow::Cow;

use rug::Rational;

use crate::error::Result;
use crate::format::text::{Line, is_number};

/// The cells of one line.
pub(super) struct Row<'a> {
    pub(super) line: Line<'a>,
    pub(super) cells: Vec<&'a str>,
}

impl Row<'_> {
    pub(super) fn numbers(&self) -> Result<Vec<Rational>> {
        let mut numbers = Vec::with_capacity(self.cells.len());
        for cell in &self.cells {
            numbers.push(self.line.number(&with_point(cell))?);
        }
        Ok(numbers)
    }
}

pub(super) fn is_numeric(cell: &str) -> bool {
    is_number(&with_point(cell))
}

/// The cell with a point in place of a decimal comma.
fn with_point(cell: &str) -> Cow<'_, str> {
    match cell.bytes().any(|byte| byte == b',') {
        true => cell.replacen(',', ".", 1).into(),
        false => cell.into(),
    }
}
