//! JSON's grammar, as positions in a text.
//!
//! Any bare word is taken as a value here. Whoever asks for it decides what it may be, so a number keeps its spelling
//! and Python's `NaN` gets a message of its own.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::format::limits;
use crate::format::text::quoted;

/// A position, and what is wrong there.
pub(super) type Fault = (usize, String);

/// Checks that all of `text` from `start` on is one list or object, with no key twice in an object.
pub(super) fn validate(text: &str, start: usize) -> Result<(), Fault> {
    if !text[start..].starts_with(['{', '[']) {
        return Err(unexpected(
            text,
            start,
            "JSON, which starts with `{` or `[`",
        ));
    }
    match space_end(text, value(text, start, 0)?) {
        end if end == text.len() => Ok(()),
        end => Err(unexpected(text, end, "nothing after the value")),
    }
}

/// Checks the value at `at`, and gives its end.
fn value(text: &str, at: usize, depth: usize) -> Result<usize, Fault> {
    let close = match text.as_bytes().get(at) {
        Some(b'[') => ']',
        Some(b'{') => '}',
        Some(b'"') => return string(text, at).map(|(_, end)| end),
        _ if word_end(text, at) > at => return Ok(word_end(text, at)),
        _ => return Err(unexpected(text, at, "a value")),
    };
    if depth == limits::NESTING {
        let cause = format!("brackets are nested past the limit of {depth} levels");
        return Err((at, cause));
    }
    let mut keys = HashSet::new();
    let mut at = space_end(text, at + 1);
    if text[at..].starts_with(close) {
        return Ok(at + 1);
    }
    loop {
        if close == '}' {
            let (name, start) = key(text, at)?;
            if let Some(name) = keys.replace(name) {
                return Err((at, format!("the key {} appears twice", quoted(&name))));
            }
            at = start;
        }
        at = space_end(text, value(text, at, depth + 1)?);
        match text[at..].chars().next() {
            Some(',') if text[space_end(text, at + 1)..].starts_with(close) => {
                return Err((at, format!("JSON allows no comma before `{close}`")));
            }
            Some(',') => at = space_end(text, at + 1),
            Some(next) if next == close => return Ok(at + 1),
            _ => return Err(unexpected(text, at, &format!("`,` or `{close}`"))),
        }
    }
}

/// The key at `at`, and the start of its value.
pub(super) fn key(text: &str, at: usize) -> Result<(Cow<'_, str>, usize), Fault> {
    if !text[at..].starts_with('"') {
        return Err(unexpected(text, at, "a key in straight double quotes"));
    }
    let (name, end) = string(text, at)?;
    let colon = space_end(text, end);
    if !text[colon..].starts_with(':') {
        return Err(unexpected(text, colon, "`:`"));
    }
    Ok((name, space_end(text, colon + 1)))
}

/// The string that opens at `at`, and its end.
pub(super) fn string(text: &str, at: usize) -> Result<(Cow<'_, str>, usize), Fault> {
    let end = string_end(text, at).ok_or((at, "a string is not closed on its line".into()))?;
    let inside = &text[at + 1..end - 1];
    if !inside.contains('\\') {
        return Ok((inside.into(), end));
    }
    match serde_json::from_str::<String>(&text[at..end]) {
        Ok(unescaped) => Ok((unescaped.into(), end)),
        Err(_) => Err((at, format!("{} has a bad escape", quoted(inside)))),
    }
}

fn string_end(text: &str, mut at: usize) -> Option<usize> {
    loop {
        at += 1;
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 1,
            b'\n' => return None,
            _ => {}
        }
    }
}

pub(super) fn space_end(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start().len()
}

pub(super) fn word_end(text: &str, at: usize) -> usize {
    let ends = |c: char| matches!(c, ',' | ':' | '"' | '[' | ']' | '{' | '}') || c.is_whitespace();
    text[at..]
        .find(ends)
        .map_or(text.len(), |length| at + length)
}

/// The end of the value at `at`, in a text that is valid.
pub(super) fn value_end(text: &str, mut at: usize) -> usize {
    let mut depth = 0;
    while let Some(byte) = text.as_bytes().get(at) {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            b'"' => at = string_end(text, at).unwrap_or(text.len()) - 1,
            _ if depth == 0 => return word_end(text, at),
            _ => {}
        }
        at += 1;
        if depth == 0 {
            break;
        }
    }
    at
}

fn unexpected(text: &str, at: usize, wanted: &str) -> Fault {
    match text[at..].lines().next() {
        Some(found) => (at, format!("expected {wanted}, found {}", quoted(found))),
        None => (
            text.trim_end().len(),
            format!("expected {wanted}, but the text ends; is it truncated?"),
        ),
    }
}
