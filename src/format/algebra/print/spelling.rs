//! Numbers, sums, vectors and matrices as text.

use rug::Rational;

use crate::format::algebra::array::{Array, Shape};
use crate::format::algebra::form::Form;
use crate::format::algebra::variables::Variables;
use crate::format::text::{exact, is_decimal};
use crate::problem::packed;

/// The most items of an abridged list or sum.
const SHOWN_ITEMS: usize = 9;
/// A larger symmetric matrix is given by its entries that are not zero.
const DENSE_SIZE: usize = 6;

pub(super) struct Spelling<'a> {
    pub(super) variables: &'a Variables,
    pub(super) is_abridged: bool,
}

/// `weight * text`; a constant has no text.
pub(super) type Summand = (Rational, String);

/// The first rows of a map, where they are entries of one variable, each plus a constant.
pub(super) struct Stretch {
    pub(super) len: usize,
    /// Those entries as a vector.
    pub(super) vector: String,
    /// The name of the matrix, if they are all its entries.
    pub(super) matrix: Option<String>,
}

impl Spelling<'_> {
    /// The places of the items that are shown; `None` stands for those left out.
    fn places(&self, len: usize) -> Vec<Option<usize>> {
        match self.is_abridged && len > SHOWN_ITEMS {
            true => vec![Some(0), Some(1), Some(2), None, Some(len - 1)],
            false => (0..len).map(Some).collect(),
        }
    }

    /// The items between commas.
    pub(super) fn items<T>(&self, items: &[T], text: impl Fn(&T) -> String) -> String {
        let item = |place: Option<usize>| {
            place.map_or_else(
                || format!("({} more)", items.len() - 4),
                |k| text(&items[k]),
            )
        };
        self.places(items.len())
            .into_iter()
            .map(item)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// A list, or the number that stands for it.
    pub(super) fn numbers(&self, values: &[Rational]) -> String {
        uniform(values).map_or_else(|| format!("[{}]", self.items(values, exact)), exact)
    }

    pub(super) fn sum(&self, summands: &[Summand]) -> String {
        let mut text = String::new();
        for place in self.places(summands.len()) {
            let (is_negative, size) = match place.map(|k| &summands[k]) {
                Some((weight, factor)) => {
                    (weight.is_negative(), multiple(weight.clone().abs(), factor))
                }
                None => (false, format!("({} more)", summands.len() - 4)),
            };
            text += match (text.is_empty(), is_negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &size;
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// The summands of a form. A whole vector with one coefficient is its `sum`, and a whole diagonal its `trace`.
    pub(super) fn summands(&self, form: &Form) -> Vec<Summand> {
        let start = |(column, _): &(usize, Rational)| self.variables.holding(*column).start;
        let mut summands = Vec::new();
        for entries in form.linear.chunk_by(|a, b| start(a) == start(b)) {
            let (variable, weight) = (self.variables.holding(entries[0].0), &entries[0].1);
            let is_even = entries.len() > 2 && entries.iter().all(|(_, other)| other == weight);
            let columns = entries.iter().map(|(column, _)| *column);
            match variable.shape {
                Shape::Vector(len) if is_even && len == entries.len() => {
                    summands.push((weight.clone(), format!("sum({})", variable.name)))
                }
                Shape::Matrix(size, other)
                    if is_even
                        && size == other
                        && columns.eq((0..size).map(|i| variable.column(i * (size + 1)))) =>
                {
                    summands.push((weight.clone(), format!("trace({})", variable.name)));
                }
                _ => summands.extend(
                    entries
                        .iter()
                        .map(|(column, weight)| (weight.clone(), variable.label(*column))),
                ),
            }
        }
        summands.extend((!form.constant.is_zero()).then(|| (form.constant.clone(), String::new())));
        summands
    }

    pub(super) fn form(&self, form: &Form) -> String {
        self.sum(&self.summands(form))
    }

    /// The longest stretch that the columns start with, if it is more than a single entry.
    pub(super) fn stretch(
        &self,
        columns: impl Iterator<Item = Option<usize>> + Clone,
    ) -> Option<Stretch> {
        let variable = self.variables.holding(columns.clone().next()??);
        let name = &variable.name;
        let common = |wanted: &mut dyn Iterator<Item = usize>| {
            columns
                .clone()
                .zip(wanted)
                .take_while(|(here, wanted)| *here == Some(*wanted))
                .count()
        };
        let (first, end) = (columns.clone().next()??, variable.start + variable.len());
        let (len, vector, matrix) = match variable.shape {
            Shape::Scalar => return None,
            Shape::Vector(whole) => match common(&mut (first..end)) {
                len if len == whole => (len, name.clone(), None),
                1 => return None,
                len => (
                    len,
                    format!(
                        "{name}[{}:{}]",
                        first - variable.start,
                        first - variable.start + len
                    ),
                    None,
                ),
            },
            Shape::Matrix(rows, width) => {
                if common(&mut (0..rows * width).map(|k| variable.column(k))) == rows * width {
                    (rows * width, format!("vec({name})"), Some(name.clone()))
                } else if common(&mut (variable.start..end)) == variable.len() {
                    (variable.len(), format!("tril({name})"), Some(name.clone()))
                } else if rows == width
                    && common(&mut (0..rows).map(|i| variable.column(i * (rows + 1)))) == rows
                {
                    (rows, format!("diag({name})"), None)
                } else {
                    return None;
                }
            }
        };
        Some(Stretch {
            len,
            vector,
            matrix,
        })
    }

    /// The stretch that is all of these rows.
    pub(super) fn whole_stretch(&self, rows: &[Form]) -> Option<Stretch> {
        self.stretch(rows.iter().map(Form::selected))
            .filter(|stretch| stretch.len == rows.len())
    }

    pub(super) fn vector(&self, rows: &[Form]) -> String {
        let centre: Vec<_> = rows.iter().map(|row| -row.constant.clone()).collect();
        match (rows, self.whole_stretch(rows), uniform(&centre)) {
            ([only], ..) => self.form(only),
            (_, None, _) => format!("[{}]", self.items(rows, |row| self.form(row))),
            (_, Some(stretch), None) => format!("{} - {}", stretch.vector, self.numbers(&centre)),
            (_, Some(stretch), Some(centre)) if centre.is_zero() => stretch.vector,
            (_, Some(stretch), Some(centre)) => {
                self.sum(&[(1.into(), stretch.vector), (-centre.clone(), String::new())])
            }
        }
    }

    /// The matrix with these entries, row by row.
    pub(super) fn matrix(&self, rows: usize, entries: &[Form]) -> String {
        let columns = entries.len() / rows;
        match self.named_matrix(Shape::Matrix(rows, columns), entries) {
            Some(name) => name,
            None if entries.len() > 1 && self.whole_stretch(entries).is_some() => {
                format!("reshape({}, {rows}, {columns})", self.vector(entries))
            }
            None => self.rows(columns, entries),
        }
    }

    /// The symmetric matrix with this lower triangle.
    pub(super) fn symmetric(&self, size: usize, lower: &[Form]) -> String {
        let named = self.named_matrix(Shape::Matrix(size, size), lower);
        if let Some(name) = named.filter(|name| {
            self.variables
                .named(name)
                .is_some_and(|variable| variable.is_symmetric)
        }) {
            return name;
        }
        let entries = packed::positions(size).zip(lower);
        let entries: Vec<_> = entries
            .filter(|(_, entry)| **entry != Form::default())
            .collect();
        let is_identity = entries.len() == size
            && entries
                .iter()
                .all(|((i, j), entry)| i == j && **entry == lower[0]);
        match lower[0].as_number() {
            Some(weight) if entries.is_empty() || is_identity => {
                multiple(weight.clone(), &format!("eye({size})"))
            }
            _ if size <= DENSE_SIZE => self.rows(size, &Array::unpacked(size, lower).entries),
            _ => format!(
                "symmetric({size}, [{}], [{}], [{}])",
                self.items(&entries, |((i, _), _)| i.to_string()),
                self.items(&entries, |((_, j), _)| j.to_string()),
                self.items(&entries, |(_, entry)| self.form(entry)),
            ),
        }
    }

    /// The variable of this shape that the entries are, with nothing added.
    fn named_matrix(&self, shape: Shape, entries: &[Form]) -> Option<String> {
        let name = self.whole_stretch(entries)?.matrix?;
        let is_plain = entries.iter().all(|entry| entry.constant.is_zero());
        (is_plain && self.variables.named(&name)?.shape == shape).then_some(name)
    }

    fn rows(&self, columns: usize, entries: &[Form]) -> String {
        let rows: Vec<_> = entries.chunks(columns).collect();
        format!(
            "[{}]",
            self.items(&rows, |row| format!(
                "[{}]",
                self.items(row, |entry| self.form(entry))
            ))
        )
    }
}

/// The value that all have.
pub(super) fn uniform(values: &[Rational]) -> Option<&Rational> {
    values
        .first()
        .filter(|first| values.iter().all(|value| value == *first))
}

/// `x`, `0.5*x` or `2*x/3`.
fn multiple(weight: Rational, factor: &str) -> String {
    match (weight.numer().to_i8(), is_decimal(&weight)) {
        _ if factor.is_empty() => exact(&weight),
        _ if weight == 1 => factor.into(),
        (_, true) => format!("{}*{factor}", exact(&weight)),
        (Some(1), false) => format!("{factor}/{}", weight.denom()),
        (_, false) => format!("{}*{factor}/{}", weight.numer(), weight.denom()),
    }
}
