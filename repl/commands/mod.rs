//! One file for each subcommand: its `Arguments`, its `EXAMPLES`, and a `run` that returns a [`Report`].

pub mod audit;
mod check;
mod completions;
pub mod constants;
mod convert;
pub mod debug;
mod fuzz;
mod judge;
mod replay;
mod run;
pub mod solve;

use clap::Subcommand;
use proxpath::Result;

use crate::report::Report;

#[derive(Subcommand)]
pub enum Command {
    /// Solve a problem, and prove the answer
    #[command(after_help = solve::EXAMPLES)]
    Solve(Box<solve::Arguments>),
    /// Check a certificate in exact arithmetic, or make it a Coq theorem
    #[command(after_help = check::EXAMPLES)]
    Check(check::Arguments),
    /// Give the paper's constants, to any number of digits
    #[command(after_help = constants::EXAMPLES)]
    Constants(constants::Arguments),
    /// List the paper's claims, each with its verdict, a live witness and its Coq theorem
    #[command(after_help = audit::EXAMPLES)]
    Audit,
    /// Grade another solver's answer against what can be proved
    #[command(after_help = judge::EXAMPLES)]
    Judge(judge::Arguments),
    /// Write a problem in another format, without rounding any number
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Arguments),
    /// Find another solver's bugs on generated problems
    #[command(after_help = fuzz::EXAMPLES)]
    Fuzz(Box<fuzz::Arguments>),
    /// Check another implementation's iterates, step by step
    #[command(after_help = replay::EXAMPLES)]
    Replay(Box<replay::Arguments>),
    /// Run lines of the REPL, up to the first error
    #[command(after_help = run::EXAMPLES)]
    Run(run::Arguments),
    /// Print a shell's completion script
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Arguments),
}

impl Command {
    /// `whole` describes the whole command line.
    pub fn run(&self, whole: fn() -> clap::Command) -> Result<Report> {
        match self {
            Self::Solve(arguments) => solve::run(arguments),
            Self::Check(arguments) => check::run(arguments),
            Self::Constants(arguments) => constants::run(arguments),
            Self::Audit => audit::run(),
            Self::Judge(arguments) => judge::run(arguments),
            Self::Convert(arguments) => convert::run(arguments),
            Self::Fuzz(arguments) => fuzz::run(arguments),
            Self::Replay(arguments) => replay::run(arguments),
            Self::Run(arguments) => run::run(arguments),
            Self::Completions(arguments) => Ok(completions::run(arguments, whole())),
        }
    }
}
