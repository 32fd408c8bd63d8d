//! The fields of an SDPA file's lines, and what they index.

use crate::format::text::{Line, is_number};

const PUNCTUATION: [char; 7] = [',', '{', '}', '(', ')', '=', ';'];

#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) size: usize,
    pub(super) diagonal: bool,
}

/// `(block, matrix, i, j)` with `i >= j`. All count from 0, and matrix 0 is F0.
pub(super) type Place = (usize, usize, usize, usize);

pub(super) fn words(line: Line<'_>) -> impl Iterator<Item = &str> + Clone {
    line.words_between(&PUNCTUATION)
}

/// The numbers at the start of a line. Any text after them is a comment.
pub(super) fn numbers(line: Line<'_>) -> impl Iterator<Item = &str> + Clone {
    words(line).take_while(|word| is_number(word))
}
