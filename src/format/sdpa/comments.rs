//! What an SDPA file says in its comments. SCIP-SDP and YALMIP put conditions there: `*INTEGER`, then `*3` for x3.

use crate::format::notes::Notes;
use crate::format::text::{Line, Source, is_number};

/// What a comment starts with.
pub(super) const MARKS: [char; 4] = ['"', '*', '#', '%'];

#[derive(Default)]
pub(super) struct Comments<'a> {
    pub(super) integers: Option<Line<'a>>,
    pub(super) rank_one: Option<Line<'a>>,
    pub(super) notes: Notes,
}

impl<'a> Comments<'a> {
    /// `header` is a line of the header. SDPA itself takes comments only above that.
    pub(super) fn of(source: &'a Source, header: Line) -> Self {
        let words = |line: Line<'a>| {
            let words = line.words_between(&['"', '*', '#', '%', ',', ':']);
            words.take(6).collect::<Vec<_>>()
        };
        let is_comment = |line: &Line| line.text.trim_start().starts_with(MARKS);
        let (mut found, mut is_in_list) = (Self::default(), false);
        for line in source.lines(&[]).filter(is_comment) {
            let (words, is_below) = (words(line), line.place > header.place);
            let starts = |keyword: &str| match words[..] {
                [word] if is_below => word.to_ascii_uppercase().starts_with(keyword),
                [word, ..] if is_below => word == keyword,
                [word] => word == keyword,
                _ => false,
            };
            if starts("INTEGER") {
                (found.integers, is_in_list) = (found.integers.or(Some(line)), true);
            } else if starts("RANK1") {
                (found.rank_one, is_in_list) = (found.rank_one.or(Some(line)), true);
            } else if words.is_empty() || !words.iter().all(|word| is_number(word)) {
                is_in_list = false;
            } else if is_below && !(is_in_list && words.len() == 1) {
                let text = "a line of numbers is left out, since it starts as a comment does";
                found.notes.add(line, text);
            }
        }
        found
    }
}
