//! A failed line, with its place marked.

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{Config, emit_into_string};
use proxpath::text::printable;

use crate::line::Fault;
use crate::terminal::{self, table::wrapped};

/// A longer line is not quoted.
const LONGEST_QUOTE: usize = 240;

/// Prints why line `number` of `source` failed.
pub fn report(fault: &Fault, source: &str, number: usize, line: &str) {
    let quote = quote(fault, source, number, line);
    let place = if quote.is_none() && source != TYPED {
        format!("{source}:{number}: ")
    } else {
        String::new()
    };
    // The label takes its room on the first line.
    let message = wrapped(&format!("error: {place}{}", fault.message));
    terminal::error(message.trim_start_matches("error:").trim_start());
    if let Some(text) = quote.or_else(|| Some(wrapped(&format!("  {}", fault.hint.as_ref()?)))) {
        terminal::note(text.trim_end());
    }
}

/// The source of the lines that come from the keyboard.
pub const TYPED: &str = "input";

/// The line, with a mark and the hint under the place.
fn quote(fault: &Fault, source: &str, number: usize, line: &str) -> Option<String> {
    let place = fault
        .place
        .clone()
        .filter(|_| line.len() <= LONGEST_QUOTE)?;
    // Each byte keeps its place, and the line its number.
    let shown = |c: char| match c {
        '\t' => " ".into(),
        _ if printable(&c.to_string()).len() > c.len_utf8() => "?".repeat(c.len_utf8()),
        _ => c.to_string(),
    };
    let before = number - 1;
    let text = "\n".repeat(before) + &line.chars().map(shown).collect::<String>();
    let label = Label::primary((), place.start + before..place.end + before);
    let diagnostic = Diagnostic::error()
        .with_label(label)
        .with_notes(Vec::from_iter(fault.hint.clone()));
    let rendered = emit_into_string(
        &Config::default(),
        &SimpleFile::new(printable(source), text),
        &diagnostic,
    )
    .ok()?;
    Some(rendered.split_once('\n')?.1.into())
}
