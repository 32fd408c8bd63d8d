//! A point, as a file of its own.

use rug::Rational;

use super::json::Node;
use super::text::Source;
use crate::error::Result;

impl Source {
    /// The text as a point: numbers between spaces or commas, a JSON list of numbers or of rows, or a JSON object with
    /// such a list under `x`. Rows are joined.
    pub fn numbers(&self) -> Result<Vec<Rational>> {
        if self.text().trim_start().starts_with('{') {
            return Node::root(self)?.open_object()?.need("x")?.flat_numbers();
        }
        if self.text().trim_start().starts_with('[') {
            return Node::root(self)?.flat_numbers();
        }
        let mut numbers = Vec::new();
        for line in self.lines(&['#', '%']) {
            for word in line.words_between(&[',']) {
                numbers.push(line.number(word)?);
            }
        }
        Ok(numbers)
    }
}
