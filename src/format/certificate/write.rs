//! From a certificate to its text.

use rug::{Integer, Rational};

use super::{FORMAT, VERSION, unspelt_words};
use crate::certificate::{Certificate, Conclusion, Evidence, Multiplier, Multipliers, Point};
use crate::format::text::exact;
use crate::problem::Model;
use crate::threads;

/// From this many rows of a factor, threads share their writing.
const MANY_ROWS: usize = 100;

/// A key, and its value unless it is left out.
type Member = (&'static str, Option<String>);

pub(super) fn certificate(certificate: &Certificate) -> String {
    let (model, k) = match certificate.model {
        None => (None, None),
        Some(Model::MaxCut) => (Some("maxcut"), None),
        Some(Model::MaxKCut(k)) => (Some("maxkcut"), Some(k)),
        Some(Model::Cluster) => (Some("cluster"), None),
    };
    let mut members = vec![
        ("format", Some(string(FORMAT))),
        ("version", Some(VERSION.to_string())),
        ("model", model.map(string)),
        ("k", k.map(|k| k.to_string())),
        ("relax", Some(certificate.relaxed.to_string())),
        ("claim", Some(claim(&certificate.claim))),
        ("bits", Some(certificate.bits.to_string())),
    ];
    members.extend(evidence(&certificate.evidence));
    format!("{{\n{}\n}}\n", joined(members, ",\n"))
}

fn claim(claim: &Conclusion) -> String {
    let kind = |name| ("kind", Some(string(name)));
    let decimal = |value| string(&exact(value));
    match claim {
        Conclusion::Infeasible => object([kind("infeasible")]),
        Conclusion::Unbounded => object([kind("unbounded")]),
        Conclusion::Bounds {
            lower,
            upper,
            within_radius,
        } => {
            let within_radius = within_radius.as_ref().map(|(radius, bound)| {
                object([
                    ("radius", Some(decimal(radius))),
                    ("bound", Some(decimal(bound))),
                ])
            });
            object([
                kind("bounds"),
                ("lower", lower.as_ref().map(decimal)),
                ("upper", upper.as_ref().map(decimal)),
                ("within_radius", within_radius),
            ])
        }
    }
}

fn evidence(evidence: &Evidence) -> Vec<Member> {
    match evidence {
        Evidence::Bounds {
            point: x,
            multipliers: z,
            radius,
        } => vec![
            ("radius", radius.as_ref().map(number)),
            ("point", x.as_ref().map(point)),
            ("multipliers", z.as_ref().map(multipliers)),
        ],
        Evidence::Infeasible(z) => vec![("multipliers", Some(multipliers(z)))],
        Evidence::Unbounded { point: x, ray } => {
            vec![("point", Some(point(x))), ("ray", Some(point(ray)))]
        }
    }
}

fn point(point: &Point) -> String {
    match point {
        Point::Vector { x, witnesses } => object([
            ("x", Some(vector(x))),
            (
                "witnesses",
                Some(list(witnesses.iter().map(|w| vector(w)), ",")),
            ),
        ]),
        Point::Gram { rows, shift } => {
            let row = |row: &Vec<Integer>| list(row.iter().map(integer), ",");
            let rows = threads::map(rows.len() >= MANY_ROWS, rows, row);
            object([
                ("shift", Some(shift.to_string())),
                ("gram", Some(list(rows, ",\n"))),
            ])
        }
        Point::Dense(x) => object([("triangle", Some(vector(x)))]),
    }
}

fn multipliers(multipliers: &Multipliers) -> String {
    match multipliers {
        Multipliers::Vector { equalities, pieces } => {
            let piece = |Multiplier { z, witness }: &Multiplier| {
                let witness = (!witness.is_empty()).then(|| vector(witness));
                object([("z", Some(vector(z))), ("witness", witness)])
            };
            object([
                ("equalities", Some(vector(equalities))),
                ("pieces", Some(list(pieces.iter().map(piece), ",\n"))),
            ])
        }
        Multipliers::Slack(entries) => {
            let rows = list(entries.iter().map(|entry| entry.0.to_string()), ",");
            let columns = list(entries.iter().map(|entry| entry.1.to_string()), ",");
            let values: Vec<_> = entries.iter().map(|entry| entry.2.clone()).collect();
            let slack = object([
                ("rows", Some(rows)),
                ("columns", Some(columns)),
                ("values", Some(vector(&values))),
            ]);
            object([("slack", Some(slack))])
        }
    }
}

fn vector(values: &[Rational]) -> String {
    match over_one_denominator(values) {
        Some((denominator, numerators)) => object([
            ("denominator", Some(integer(&denominator))),
            (
                "numerators",
                Some(list(threads::map_each(&numerators, integer), ",")),
            ),
        ]),
        None => list(threads::map_each(values, number), ","),
    }
}

/// The common denominator and the numerators, if that is the shorter form.
fn over_one_denominator(values: &[Rational]) -> Option<(Integer, Vec<Integer>)> {
    /// About what the two keys take.
    const KEY_BITS: usize = 100;
    let bits = |value: &Integer| value.significant_bits() as usize;
    let nonzero = || values.iter().filter(|value| !value.is_zero());
    let (count, total) = (
        nonzero().count(),
        nonzero().map(|value| bits(value.denom())).sum::<usize>(),
    );
    let mut common = Integer::from(1);
    for value in nonzero() {
        if !common.is_divisible(value.denom()) {
            common.lcm_mut(value.denom());
        }
        // Each entry loses its denominator, and its numerator gains what that lacked.
        if (count + 1) * bits(&common) + KEY_BITS >= 2 * total {
            return None;
        }
    }
    let scaled = |value: &Rational| Integer::from(&common / value.denom()) * value.numer();
    let numerators = threads::map_each(values, scaled);
    (common > 1 && unspelt_words(&common, &numerators) == 0).then_some((common, numerators))
}

fn number(value: &Rational) -> String {
    if value.is_integer() {
        integer(value.numer())
    } else {
        string(&value.to_string())
    }
}

/// Bare only if a reader that takes it as a double loses nothing.
fn integer(value: &Integer) -> String {
    if value.significant_bits() <= f64::MANTISSA_DIGITS {
        value.to_i64_wrapping().to_string()
    } else {
        string(&value.to_string())
    }
}

/// The text holds nothing that needs an escape.
fn string(text: &str) -> String {
    format!("\"{text}\"")
}

fn list(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    format!("[{}]", Vec::from_iter(items).join(separator))
}

fn object(members: impl IntoIterator<Item = Member>) -> String {
    format!("{{{}}}", joined(members, ", "))
}

fn joined(members: impl IntoIterator<Item = Member>, separator: &str) -> String {
    let present = members.into_iter();
    let present = present.filter_map(|(key, value)| Some(format!("\"{key}\": {}", value?)));
    present.collect::<Vec<_>>().join(separator)
}
