//! Warnings about a file, each said once.

use super::text::{Line, counted};

/// Each warning, with its first line and the number of further ones.
#[derive(Default)]
pub(super) struct Notes(Vec<(&'static str, usize, usize)>);

impl Notes {
    pub(super) fn add(&mut self, line: Line, text: &'static str) {
        match self.0.iter_mut().find(|(known, ..)| *known == text) {
            Some((.., further)) => *further += 1,
            None => self.0.push((text, line.place, 0)),
        }
    }

    pub(super) fn into_warnings(self) -> Vec<String> {
        let warning = |(text, line, further)| match further {
            0 => format!("line {line}: {text}"),
            _ => format!(
                "line {line} and {}: {text}",
                counted(further, "other place")
            ),
        };
        self.0.into_iter().map(warning).collect()
    }
}
