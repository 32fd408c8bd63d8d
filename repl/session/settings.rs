//! What `set` sets. A setting is kept as the text of its flag, and read by the parser of `proxpath solve`.

use std::time::Duration;

use clap::{ArgAction, Args};
use proxpath::{Method, Options};

use crate::arguments::{self, digits};
use crate::commands::solve::Flags;
use crate::line::{self, Fault, Outcome};

/// The settings that describe one problem, and leave with it.
const OF_THE_PROBLEM: &[&str] = &[
    "model",
    "k",
    "relax",
    "loosen",
    "input-format",
    "x0",
    "t0",
    "nu",
    "radius",
];

/// The flags of `solve`, and two more.
#[derive(Args, Clone)]
pub struct Parsed {
    #[command(flatten)]
    pub flags: Flags,
    /// The most significant digits that are shown [default: 10]
    #[arg(long, value_name = "D", default_value = "10", value_parser = digits(1))]
    show_digits: u32,
    /// The megabytes that the history of a run may take [default: 256]
    #[arg(long, value_name = "MB", default_value = "256", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    history: u32,
}

#[derive(Clone)]
struct Setting {
    name: String,
    value: String,
    /// Whether the next problem is loaded without it.
    is_passing: bool,
}

#[derive(Clone)]
pub struct Settings {
    /// Of two with one name, the later holds.
    list: Vec<Setting>,
    parsed: Parsed,
}

/// What a new value of a setting does to a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// The file is read again.
    Reads,
    /// The run takes it from the present step, or starts again if it must.
    Alters,
    /// The iterates do not depend on it.
    Observes,
}

pub fn effect(name: &str) -> Effect {
    match name {
        "model" | "k" | "relax" | "loosen" | "input-format" => Effect::Reads,
        "on-violation" | "steps" | "time-limit" | "show-digits" | "history" => Effect::Observes,
        "trace" | "certificate" | "solution" | "checkpoint" | "resume" | "start" | "exact"
        | "threads" => Effect::Observes,
        _ => Effect::Alters,
    }
}

/// Every setting, as clap describes it.
pub fn all() -> Vec<clap::Arg> {
    let command = Parsed::augment_args(clap::Command::new("set"));
    command.get_arguments().cloned().collect()
}

pub fn name_of(flag: &clap::Arg) -> &str {
    flag.get_long().unwrap_or_default()
}

/// The setting that is called so, with `-` or `_`.
pub fn find(name: &str) -> Outcome<clap::Arg> {
    let all = all();
    let wanted = name.trim_start_matches("--").replace('_', "-");
    let found = all.iter().find(|flag| name_of(flag) == wanted).cloned();
    found.ok_or_else(|| line::unknown("setting", name, all.iter().map(name_of), "set"))
}

pub fn is_switch(flag: &clap::Arg) -> bool {
    matches!(flag.get_action(), ArgAction::SetTrue)
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            list: Vec::new(),
            parsed: arguments::parse(&[]).expect("no flag is required"),
        }
    }
}

impl Settings {
    /// The names and values in force.
    pub fn in_force(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_hidden = |place: usize| {
            self.list[place + 1..]
                .iter()
                .any(|later| clash(&later.name, &self.list[place].name))
        };
        let shown = self
            .list
            .iter()
            .enumerate()
            .filter(move |(place, _)| !is_hidden(*place));
        shown.map(|(_, setting)| (setting.name.as_str(), setting.value.as_str()))
    }

    /// Sets a value; `default` takes the setting away.
    pub fn set(&mut self, name: &str, value: &str) -> Outcome<()> {
        self.list.retain(|setting| !clash(&setting.name, name));
        if value == "default" {
            return self.parse();
        }
        self.push(name, value, OF_THE_PROBLEM.contains(&name))
    }

    /// Sets a value until the next problem is loaded.
    pub fn lend(&mut self, name: &str, value: &str) -> Outcome<()> {
        self.push(name, value, true)
    }

    /// Drops what came with the last problem.
    pub fn leave_problem(&mut self) -> Outcome<()> {
        self.list.retain(|setting| !setting.is_passing);
        self.parse()
    }

    /// Returns to the `earlier` value of each setting that alters a run.
    pub fn take_back(&mut self, earlier: &Self) -> Outcome<()> {
        let alters = |setting: &Setting| effect(&setting.name) == Effect::Alters;
        self.list.retain(|setting| !alters(setting));
        self.list.extend(
            earlier
                .list
                .iter()
                .filter(|setting| alters(setting))
                .cloned(),
        );
        self.parse()
    }

    fn push(&mut self, name: &str, value: &str, is_passing: bool) -> Outcome<()> {
        self.list.push(Setting {
            name: name.into(),
            value: value.into(),
            is_passing,
        });
        self.parse()
    }

    fn parse(&mut self) -> Outcome<()> {
        let mut words = Vec::new();
        for (name, value) in self.in_force() {
            match (is_switch(&find(name)?), value) {
                (false, _) => words.push(format!("--{name}={value}")),
                (true, "on" | "true") => words.push(format!("--{name}")),
                (true, "off" | "false") => {}
                (true, _) => return Err(Fault::new(format!("{name} is on or off"))),
            }
        }
        self.parsed = arguments::parse(&words)?;
        Ok(())
    }

    pub fn flags(&self) -> &Flags {
        &self.parsed.flags
    }

    /// The options of a run. Its limits, and what a violation does, are the session's to apply.
    pub fn options(&self) -> Outcome<Options> {
        let mut options = self.flags().method.options(Method::Paper)?;
        (options.steps, options.time_limit, options.on_violation) = (None, None, None);
        Ok(options)
    }

    pub fn limits(&self) -> (Option<usize>, Option<Duration>) {
        (self.flags().method.steps, self.flags().method.time_limit)
    }

    pub fn digits(&self) -> usize {
        self.parsed.show_digits as usize
    }

    /// The bytes that history may take.
    pub fn budget(&self) -> usize {
        (self.parsed.history as usize).saturating_mul(1_000_000)
    }
}

/// Whether two settings say the same thing, so that only one can hold.
fn clash(first: &str, second: &str) -> bool {
    first == second
        || [first, second]
            .iter()
            .all(|name| matches!(*name, "digits" | "eps"))
}
