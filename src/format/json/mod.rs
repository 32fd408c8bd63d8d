//! Reading JSON so that every fault has a line and a path. No tree is built: a value is a place in the checked text.

mod syntax;

use std::borrow::Cow;

use rug::{Integer, Rational};

use super::text::{Source, quoted};
use crate::error::{Error, Result};

/// One JSON value.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub(crate) source: &'a Source,
    /// Where the outermost value starts.
    root: usize,
    at: usize,
}

/// The members of a JSON object.
pub(crate) struct Object<'a> {
    node: Node<'a>,
    members: Vec<(Cow<'a, str>, Node<'a>)>,
}

impl<'a> Node<'a> {
    /// The value that is the whole text.
    pub(crate) fn root(source: &'a Source) -> Result<Self> {
        Self::spanning(source, 0, source.text().len())
    }

    /// The value on each line that is not blank.
    pub(crate) fn lines(source: &'a Source) -> impl Iterator<Item = Result<Self>> {
        let mut end = 0;
        source.text().split_inclusive('\n').filter_map(move |line| {
            end += line.len();
            let start = end - line.len();
            match line.trim() {
                "" => None,
                "[" | "{" => {
                    let place = source.text()[..start].matches('\n').count() + 1;
                    Some(Err(source.error(
                        place,
                        "expected JSON Lines: one whole object on each line",
                    )))
                }
                _ => Some(Self::spanning(source, start, end)),
            }
        })
    }

    fn spanning(source: &'a Source, start: usize, end: usize) -> Result<Self> {
        let text = &source.text()[..end];
        let root = syntax::space_end(text, start);
        let node = |at| Self { source, root, at };
        syntax::validate(text, root).map_err(|(at, cause)| source.error(node(at).line(), cause))?;
        Ok(node(root))
    }

    /// The line on which the value starts.
    pub(crate) fn line(&self) -> usize {
        self.source.text()[..self.at].matches('\n').count() + 1
    }

    /// A fault in this value.
    pub(crate) fn error(&self, cause: impl AsRef<str>) -> Error {
        let (mut path, mut outer) = (
            String::new(),
            Self {
                at: self.root,
                ..*self
            },
        );
        while let Some((index, (key, inner))) = (outer.children().enumerate())
            .take_while(|(_, (_, inner))| inner.at <= self.at)
            .last()
        {
            path += &key.map_or(format!("[{index}]"), |key| format!(".{key}"));
            outer = inner;
        }
        let colon = if path.is_empty() { "" } else { ": " };
        let cause = format!("{}{colon}{}", path.trim_start_matches('.'), cause.as_ref());
        self.source.error(self.line(), cause)
    }

    /// The fault of a value that is not `wanted`.
    pub(crate) fn expected(&self, wanted: &str) -> Error {
        let text = self.source.text();
        let found = match self.first() {
            b'[' => "a list".into(),
            b'{' => "an object".into(),
            _ => quoted(&text[self.at..syntax::value_end(text, self.at)]),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    fn first(&self) -> u8 {
        self.source.text().as_bytes()[self.at]
    }

    /// The values directly inside a list or an object, each with its key if it has one.
    fn children(self) -> impl Iterator<Item = (Option<Cow<'a, str>>, Self)> + Clone {
        let text = self.source.text();
        let mut separator = matches!(self.first(), b'[' | b'{').then_some(self.at);
        std::iter::from_fn(move || {
            let start = syntax::space_end(text, separator? + 1);
            let (key, at) = match self.first() {
                _ if text[start..].starts_with([']', '}']) => return None,
                b'{' => syntax::key(text, start)
                    .ok()
                    .map(|(key, at)| (Some(key), at))?,
                _ => (None, start),
            };
            let end = syntax::space_end(text, syntax::value_end(text, at));
            separator = text[end..].starts_with(',').then_some(end);
            Some((key, Self { at, ..self }))
        })
    }

    /// The bare word; empty for a string, a list or an object.
    fn word(&self) -> &'a str {
        let text = self.source.text();
        &text[self.at..syntax::word_end(text, self.at)]
    }

    /// The text of a string or of a bare word.
    pub(crate) fn spelling(&self) -> Cow<'a, str> {
        match self.first() {
            b'"' => {
                syntax::string(self.source.text(), self.at)
                    .unwrap_or_default()
                    .0
            }
            _ => self.word().into(),
        }
    }

    pub(crate) fn is_null(&self) -> bool {
        self.word() == "null"
    }

    pub(crate) fn is_list(&self) -> bool {
        self.first() == b'['
    }

    pub(crate) fn is_object(&self) -> bool {
        self.first() == b'{'
    }

    pub(crate) fn boolean(&self) -> Result<bool> {
        self.word()
            .parse()
            .map_err(|_| self.expected("true or false"))
    }

    pub(crate) fn string(&self) -> Result<Cow<'a, str>> {
        match self.first() {
            b'"' => Ok(self.spelling()),
            _ => Err(self.expected("a string")),
        }
    }

    /// A number, bare or in a string.
    pub(crate) fn number(&self) -> Result<Rational> {
        if matches!(self.first(), b'[' | b'{') {
            return Err(self.expected("a number"));
        }
        self.source
            .number(&self.spelling())
            .map_err(|cause| self.error(cause))
    }

    pub(crate) fn integer(&self) -> Result<Integer> {
        match self.number()?.into_numer_denom() {
            (value, denominator) if denominator == 1 => Ok(value),
            _ => Err(self.expected("a whole number")),
        }
    }

    /// A count or a place.
    pub(crate) fn index(&self) -> Result<usize> {
        if let Ok(index) = self.word().parse() {
            return Ok(index);
        }
        let index = self.integer()?.to_usize();
        index.ok_or_else(|| self.expected("a whole number from 0 up, within range"))
    }

    /// The entries of a list, one at a time.
    pub(crate) fn items(&self) -> Result<impl Iterator<Item = Self> + Clone + use<'a>> {
        if !self.is_list() {
            return Err(self.expected("a list"));
        }
        Ok(self.children().map(|(_, item)| item))
    }

    pub(crate) fn list(&self) -> Result<Vec<Self>> {
        Ok(self.items()?.collect())
    }

    pub(crate) fn numbers(&self) -> Result<Vec<Rational>> {
        self.items()?.map(|item| item.number()).collect()
    }

    /// A list of numbers, or a list of equally long rows, joined.
    pub(crate) fn flat_numbers(&self) -> Result<Vec<Rational>> {
        let Some(first) = self.items()?.next().filter(Self::is_list) else {
            return self.numbers();
        };
        let (width, mut numbers) = (first.items()?.count(), Vec::new());
        for row in self.items()? {
            if row.items()?.count() != width {
                return Err(row.error(format!(
                    "the first row has length {width}, and this one does not"
                )));
            }
            numbers.extend(row.numbers()?);
        }
        Ok(numbers)
    }

    /// An object with any keys.
    pub(crate) fn open_object(&self) -> Result<Object<'a>> {
        if self.first() != b'{' {
            return Err(self.expected("an object"));
        }
        let members = self
            .children()
            .filter_map(|(key, value)| Some((key?, value)));
        Ok(Object {
            node: *self,
            members: members.collect(),
        })
    }

    /// An object with no keys but these.
    pub(crate) fn object(&self, keys: &[&str]) -> Result<Object<'a>> {
        let object = self.open_object()?;
        match object
            .members
            .iter()
            .find(|(key, _)| !keys.contains(&&**key))
        {
            Some((_, value)) => Err(value.error(format!(
                "unknown key; the keys here are {}",
                keys.join(", ")
            ))),
            None => Ok(object),
        }
    }

    /// See [`Source::imply`].
    pub(crate) fn imply(&self, entries: usize) -> Result<()> {
        self.source
            .imply(entries)
            .map_err(|cause| self.error(cause))
    }
}

impl<'a> Object<'a> {
    pub(crate) fn get(&self, key: &str) -> Option<Node<'a>> {
        let member = self.members.iter().find(|(name, _)| name == key);
        member.map(|(_, value)| *value)
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|(key, _)| &**key)
    }

    pub(crate) fn need(&self, key: &str) -> Result<Node<'a>> {
        self.get(key)
            .ok_or_else(|| self.node.error(format!("the key `{key}` is missing")))
    }
}
