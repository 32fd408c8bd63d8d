//! `proxpath` with no command: the REPL, with a problem and settings from the command line.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Subcommand};
use proxpath::{Error, Result};

use super::solve::Flags;
use crate::examples::{self, Example};
use crate::line::nearest;
use crate::report::Report;
use crate::session::{Session, settings};
use crate::shell::{Script, converse};

#[derive(Args)]
pub struct Arguments {
    /// A problem to load into the REPL. The flags of `solve` become its settings
    file: Option<PathBuf>,
    /// Load a built-in problem instead
    #[arg(long, value_name = "NAME", value_parser = examples::parser(), hide_possible_values = true, conflicts_with = "file")]
    example: Option<&'static Example>,
    #[command(flatten)]
    flags: Flags,
}

/// Leaves the settings out of the help, since that of `solve` has them.
pub fn without_settings(command: clap::Command) -> clap::Command {
    command.mut_args(|flag| {
        let is_setting = flag.get_help_heading().is_some();
        flag.hide(is_setting)
    })
}

pub fn run(arguments: &Arguments, matches: &ArgMatches, json: bool) -> Result<Report> {
    let mut session = Session::default();
    let mut replies = Vec::new();
    for line in arguments.lines(matches)? {
        replies.push(
            session
                .execute(&line)
                .map_err(|fault| Error::Usage(fault.message))?,
        );
    }
    let opening = replies.join("\n");
    if std::io::stdin().is_terminal() && !json {
        return converse(session, opening.trim()).map(|()| Report::text(String::new()));
    }
    let mut script = Script::new(session, false, json);
    script.reply(0, "", opening.trim())?;
    script.run_stdin()
}

impl Arguments {
    /// The lines of the REPL that the arguments stand for.
    pub fn lines(&self, matches: &ArgMatches) -> Result<Vec<String>> {
        let mut given = Vec::new();
        for flag in Flags::augment_args(clap::Command::new("")).get_arguments() {
            let id = flag.get_id().as_str();
            if matches.value_source(id) == Some(ValueSource::CommandLine) {
                let value = matches.get_raw(id).and_then(|mut values| values.next());
                given.push((
                    settings::name_of(flag).to_owned(),
                    quoted(value.unwrap_or_default())?,
                ));
            }
        }
        let subject = match (&self.file, self.example) {
            (Some(file), _) => format!("load {}", quoted(existing(file)?.as_os_str())?),
            (_, Some(example)) => format!("example {}", example.name),
            _ => {
                return Ok(given
                    .iter()
                    .map(|(name, value)| format!("set {name} {value}"))
                    .collect());
            }
        };
        let flags = given
            .iter()
            .map(|(name, value)| format!(" --{name}={value}"));
        Ok(vec![subject + &flags.collect::<String>()])
    }
}

/// Refuses a missing file whose name is nearly that of a command.
fn existing(file: &PathBuf) -> Result<&PathBuf> {
    let command = super::Command::augment_subcommands(clap::Command::new(""));
    let name = file.to_string_lossy();
    match nearest(
        &name,
        command.get_subcommands().map(clap::Command::get_name),
    ) {
        Some(meant) if !file.exists() => Err(Error::Usage(format!(
            "{name} is no file and no command; did you mean `{meant}`?"
        ))),
        _ => Ok(file),
    }
}

/// A word as the REPL reads it back.
fn quoted(word: &std::ffi::OsStr) -> Result<String> {
    let text = word.to_str().and_then(|text| shlex::try_quote(text).ok());
    let refusal = || {
        Error::Usage(format!(
            "the REPL takes names in UTF-8 only, and {} is not",
            word.display()
        ))
    };
    text.map(String::from).ok_or_else(refusal)
}
