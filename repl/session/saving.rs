//! `save`, `quit` and `constants`: the words that only pass a line on.

use proxpath::text::{printable, write_file};

use super::state::Session;
use crate::arguments;
use crate::commands::constants;
use crate::line::{Fault, Outcome, Piece};
use crate::results::counted;

/// A saved script starts with this, and the version of its format.
pub const SCRIPT_HEADER: &str = "# proxpath script, version ";
pub const SCRIPT_VERSION: &str = "1";

impl Session {
    pub(super) fn constants(&mut self, rest: Piece) -> Outcome<String> {
        let mut words = rest.words()?;
        let beta = self.settings.in_force().find(|(name, _)| *name == "beta");
        let digits = self.settings.digits().to_string();
        for (name, value) in beta.into_iter().chain([("digits", digits.as_str())]) {
            if !rest.text.contains(&format!("--{name}")) {
                words.push(format!("--{name}={value}"));
            }
        }
        let arguments =
            arguments::parse(&words).map_err(|fault| Fault::from(fault).at(&rest.place()))?;
        Ok(constants::run(&arguments)?.text)
    }

    pub(super) fn save(&mut self, rest: Piece) -> Outcome<String> {
        let path = rest.path()?;
        let script = self.script.borrow();
        let lines: String = script.iter().map(|line| format!("{line}\n")).collect();
        write_file(
            self.output(&path)?,
            format!("{SCRIPT_HEADER}{SCRIPT_VERSION}\n{lines}"),
        )?;
        Ok(format!(
            "wrote {} to {}",
            counted(script.len(), "line"),
            printable(&path)
        ))
    }

    pub(super) fn quit(&mut self, rest: Piece) -> Outcome<String> {
        self.has_ended = true;
        rest.nothing().map(|()| String::new())
    }
}
