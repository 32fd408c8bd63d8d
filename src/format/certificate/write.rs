//! From a certificate to its text.

use std::borrow::Borrow;

use rug::{Integer, Rational};

use super::conventions::{FORMAT, VERSION, unspelt_words};
use crate::certificate::{
    Certificate, Conclusion, Evidence, Multiplier, Multipliers, Nearby, Point,
};
use crate::format::text::exact;
use crate::problem::Model;

/// A text in pieces, so that nesting it copies nothing.
type Text = Vec<String>;

/// A key, and its value unless it is left out.
type Member = (&'static str, Option<Text>);

pub(super) fn certificate(certificate: &Certificate) -> String {
    let (model, k) = match certificate.model {
        None => (None, None),
        Some(Model::MaxCut) => (Some("maxcut"), None),
        Some(Model::MaxKCut(k)) => (Some("maxkcut"), Some(k)),
        Some(Model::Cluster) => (Some("cluster"), None),
        Some(Model::Matrix) => (Some("matrix"), None),
    };
    let mut members = vec![
        ("format", Some(string(FORMAT))),
        ("version", Some(bare(version(certificate)))),
        ("model", model.map(string)),
        ("k", k.map(bare)),
        ("relax", Some(bare(certificate.relaxed))),
        (
            "loosened",
            certificate.loosened.as_ref().map(|e| string(&exact(e))),
        ),
        ("claim", Some(claim(&certificate.claim))),
        ("bits", Some(bare(certificate.bits))),
    ];
    members.extend(evidence(&certificate.evidence));
    enclosed(["{\n", ",\n", "\n}\n"], present(members)).concat()
}

/// The earliest version that can say what the certificate does.
fn version(certificate: &Certificate) -> usize {
    let evidence = &certificate.evidence;
    let is_matrix_form = (certificate.model)
        .is_some_and(|model| model == Model::Matrix || !evidence.is_about_matrix());
    match is_matrix_form
        || certificate.loosened.is_some()
        || evidence.is_nearby()
        || evidence.has_faces()
    {
        true => VERSION,
        false => 1,
    }
}

fn claim(claim: &Conclusion) -> Text {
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
            ("radius", radius.as_ref().map(|r| vec![number(r)])),
            ("point", x.as_ref().map(point)),
            ("multipliers", z.as_ref().map(multipliers)),
        ],
        Evidence::Infeasible(z) => vec![("multipliers", Some(multipliers(z)))],
        Evidence::Unbounded { point: x, ray } => {
            vec![("point", Some(point(x))), ("ray", Some(point(ray)))]
        }
    }
}

fn point(point: &Point) -> Text {
    match point {
        Point::Vector {
            x,
            witnesses,
            nearby: near,
        } => object([
            ("x", Some(vector(x))),
            (
                "witnesses",
                Some(list(witnesses.iter().map(|w| vector(w)), ",")),
            ),
            ("nearby", near.as_ref().map(nearby)),
        ]),
        Point::Gram { rows, shift } => {
            let row = |row: &Vec<Integer>| numbers(row, integer);
            object([
                ("shift", Some(bare(shift))),
                ("gram", Some(list(rows.iter().map(row), ",\n"))),
            ])
        }
        Point::Dense(x) => object([("triangle", Some(vector(x)))]),
    }
}

fn multipliers(multipliers: &Multipliers) -> Text {
    match multipliers {
        Multipliers::Vector {
            equalities,
            pieces,
            nearby: near,
        } => {
            let piece = |Multiplier { z, witness }: &Multiplier| {
                let witness = (!witness.is_empty()).then(|| vector(witness));
                object([("z", Some(vector(z))), ("witness", witness)])
            };
            object([
                ("equalities", Some(vector(equalities))),
                ("pieces", Some(list(pieces.iter().map(piece), ",\n"))),
                ("nearby", near.as_ref().map(nearby)),
            ])
        }
        Multipliers::OnFaces { faces, last } => {
            let chain = list(faces.iter().map(self::multipliers), ",\n");
            // The chain is the first member of the last multipliers' object.
            let mut text = self::multipliers(last);
            text.splice(1..1, enclosed(["\"faces\": ", "", ",\n"], [chain]));
            text
        }
        Multipliers::Slack {
            slack: entries,
            equalities,
        } => {
            let places = |place: fn(&(usize, usize, Rational)) -> usize| {
                numbers(entries, |entry| place(entry).to_string())
            };
            let values = Vec::from_iter(entries.iter().map(|entry| &entry.2));
            let slack = object([
                ("rows", Some(places(|entry| entry.0))),
                ("columns", Some(places(|entry| entry.1))),
                ("values", Some(vector(&values))),
            ]);
            object([
                ("slack", Some(slack)),
                (
                    "equalities",
                    (!equalities.is_empty()).then(|| vector(equalities)),
                ),
            ])
        }
    }
}

fn nearby(nearby: &Nearby) -> Text {
    let pin = |(piece, row, value): &(usize, usize, Rational)| {
        object([
            ("piece", Some(bare(piece))),
            ("row", Some(bare(row))),
            ("value", Some(vec![number(value)])),
        ])
    };
    let dependent = |(row, combination): &(usize, Vec<(usize, Rational)>)| {
        let coefficients = Vec::from_iter(combination.iter().map(|term| &term.1));
        object([
            ("row", Some(bare(row))),
            (
                "rows",
                Some(numbers(combination, |term| term.0.to_string())),
            ),
            ("coefficients", Some(vector(&coefficients))),
        ])
    };
    object([
        ("radii", Some(vector(&nearby.radii))),
        ("pinned", Some(list(nearby.pinned.iter().map(pin), ",\n"))),
        (
            "dependent",
            Some(list(nearby.dependent.iter().map(dependent), ",\n")),
        ),
        ("order", Some(numbers(&nearby.order, usize::to_string))),
    ])
}

fn vector<R: Borrow<Rational>>(values: &[R]) -> Text {
    match over_one_denominator(values) {
        Some((denominator, numerators)) => object([
            ("denominator", Some(vec![integer(&denominator)])),
            ("numerators", Some(numbers(&numerators, integer))),
        ]),
        None => numbers(values, |value| number(value.borrow())),
    }
}

/// The common denominator and the numerators, if that is the shorter form.
fn over_one_denominator<R: Borrow<Rational>>(values: &[R]) -> Option<(Integer, Vec<Integer>)> {
    /// About what the two keys take.
    const KEY_BITS: usize = 100;
    let bits = |value: &Integer| value.significant_bits() as usize;
    let denominators = values.iter().map(|value| value.borrow().denom());
    let nonzero = values
        .iter()
        .map(R::borrow)
        .filter(|value| !value.is_zero());
    let count = nonzero.clone().count();
    let total: usize = nonzero.map(|value| bits(value.denom())).sum();
    let include = |mut common: Integer, denominator: &Integer| {
        if !common.is_divisible(denominator) {
            common.lcm_mut(denominator);
        }
        // Each entry loses its denominator, and its numerator gains what that lacked.
        ((count + 1) * bits(&common) + KEY_BITS < 2 * total).then_some(common)
    };
    let common = denominators
        .into_iter()
        .try_fold(Integer::from(1), include)?;
    if common == 1 {
        return None;
    }
    let scaled = |value: &Rational| Integer::from(&common / value.denom()) * value.numer();
    let numerators = Vec::from_iter(values.iter().map(R::borrow).map(scaled));
    (unspelt_words(&common, &numerators) == 0).then_some((common, numerators))
}

fn number(value: &Rational) -> String {
    if value.is_integer() {
        integer(value.numer())
    } else {
        let [above, below] = [value.numer(), value.denom()].map(|part| part.to_string_radix(10));
        ["\"", &above, "/", &below, "\""].concat()
    }
}

/// Bare only if a reader that takes it as a double loses nothing.
fn integer(value: &Integer) -> String {
    if value.significant_bits() <= f64::MANTISSA_DIGITS {
        value.to_i64_wrapping().to_string()
    } else {
        ["\"", &value.to_string_radix(10), "\""].concat()
    }
}

/// The text holds nothing that needs an escape.
fn string(text: &str) -> Text {
    bare(format_args!("\"{text}\""))
}

fn bare(value: impl ToString) -> Text {
    vec![value.to_string()]
}

fn numbers<T>(items: &[T], spell: impl Fn(&T) -> String) -> Text {
    let spelt: Vec<_> = items.iter().map(spell).collect();
    list([vec![spelt.join(",")]], ",")
}

fn list(items: impl IntoIterator<Item = Text>, separator: &str) -> Text {
    enclosed(["[", separator, "]"], items)
}

fn object(members: impl IntoIterator<Item = Member>) -> Text {
    enclosed(["{", ", ", "}"], present(members))
}

/// Each member that has a value, after its key.
fn present(members: impl IntoIterator<Item = Member>) -> impl Iterator<Item = Text> {
    members.into_iter().filter_map(|(key, value)| {
        let mut text = value?;
        text.insert(0, format!("\"{key}\": "));
        Some(text)
    })
}

fn enclosed([open, separator, close]: [&str; 3], items: impl IntoIterator<Item = Text>) -> Text {
    let mut text = bare(open);
    for (index, item) in items.into_iter().enumerate() {
        text.extend((index > 0).then(|| separator.to_owned()));
        text.extend(item);
    }
    text.push(close.to_owned());
    text
}
