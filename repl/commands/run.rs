//! `proxpath run`.

use std::path::PathBuf;

use clap::Args;
use proxpath::Result;

use crate::report::Report;
use crate::session::Session;
use crate::shell::Script;

pub const EXAMPLES: &str = "\
Examples:
  proxpath run session.txt --echo
  printf 'example box\\nstep 100\\nprint x\\n' | proxpath";

#[derive(Args)]
pub struct Arguments {
    /// Lines of the REPL, such as `save` writes; `-` is stdin
    script: PathBuf,
    /// Show each line before its reply
    #[arg(long)]
    echo: bool,
    #[arg(from_global)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let script = Script::new(Session::default(), arguments.echo, arguments.json);
    match arguments.script.to_str() {
        Some("-") => script.run_stdin(),
        _ => script.run_file(&arguments.script),
    }
}
