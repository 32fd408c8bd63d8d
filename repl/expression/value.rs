//! What an expression gives, and how it is shown.

use proxpath::algebra::{Array, Shape};
use proxpath::text::parse_number;
use proxpath::{Float, Rational};

use crate::results::numbers::{self, digits_of};
use crate::terminal::table::{packed, table, width};

/// The most rows that a matrix is shown with.
const SHOWN_ROWS: usize = 10;
/// A matrix that does not fit is shown to fewer digits, unless more than the usual number were asked for.
const BRIEF_DIGITS: usize = 4;
const PLAIN_DIGITS: usize = 10;
/// The most entries that a vector is shown with.
const SHOWN_ENTRIES: usize = 20;
/// The same for whole numbers, such as labels, which go many to a line.
const SHOWN_COUNTS: usize = 1000;

/// Enough bits for a count, and for the sum of no numbers.
pub const COUNT_BITS: u32 = 256;

/// Each number carries its own precision, and no more digits are shown than that holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(Float),
    Truth(bool),
    /// Names, such as those of the checks that fail.
    Text(String),
    Vector(Vec<Float>),
    /// The length of a row, and the entries row by row.
    Matrix(usize, Vec<Float>),
    /// A quantity that has no value at this iterate, and why.
    Undefined(String),
}

impl Value {
    /// The array, with each entry as `float` makes it.
    pub fn of<T>(array: &Array<T>, float: impl Fn(&T) -> Float) -> Self {
        let mut entries: Vec<_> = array.entries.iter().map(float).collect();
        match array.shape {
            Shape::Scalar => Self::Number(entries.remove(0)),
            Shape::Vector(_) => Self::Vector(entries),
            Shape::Matrix(_, columns) => Self::Matrix(columns, entries),
        }
    }

    /// The entries as the decimals that they are printed as in full, if all are finite.
    pub fn decimals(&self) -> Option<Array<Rational>> {
        let shape = match self {
            Self::Number(_) => Shape::Scalar,
            Self::Vector(entries) if !entries.is_empty() => Shape::Vector(entries.len()),
            Self::Matrix(columns, entries) => Shape::Matrix(entries.len() / columns, *columns),
            _ => return None,
        };
        let decimal = |entry| parse_number(&numbers::full(entry)).ok();
        let entries = self.entries().iter().map(decimal).collect::<Option<_>>()?;
        Some(Array { shape, entries })
    }

    /// Whether it is in words, which arithmetic does not apply to.
    pub fn is_verbal(&self) -> bool {
        matches!(self, Self::Truth(_) | Self::Text(_))
    }

    /// The numbers that it holds.
    pub fn entries(&self) -> &[Float] {
        match self {
            Self::Number(number) => std::slice::from_ref(number),
            Self::Vector(entries) | Self::Matrix(_, entries) => entries,
            Self::Truth(_) | Self::Text(_) | Self::Undefined(_) => &[],
        }
    }

    /// A value of the same shape with these entries.
    pub fn with_entries(&self, mut entries: Vec<Float>) -> Self {
        match self {
            Self::Number(_) => Self::Number(entries.swap_remove(0)),
            Self::Vector(_) => Self::Vector(entries),
            Self::Matrix(columns, _) => Self::Matrix(*columns, entries),
            Self::Truth(_) | Self::Text(_) | Self::Undefined(_) => self.clone(),
        }
    }

    /// Its shape, in words. Two values have the same shape when these are equal.
    pub fn shape(&self) -> String {
        match self {
            Self::Number(_) => "a number".into(),
            Self::Truth(_) => "a truth value".into(),
            Self::Text(_) => "a list of names".into(),
            Self::Vector(entries) => format!("a vector of length {}", entries.len()),
            Self::Matrix(columns, entries) => {
                format!("a {} x {columns} matrix", entries.len() / columns)
            }
            Self::Undefined(_) => "undefined".into(),
        }
    }

    /// The value on one line, with as many of a vector's entries as fit in `room`.
    pub fn inline(&self, digits: usize, room: usize) -> String {
        match self {
            Self::Number(value) => number(value, digits),
            Self::Truth(truth) => truth.to_string(),
            Self::Text(text) => text.clone(),
            Self::Undefined(reason) => format!("undefined ({reason})"),
            Self::Matrix(..) => self.shape(),
            Self::Vector(entries) => {
                let line = |count| {
                    let cell = |place: Option<usize>| {
                        place.map_or("...".into(), |i| number(&entries[i], digits))
                    };
                    let cells: Vec<_> = abridged(entries.len(), count).map(cell).collect();
                    format!("[{}]", cells.join(", "))
                };
                let mut lines = (2..=entries.len().min(room)).rev().map(line);
                lines
                    .find(|line| width(line) <= room)
                    .unwrap_or_else(|| line(2))
            }
        }
    }

    /// `name = value`, on as many lines as it takes, abridged to `room` columns.
    pub fn named(&self, name: &str, digits: usize, room: usize) -> String {
        let whole = format!("{name} = {}", self.inline(digits, 4 * room));
        let rows = match self {
            Self::Matrix(columns, entries) => {
                let rows = matrix(*columns, entries, digits, room);
                if rows.lines().any(|row| row.contains("..."))
                    && (BRIEF_DIGITS + 1..=PLAIN_DIGITS).contains(&digits)
                {
                    let rows = matrix(*columns, entries, BRIEF_DIGITS, room);
                    return format!(
                        "{name} = {}, to {BRIEF_DIGITS} digits\n{rows}",
                        self.shape()
                    );
                }
                rows
            }
            Self::Vector(entries)
                if width(&whole) > room
                    && entries.len() <= SHOWN_COUNTS
                    && entries.iter().all(Float::is_integer) =>
            {
                packed(entries.iter().map(|entry| number(entry, digits)), " ", room)
            }
            Self::Vector(entries) if entries.len() > 1 && width(&whole) > room => {
                let row = |place: Option<usize>| match place {
                    Some(i) => [String::new(), format!("[{i}]"), signed(&entries[i], digits)],
                    None => [String::new(), "...".into(), String::new()],
                };
                table(
                    &abridged(entries.len(), SHOWN_ENTRIES)
                        .map(row)
                        .collect::<Vec<_>>(),
                )
            }
            _ => return whole,
        };
        format!("{name} = {}\n{rows}", self.shape())
    }
}

/// The first of the values that is undefined.
pub fn undefined<'a>(values: impl IntoIterator<Item = &'a Value>) -> Option<Value> {
    values
        .into_iter()
        .find(|value| matches!(value, Value::Undefined(_)))
        .cloned()
}

pub fn least_bits<'a>(numbers: impl IntoIterator<Item = &'a Float>) -> u32 {
    numbers
        .into_iter()
        .map(Float::prec)
        .min()
        .unwrap_or(COUNT_BITS)
}

/// The sum of the products of the pairs.
pub fn dot<'a>(pairs: impl Iterator<Item = (&'a Float, &'a Float)> + Clone) -> Float {
    let bits = least_bits(pairs.clone().flat_map(|(a, b)| [a, b]));
    pairs.fold(Float::new(bits), |sum, (a, b)| sum + a * b)
}

fn number(value: &Float, digits: usize) -> String {
    numbers::float(value, digits.min(digits_of(value.prec())))
}

/// The number, with a space where it has no sign, so that a column lines up.
fn signed(value: &Float, digits: usize) -> String {
    let text = number(value, digits);
    if text.starts_with('-') {
        text
    } else {
        format!(" {text}")
    }
}

/// `most` of the places below `length`: the first ones, `None` for those left out, and the last ones.
fn abridged(length: usize, most: usize) -> impl Iterator<Item = Option<usize>> {
    let (head, tail) = match length > most {
        true => (most - most / 2, length - most / 2),
        false => (length, length),
    };
    let gap = (head < tail).then_some(None);
    (0..head)
        .map(Some)
        .chain(gap)
        .chain((tail..length).map(Some))
}

fn matrix(columns: usize, entries: &[Float], digits: usize, room: usize) -> String {
    let grid = |shown| {
        let row = |i: Option<usize>| {
            let cell = |j: Option<usize>| match i.zip(j) {
                Some((i, j)) => signed(&entries[i * columns + j], digits),
                None => " ...".into(),
            };
            [String::new()]
                .into_iter()
                .chain(abridged(columns, shown).map(cell))
                .collect::<Vec<_>>()
        };
        table(
            &abridged(entries.len() / columns, SHOWN_ROWS)
                .map(row)
                .collect::<Vec<_>>(),
        )
    };
    let mut grids = (2..=columns.min(room / 4)).rev().map(grid);
    let fitting = grids.find(|grid| grid.lines().all(|line| width(line) <= room));
    fitting.unwrap_or_else(|| grid(1))
}
