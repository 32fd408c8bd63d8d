//! What a command hands back: its result for people and for programs, and its exit status.

use proxpath::{Error, Result};
use serde_json::{Value, json};

use crate::terminal;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The job was done.
    Done = 0,
    /// The result is negative or missing.
    Negative = 1,
    /// The input or the usage was bad.
    BadInput = 2,
}

impl Exit {
    pub fn done_if(done: bool) -> Self {
        if done { Self::Done } else { Self::Negative }
    }
}

/// The result of a command.
pub struct Report {
    /// For people. Whatever it quotes from the user's files has been through [`proxpath::text::printable`].
    pub text: String,
    /// For `--json`.
    pub json: Value,
    pub exit: Exit,
}

impl Report {
    /// A job done, whose whole result is a text.
    pub fn text(text: String) -> Self {
        Self {
            json: json!({ "text": text }),
            text,
            exit: Exit::Done,
        }
    }

    /// The report, or one for the error, which goes to stderr at once.
    pub fn from_result(result: Result<Self>) -> Self {
        result.unwrap_or_else(|error| {
            terminal::error(&error.to_string());
            let (file, line) = match &error {
                Error::Input { file, line, .. } => (Some(file.clone()), *line),
                Error::Io { path, .. } => (Some(path.display().to_string()), None),
                _ => (None, None),
            };
            Self {
                text: String::new(),
                json: json!({ "status": "error", "reason": error.to_string(), "file": file, "line": line }),
                exit: Exit::BadInput,
            }
        })
    }

    /// Prints one of the two forms on stdout. The JSON gets the warnings that went to stderr.
    pub fn print(mut self, json: bool) -> Exit {
        if let Some(members) = self.json.as_object_mut() {
            members.insert("warnings".into(), terminal::kept_warnings().clone().into());
        }
        // The process ends next, and freeing a long answer number by number would only delay that.
        let report = std::mem::ManuallyDrop::new(self);
        let outcome = match json {
            true => terminal::say_json(&report.json),
            false => terminal::say(&report.text),
        };
        match outcome {
            Ok(()) => report.exit,
            Err(error) => {
                terminal::error(&error.to_string());
                Exit::BadInput
            }
        }
    }
}
