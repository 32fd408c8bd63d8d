//! The debugger: its state, and the words that act on it. Nothing here reads the keyboard or prints a result.

mod certify;
mod changing;
mod compare;
mod explain;
mod help;
mod loading;
mod looking;
mod moving;
mod names;
mod plotting;
pub mod settings;
mod stops;
#[cfg(test)]
mod tests;
mod timeline;
mod words;

use std::cell::RefCell;
use std::rc::Rc;

use proxpath::Run;
use proxpath::text::Source;

pub use help::{GREETING, usage};
pub use words::{SCRIPT_HEADER, SCRIPT_VERSION};

use crate::input::Input;
use crate::line::{Fault, Outcome, Piece};
use crate::terminal::interrupt;
use settings::Settings;
use stops::Stops;
use timeline::Timeline;

/// The most bytes in a line.
const LONGEST_LINE: usize = 1 << 18;

/// Cloning a session is cheap, so each line works on a copy, and one that fails changes nothing.
#[derive(Clone)]
pub struct Session {
    settings: Settings,
    /// The problem, and the text that it came from.
    subject: Option<(Rc<Source>, Input)>,
    /// The run, or why there is none.
    timeline: Outcome<Timeline>,
    stops: Stops,
    /// A line that replays the one at work, where that one would not.
    replayed_by: Option<String>,
    /// The lines that replay the session. Its copies share them.
    script: Rc<RefCell<Vec<String>>>,
    pub has_ended: bool,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            subject: None,
            timeline: Err(loading::nothing_loaded()),
            stops: Stops::default(),
            replayed_by: None,
            script: Rc::default(),
            has_ended: false,
        }
    }
}

impl Session {
    /// Carries out a line, and gives what it has to say.
    pub fn execute(&mut self, line: &str) -> Outcome<String> {
        if line.len() > LONGEST_LINE {
            return Err(Fault::new(format!(
                "the line passes the limit of {LONGEST_LINE} bytes"
            )));
        }
        let line = Piece::of_line(line);
        if line.is_empty() {
            return Ok(String::new());
        }
        interrupt::lower();
        let (word, rest) = words::find(line)?;
        let mut next = self.clone();
        let reply = (word.action)(&mut next, rest).map_err(|fault| word.explained(fault, rest))?;
        let replay = next.replayed_by.take().unwrap_or_else(|| line.text.into());
        next.script
            .borrow_mut()
            .extend(word.is_replayed().then_some(replay));
        *self = next;
        Ok(reply)
    }

    /// The step that the session stands at.
    pub fn k(&self) -> Option<usize> {
        self.now().ok().map(Run::k)
    }

    fn timeline(&self) -> Outcome<&Timeline> {
        self.timeline.as_ref().map_err(Fault::clone)
    }

    fn timeline_mut(&mut self) -> Outcome<&mut Timeline> {
        self.timeline.as_mut().map_err(|fault| fault.clone())
    }

    fn now(&self) -> Outcome<&Run> {
        Ok(self.timeline()?.now())
    }
}
