//! Telling an MPS file's data from its comments, where the two look alike.

use super::layout::Section;
use super::program::Program;
use crate::error::Result;
use crate::format::linear::Level;
use crate::format::text::{Line, is_number};

impl<'a> Program<'a> {
    /// Whether a line that starts with `*` is data. In the first column a star opens a comment. Further in, it may also
    /// start a name, as in Xpress's `*RHS*`.
    pub(super) fn is_starred_data(&mut self, line: Line, section: Option<Section>) -> Result<bool> {
        let words = line.words();
        if line.text.starts_with('*') {
            if self.has_flush_data && words[0] != "*" && self.is_record(section, &words) {
                self.notes.add(line, "this line is taken as a comment, though data start in the first column too; if `*` starts a name, indent the line");
            }
            return Ok(false);
        }
        let is_data = match words[0] {
            "*" if self.is_record(section, &words) => {
                return Err(line.error("this line is either a comment or data with the name `*`; start a comment in the first column, or use another name"));
            }
            "*" => false,
            _ => self.looks_like_record(section, &words),
        };
        self.notes.add(
            line,
            match is_data {
                true => "an indented `*` is taken to start a name, and the line is data; a comment starts in the first column",
                false => "an indented line of text that starts with `*` is taken as a comment",
            },
        );
        Ok(is_data)
    }

    /// Whether the words have the shape of a line of the section, or give a value to one of its names.
    fn looks_like_record(&self, section: Option<Section>, words: &[&str]) -> bool {
        match section {
            Some(Section::ObjectiveName) => words.len() == 1 && self.objective.is_none(),
            Some(Section::Columns) if words.len() == 3 && is_word(words[1], "MARKER") => true,
            Some(Section::Name | Section::Sense | Section::Rows | Section::Bounds) | None => false,
            Some(_) => {
                let has_shape =
                    matches!(words, [_, _, value] | [_, _, value, _, _] if is_value(value));
                has_shape || self.gives_a_value(words)
            }
        }
    }

    /// Whether the words are a name and then values for declared rows or columns, where the section takes such lines.
    fn is_record(&self, section: Option<Section>, words: &[&str]) -> bool {
        let are_pairs = words[1..].chunks(2).all(|pair| self.gives_a_value(pair));
        matches!(words.len(), 3 | 5) && are_pairs && self.looks_like_record(section, words)
    }

    fn gives_a_value(&self, words: &[&str]) -> bool {
        let mut pairs = words.windows(2);
        pairs.any(|pair| self.is_declared(pair[0]) && is_value(pair[1]))
    }

    /// Leaves out the text after `ENDATA`, unless it could be more of the problem.
    pub(super) fn close(&mut self, rest: impl Iterator<Item = Line<'a>>) -> Result<()> {
        for line in rest.filter(|line| !line.text.starts_with('*')) {
            let words = line.words();
            let could_count = match Section::named_by(line, None) {
                Ok(Some((Section::End | Section::Name, _))) => false,
                Ok(None) => words.len() <= 5 && self.gives_a_value(&words),
                Ok(Some(_)) | Err(_) => true,
            };
            if could_count {
                return Err(line.error(
                    "this comes after ENDATA and could be data; tools disagree on whether it counts, so move it before ENDATA or remove it",
                ));
            }
            self.notes.add(line, "the text after ENDATA is left out");
        }
        Ok(())
    }
}

/// Whether the word is this keyword, in quotes or not.
pub(super) fn is_word(word: &str, keyword: &str) -> bool {
    word.trim_matches(['\'', '"']).eq_ignore_ascii_case(keyword)
}

pub(super) fn is_value(word: &str) -> bool {
    is_number(word) || Level::is_infinity(word)
}
