//! `proxpath fuzz`.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use proxpath::fuzz::{Campaign, Family, Generator};
use proxpath::{Error, Format, Rational, Result};

use crate::arguments::{named, positive, seconds};
use crate::report::Report;
use crate::results::campaign;
use crate::terminal::{interrupt, progress::Bar};

pub const EXAMPLES: &str = "\
Examples:
  proxpath fuzz --solver 'python3 mysolver.py {problem} {answer}' --family lp,qp
  proxpath fuzz --solver 'csdp {problem} {answer}' --format sdpa --count 1000 --out csdp
  seq 4 | parallel -q proxpath fuzz --solver './mine {problem} > {answer}' --shard {}/4
  proxpath fuzz --self-test --count 10000

The solver writes {\"status\": \"optimal\", \"objective\": 1.5, \"x\": [...]}, or a CSDP, SDPA or HiGHS solution.
The other statuses are infeasible, unbounded, dual_infeasible, infeasible_or_unbounded and unknown.
After an interrupt, the same command resumes.";

const FORMATS: &[(&str, Format)] = &[
    ("json", Format::Json),
    ("sdpa", Format::Sdpa),
    ("mps", Format::Mps),
    ("cbf", Format::Cbf),
    ("graph", Format::Graph),
];

#[derive(Args)]
pub struct Arguments {
    /// The shell command that reads the file {problem} and writes the file {answer}
    #[arg(long, value_name = "CMD", required_unless_present = "self_test")]
    solver: Option<String>,
    /// Test proxpath itself against the planted answers
    #[arg(long, conflicts_with = "solver")]
    self_test: bool,
    /// What the solver reads
    #[arg(long, default_value = "json", value_parser = named(FORMATS))]
    format: Format,
    /// The families, separated by commas [default: each of the first six that the format holds]
    #[arg(long, value_delimiter = ',', value_parser = family())]
    family: Vec<Family>,
    /// The same seed and dials give the same problems
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of problems, over all shards
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// The index of the first problem
    #[arg(long, value_name = "INDEX", default_value_t = 0)]
    first: u64,
    /// Take the I-th of N parts; I may run from 1 to N, or from 0 to N - 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(u64, u64)>,
    /// The directory of the results [default: fuzz-HASH, where HASH stands for the settings]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Drop what an earlier campaign left there, rather than resume it
    #[arg(long)]
    fresh: bool,
    /// Save the confirmed problems too
    #[arg(long)]
    keep_all: bool,
    /// The judge's relative tolerance
    #[arg(long, default_value = "1e-6", value_parser = positive)]
    tol: Rational,
    /// Fail on ill-conditioned answers and give-ups too
    #[arg(long)]
    strict: bool,
    /// The seconds for one run of the solver
    #[arg(long, value_name = "S", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    /// The seconds for one solve by proxpath
    #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
    oracle_time_limit: Duration,
    /// The most runs of the solver to spend on shrinking one failure
    #[arg(long, value_name = "N", default_value_t = Campaign::new("").shrink_runs)]
    shrink_runs: usize,
    /// The number of problems at a time [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    dials: Dials,
}

#[derive(Args)]
#[command(next_help_heading = "Dials")]
struct Dials {
    /// The most variables, or nodes
    #[arg(long, value_name = "N", default_value_t = Generator::default().size)]
    size: usize,
    /// Rows may be parallel, and slacks and multipliers zero, to this many digits
    #[arg(long, value_name = "DIGITS", default_value_t = Generator::default().conditioning)]
    conditioning: u32,
    /// Variables and constraints may be scaled by 10 to this power, either way
    #[arg(long, value_name = "DIGITS", default_value_t = Generator::default().scaling)]
    scaling: u32,
    /// The set, or the margin of infeasibility, may be as thin as 10 to the minus this
    #[arg(long, value_name = "DIGITS", default_value_t = Generator::default().thinness)]
    thinness: u32,
    /// The share of degenerate problems
    #[arg(long, value_name = "PERCENT", default_value_t = Generator::default().degeneracy)]
    degeneracy: u32,
    /// The share of infeasible problems [default: 10, or what --unbounded leaves]
    #[arg(long, value_name = "PERCENT")]
    infeasible: Option<u32>,
    /// The share of unbounded problems [default: 10, or what --infeasible leaves]
    #[arg(long, value_name = "PERCENT")]
    unbounded: Option<u32>,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let campaign = arguments.campaign();
    let (mut bar, mut failures) = (Bar::start(), 0);
    let summary = campaign.run(&mut |record, done| {
        failures += usize::from(record.fails(campaign.strict));
        bar.show(done, || {
            format!("problem {}, {failures} failed in this run", record.index)
        });
    });
    drop(bar);
    Ok(campaign::report(&campaign, &summary.map_err(with_flags)?))
}

/// Adds to a refusal of the directory the flags that get past it.
fn with_flags(error: Error) -> Error {
    match error {
        Error::Usage(cause) if cause.contains("another shard") => {
            Error::Usage(cause + " (--out, --shard)")
        }
        Error::Usage(cause) if cause.contains("afresh") => {
            Error::Usage(cause + " (--out, --fresh)")
        }
        error => error,
    }
}

impl Arguments {
    fn campaign(&self) -> Campaign {
        let mut campaign = Campaign::new("");
        campaign.solver.clone_from(&self.solver);
        campaign.generator = self.generator();
        (campaign.first, campaign.count) = (self.first, self.count);
        campaign.shard = self.shard.unwrap_or(campaign.shard);
        campaign.tol.clone_from(&self.tol);
        (campaign.time_limit, campaign.oracle_time_limit) =
            (self.time_limit, self.oracle_time_limit);
        campaign.shrink_runs = self.shrink_runs;
        (campaign.strict, campaign.keep_all, campaign.fresh) =
            (self.strict, self.keep_all, self.fresh);
        campaign.threads = self
            .threads
            .and_then(|threads| NonZero::new(threads.into()));
        campaign.program = std::env::current_exe().unwrap_or(campaign.program);
        campaign.interrupt = interrupt::flag();
        let mut hash = flate2::Crc::new();
        hash.update(campaign.settings().as_bytes());
        campaign.out = self
            .out
            .clone()
            .unwrap_or_else(|| format!("fuzz-{:08x}", hash.sum()).into());
        campaign
    }

    fn generator(&self) -> Generator {
        let (mut generator, dials) = (Generator::default(), &self.dials);
        generator.families.retain(|family| family.fits(self.format));
        if !self.family.is_empty() {
            generator.families.clone_from(&self.family);
        }
        (generator.seed, generator.format, generator.size) = (self.seed, self.format, dials.size);
        (generator.conditioning, generator.scaling) = (dials.conditioning, dials.scaling);
        (generator.thinness, generator.degeneracy) = (dials.thinness, dials.degeneracy);
        let left_by = |other: Option<u32>| 100u32.saturating_sub(other.unwrap_or(0));
        generator.infeasible = dials
            .infeasible
            .unwrap_or(generator.infeasible.min(left_by(dials.unbounded)));
        generator.unbounded = dials
            .unbounded
            .unwrap_or(generator.unbounded.min(left_by(dials.infeasible)));
        generator
    }
}

fn family() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name())).try_map(|name| {
        let named = Family::ALL.iter().find(|family| family.name() == name);
        named.copied().ok_or("unknown family")
    })
}

fn shard(text: &str) -> std::result::Result<(u64, u64), &'static str> {
    let parts = text
        .split_once('/')
        .and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    parts.ok_or("write it as I/N, such as 2/8")
}
