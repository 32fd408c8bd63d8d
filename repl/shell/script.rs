//! Lines from a file or a pipe. They run in turn, up to the first that fails.

use std::io::{BufRead, Read};
use std::path::Path;

use proxpath::text::{Source, printable};
use proxpath::{Error, Result};
use serde_json::{Value, json};

use super::fault;
use crate::line::{Fault, Outcome};
use crate::report::{Exit, Report};
use crate::session::{SCRIPT_HEADER, SCRIPT_VERSION, Session};
use crate::terminal::{self, interrupt};

/// The most bytes taken from a pipe at once. The session refuses a far shorter line.
const LONGEST_READ: u64 = 1 << 24;

pub struct Script {
    session: Session,
    /// Whether each line is shown before its reply.
    echo: bool,
    /// The replies so far, if they are gathered for one JSON object.
    replies: Option<Vec<Value>>,
}

impl Script {
    pub fn new(session: Session, echo: bool, json: bool) -> Self {
        Self {
            session,
            echo: echo && !json,
            replies: json.then(Vec::new),
        }
    }

    pub fn run_file(self, path: &Path) -> Result<Report> {
        let source = Source::read(path)?;
        self.run(source.name(), lines(&source).into_iter().map(Ok))
    }

    /// Runs each line of UTF-8 as it comes, so that a program can hold a conversation through pipes. Text in another
    /// encoding is read whole.
    pub fn run_stdin(self) -> Result<Report> {
        let mut input = std::io::stdin().lock();
        let mut next = move || -> Result<Option<Source>> {
            let failed = |error| Error::Usage(format!("stdin: {error}"));
            let (mut bytes, mut limited) = (Vec::new(), input.by_ref().take(LONGEST_READ));
            limited.read_until(b'\n', &mut bytes).map_err(failed)?;
            if std::str::from_utf8(&bytes).is_err() || bytes.contains(&0) {
                limited.read_to_end(&mut bytes).map_err(failed)?;
            }
            (!bytes.is_empty())
                .then(|| Source::from_bytes("stdin", bytes))
                .transpose()
        };
        let lines = std::iter::from_fn(|| next().transpose()).flat_map(|chunk| match chunk {
            Ok(source) => lines(&source).into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        });
        self.run("stdin", lines)
    }

    /// Prints or gathers the reply to a line.
    pub fn reply(&mut self, number: usize, line: &str, reply: &str) -> Result<()> {
        match &mut self.replies {
            _ if reply.is_empty() => {}
            Some(replies) => {
                replies.push(json!({ "line": number, "input": line, "output": reply }))
            }
            None => terminal::say(reply)?,
        }
        Ok(())
    }

    fn run(mut self, name: &str, lines: impl Iterator<Item = Result<String>>) -> Result<Report> {
        for (line, number) in lines.zip(1..) {
            let line = line?;
            if self.echo && !line.trim().is_empty() {
                terminal::say(&format!("> {}", printable(line.trim())))?;
            }
            let outcome = known_version(&line).and_then(|()| self.session.execute(&line));
            match &outcome {
                Ok(reply) => self.reply(number, &line, reply)?,
                Err(fault) => fault::report(fault, name, number, &line),
            }
            match outcome {
                _ if interrupt::is_raised() => {
                    return Ok(self.report(Exit::Negative, Some((number, "interrupted"))));
                }
                Err(fault) => {
                    return Ok(self.report(Exit::BadInput, Some((number, &fault.message))));
                }
                Ok(_) if self.session.has_ended => break,
                Ok(_) => {}
            }
        }
        Ok(self.report(Exit::Done, None))
    }

    /// `end` is the number of the line that ended the script early, and why.
    fn report(self, exit: Exit, end: Option<(usize, &str)>) -> Report {
        let status = match exit {
            Exit::Done => "done",
            Exit::Negative => "stopped",
            Exit::BadInput => "error",
        };
        let (line, reason) = end.unzip();
        let json = json!({ "version": 1, "status": status, "line": line, "reason": reason, "replies": self.replies });
        Report {
            text: String::new(),
            json,
            exit,
        }
    }
}

fn lines(source: &Source) -> Vec<String> {
    source.text().lines().map(str::to_owned).collect()
}

/// Refuses the first line of a script that a later format wrote.
fn known_version(line: &str) -> Outcome<()> {
    match line.trim().strip_prefix(SCRIPT_HEADER) {
        Some(version) if version != SCRIPT_VERSION => Err(Fault::new(format!(
            "this script has version {version}, and this proxpath reads version {SCRIPT_VERSION}"
        ))),
        _ => Ok(()),
    }
}
