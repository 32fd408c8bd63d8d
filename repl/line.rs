//! A piece of a typed line that knows its place, and a fault that points at one.

use std::ops::Range;

pub use proxpath::algebra::{Fault, nearest};

/// What a line of the REPL gives, or why it failed.
pub type Outcome<T> = Result<T, Fault>;

pub fn interrupted() -> Fault {
    Fault::new("interrupted")
}

/// `given` is none of the `known` names of this kind. Offers the nearest, or else the word that lists them.
pub fn unknown<'a>(
    kind: &str,
    given: &str,
    known: impl IntoIterator<Item = &'a str>,
    list: &str,
) -> Fault {
    Fault::unknown(kind, given, known, &format!("`{list}` lists them"))
}

/// A piece of a line, with no space at either end.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub text: &'a str,
    /// The byte of the line at which it starts.
    pub start: usize,
}

impl<'a> Piece<'a> {
    /// A whole line, without its comment: a `#` that starts a word outside quotes, and what follows.
    pub fn of_line(line: &'a str) -> Self {
        let (mut quote, mut previous) = (None, ' ');
        let comment = line.char_indices().find(|&(at, c)| {
            let starts = quote.is_none() && c == '#' && previous.is_whitespace();
            match quote {
                // An apostrophe with no partner is a transpose.
                None if matches!(c, '"' | '\'') && previous != '\\' => {
                    quote = Some(c).filter(|_| line[at + 1..].contains(c));
                }
                Some(open) if open == c => quote = None,
                _ => {}
            }
            previous = c;
            starts
        });
        let whole = Self {
            text: line,
            start: 0,
        };
        whole.part(0..comment.map_or(line.len(), |(at, _)| at))
    }

    /// These bytes of the piece.
    pub fn part(self, bytes: Range<usize>) -> Self {
        let text = self.text[bytes.clone()].trim_start();
        Self {
            start: self.start + bytes.end - text.len(),
            text: text.trim_end(),
        }
    }

    pub fn place(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    /// What lies before and after the first match of `pattern`, which is one character.
    pub fn split(self, pattern: impl Fn(char) -> bool) -> (Self, Self) {
        let end = self.text.len();
        match self.text.char_indices().find(|(_, c)| pattern(*c)) {
            Some((at, c)) => (self.part(0..at), self.part(at + c.len_utf8()..end)),
            None => (self, self.part(end..end)),
        }
    }

    /// The first word, and the rest.
    pub fn first_word(self) -> (Self, Self) {
        self.split(char::is_whitespace)
    }

    /// What follows `prefix`, or the whole piece if it does not start so.
    pub fn after(self, prefix: &str) -> Self {
        let skipped = if self.text.starts_with(prefix) {
            prefix.len()
        } else {
            0
        };
        self.part(skipped..self.text.len())
    }

    /// The parts between the commas that are outside brackets.
    pub fn between_commas(self) -> Vec<Self> {
        let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
        for (at, c) in self.text.char_indices() {
            depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
            if c == ',' && depth == 0 {
                parts.push(self.part(start..at));
                start = at + 1;
            }
        }
        parts.push(self.part(start..self.text.len()));
        parts
    }

    /// What lies before and after the last time that `word` stands alone.
    pub fn around(self, word: &str) -> Option<(Self, Self)> {
        let is_alone = |(at, _): &(usize, &str)| {
            let after = &self.text[at + word.len()..];
            self.text[..*at].ends_with(char::is_whitespace)
                && !after.starts_with(|c: char| !c.is_whitespace())
        };
        let (at, _) = self.text.rmatch_indices(word).find(is_alone)?;
        Some((
            self.part(0..at),
            self.part(at + word.len()..self.text.len()),
        ))
    }

    /// All but a last word that has a file's extension, and the file that this word names. The extension must be one
    /// of `extensions`, in either case.
    pub fn file_at_end(self, extensions: &[&str]) -> Outcome<(Self, Option<String>)> {
        let quote = self.text.chars().last().filter(|c| matches!(c, '"' | '\''));
        let inner = &self.text[..self.text.len() - usize::from(quote.is_some())];
        let extension = inner.rsplit_once('.').map_or("", |(_, end)| end);
        // In `2.e5` it is an exponent.
        if !extension.starts_with(char::is_alphabetic)
            || !extension.chars().all(char::is_alphanumeric)
            || proxpath::text::parse_number(&format!("1{extension}")).is_ok()
        {
            return Ok((self, None));
        } else if !extensions.contains(&&*extension.to_lowercase()) {
            let place = self.part(inner.len() - extension.len() - 1..inner.len());
            let message = format!("the extension {} is not supported here", place.text);
            return Err(place
                .fault(message)
                .hint(format!("use .{}", extensions.join(" or ."))));
        }
        let start = match quote {
            Some(quote) => inner.rfind(quote),
            None => {
                let mut spaces = inner.rmatch_indices([' ', '\t']);
                spaces
                    .find(|(at, _)| !inner[..*at].ends_with('\\'))
                    .map(|(at, _)| at)
            }
        };
        let start = start.unwrap_or(0);
        let file = self.part(start..self.text.len()).path()?;
        Ok((self.part(0..start), Some(file)))
    }

    /// The words as a shell would read them, with `~/` for the home folder.
    pub fn words(self) -> Outcome<Vec<String>> {
        let words = shlex::split(self.text).ok_or_else(|| self.fault("a quote is not closed"))?;
        let expanded = |word: String| match (word.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest).display().to_string(),
            _ => word,
        };
        Ok(words.into_iter().map(expanded).collect())
    }

    /// The piece as the name of one file.
    pub fn path(self) -> Outcome<String> {
        match <[String; 1]>::try_from(self.words()?) {
            Ok([path]) => Ok(path),
            Err(_) if self.is_empty() => Err(self.fault("the name of a file is missing")),
            Err(_) => Err(self
                .fault("expected one file")
                .hint("put a name with spaces in quotes")),
        }
    }

    /// The piece as a whole number, which may be written as `1e5`.
    pub fn count(self) -> Outcome<usize> {
        let number = proxpath::text::parse_number(self.text).ok();
        let whole = number.filter(|number| number.is_integer());
        let count = whole.and_then(|number| number.numer().to_u32());
        let count = count.ok_or_else(|| self.fault("expected a whole number from 0 to 4e9"))?;
        Ok(count as usize)
    }

    /// Refuses anything but an empty piece.
    pub fn nothing(self) -> Outcome<()> {
        match self.is_empty() {
            true => Ok(()),
            false => Err(self.fault("expected the end of the line")),
        }
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(message).at(&self.place())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_piece_keeps_its_place() {
        let line = "  plot\tλ / 2  \"my #1.SVG\" # a comment";
        let (word, rest) = Piece::of_line(line).first_word();
        let (expression, file) = rest.file_at_end(&["svg"]).unwrap();
        assert_eq!(&line[word.place()], "plot");
        assert_eq!(&line[expression.place()], "λ / 2");
        assert_eq!(file.as_deref(), Some("my #1.SVG"));
    }

    #[test]
    fn only_a_near_name_is_offered() {
        let known = ["lambda", "beta", "t", "precision"];
        assert_eq!(nearest("lamda", known), Some("lambda"));
        assert_eq!(nearest("prec", known), Some("precision"));
        assert_eq!(nearest("z", known), None);
        assert_eq!(nearest("elephant", known), None);
    }
}
