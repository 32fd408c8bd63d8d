//! Values in rows and columns, for the screen or as CSV.

use proxpath::text::{parse_number, printable};

use crate::expression::Value;
use crate::line::{Fault, Outcome};
use crate::terminal::{style::Style, table::table};

/// The most numbers in a sheet.
const MOST_NUMBERS: usize = 5_000_000;
/// On the screen, a longer vector is abridged within one column.
const SHOWN_COLUMNS: usize = 4;
const CELL_WIDTH: usize = 40;
/// The digits that tell any two doubles apart.
const DOUBLE_DIGITS: usize = 17;

#[derive(Default)]
pub struct Sheet {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Value>>,
    numbers: usize,
}

/// A heading, and the value in each row.
pub type Column = (String, Vec<Value>);

impl Sheet {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let headings = headings.into_iter().map(Into::into).collect();
        Self {
            headings,
            ..Self::default()
        }
    }

    pub fn push(&mut self, row: Vec<Value>) -> Outcome<()> {
        self.numbers += row
            .iter()
            .map(|value| value.entries().len().max(1))
            .sum::<usize>();
        self.rows.push(row);
        match self.numbers > MOST_NUMBERS {
            true => Err(Fault::new(format!(
                "the table passes the limit of {MOST_NUMBERS} numbers"
            ))),
            false => Ok(()),
        }
    }

    /// The columns. One whose values are arrays of one shape, with up to `most` entries, gives a column for each entry.
    pub fn columns(&self, most: usize) -> Vec<Column> {
        let columns = |(j, heading): (usize, &String)| {
            let values = || self.rows.iter().map(move |row| &row[j]);
            let mut defined = values().filter(|value| !matches!(value, Value::Undefined(_)));
            let first = defined
                .next()
                .filter(|first| (1..=most).contains(&first.entries().len()));
            let first = first.filter(|first| defined.all(|other| other.shape() == first.shape()));
            let name = match heading.contains([' ', '+', '-', '*', '/', '^', '@']) {
                true => format!("({heading})"),
                false => heading.clone(),
            };
            let labels: Vec<_> = match first {
                Some(Value::Vector(entries)) => {
                    (0..entries.len()).map(|i| format!("{name}[{i}]")).collect()
                }
                Some(Value::Matrix(n, entries)) => (0..entries.len())
                    .map(|i| format!("{name}[{},{}]", i / n, i % n))
                    .collect(),
                _ => return vec![(heading.clone(), values().cloned().collect())],
            };
            let entry = |i: usize, value: &Value| {
                value
                    .entries()
                    .get(i)
                    .map_or_else(|| value.clone(), |entry| Value::Number(entry.clone()))
            };
            let column = |(i, label)| (label, values().map(|value| entry(i, value)).collect());
            labels.into_iter().enumerate().map(column).collect()
        };
        self.headings.iter().enumerate().flat_map(columns).collect()
    }

    pub fn text(&self, digits: usize) -> String {
        let heading = |text: &str| Style::Heading.paint(&printable(text));
        let cell = |value: &Value| match value {
            Value::Undefined(_) => "-".into(),
            _ => printable(&value.inline(digits, CELL_WIDTH)),
        };
        // An empty last cell keeps the real last one from being broken.
        let mut rows = self.cells(SHOWN_COLUMNS, heading, cell);
        rows.iter_mut().for_each(|row| row.push(String::new()));
        table(&rows)
    }

    /// With every digit of a double, or `digits` if that is more. An undefined value is an empty field.
    pub fn csv(&self, digits: usize) -> String {
        let number = |value: &Value| value.inline(digits.max(DOUBLE_DIGITS), 0);
        let cell = |value: &Value| match value {
            Value::Undefined(_) => String::new(),
            Value::Vector(entries) | Value::Matrix(_, entries) => {
                let entries = entries
                    .iter()
                    .map(|entry| number(&Value::Number(entry.clone())));
                entries.collect::<Vec<_>>().join(" ")
            }
            Value::Text(text) => field(text),
            _ => number(value),
        };
        self.cells(usize::MAX, field, cell)
            .iter()
            .map(|row| row.join(",") + "\n")
            .collect()
    }

    fn cells(
        &self,
        most: usize,
        heading: impl Fn(&str) -> String,
        cell: impl Fn(&Value) -> String,
    ) -> Vec<Vec<String>> {
        let columns = self.columns(most);
        let row = |i: usize| columns.iter().map(|(_, values)| cell(&values[i])).collect();
        let headings = columns.iter().map(|(text, _)| heading(text)).collect();
        [headings]
            .into_iter()
            .chain((0..self.rows.len()).map(row))
            .collect()
    }
}

/// A text as a CSV field. One that a spreadsheet would run as a formula gets an apostrophe before it.
fn field(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && parse_number(text).is_err();
    let text = format!("{}{text}", if is_formula { "'" } else { "" });
    // Some spreadsheets split a line at semicolons or tabs.
    match text.contains([',', ';', '"', '\t', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
