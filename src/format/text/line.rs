//! One line of a text, and the words on it.

use rug::Rational;

use super::{Source, quoted};
use crate::error::{Error, Result};
use crate::format::limits;

/// A line that knows where it is, so that its faults do too.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) source: &'a Source,
    /// Counted from 1.
    pub(crate) place: usize,
    pub(crate) text: &'a str,
}

impl Source {
    /// The lines that are not blank and do not start with one of `comments`.
    pub(crate) fn lines<'a>(
        &'a self,
        comments: &'a [char],
    ) -> impl Iterator<Item = Line<'a>> + Clone {
        let numbered = self.text().lines().zip(1..);
        numbered
            .filter(move |(text, _)| {
                let text = text.trim_start();
                !text.is_empty() && !text.starts_with(comments)
            })
            .map(|(text, place)| Line {
                source: self,
                place,
                text,
            })
    }
}

impl<'a> Line<'a> {
    pub(crate) fn error(&self, cause: impl AsRef<str>) -> Error {
        self.source.error(self.place, cause)
    }

    /// The fault of a line that is not `wanted`.
    pub(crate) fn expected(&self, wanted: &str) -> Error {
        self.error(format!(
            "expected {wanted}, found {}",
            quoted(self.text.trim())
        ))
    }

    /// The line without what follows the first of `marks`.
    pub(crate) fn before(self, marks: &[char]) -> Self {
        let end = marks.iter().filter_map(|mark| self.text.find(*mark)).min();
        let text = &self.text[..end.unwrap_or(self.text.len())];
        Self { text, ..self }
    }

    /// The words between white space, as far as any record goes.
    pub(crate) fn words(&self) -> Vec<&'a str> {
        const LONGEST_RECORD: usize = 16;
        match self.text.is_ascii() {
            true => (self.text.split_ascii_whitespace().take(LONGEST_RECORD)).collect(),
            false => self.text.split_whitespace().take(LONGEST_RECORD).collect(),
        }
    }

    /// The words between white space and `separators`.
    pub(crate) fn words_between(
        self,
        separators: &'a [char],
    ) -> impl Iterator<Item = &'a str> + Clone {
        self.text
            .split(move |c: char| c.is_whitespace() || separators.contains(&c))
            .filter(|word| !word.is_empty())
    }

    pub(crate) fn number(&self, word: &str) -> Result<Rational> {
        self.source.number(word).map_err(|cause| self.error(cause))
    }

    /// A count from 0 to `limit`; `what` names it in a message.
    pub(crate) fn count(&self, word: &str, what: &str, limit: usize) -> Result<usize> {
        match self.whole(word, what)? {
            count if count <= limit => Ok(count),
            _ => Err(self.error(format!(
                "{what} is {}, over the limit of {limit}",
                quoted(word)
            ))),
        }
    }

    /// Refuses a count of rows or columns that has passed the limit on this line.
    pub(crate) fn check_dimension(&self, count: usize, what: &str) -> Result<()> {
        match limits::DIMENSION {
            limit if count <= limit => Ok(()),
            limit => Err(self.error(format!("there are more {what} than the limit of {limit}"))),
        }
    }

    /// One of `count` things that the file numbers from `first`, as a place from 0.
    pub(crate) fn index(
        &self,
        word: &str,
        what: &str,
        first: usize,
        count: usize,
    ) -> Result<usize> {
        match self.whole(word, what)?.checked_sub(first) {
            Some(index) if index < count => Ok(index),
            Some(_) => Err(self.error(format!(
                "{what} {} is out of range: there are {count}, numbered from {first}",
                quoted(word)
            ))),
            None => Err(self.error(format!(
                "{what} {word}: this format numbers from {first}, and the file seems to number from 0"
            ))),
        }
    }

    /// A whole number, however it is spelt (numpy writes `3.0e+00`). One that is too large saturates.
    fn whole(&self, word: &str, what: &str) -> Result<usize> {
        word.parse().or_else(|_| match self.source.number(word) {
            Ok(value) if value.is_integer() && value >= 0 => {
                Ok(value.numer().to_usize().unwrap_or(usize::MAX))
            }
            _ => Err(self.error(format!(
                "{what} must be a whole number, 0 or more, and is {}",
                quoted(word)
            ))),
        })
    }

    /// See [`Source::imply`].
    pub(crate) fn imply(&self, entries: usize) -> Result<()> {
        self.source
            .imply(entries)
            .map_err(|cause| self.error(cause))
    }
}
