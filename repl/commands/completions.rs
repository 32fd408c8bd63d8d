//! `proxpath completions`.

use clap::Args;
use clap_complete::Shell;

use crate::report::Report;

pub const EXAMPLES: &str = "\
Examples:
  proxpath completions bash > ~/.local/share/bash-completion/completions/proxpath
  proxpath completions fish > ~/.config/fish/completions/proxpath.fish";

#[derive(Args)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: clap::Command) -> Report {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "proxpath", &mut script);
    Report::text(String::from_utf8_lossy(&script).into_owned())
}
