//! Warnings about a file, each said once.

use super::text::{Line, counted, quoted};

struct Note {
    text: &'static str,
    /// Where it first applies.
    place: String,
    /// The number of further places.
    further: usize,
}

#[derive(Default)]
pub(super) struct Notes(Vec<Note>);

impl Notes {
    pub(super) fn add(&mut self, line: Line, text: &'static str) {
        self.push(text, || format!("line {}", line.place));
    }

    /// The same, about the row or the column of this name.
    pub(super) fn add_about(&mut self, line: Line, name: &str, text: &'static str) {
        self.push(text, || format!("line {} ({})", line.place, quoted(name)));
    }

    fn push(&mut self, text: &'static str, place: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|note| note.text == text) {
            Some(note) => note.further += 1,
            None => self.0.push(Note {
                text,
                place: place(),
                further: 0,
            }),
        }
    }

    pub(super) fn into_warnings(self) -> Vec<String> {
        let warning = |note: Note| match note.further {
            0 => format!("{}: {}", note.place, note.text),
            further => {
                let others = counted(further, "other place");
                format!("{} and {others}: {}", note.place, note.text)
            }
        };
        self.0.into_iter().map(warning).collect()
    }
}
