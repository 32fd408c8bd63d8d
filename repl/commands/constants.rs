//! `proxpath constants`.

use clap::Args;
use proxpath::text::exact;
use proxpath::{Constants, Float, Method, Rational, Result};
use serde_json::{Map, Value, json};

use crate::arguments::{digits, method_name, positive};
use crate::report::{Exit, Report};
use crate::results::numbers;
use crate::terminal::{style::Style, table::table};

pub const EXAMPLES: &str = "\
Examples:
  proxpath constants --digits 80
  proxpath constants --beta 1/9 --nu 60";

const OTHERS: [Method; 4] = [
    Method::Exact,
    Method::Sharp,
    Method::TwoPhase,
    Method::Printed,
];

#[derive(Args)]
pub struct Arguments {
    /// The significant digits to give
    #[arg(long, value_name = "D", default_value = "16", value_parser = digits(1))]
    digits: u32,
    /// The radius of the path's neighbourhood [default: each method's own]
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    beta: Option<Rational>,
    /// The barrier parameter; adds sigma, m, psi and t0 for a start at the centre with c0 = 1
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    nu: Option<Rational>,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let Arguments { digits, beta, nu } = arguments;
    let of = |method| {
        let beta = beta.as_ref().filter(|_| method != Method::Sharp);
        Constants::new(method, beta, nu.as_ref(), *digits)
            .map(|constants| rows(&constants, *digits as usize))
    };
    let paper = of(Method::Paper)?;
    let mut sections = vec![section(Method::Paper, &paper)];
    let mut methods = Map::from_iter([(method_name(Method::Paper).into(), object(&paper))]);
    for method in OTHERS {
        let rows = of(method)?;
        if rows != paper {
            sections.push(section(method, &rows));
        }
        methods.insert(method_name(method).into(), object(&rows));
    }
    let mut json = object(&paper);
    json["version"] = 1.into();
    json["methods"] = methods.into();
    sections.push(
        "c_beta_max and beta_star are found by search; `_exact` marks the closed forms.".into(),
    );
    Ok(Report {
        text: sections.join("\n\n"),
        json,
        exit: Exit::Done,
    })
}

fn rows(constants: &Constants, digits: usize) -> Vec<(&'static str, String)> {
    let real = |value: &Float| numbers::float(value, digits);
    let mut rows = vec![
        ("beta", real(&constants.beta)),
        ("q", real(&constants.q)),
        ("delta", real(&constants.delta)),
        ("c_beta", real(&constants.c_beta)),
        ("c_beta_max", real(&constants.c_beta_max)),
        ("c_beta_max_exact", exact(&constants.c_beta_max_exact)),
        ("beta_star", real(&constants.beta_star)),
        ("beta_star_exact", exact(&constants.beta_star_exact)),
    ];
    if let Some(schedule) = &constants.schedule {
        rows.extend([
            ("nu", real(&schedule.nu)),
            ("t0", real(&schedule.t0)),
            ("m", real(&schedule.m)),
            ("sigma", real(&schedule.sigma)),
            ("psi", real(&schedule.psi)),
        ]);
    }
    rows
}

fn object(rows: &[(&str, String)]) -> Value {
    rows.iter()
        .map(|(name, value)| (*name, json!(value)))
        .collect()
}

fn section(method: Method, rows: &[(&str, String)]) -> String {
    let rows: Vec<_> = rows
        .iter()
        .map(|(name, value)| [format!("  {name}"), value.clone()])
        .collect();
    format!(
        "{}\n{}",
        Style::Heading.paint(method_name(method)),
        table(&rows)
    )
}
