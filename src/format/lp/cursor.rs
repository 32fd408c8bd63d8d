//! A place among the tokens of an LP file, and the small phrases that start there.

use rug::Rational;

use super::tokens::{Kind, Section, Token, section_at, tokens_of};
use crate::error::Result;
use crate::format::linear::Level;
use crate::format::notes::Notes;
use crate::format::text::Source;

/// The most tokens that any rule looks at.
const AHEAD: usize = 4;

pub(super) struct Cursor<'a> {
    source: &'a Source,
    /// The next tokens.
    pub(super) ahead: Vec<Token<'a>>,
    rest: Box<dyn Iterator<Item = Token<'a>> + 'a>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        let mut rest = Box::new(source.lines(&[]).flat_map(tokens_of));
        Self {
            source,
            ahead: rest.by_ref().take(AHEAD).collect(),
            rest,
        }
    }

    pub(super) fn peek(&self) -> Result<Token<'a>> {
        let next = self.ahead.first().copied();
        next.ok_or_else(|| self.source.truncated("`End`"))
    }

    pub(super) fn take(&mut self) -> Result<Token<'a>> {
        let token = self.peek()?;
        self.ahead.remove(0);
        self.ahead.extend(self.rest.next());
        Ok(token)
    }

    /// Takes the next token if it is of this kind.
    pub(super) fn accept(&mut self, kind: Kind) -> Option<Token<'a>> {
        self.peek().ok().filter(|token| token.kind == kind)?;
        self.take().ok()
    }

    /// Takes the next token, which must be of this kind.
    pub(super) fn need(&mut self, kind: Kind, wanted: &str) -> Result<Token<'a>> {
        match self.take()? {
            token if token.kind == kind => Ok(token),
            token => token.expected(wanted),
        }
    }

    /// The section whose keyword comes next, and the keyword's length. The same word is a name if a colon, a comparison
    /// or `free` follows it, and also a sign where the section takes none.
    pub(super) fn section(&self) -> Option<(Section, usize)> {
        let (section, length) = section_at(&self.ahead)?;
        let takes_sign = matches!(
            section,
            Section::Objective(_) | Section::Constraints | Section::Cuts | Section::Bounds
        );
        let is_name = |next: &Token| {
            next.kind == Kind::Mark(':')
                || next.is_comparison()
                || next.text.eq_ignore_ascii_case("free") && !next.starts_line
                || next.is_sign() && !takes_sign && !next.starts_line
        };
        (!self.ahead.get(length).is_some_and(is_name)).then_some((section, length))
    }

    pub(super) fn is_at_label(&self) -> bool {
        matches!(self.ahead[..], [name, colon, ..]
            if matches!(name.kind, Kind::Name | Kind::Number) && colon.kind == Kind::Mark(':'))
    }

    /// Takes `name:`, if that comes next.
    pub(super) fn label(&mut self) -> Result<Option<&'a str>> {
        if !self.is_at_label() {
            return Ok(None);
        }
        let name = self.take()?.text;
        self.take().map(|_| Some(name))
    }

    /// Takes any signs, and gives their product.
    pub(super) fn sign(&mut self) -> Result<i32> {
        let mut sign = 1;
        while self.peek()?.is_sign() {
            if self.take()?.kind == Kind::Minus {
                sign = -sign;
            }
        }
        Ok(sign)
    }

    /// Takes a number, if one comes next.
    pub(super) fn number(&mut self) -> Result<Option<Rational>> {
        let token = self.accept(Kind::Number);
        token.map(|token| token.line.number(token.text)).transpose()
    }

    /// Whether a limit comes next, and a comparison after it.
    pub(super) fn is_at_limit(&self) -> bool {
        let signs = self
            .ahead
            .iter()
            .take_while(|token| token.is_sign())
            .count();
        matches!(self.ahead[signs..], [level, next, ..] if level.is_level() && next.is_comparison())
    }

    pub(super) fn level(&mut self, notes: &mut Notes) -> Result<Level> {
        let (sign, token) = (self.sign()?, self.take()?);
        if !token.is_level() {
            return token.expected("a number, since variables stand on the left of a comparison");
        }
        let level = Level::read(token.line, token.text, notes)?;
        Ok(if sign < 0 { level.negated() } else { level })
    }

    /// Takes a comparison.
    pub(super) fn comparison(&mut self) -> Result<Token<'a>> {
        match self.take()? {
            token if token.is_comparison() => Ok(token),
            token => token.expected("a sign or a comparison"),
        }
    }
}
