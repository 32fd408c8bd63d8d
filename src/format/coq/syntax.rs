//! Numbers, lists and comments as Coq reads them.

use rug::Rational;

use crate::format::text::exact;
use crate::problem::packed;

/// A number of the statement, in `Q_scope`: a decimal if it has one.
pub(super) fn rational(value: &Rational) -> String {
    match value.is_integer() {
        true => value.to_string(),
        false => exact(value).replace('/', " # "),
    }
}

/// A number of the evidence, in `bigQ_scope`.
pub(super) fn big(value: &Rational) -> String {
    value.to_string().replace('/', " # ")
}

/// A [`rational`] that can follow a function's name.
pub(super) fn argument(value: &Rational) -> String {
    match rational(value) {
        number if number.contains(['-', '#']) => format!("({number})"),
        number => number,
    }
}

/// A list on one line.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    separated(items.into_iter().collect(), "; ")
}

/// A list with one item on each line.
pub(super) fn column(items: impl IntoIterator<Item = String>) -> String {
    separated(items.into_iter().collect(), ";\n    ")
}

/// A long list is given in parts, since Coq takes stack for each item of a list that it reads.
fn separated(items: Vec<String>, separator: &str) -> String {
    const LONGEST: usize = 1000;
    if items.len() <= LONGEST {
        return format!("[{}]", items.join(separator));
    }
    let parts = items.chunks(LONGEST);
    let parts = parts.map(|part| format!("[{}]", part.join(separator)));
    format!("(concat {})", column(parts))
}

pub(super) fn bigs(values: &[Rational]) -> String {
    list(values.iter().map(big))
}

/// A packed matrix, as the rows of its lower triangle.
pub(super) fn triangle(size: usize, entry: impl Fn(usize) -> String) -> String {
    column((0..size).map(|i| list((packed::len(i)..packed::len(i + 1)).map(&entry))))
}

/// The text without anything that could open or close a comment or a string.
pub(super) fn inert(text: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || " ._-+,/=".contains(c);
    let shown = |c: char| match plain(c) {
        true => c.to_string(),
        false => c.escape_unicode().to_string(),
    };
    text.chars().map(shown).collect()
}
