//! Evidence as terms of the type `evidence` of `proofs/Checker/Check.v`, in `bigQ_scope`.

use rug::Rational;

use super::parts::{Part, Shape, parts};
use super::problem::functions;
use super::syntax::{big, bigs, column, list, rational, triangle};
use crate::certificate::{Multiplier, Multipliers, Narrowed, Nearby, Point, kernel_of};
use crate::error::{Error, Result};
use crate::problem::{Affine, Body, Kind, Problem, Template, packed};

/// Stands for the name of the problem in a witness.
const SUBJECT: &str = "SUBJECT";

/// What the Coq checker is given for one claim.
pub(super) struct Witness {
    content: String,
    /// Kernel vectors of the matrices that it will test. Without them a singular one takes exact elimination.
    hints: Vec<String>,
}

impl Witness {
    /// `subject` is the name of the problem.
    pub(super) fn term(self, subject: &str, bits: u32) -> String {
        let content = self.content.replace(SUBJECT, subject);
        format!("Evidence {bits} {}\n  ({content})", column(self.hints))
    }

    pub(super) fn point(problem: &Problem, point: &Point) -> Result<Self> {
        let (content, hints) = match point {
            Point::Vector {
                x,
                witnesses,
                nearby,
            } => {
                let template = template_of(problem)?;
                let given = format!("{}\n   {}", term_witnesses(template, witnesses), bigs(x));
                let content = match nearby {
                    None => format!("PointWith {given}"),
                    Some(nearby) => format!(
                        "PointNear {given}\n   {}\n   ({})\n   ({})",
                        bigs(&nearby.radii),
                        pins(template, nearby),
                        listing(nearby)
                    ),
                };
                (
                    content,
                    hints_at(&parts(template, None), |map| map.apply(x)),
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
        let Point::Vector {
            x: d, witnesses, ..
        } = ray
        else {
            return Err(not_a_vector());
        };
        let (template, Self { content, mut hints }) =
            (template_of(problem)?, Self::point(problem, point)?);
        hints.extend(hints_at(&parts(template, None), |map| map.apply_linear(d)));
        let witnesses = term_witnesses(template, witnesses);
        let content = format!("RayFrom ({content})\n   {witnesses}\n   {}", bigs(d));
        Ok(Self { content, hints })
    }

    pub(super) fn multipliers(
        problem: &Problem,
        multipliers: &Multipliers,
        bits: u32,
    ) -> Result<Self> {
        let (faces, last) = match multipliers {
            Multipliers::Slack { slack, .. } => return Ok(Self::slack(problem.size(), slack)),
            Multipliers::OnFaces { faces, last } => (&faces[..], &**last),
            vector => (&[][..], vector),
        };
        let template = template_of(problem)?;
        let (own, mut narrowed, mut links) = (
            template.equalities.rows,
            Narrowed::new(template),
            String::new(),
        );
        for exposing in faces {
            if exposes_a_square(template, exposing) {
                return Err(Error::Usage(
                    "Coq's checker does not cover a face of a `psd` term of g".into(),
                ));
            }
            links += &format!(
                "OnFace {}\n   (",
                constraint_tables(&parts(&narrowed.template, Some(exposing)), own)
            );
            narrowed.expose(exposing, bits).map_err(Error::Usage)?;
        }
        let Self { content, hints } = Self::last_link(&narrowed.template, own, last);
        let content = links + &content + &")".repeat(faces.len());
        Ok(Self { content, hints })
    }

    /// The first `own` of the template's equalities are the problem's, and the rest are those of faces.
    fn last_link(template: &Template, own: usize, multipliers: &Multipliers) -> Self {
        let given = parts(template, Some(multipliers));
        let hints = given.iter().flat_map(|part| match part.shape {
            Shape::Semidefinite(size) => {
                let mut twice = part.z.clone();
                (0..size).for_each(|i| twice[packed::index(i, i)] <<= 1);
                hints(size, &twice)
            }
            _ => Vec::new(),
        });
        let content = match multipliers {
            Multipliers::Vector {
                nearby: Some(nearby),
                ..
            } => format!(
                "MultipliersNear\n   {}\n   (Blur {}\n   ({}))",
                all_tables(&given, own),
                all_tables(&parts(template, Some(&radii(template, nearby))), own),
                listing(nearby)
            ),
            _ => format!("Multipliers\n   {}", all_tables(&given, own)),
        };
        Self {
            content,
            hints: hints.collect(),
        }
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

fn template_of(problem: &Problem) -> Result<&Template> {
    match &*problem.body {
        Body::Vector(template) => Ok(template),
        Body::Matrix(_) => Err(not_a_vector()),
    }
}

fn not_a_vector() -> Error {
    Error::Usage("the certificate and the problem have different kinds of variable".into())
}

/// The equations of a nearby point.
fn pins(template: &Template, nearby: &Nearby) -> String {
    let pieces = Vec::from_iter(template.pieces());
    let pinned = nearby.pinned.chunk_by(|a, b| a.0 == b.0).flat_map(|pins| {
        let us = functions(&pieces[pins[0].0].map, &[]);
        (pins.iter()).map(move |(_, row, value)| format!("({}, {})%Q", us[*row], rational(value)))
    });
    let count = template.equalities.rows;
    format!("equalities_of {SUBJECT} {count} ++ {}", column(pinned))
}

fn listing(nearby: &Nearby) -> String {
    let dependent = nearby.dependent.iter().map(|(row, shares)| {
        let shares = shares.iter().map(|(i, a)| format!("({i}%N, {})", big(a)));
        format!("({row}%N, {})", list(shares))
    });
    let order = nearby.order.iter().map(|row| format!("{row}%N"));
    format!("Listing {} {}", list(order), column(dependent))
}

/// The radii of nearby multipliers, in the places of the numbers that they go with.
fn radii(template: &Template, nearby: &Nearby) -> Multipliers {
    let mut radii = nearby.radii.iter().cloned();
    let mut next = |map: &Affine| Vec::from_iter(radii.by_ref().take(map.rows));
    let equalities = next(&template.equalities);
    let pieces = template.pieces().map(|piece| next(&piece.map));
    let pieces = pieces.map(|z| Multiplier {
        witness: z.clone(),
        z,
    });
    Multipliers::Vector {
        equalities,
        pieces: pieces.collect(),
        nearby: None,
    }
}

/// The multipliers of the terms, then those of the constraints.
fn all_tables(parts: &[Part], own: usize) -> String {
    let terms = parts.iter().filter(|part| part.is_term());
    format!(
        "{}\n   {}",
        column(terms.flat_map(tables)),
        constraint_tables(parts, own)
    )
}

/// Coq puts the equations of faces, which follow the first `own` equalities, after all the other constraints.
fn constraint_tables(parts: &[Part], own: usize) -> String {
    let constraints = parts.iter().filter(|part| !part.is_term());
    let mut all = Vec::from_iter(constraints.flat_map(tables));
    let equalities = parts.first().filter(|part| part.piece.is_none());
    all[own..].rotate_left(equalities.map_or(0, |part| part.map.rows - own));
    column(all)
}

fn exposes_a_square(template: &Template, exposing: &Multipliers) -> bool {
    matches!(exposing, Multipliers::Vector { pieces, .. } if template.pieces().zip(pieces).any(|(piece, multiplier)| {
        matches!(piece.kind, Kind::PsdSquare { .. }) && multiplier.z.iter().any(|z| !z.is_zero())
    }))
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
fn term_witnesses(template: &Template, witnesses: &[Vec<Rational>]) -> String {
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
