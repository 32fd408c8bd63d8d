//! `proxpath check`.

use std::path::{Path, PathBuf};

use clap::Args;
use proxpath::text::{Rounding, decimal, exact, printable, write_file};
use proxpath::{Certificate, Conclusion, Problem, Rational, Result, Sense};
use serde_json::{Value, json};

use crate::arguments::{ProblemArguments, digits};
use crate::report::{Exit, Report};
use crate::results::files::require_distinct;
use crate::terminal::{self, style::Style, table::table};

pub const EXAMPLES: &str = "\
Examples:
  proxpath check control1.dat-s control1.cert
  proxpath check graph.txt graph.cert --model maxkcut --k 4 --json
  proxpath check control1.dat-s control1.cert --coq Control1.v";

/// The longest fraction that the text shows.
const LONGEST_FRACTION: usize = 400;

#[derive(Args)]
pub struct Arguments {
    /// The problem
    file: PathBuf,
    /// The certificate, as `solve --certificate` writes it, gzipped or not
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Also write what is proved as Coq theorems, for `coqc -Q proofs Proxpath OUT.v`
    #[arg(long, value_name = "OUT.v")]
    coq: Option<PathBuf>,
    /// The significant digits of the bounds, which are rounded outward [default: enough to show their gap]
    #[arg(long, value_name = "D", value_parser = digits(1))]
    digits: Option<u32>,
    #[command(flatten)]
    problem: ProblemArguments,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let loaded = arguments.problem.read(&arguments.file)?;
    let certificate = Certificate::read(&arguments.certificate)?;
    let mut json = json!({
        "version": 1, "valid": false, "claim": null, "reason": null,
        "lower": null, "upper": null, "objective_exact": null, "within_radius": null,
        "loosened": loaded.problem.loosening().map(exact),
    });
    let outcome = certificate.check(&loaded.problem);
    match &outcome {
        Ok(conclusion) => describe(
            conclusion,
            loaded.problem.sense(),
            arguments.digits,
            &mut json,
        ),
        Err(rejection) => json["reason"] = rejection.to_string().into(),
    }
    let mut text = format!("{}\n{}", printable(&loaded.summary), shown(&json));
    if let Some(path) = &arguments.coq {
        let name = printable(&path.display().to_string());
        if outcome.is_ok() {
            write_theorems(path, arguments, &loaded.problem, &certificate)?;
            text += &format!("\nwrote {name}; prove it with `coqc -Q proofs Proxpath {name}`");
        } else {
            terminal::warning(&format!("nothing is proved, so {name} was not written"));
        }
    }
    let exit = Exit::done_if(outcome.is_ok());
    Ok(Report { text, json, exit })
}

/// Fills in the result for a valid certificate.
fn describe(conclusion: &Conclusion, sense: Sense, digits: Option<u32>, json: &mut Value) {
    let (claim, reason) = match conclusion {
        Conclusion::Infeasible => ("infeasible", "no point is feasible"),
        Conclusion::Unbounded => ("unbounded", "the objective has no bound"),
        _ => ("bounds", "the evidence holds in exact arithmetic"),
    };
    (json["valid"], json["claim"], json["reason"]) = (true.into(), claim.into(), reason.into());
    let Conclusion::Bounds {
        lower,
        upper,
        within_radius,
        ..
    } = conclusion
    else {
        return;
    };
    let digits = digits.map_or_else(|| conclusion.digits(), |digits| digits as usize);
    let rounded = |bound: Option<_>, outward| bound.map(|bound| decimal(bound, digits, outward));
    json["lower"] = rounded(lower.as_ref(), Rounding::Down).into();
    json["upper"] = rounded(upper.as_ref(), Rounding::Up).into();
    let optimum = lower.as_ref().filter(|_| lower == upper);
    json["objective_exact"] = optimum.map(Rational::to_string).into();
    if let Some((radius, bound)) = within_radius {
        let outward = match sense {
            Sense::Min => Rounding::Down,
            Sense::Max => Rounding::Up,
        };
        json["within_radius"] =
            json!({ "radius": exact(radius), "bound": decimal(bound, digits, outward) });
    }
}

fn shown(json: &Value) -> String {
    let text = |value: &Value| value.as_str().map(printable);
    let verdict = match json["valid"] == true {
        true => Style::Good.paint("valid"),
        false => Style::Bad.paint("invalid"),
    };
    let ball = &json["within_radius"];
    let within = |(radius, bound)| format!("no point with |x| <= {radius} beats {bound}");
    let fraction = text(&json["objective_exact"]);
    let rows = [
        ("certificate", Some(verdict)),
        ("reason", text(&json["reason"])),
        (
            "exactly",
            fraction.filter(|text| text.len() <= LONGEST_FRACTION),
        ),
        ("lower bound", text(&json["lower"])),
        ("upper bound", text(&json["upper"])),
        (
            "in the ball",
            text(&ball["radius"]).zip(text(&ball["bound"])).map(within),
        ),
    ];
    let rows = rows.into_iter();
    let rows = rows.filter_map(|(name, value)| Some([name.to_owned(), value?]));
    table(&rows.collect::<Vec<_>>())
}

fn write_theorems(
    path: &Path,
    arguments: &Arguments,
    problem: &Problem,
    certificate: &Certificate,
) -> Result<()> {
    require_distinct(path, &[&arguments.file, &arguments.certificate])?;
    let name = arguments.file.file_name().unwrap_or_default();
    let digits = arguments.digits.map(|digits| digits as usize);
    write_file(
        path,
        certificate.to_coq_rounded(problem, &name.to_string_lossy(), digits)?,
    )?;
    if path.is_file() && !is_module_name(&path.file_name().unwrap_or_default().to_string_lossy()) {
        terminal::warning(
            "coqc will refuse the file's name: it wants a letter, then letters, digits or `_`, then `.v`",
        );
    }
    Ok(())
}

fn is_module_name(name: &str) -> bool {
    name.strip_suffix(".v").is_some_and(|stem| {
        stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && stem
                .chars()
                .all(|c| c.is_alphanumeric() || "_'".contains(c))
    })
}
