//! `certify` and `solve`, which prove things, and the files that a session writes.

use std::path::Path;

use proxpath::text::{Rounding, decimal, exact, printable, write_file};
use proxpath::{Conclusion, Method, Rational, Sense};

use super::state::Session;
use crate::commands::solve;
use crate::line::{Fault, Outcome, Piece};
use crate::results::answer::Shown;
use crate::results::{files::require_distinct, numbers};
use crate::terminal::{interrupt, style::Style, table::table, table::wrapped};

impl Session {
    pub(super) fn certify(&mut self, rest: Piece) -> Outcome<String> {
        let file = match rest.is_empty() {
            true => self.settings.flags().outputs.certificate.clone(),
            false => Some(rest.path()?.into()),
        };
        let now = self.now()?;
        let (certificate, conclusion) = match now.certify() {
            Ok(proved) => proved,
            Err(why) if file.is_some() => {
                return Err(format!("there is no certificate to write: {why}").into());
            }
            Err(why) => return Ok(wrapped(&format!("nothing is proved: {why}"))),
        };
        let claim = claim(conclusion, now.problem().sense(), self.settings.digits());
        let mut lines = vec![
            format!(
                "{} in exact arithmetic, from the iterate at k = {}:",
                Style::Good.paint("proved"),
                now.k()
            ),
            claim,
        ];
        if let Some(file) = file {
            write_file(self.output(&file)?, certificate.to_json())?;
            lines.push(format!("wrote {}", printable(&file.display().to_string())));
        }
        Ok(lines.join("\n"))
    }

    pub(super) fn solve(&mut self, rest: Piece) -> Outcome<String> {
        let mut settings = self.settings.clone();
        for name in ["beta", "t0", "eta", "x0", "sigma", "delta", "nu"] {
            settings.set(name, "default")?;
        }
        if !rest.is_empty() {
            settings
                .set("digits", rest.text)
                .map_err(|fault| fault.at(&rest.place()))?;
        }
        let mut options = settings.flags().method.options(Method::Long)?;
        options.method = Method::Long;
        let (report, _) = solve::solve(self.input()?, options, settings.flags())?;
        if interrupt::is_raised() {
            self.replayed_by = Some("# an interrupted solve".into());
        }
        Ok(report.text)
    }

    /// Writes the files that are set, for the run up to this step.
    pub(super) fn write_outputs(&self) -> Outcome<()> {
        let flags = self.settings.flags();
        if !flags.outputs.are_any() || self.traced.is_some() || interrupt::is_raised() {
            return Ok(());
        }
        let (input, now) = (self.input()?, self.now()?);
        let mut files = flags
            .outputs
            .open(input, now.options(), flags.method.x0.as_deref())?;
        // The answer is that of a solve which ends here. To meet its stop rule, it has to take the last step itself.
        let mut options = now.options().clone();
        let is_changed = self.timeline()?.changes().any(|(k, _)| k == now.k());
        let from = now
            .k()
            .saturating_sub(usize::from(now.ending().is_some() && !is_changed));
        self.timeline()?.survey(|state| {
            state.observe(&mut |progress| {
                files.record(state.problem(), progress);
                if state.k() == from {
                    options.resume = Some(progress.resume());
                }
            });
            Ok(())
        })?;
        options.steps = Some(now.k());
        let (problem, answer) = (now.problem(), &input.solve(&options, &mut |_| {})?);
        let shown = Shown {
            problem,
            options: &options,
            answer,
        };
        let (_, errors) = files.finish(problem, answer, || shown.json());
        Ok(errors.into_iter().try_for_each(Err)?)
    }

    /// A file that may be written: it is none of those that were read.
    pub(super) fn output<P: AsRef<Path>>(&self, path: P) -> Outcome<P> {
        let problem = self.input().ok().and_then(|input| input.path.as_ref());
        let inputs: Vec<_> = problem
            .into_iter()
            .chain(&self.settings.flags().method.x0)
            .chain(self.traced.as_ref().map(|traced| &traced.path))
            .collect();
        match require_distinct(path.as_ref(), &inputs) {
            Ok(()) => Ok(path),
            Err(_) => Err(Fault::new(format!(
                "{} is an input, and is not written over",
                path.as_ref().display()
            ))),
        }
    }
}

/// What was proved. Each bound is rounded outward, to `least` digits or to as many as tell the two apart.
fn claim(conclusion: Conclusion, sense: Sense, least: usize) -> String {
    let (lower, upper, within_radius) = match conclusion {
        Conclusion::Bounds {
            lower,
            upper,
            within_radius,
            ..
        } => (lower, upper, within_radius),
        Conclusion::Infeasible => return "  no point is feasible".into(),
        Conclusion::Unbounded => return "  the objective has no bound".into(),
        other => return format!("  {other:?}"),
    };
    let width = lower
        .as_ref()
        .zip(upper.as_ref())
        .map(|(lower, upper)| Rational::from(upper - lower));
    let rounded = |bound: &Rational, rounding| {
        let needed = width
            .as_ref()
            .filter(|width| **width > 0)
            .map(|width| numbers::digits_within(bound, width) + 1);
        decimal(bound, least.max(needed.unwrap_or(0)), rounding)
    };
    let outward = if sense == Sense::Min {
        Rounding::Down
    } else {
        Rounding::Up
    };
    let within = |(radius, bound)| {
        format!(
            "no point with |x| <= {} beats {}",
            exact(&radius),
            rounded(&bound, outward)
        )
    };
    let rows = [
        (
            "lower bound",
            lower.as_ref().map(|bound| rounded(bound, Rounding::Down)),
        ),
        (
            "upper bound",
            upper.as_ref().map(|bound| rounded(bound, Rounding::Up)),
        ),
        (
            "width",
            width.as_ref().map(|width| decimal(width, 2, Rounding::Up)),
        ),
        ("in the ball", within_radius.map(within)),
    ];
    let rows = rows
        .into_iter()
        .filter_map(|(name, value)| Some([format!("  {name}"), value?]));
    table(&rows.collect::<Vec<_>>())
}
