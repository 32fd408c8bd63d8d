//! The terminal: its two streams, colour, tables, the progress bar and Ctrl-C.

pub mod interrupt;
pub mod progress;
pub mod style;
pub mod table;

use std::io::{BufWriter, ErrorKind, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use proxpath::text::printable;
use proxpath::{Error, Result};

use style::Style;

/// The width that text is broken to: the terminal's, or `COLUMNS`. Text for a pipe is not broken.
pub fn line_width() -> Option<usize> {
    let measured = terminal_size::terminal_size_of(std::io::stdout());
    let given = || std::env::var("COLUMNS").ok()?.parse().ok();
    let width = measured
        .map(|(width, _)| usize::from(width.0))
        .or_else(given);
    width.map(|width| width.clamp(40, 1000))
}

/// The width that pictures are drawn to, and long values abridged to.
pub fn columns() -> usize {
    line_width().unwrap_or(80)
}

/// Prints lines on stdout. A reader that has gone away is no error.
pub fn say(text: &str) -> Result<()> {
    if text.is_empty() {
        return Ok(());
    }
    printed(writeln!(
        std::io::stdout(),
        "{}",
        text.trim_end_matches('\n')
    ))
}

/// Prints a value as one line on stdout, in pieces, so that a reader can take a long one as it comes.
pub fn say_json(value: &serde_json::Value) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 15, std::io::stdout().lock());
    let outcome = serde_json::to_writer(&mut out, value).map_err(Into::into);
    printed(
        outcome
            .and_then(|()| writeln!(out))
            .and_then(|()| out.flush()),
    )
}

fn printed(outcome: std::io::Result<()>) -> Result<()> {
    match outcome {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Usage(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints lines on stderr, made safe for a terminal.
pub fn note(text: &str) {
    to_stderr(&safe_lines(text));
}

/// Prints a warning, and keeps it for the result.
pub fn warning(text: &str) {
    kept_warnings().push(text.into());
    labelled(Style::Doubtful, "warning", text);
}

/// The warnings so far.
pub fn kept_warnings() -> MutexGuard<'static, Vec<String>> {
    static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Prints an error that does not end the command, and keeps it among the warnings.
pub fn passing_error(text: &str) {
    kept_warnings().push(text.into());
    error(text);
}

pub fn error(text: &str) {
    labelled(Style::Bad, "error", text);
}

fn labelled(style: Style, label: &str, text: &str) {
    let label = style.paint_for(&std::io::stderr(), label);
    to_stderr(&format!("{label}: {}", safe_lines(text)));
}

/// Prints lines on stderr as they are. If that fails there is nowhere left to say so.
pub fn to_stderr(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", text.trim_end_matches('\n'));
}

fn safe_lines(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}
