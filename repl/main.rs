//! The `proxpath` binary: the one-shot commands and the REPL, over the library's public API.

mod arguments;
mod commands;
#[cfg(unix)]
mod ending;
mod examples;
mod expression;
mod input;
mod line;
mod plot;
mod pool;
mod report;
mod results;
mod session;
mod shell;
mod terminal;
mod watchdog;

use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use proxpath::{Error, Result};

use commands::{Command, debug};
use report::{Exit, Report};

/// Proximal path-following for convex problems, with run-time lemma checks and exact certificates.
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = EXAMPLES, override_usage = "proxpath [FILE]\n       proxpath <COMMAND> [ARGUMENTS]")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Print one JSON object on stdout, and nothing else
    #[arg(long, global = true, display_order = 1000)]
    json: bool,
    #[command(flatten)]
    repl: debug::Arguments,
}

const EXAMPLES: &str = "\
Examples:
  proxpath                                  step through the method in the REPL
  proxpath solve --example cycle5           solve a built-in problem
  proxpath solve lp.mps --digits 30 --certificate lp.cert
  proxpath check lp.mps lp.cert             check that answer exactly

Exit status: 0 job done, 1 negative or missing result, 2 bad input or usage.";

fn main() -> ExitCode {
    #[cfg(unix)]
    ending::prepare();
    std::sync::LazyLock::force(&watchdog::STARTED);
    let matches = debug::without_settings(Cli::command()).try_get_matches();
    let exit = match matches.and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, matches))) {
        Ok((cli, matches)) => Report::from_result(cli.run(&matches)).print(cli.json),
        Err(error) if error.use_stderr() => usage(&error),
        Err(help) => Report::text(help.render().to_string()).print(false),
    };
    ExitCode::from(exit as u8)
}

impl Cli {
    fn run(&self, matches: &ArgMatches) -> Result<Report> {
        // These take `--threads`, and see to their own.
        if !matches!(
            self.command,
            Some(Command::Solve(_) | Command::Judge(_) | Command::Fuzz(_))
        ) {
            pool::limit(None);
        }
        match &self.command {
            None => debug::run(&self.repl, matches, self.json),
            Some(command) if self.repl.lines(matches)?.is_empty() => command.run(Self::command),
            Some(_) => Err(Error::Usage(
                "the command comes first, before its files and flags".into(),
            )),
        }
    }
}

/// Reports a command line that did not parse. It may still have asked for JSON.
fn usage(error: &clap::Error) -> Exit {
    let json = std::env::args_os().any(|argument| argument == "--json");
    let message = error.render().to_string();
    let message = message.trim_start_matches("error: ").trim_end();
    Report::from_result(Err(Error::Usage(message.into()))).print(json)
}
