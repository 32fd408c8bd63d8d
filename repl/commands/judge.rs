//! `proxpath judge`.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use clap::Args;
use proxpath::text::{Rounding, Source, decimal, exact, printable};
use proxpath::{
    Answer, Certificate, Interim, Judgement, Options, PeerAnswer, Problem, Rational, Result,
    Ruling, judge_observed,
};
use serde_json::{Value, json};

use crate::arguments::{ProblemArguments, positive, seconds};
use crate::pool;
use crate::report::{Exit, Report};
use crate::results::files::{Pending, require_distinct};
use crate::results::numbers;
use crate::terminal::{self, interrupt, progress::Bar, style::Style, table::table};
use crate::watchdog::{STARTED, Watchdog, given_up, unfinished};

pub const EXAMPLES: &str = "\
Examples:
  csdp control1.dat-s control1.sol
  proxpath judge control1.dat-s control1.sol
  echo '{\"status\": \"optimal\", \"objective\": 18.056}' > answer.json
  proxpath judge control1.dat-s answer.json --tol 1e-4 --certificate proof.cert";

/// The significant digits that are printed beyond those of the tolerance.
const SPARE_DIGITS: usize = 14;
const UNDECIDED: (&str, &str) = ("verdict", "undecided");

#[derive(Args)]
pub struct Arguments {
    /// A problem: JSON, SDPA, MPS, QPS, LP, CBF, a graph or a CSV matrix, gzipped or not
    file: PathBuf,
    /// A solution file of CSDP, SDPA or HiGHS, or {"status": "optimal", "objective": 1.5, "x": [...]}
    answer: PathBuf,
    /// The relative error that is allowed in the objective and in each constraint
    #[arg(long, default_value = "1e-6", value_parser = positive)]
    tol: Rational,
    /// Measure the objective's error relative to the optimum, even where that is below 1
    #[arg(long)]
    relative: bool,
    /// Write the certificate of what was proved about the problem, for `proxpath check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// The most time to take
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// The number of threads [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    problem: ProblemArguments,
    #[arg(from_global)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let watchdog = Watchdog {
        time_limit: arguments.time_limit,
        json: arguments.json,
    };
    let threads = pool::limit(arguments.threads.map(usize::from));
    let (loaded, answer) = watchdog.read(UNDECIDED, blank(arguments), || -> Result<_> {
        let loaded = arguments.problem.read(&arguments.file)?;
        let answer = PeerAnswer::read(&Source::read(&arguments.answer)?, &loaded.problem)?;
        Ok((loaded, answer))
    })?;
    let (problem, tol) = (&loaded.problem, &arguments.tol);
    let open = |path: &PathBuf| {
        require_distinct(path, &[&arguments.file, &arguments.answer])?;
        Pending::create(path)
    };
    let file = Mutex::new(arguments.certificate.as_ref().map(open).transpose()?);
    // The verdict is worth printing even if the file could not be written.
    let with_certificate = |mut report: Report, oracle: &Answer| {
        let file = file.lock().unwrap_or_else(PoisonError::into_inner).take();
        let text = || oracle.certificate.as_ref().map(Certificate::to_json);
        if let Some(Err(error)) = file.map(|file| file.fill("certificate", text())) {
            terminal::passing_error(&error.to_string());
            report.exit = Exit::BadInput;
        }
        report
    };
    let (interim, mut options) = (Interim::new(problem), Options::default());
    (options.time_limit, options.started) = (arguments.time_limit, Some(*STARTED));
    (options.threads, options.relative) = (threads, arguments.relative);
    (options.interrupt, options.interim) = (interrupt::flag(), Some(interim.clone()));
    let work = || {
        let mut bar = Bar::start();
        judge_observed(problem, &answer, tol, &options, &mut |progress| {
            bar.show(progress.done, || format!("k = {}", progress.k));
        })
    };
    let judgement = watchdog.guard(work, |cause| {
        let (oracle, mut result) = (interim.answer(&options), blank(arguments));
        result["claimed"] = real(&answer.objective, tol, Rounding::Nearest).into();
        result["lower"] = real(&oracle.lower, tol, Rounding::Down).into();
        result["upper"] = real(&oracle.upper, tol, Rounding::Up).into();
        with_certificate(unfinished(UNDECIDED, result, &given_up(cause)), &oracle)
    })?;
    let shown = Shown {
        problem,
        judgement: &judgement,
        answer: &answer,
        tol,
    };
    let report = Report {
        text: format!("{}\n{}", printable(&loaded.summary), shown.text()),
        json: shown.json(),
        exit: Exit::done_if(judgement.verdict == Ruling::Confirmed),
    };
    Ok(with_certificate(report, &judgement.oracle))
}

/// The result of a judge that knows nothing, but for its verdict and its reason.
fn blank(arguments: &Arguments) -> Value {
    json!({
        "version": 1, "verdict": null, "reason": null, "fault": null, "correct_digits": null,
        "residuals_within_tol": null, "few_digits": false, "worst": null, "claimed": null, "value": null,
        "lower": null, "upper": null, "tol": exact(&arguments.tol),
        "fragile": false, "loosened": arguments.problem.loosening(), "dual_verdict": null, "dual_reason": null,
    })
}

/// A number of the result.
fn real(value: &Option<Rational>, tol: &Rational, rounding: Rounding) -> Option<String> {
    let digits = numbers::digits_within(&1.into(), tol) + SPARE_DIGITS;
    value.as_ref().map(|value| decimal(value, digits, rounding))
}

struct Shown<'a> {
    problem: &'a Problem,
    judgement: &'a Judgement,
    answer: &'a PeerAnswer,
    tol: &'a Rational,
}

impl Shown<'_> {
    fn json(&self) -> Value {
        let judgement = self.judgement;
        let real = |value, rounding| real(value, self.tol, rounding);
        let worst = judgement.worst.as_ref().map(|worst| {
            json!({
                "constraint": worst.constraint,
                "relative": decimal(&worst.relative, 3, Rounding::Up),
            })
        });
        json!({
            "version": 1,
            "verdict": named(judgement.verdict).0,
            "reason": judgement.reason,
            "fault": judgement.fault.map(|fault| fault.to_string()),
            "fragile": judgement.oracle.fragile.is_some(),
            "loosened": self.problem.loosening().map(exact),
            "dual_verdict": judgement.dual_verdict.map(|verdict| named(verdict).0),
            "dual_reason": judgement.dual_reason,
            "correct_digits": judgement.correct_digits,
            "residuals_within_tol": judgement.residuals_within_tol,
            "few_digits": judgement.few_digits,
            "worst": worst,
            "claimed": real(&self.answer.objective, Rounding::Nearest),
            "value": real(&judgement.value, Rounding::Nearest),
            "lower": real(&judgement.oracle.lower, Rounding::Down),
            "upper": real(&judgement.oracle.upper, Rounding::Up),
            "tol": exact(self.tol),
        })
    }

    fn text(&self) -> String {
        let judgement = self.judgement;
        let (word, style) = named(judgement.verdict);
        let worst = match (&judgement.worst, judgement.residuals_within_tol) {
            (Some(worst), _) => Some(format!(
                "{}, missed by {}, relative",
                printable(&worst.constraint),
                decimal(&worst.relative, 2, Rounding::Up)
            )),
            (None, Some(_)) => Some("none is missed measurably".into()),
            (None, None) => None,
        };
        let dual = judgement
            .dual_verdict
            .map(named)
            .zip(judgement.dual_reason.as_ref());
        let dual =
            dual.map(|((word, style), why)| format!("{}: {}", style.paint(word), printable(why)));
        let fragile = judgement.oracle.fragile.as_ref().map(|_| "fragile; ");
        let rows = [
            (
                "verdict",
                Some(format!(
                    "{}{}, at tolerance {}",
                    fragile.unwrap_or_default(),
                    style.paint(word),
                    exact(self.tol)
                )),
            ),
            ("reason", Some(printable(&judgement.reason))),
            (
                "correct digits",
                judgement.correct_digits.map(|digits| digits.to_string()),
            ),
            ("worst constraint", worst),
            ("multipliers", dual),
        ];
        let rows = rows.into_iter();
        let rows = rows.filter_map(|(name, value)| Some([name.to_owned(), value?]));
        table(&rows.collect::<Vec<_>>())
    }
}

fn named(verdict: Ruling) -> (&'static str, Style) {
    match verdict {
        Ruling::Confirmed => ("confirmed", Style::Good),
        Ruling::Refuted => ("refuted", Style::Bad),
        Ruling::Undecided => ("undecided", Style::Doubtful),
    }
}
