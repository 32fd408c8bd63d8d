//! The settings of a campaign.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rug::Rational;

use super::generator::Generator;
use super::shell;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::format::text::exact;

/// The settings of a campaign. Start from [`Campaign::new`] and assign the fields that differ.
///
/// ```
/// use proxpath::fuzz::{Campaign, Family, Outcome};
///
/// let out = tempfile::tempdir().unwrap();
/// let mut campaign = Campaign::new(out.path());
/// campaign.solver = Some(r#": {problem}; echo '{"status": "unknown"}' > {answer}"#.into());
/// (campaign.generator.families, campaign.count) = (vec![Family::Lp], 3);
/// assert_eq!(campaign.run(&mut |_, _| {})?.count(Outcome::GaveUp), 3);
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// The solver's command for `sh`, which holds `{problem}` and `{answer}`. Without one, proxpath tests itself.
    pub solver: Option<String>,
    /// The problems, and the format that the solver reads.
    pub generator: Generator,
    /// The index of the first problem. Default: 0.
    pub first: u64,
    /// The number of problems, over all shards. Default: 100.
    pub count: u64,
    /// `(i, n)`: take only the problems whose index is i modulo n.
    pub shard: (u64, u64),
    /// The relative tolerance of the judge. Default: 1e-6.
    pub tol: Rational,
    /// The time for one run of the solver. Default: 10 s.
    pub time_limit: Duration,
    /// The time for one solve by proxpath. Default: 60 s.
    pub oracle_time_limit: Duration,
    /// The most runs of the solver that are spent on shrinking one failure. Default: 400.
    pub shrink_runs: usize,
    /// Whether ill-conditioned answers and give-ups count as failures. Give-ups are then shrunk too.
    pub strict: bool,
    /// Whether to save every problem, even those that are confirmed.
    pub keep_all: bool,
    /// Whether to drop what an earlier campaign left in `out`, rather than resume it.
    pub fresh: bool,
    /// The number of problems at a time; by default one per core.
    pub threads: Option<NonZero<usize>>,
    /// The directory of the results.
    pub out: PathBuf,
    /// The `proxpath` binary that the saved scripts call.
    pub program: PathBuf,
    /// Set this flag, from any thread, to stop. The problems in hand are run again on resuming.
    pub interrupt: Arc<AtomicBool>,
}

impl Campaign {
    /// A self-test with the default settings, whose results go in `out`.
    pub fn new(out: impl Into<PathBuf>) -> Self {
        Self {
            solver: None,
            generator: Generator::default(),
            first: 0,
            count: 100,
            shard: (1, 1),
            tol: Rational::from((1, 1_000_000)),
            time_limit: Duration::from_secs(10),
            oracle_time_limit: Duration::from_secs(60),
            shrink_runs: 1000,
            strict: false,
            keep_all: false,
            fresh: false,
            threads: None,
            out: out.into(),
            program: "proxpath".into(),
            interrupt: Arc::default(),
        }
    }

    /// Where [`Self::run`] writes its JUnit XML. Each shard has a file.
    pub fn junit_file(&self) -> PathBuf {
        self.shard_file("junit", "xml")
    }

    /// The flags of `proxpath fuzz` for all the settings on which a problem's result depends.
    pub fn settings(&self) -> String {
        let Generator {
            seed,
            size,
            conditioning,
            scaling,
            thinness,
            degeneracy,
            infeasible,
            unbounded,
            ..
        } = self.generator;
        let families: Vec<_> = self
            .generator
            .families
            .iter()
            .map(|family| family.name())
            .collect();
        let format = match self.generator.format {
            Format::Sdpa => "sdpa".into(),
            Format::Graph => "graph".into(),
            format => format.extension().to_owned(),
        };
        let solver = self.solver.as_ref().map_or("--self-test".into(), |solver| {
            format!("--solver {}", shell::word(solver))
        });
        format!(
            "{solver} --format {format} --family {} --seed {seed} --size {size} --conditioning {conditioning} --scaling {scaling} \
             --thinness {thinness} --degeneracy {degeneracy} --infeasible {infeasible} --unbounded {unbounded} --tol {} --time-limit {}",
            families.join(","),
            exact(&self.tol),
            self.time_limit.as_secs_f64()
        )
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.generator.validate()?;
        let cause = if self.tol <= 0 || self.tol >= 1 {
            "the tolerance is relative, and must lie between 0 and 1"
        } else if self.shard.1 == 0 || self.shard.0 > self.shard.1 {
            "the shard I/N needs an N of at least 1, and an I from 0 to N"
        } else if self.time_limit.is_zero() || self.oracle_time_limit.is_zero() {
            "a time limit must be above zero"
        } else if self.first.checked_add(self.count).is_none() {
            "the last problem's index must be below 2^64"
        } else {
            return Ok(());
        };
        Err(Error::Usage(cause.into()))
    }

    pub(super) fn script(&self) -> Result<Option<String>> {
        self.solver.as_deref().map(shell::script).transpose()
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    pub(super) fn includes(&self, index: u64) -> bool {
        let (i, n) = self.shard;
        (self.first..self.first + self.count).contains(&index) && index % n == i % n
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = u64> + use<> {
        let (i, n) = (i128::from(self.shard.0), i128::from(self.shard.1));
        let skipped = (i - i128::from(self.first)).rem_euclid(n) as u64;
        (self.first.saturating_add(skipped)..self.first + self.count).step_by(n as usize)
    }

    pub(super) fn planned(&self) -> u64 {
        self.indices().size_hint().0 as u64
    }

    pub(super) fn shard_file(&self, stem: &str, extension: &str) -> PathBuf {
        self.out.join(match self.shard {
            (_, 1) => format!("{stem}.{extension}"),
            (i, n) => format!("{stem}-{i}-of-{n}.{extension}"),
        })
    }
}
