//! Finding the lines of a solution file.

use super::solution::Value;
use crate::error::Result;
use crate::format::text::{Line, Source};

/// The first line that starts with `label`, and the rest of it.
pub(super) fn labelled<'a>(source: &'a Source, label: &str) -> Result<(Line<'a>, &'a str)> {
    let rest = |line: Line<'a>| Some((line, line.text.strip_prefix(label)?.trim()));
    let found = source.lines(&[]).find_map(rest);
    found.ok_or_else(|| source.truncated(&format!("`{}`", label.trim())))
}

/// The lines after the first that starts with `label`.
pub(super) fn after<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    label: &'a str,
) -> impl Iterator<Item = Line<'a>> {
    let is_before = move |line: &Line| !line.text.trim_start().starts_with(label);
    lines.skip_while(is_before).skip(1)
}

/// The value on each line, where `pick` finds its name and its number among the line's words.
pub(super) fn values<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    pick: impl Fn(&[&'a str]) -> Option<(Option<&'a str>, &'a str)>,
) -> Result<Vec<Value<'a>>> {
    let value = |(index, line): (usize, Line<'a>)| {
        let (name, word) = pick(&line.words()).ok_or_else(|| line.expected("a column or a row"))?;
        let number = line.number(word)?;
        Ok(Value {
            name,
            index,
            word,
            number,
        })
    };
    lines.enumerate().map(value).collect()
}
