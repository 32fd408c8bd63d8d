//! The words of an LP file.

use crate::error::Result;
use crate::format::linear::Level;
use crate::format::text::{Line, Source, quoted};
use crate::problem::Sense;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Plus,
    Minus,
    AtMost,
    AtLeast,
    Equal,
    /// One of `: * ^ / [ ]`, or `>` for the arrow of an indicator constraint.
    Mark(char),
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) line: Line<'a>,
    pub(super) starts_line: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Objective(Sense),
    Constraints,
    /// Rows that a solver may use or leave out.
    Cuts,
    Bounds,
    Integers,
    Binaries,
    /// What it holds. Writers put the heading there even if nothing follows.
    Unread(&'static str),
    End,
}

/// The keywords of each section, between commas. Of two that start alike, the longer comes first.
const KEYWORDS: [(&str, Section); 12] = [
    (
        "minimize,minimise,minimum,min",
        Section::Objective(Sense::Min),
    ),
    (
        "maximize,maximise,maximum,max",
        Section::Objective(Sense::Max),
    ),
    (
        "subject to,such that,s.t.,st.,st,lazy constraints",
        Section::Constraints,
    ),
    ("user cuts", Section::Cuts),
    ("bounds,bound", Section::Bounds),
    (
        "general constraints,general constraint,gencons",
        Section::Unread("general constraints"),
    ),
    ("generals,general,gen,integers,integer", Section::Integers),
    ("binaries,binary,bin", Section::Binaries),
    (
        "semi - continuous,semis,semi",
        Section::Unread("semi-continuous variables"),
    ),
    ("sos", Section::Unread("special ordered sets")),
    ("pwlobj,pwl", Section::Unread("piecewise linear functions")),
    ("end", Section::End),
];

/// Whether the word starts the keyword of a section.
pub(super) fn is_keyword(word: &str) -> bool {
    let keywords = KEYWORDS
        .iter()
        .flat_map(|(keywords, _)| keywords.split(','));
    let mut firsts = keywords.filter_map(|keyword| keyword.split(' ').next());
    firsts.any(|first| first.eq_ignore_ascii_case(word))
}

/// Whether the text starts as an LP file does, and has the keyword of its rows or its end.
pub(in crate::format) fn opens_a_file(source: &Source) -> bool {
    let section = |line: Line| {
        let tokens: Vec<_> = tokens_of(line).take(4).collect();
        section_at(&tokens).map(|(section, _)| section)
    };
    let mut sections = source.lines(&['\\']).map(section);
    source.text().trim_start().starts_with('\\')
        || matches!(sections.next(), Some(Some(Section::Objective(_))))
            && sections.any(|section| section == Some(Section::End))
}

/// The section whose keyword these tokens start with, and the keyword's length.
pub(super) fn section_at(tokens: &[Token]) -> Option<(Section, usize)> {
    let first = tokens
        .first()
        .filter(|first| first.kind == Kind::Name && first.starts_line)?;
    let initial = first.text.chars().next()?.to_ascii_lowercase();
    let length = |keyword: &str| {
        let mut found = tokens
            .iter()
            .filter(|token| token.line.place == first.line.place);
        let is_next = |word| {
            found
                .next()
                .is_some_and(|token| token.text.eq_ignore_ascii_case(word))
        };
        keyword
            .split(' ')
            .all(is_next)
            .then(|| keyword.split(' ').count())
    };
    let mut candidates = KEYWORDS
        .iter()
        .filter(|(keywords, _)| keywords.contains(initial));
    candidates
        .find_map(|(keywords, section)| Some((*section, keywords.split(',').find_map(length)?)))
}

/// The tokens of a line, up to any comment.
pub(super) fn tokens_of(line: Line<'_>) -> impl Iterator<Item = Token<'_>> {
    let (mut rest, mut starts_line) = (line.before(&['\\']).text, true);
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let (kind, length) = first_token(rest)?;
        let text;
        (text, rest) = rest.split_at(length);
        Some(Token {
            kind,
            text,
            line,
            starts_line: std::mem::take(&mut starts_line),
        })
    })
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let mut letters = text.chars();
    Some(match (letters.next()?, letters.next()) {
        ('-', Some('>')) => (Kind::Mark('>'), 2),
        ('<', Some('=')) | ('=', Some('<')) => (Kind::AtMost, 2),
        ('>', Some('=')) | ('=', Some('>')) => (Kind::AtLeast, 2),
        ('=', Some('=')) => (Kind::Equal, 2),
        ('=', _) => (Kind::Equal, 1),
        (sign @ ('<' | '≤'), _) => (Kind::AtMost, sign.len_utf8()),
        (sign @ ('>' | '≥'), _) => (Kind::AtLeast, sign.len_utf8()),
        ('+', _) => (Kind::Plus, 1),
        (sign @ ('-' | '−' | '–'), _) => (Kind::Minus, sign.len_utf8()),
        (mark @ (':' | '*' | '^' | '/' | '[' | ']'), _) => (Kind::Mark(mark), 1),
        ('0'..='9' | '.', _) => (Kind::Number, number_length(text.as_bytes())),
        _ => (Kind::Name, name_length(text)),
    })
}

/// A name may follow with no space between, as in `3x`. An `e` belongs to the number if digits follow it.
fn number_length(text: &[u8]) -> usize {
    let digits_end = |start: usize| {
        let is_digit = |byte: &&u8| byte.is_ascii_digit() || **byte == b'.';
        start + text[start..].iter().take_while(is_digit).count()
    };
    let mut end = digits_end(0);
    loop {
        end = match text[end..] {
            [b'e' | b'E' | b'/', b'0'..=b'9', ..] => digits_end(end + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_end(end + 2),
            _ => return end,
        };
    }
}

/// Brackets in a name, as in Gurobi's `x[1,-2]`, hold any characters but spaces.
fn name_length(text: &str) -> usize {
    let mut depth = 0;
    let ends = |c: char| match c {
        '[' => {
            depth += 1;
            false
        }
        ']' if depth > 0 => {
            depth -= 1;
            false
        }
        '+' | '-' | '−' | '–' | '<' | '≤' | '>' | '≥' | '=' | ':' | '*' | '^' | ']' => {
            depth == 0
        }
        _ => c.is_whitespace(),
    };
    text.find(ends).unwrap_or(text.len())
}

impl Token<'_> {
    pub(super) fn is_comparison(&self) -> bool {
        matches!(self.kind, Kind::AtMost | Kind::AtLeast | Kind::Equal)
    }

    pub(super) fn is_sign(&self) -> bool {
        matches!(self.kind, Kind::Plus | Kind::Minus)
    }

    /// Whether this is a number or an infinity.
    pub(super) fn is_level(&self) -> bool {
        self.kind == Kind::Number || self.kind == Kind::Name && Level::is_infinity(self.text)
    }

    /// The fault of a token that is not `wanted`.
    pub(super) fn expected<T>(&self, wanted: &str) -> Result<T> {
        Err(self
            .line
            .error(format!("expected {wanted}, found {}", quoted(self.text))))
    }
}
