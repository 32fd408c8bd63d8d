//! Evidence as terms of the type `evidence` of `proofs/Checker/Check.v`, in `bigQ_scope`.

use rug::Rational;

use super::parts::{Part, Shape, parts};
use super::syntax::{big, bigs, column, list, triangle};
use crate::certificate::{Multipliers, Point, kernel_of};
use crate::error::{Error, Result};
use crate::problem::{Affine, Body, Kind, Problem, packed};

/// What the Coq checker is given for one claim.
pub(super) struct Witness {
    content: String,
    /// Kernel vectors of the matrices that it will test. Without them a singular one takes exact elimination.
    hints: Vec<String>,
}

impl Witness {
    pub(super) fn term(self, bits: u32) -> String {
        let Self { content, hints } = self;
        format!("Evidence {bits} {}\n  ({content})", column(hints))
    }

    pub(super) fn point(problem: &Problem, point: &Point) -> Result<Self> {
        let (content, hints) = match point {
            Point::Vector { x, witnesses } => {
                let hints = hints_at(&parts_of(problem, None)?, |map| map.apply(x));
                (
                    format!(
                        "PointWith {}\n   {}",
                        term_witnesses(problem, witnesses),
                        bigs(x)
                    ),
                    hints,
                )
            }
            Point::Dense(x) => {
                let rows = triangle(problem.size(), |place| big(&x[place]));
                (format!("Matrix (Dense {rows})"), hints(problem.size(), x))
            }
            Point::Gram { rows, shift } => {
                let scale = big(&(Rational::from(1) >> (2 * shift)));
                let width = rows.iter().map(Vec::len).max().unwrap_or(0);
                let rows = (rows.iter()).map(|row| list(row.iter().map(|v| big(&v.into()))));
                let content = format!("Matrix (Gram ({scale}) {width}\n   {})", column(rows));
                (content, Vec::new())
            }
        };
        Ok(Self { content, hints })
    }

    pub(super) fn ray(problem: &Problem, point: &Point, ray: &Point) -> Result<Self> {
        let (Point::Vector { x, .. }, Point::Vector { x: d, witnesses }) = (point, ray) else {
            return Err(not_a_vector());
        };
        let parts = parts_of(problem, None)?;
        let mut hints = hints_at(&parts, |map| map.apply(x));
        hints.extend(hints_at(&parts, |map| map.apply_linear(d)));
        let witnesses = term_witnesses(problem, witnesses);
        let content = format!("RayWith {witnesses}\n   {}\n   {}", bigs(x), bigs(d));
        Ok(Self { content, hints })
    }

    pub(super) fn multipliers(problem: &Problem, multipliers: &Multipliers) -> Result<Self> {
        if let Multipliers::Slack { slack: entries, .. } = multipliers {
            return Ok(Self::slack(problem.size(), entries));
        }
        let parts = parts_of(problem, Some(multipliers))?;
        let hints = parts.iter().flat_map(|part| match part.shape {
            Shape::Semidefinite(size) => {
                let mut twice = part.z.clone();
                (0..size).for_each(|i| twice[packed::index(i, i)] <<= 1);
                hints(size, &twice)
            }
            _ => Vec::new(),
        });
        let of = |terms| {
            let chosen = parts.iter().filter(|part| part.is_term() == terms);
            column(chosen.flat_map(tables))
        };
        Ok(Self {
            content: format!("Multipliers\n   {}\n   {}", of(true), of(false)),
            hints: hints.collect(),
        })
    }

    /// The Coq checker counts an entry below the diagonal once, so it is doubled.
    fn slack(size: usize, entries: &[(usize, usize, Rational)]) -> Self {
        let slack = Affine::new(size, entries.iter().cloned(), []);
        let weights = slack.linear.iter().map(|(i, j, value)| {
            let weight = value.clone() << u32::from(i != j);
            format!("({i}%N, {j}%N, {})", big(&weight))
        });
        Self {
            content: format!("Slack\n   {}", column(weights)),
            hints: hints(size, &lower_triangle(&slack)),
        }
    }
}

fn parts_of<'a>(problem: &'a Problem, multipliers: Option<&Multipliers>) -> Result<Vec<Part<'a>>> {
    match &*problem.body {
        Body::Vector(template) => Ok(parts(template, multipliers)),
        Body::Matrix(_) => Err(not_a_vector()),
    }
}

fn not_a_vector() -> Error {
    Error::Usage("the certificate and the problem have different kinds of variable".into())
}

/// The multiplier of each constraint or term that the part stands for.
fn tables(Part { shape, z, .. }: &Part) -> Vec<String> {
    match shape {
        Shape::Zero | Shape::Nonnegative | Shape::Between(..) | Shape::Abs(_) => {
            z.chunks(1).map(|entry| list([bigs(entry)])).collect()
        }
        Shape::Lorentz => vec![list([bigs(&z[..1]), bigs(&z[1..])])],
        Shape::Semidefinite(size) => vec![triangle(*size, |place| big(&z[place]))],
        _ => vec![list([bigs(z)])],
    }
}

/// A table for each term, up to the last nuclear norm: the rows of W1, then those of W2.
fn term_witnesses(problem: &Problem, witnesses: &[Vec<Rational>]) -> String {
    let Body::Vector(template) = &*problem.body else {
        return list([]);
    };
    let mut tables = Vec::new();
    for (piece, witness) in template.pieces().zip(witnesses) {
        match &piece.kind {
            Kind::Nuclear { rows, .. } => {
                let mut entries = witness.iter().map(big);
                let lengths = (1..=*rows).chain(1..=piece.map.rows / rows);
                tables.push(column(
                    lengths.map(|length| list(entries.by_ref().take(length))),
                ));
            }
            Kind::L1 { weights } => tables.extend(weights.iter().map(|_| list([]))),
            kind if kind.is_indicator() => {}
            _ => tables.push(list([])),
        }
    }
    while tables.pop_if(|table| *table == list([])).is_some() {}
    column(tables)
}

/// The symmetric linear part of a map, packed.
fn lower_triangle(p: &Affine) -> Vec<Rational> {
    let mut matrix = vec![Rational::new(); packed::len(p.rows)];
    for (i, j, value) in p.linear.iter().filter(|(i, j, _)| i >= j) {
        matrix[packed::index(*i, *j)].clone_from(value);
    }
    matrix
}

fn hints_at(parts: &[Part], image: impl Fn(&Affine) -> Vec<Rational>) -> Vec<String> {
    let of_part = |part: &Part| match part.shape {
        Shape::Semidefinite(size) => hints(size, &image(&part.map)),
        _ => Vec::new(),
    };
    parts.iter().flat_map(of_part).collect()
}

/// The hints for a packed matrix. A small one needs none.
fn hints(size: usize, matrix: &[Rational]) -> Vec<String> {
    const SMALL: usize = 4;
    if size <= SMALL {
        return Vec::new();
    }
    let entries = packed::positions(size).zip(matrix);
    let kernel = kernel_of(size, entries.map(|((i, j), value)| (i, j, value)));
    let hint = |(place, v): (usize, Vec<Rational>)| format!("({place}%N, {})", bigs(&v));
    kernel.into_iter().map(hint).collect()
}
