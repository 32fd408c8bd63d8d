//! The flags that choose the method, its parameters and its limits.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use proxpath::text::Source;
use proxpath::{Accuracy, Inner, Method, OnViolation, Options, Precision, Rational, Result};

use super::{digits, named, number, positive};
use crate::terminal::interrupt;

/// The range of a fixed precision, in bits.
pub const BITS: std::ops::RangeInclusive<u32> = 16..=1 << 20;

pub const METHODS: &[(&str, Method)] = &[
    ("long", Method::Long),
    ("paper", Method::Paper),
    ("exact", Method::Exact),
    ("sharp", Method::Sharp),
    ("two-phase", Method::TwoPhase),
    ("printed", Method::Printed),
];
const INNER_SOLVERS: &[(&str, Inner)] = &[
    ("auto", Inner::Auto),
    ("fista", Inner::Fista),
    ("admm", Inner::Admm),
    ("newton", Inner::Newton),
];
const REACTIONS: &[(&str, OnViolation)] =
    &[("stop", OnViolation::Stop), ("warn", OnViolation::Warn)];

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "The method")]
pub struct MethodArguments {
    /// How t falls
    #[arg(long, value_parser = named(METHODS))]
    pub method: Option<Method>,
    /// Stop at a gap of 10^-D max(1, |objective|) [default: 8]
    #[arg(long, value_name = "D", value_parser = digits(0))]
    pub digits: Option<u32>,
    /// Stop at this absolute gap instead
    #[arg(long, value_name = "E", value_parser = positive, conflicts_with = "digits", allow_hyphen_values = true)]
    pub eps: Option<Rational>,
    /// Count the digits from the objective's first, even where it is below 1
    #[arg(long, conflicts_with = "eps")]
    relative: bool,
    /// auto starts in f64 and rises as needed; a fixed precision is never raised [default: auto]
    #[arg(long, value_name = "auto|f64|BITS", value_parser = precision)]
    pub precision: Option<Precision>,
    /// The solver of each step's subproblem [default: auto]
    #[arg(long, value_parser = named(INNER_SOLVERS))]
    inner: Option<Inner>,
    /// The radius of the path's neighbourhood [default: the method's own]
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    beta: Option<Rational>,
    /// The first t [default: twice its lower bound]
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    t0: Option<Rational>,
    /// The weight of the shift zeta0 [default: 1]
    #[arg(long, value_parser = number, allow_hyphen_values = true)]
    eta: Option<Rational>,
    /// The share by which t falls in a short step [default: the theory's]
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    sigma: Option<Rational>,
    /// The inexactness that a step may have [default: the theory's]
    #[arg(long, value_parser = number, allow_hyphen_values = true)]
    delta: Option<Rational>,
    /// The barrier parameter that the formulas take [default: the barrier's]
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    nu: Option<Rational>,
    /// The radius of the ball around an unbounded set
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    radius: Option<Rational>,
    /// The first iterate: a file, or a list such as [0.1, 0.1] [default: the centre of the set]
    #[arg(long, value_name = "FILE")]
    pub x0: Option<PathBuf>,
    /// Check the lemmas at every step [default: on]
    #[arg(long, value_parser = named(&[("on", true), ("off", false)]))]
    checks: Option<bool>,
    /// What a failed check does [default: stop; warn under printed]
    #[arg(long, value_parser = named(REACTIONS))]
    pub on_violation: Option<OnViolation>,
    /// The most steps to take
    #[arg(long, value_name = "N")]
    pub steps: Option<usize>,
    /// The most time to take
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub time_limit: Option<Duration>,
    /// The number of threads [default: one per core]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    pub threads: Option<usize>,
}

impl MethodArguments {
    /// The options that the flags spell, with Ctrl-C wired to them. `method` stands unless the flags name another.
    pub fn options(&self, method: Method) -> Result<Options> {
        let mut options = Options::default();
        options.method = method;
        self.over(options)
    }

    /// The same, with `options` for all that the flags do not name.
    pub fn over(&self, mut options: Options) -> Result<Options> {
        if let Some(path) = &self.x0 {
            let entries = path
                .to_str()
                .and_then(|text| text.strip_prefix('[')?.strip_suffix(']'));
            let source = match entries {
                Some(entries) => Source::new("x0", entries.replace(['[', ']'], " ")),
                None => Source::read(path)?,
            };
            options.x0 = Some(source.numbers()?);
        }
        let eps = self.eps.clone().map(Accuracy::Eps);
        if let Some(accuracy) = eps.or(self.digits.map(Accuracy::Digits)) {
            options.accuracy = accuracy;
        }
        options.relative |= self.relative;
        options.method = self.method.unwrap_or(options.method);
        options.precision = self.precision.unwrap_or(options.precision);
        options.inner = self.inner.unwrap_or(options.inner);
        options.beta = self.beta.clone().or(options.beta.take());
        options.t0 = self.t0.clone().or(options.t0.take());
        options.eta = self.eta.clone().or(options.eta.take());
        options.sigma = self.sigma.clone().or(options.sigma.take());
        options.delta = self.delta.clone().or(options.delta.take());
        options.nu = self.nu.clone().or(options.nu.take());
        options.radius = self.radius.clone().or(options.radius.take());
        options.checks = self.checks.unwrap_or(options.checks);
        options.on_violation = self.on_violation.or(options.on_violation);
        options.steps = self.steps.or(options.steps);
        options.time_limit = self.time_limit.or(options.time_limit);
        options.threads = self.threads.or(options.threads);
        options.interrupt = interrupt::flag();
        Ok(options)
    }
}

/// The name that `--method` knows a method by.
pub fn method_name(method: Method) -> &'static str {
    let found = METHODS.iter().find(|(_, known)| *known == method);
    found.map_or("unknown", |(name, _)| name)
}

fn precision(text: &str) -> std::result::Result<Precision, String> {
    match (text, text.parse()) {
        ("auto", _) => Ok(Precision::Auto),
        ("f64", _) => Ok(Precision::F64),
        (_, Ok(bits)) if BITS.contains(&bits) => Ok(Precision::Bits(bits)),
        _ => Err(format!(
            "use auto, f64, or a number of bits from {} to {}",
            BITS.start(),
            BITS.end()
        )),
    }
}

pub fn seconds(text: &str) -> std::result::Result<Duration, String> {
    // About thirty years, which no clock overflows on.
    let seconds = number(text)?.to_f64().min(1e9);
    Duration::try_from_secs_f64(seconds).map_err(|_| "it must not be negative".into())
}
