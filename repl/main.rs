//! The `proxpath` binary: the one-shot commands and the REPL, over the library's public API.

mod arguments;
mod commands;
mod examples;
mod input;
mod report;
mod results;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use proxpath::Error;

use commands::Command;
use report::{Exit, Report};

/// Proximal path-following for convex problems, with run-time lemma checks and exact certificates.
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object on stdout, and nothing else
    #[arg(long, global = true, display_order = 1000)]
    json: bool,
}

const EXAMPLES: &str = "\
Examples:
  proxpath                                  step through the method in the REPL
  proxpath solve --example cycle5           solve a built-in problem
  proxpath solve lp.mps --digits 30 --certificate lp.cert
  proxpath check lp.mps lp.cert             check that answer in exact arithmetic

Exit status: 0 the job was done, 1 a negative or missing result, 2 bad input or usage.";

fn main() -> ExitCode {
    let exit = match Cli::try_parse() {
        Ok(cli) => Report::from_result(cli.command.run()).print(cli.json),
        Err(error) if error.use_stderr() => usage(&error),
        Err(help) => Report::text(help.render().to_string()).print(false),
    };
    ExitCode::from(exit as u8)
}

/// Reports a command line that did not parse. It may still have asked for JSON.
fn usage(error: &clap::Error) -> Exit {
    let json = std::env::args_os().any(|argument| argument == "--json");
    let message = error.render().to_string();
    let message = message.trim_start_matches("error: ").trim_end();
    Report::from_result(Err(Error::Usage(message.into()))).print(json)
}
