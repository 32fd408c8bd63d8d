//! Lines from the keyboard, with completion, hints and a history that is kept between runs.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use proxpath::text::printable;
use proxpath::{Error, Result};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::{Hint, Hinter, HistoryHinter};
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor};

use super::fault;
use crate::expression::is_name_character;
use crate::line::Fault;
use crate::session::{GREETING, Session, usage};
use crate::terminal::style::{Style, coloured};
use crate::terminal::{self, interrupt};

const HISTORY_LINES: usize = 2000;

/// Reads and answers lines until the user leaves. `opening` is the reply to the line that loaded a problem.
pub fn converse(mut session: Session, opening: &str) -> Result<()> {
    let failed = |error: ReadlineError| Error::Usage(format!("cannot use the terminal: {error}"));
    interrupt::flag();
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_LINES);
    let mut editor = Editor::<Helper, FileHistory>::with_config(config.map_err(failed)?.build())
        .map_err(failed)?;
    // A history that cannot be read or written is no reason to stop.
    let history = history_file();
    history.as_ref().map(|path| editor.load_history(path));
    let title = Style::Heading.paint(concat!("proxpath ", env!("CARGO_PKG_VERSION")));
    terminal::say(&format!(
        "{title}, a debugger for proximal path-following. Type:{GREETING}\n{opening}"
    ))?;
    for number in 1.. {
        editor.set_helper(Some(Helper(session.clone())));
        let prompt = session
            .k()
            .map_or_else(|| "proxpath> ".into(), |k| format!("proxpath k={k}> "));
        let typed = match editor.readline(&prompt) {
            Ok(typed) => typed,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                continue;
            }
            Err(error) => return Err(failed(error)),
        };
        // A paste may hold several lines.
        for line in typed.lines() {
            if editor.add_history_entry(line.trim()).map_err(failed)? {
                history.as_ref().map(|path| editor.append_history(path));
            }
            // A line works on a copy, so even a bug leaves the session whole.
            let outcome = catch_unwind(AssertUnwindSafe(|| session.execute(line)));
            match outcome.unwrap_or_else(|_| {
                Err(Fault::new(
                    "this is a bug in proxpath; the session is as it was",
                ))
            }) {
                Ok(_) if session.has_ended => return Ok(()),
                Ok(reply) => terminal::say(&reply)?,
                Err(failure) => {
                    fault::report(&failure, fault::TYPED, number, line);
                    break;
                }
            }
        }
    }
    Ok(())
}

/// `PROXPATH_HISTORY`, or a file in the user's state folder. An empty variable means none.
fn history_file() -> Option<PathBuf> {
    if let Some(path) = std::env::var_os("PROXPATH_HISTORY") {
        return (!path.is_empty()).then(|| path.into());
    }
    let state = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    let folder = state
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
        .join("proxpath");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

struct Helper(Session);

/// What is shown after the cursor. The right arrow takes it only if it comes from the history.
struct Suggestion {
    text: String,
    is_typed: bool,
}

impl rustyline::Helper for Helper {}

impl Validator for Helper {}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let is_setting = matches!(line.split_whitespace().next(), Some("set" | "help"));
        let before =
            line[..at].trim_end_matches(|c| is_name_character(c) || is_setting && c == '-');
        let Some(mut names) = self
            .0
            .completions(&before.split_whitespace().collect::<Vec<_>>())
        else {
            let (start, mut files) = FilenameCompleter::new().complete_path(line, at)?;
            files.retain(|file| printable(&file.replacement) == file.replacement);
            return Ok((start, files));
        };
        names.retain(|name| name.starts_with(&line[before.len()..at]));
        names.sort();
        names.dedup();
        let end = if before.trim().is_empty() || is_setting {
            " "
        } else {
            ""
        };
        let pair = |name: String| Pair {
            replacement: format!("{name}{end}"),
            display: name,
        };
        Ok((before.len(), names.into_iter().map(pair).collect()))
    }
}

impl Hint for Suggestion {
    fn display(&self) -> &str {
        &self.text
    }

    fn completion(&self) -> Option<&str> {
        self.is_typed.then_some(&self.text)
    }
}

impl Hinter for Helper {
    type Hint = Suggestion;

    /// Without colour a hint would look like what was typed, so there is none.
    fn hint(&self, line: &str, at: usize, context: &Context) -> Option<Suggestion> {
        if !coloured(&std::io::stdout()) || at < line.len() {
            return None;
        }
        match line.strip_suffix(' ').and_then(usage) {
            Some(arguments) => Some(Suggestion {
                text: arguments.into(),
                is_typed: false,
            }),
            None => HistoryHinter::new()
                .hint(line, at, context)
                .map(|text| Suggestion {
                    text,
                    is_typed: true,
                }),
        }
    }
}

impl Highlighter for Helper {
    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        Style::Faint.paint(hint).into()
    }
}
