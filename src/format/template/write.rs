//! Writing the template as JSON.

use std::borrow::Borrow;

use rug::Rational;

use crate::error::Result;
use crate::format::Format;
use crate::format::export::check_length;
use crate::format::text::{exact, is_decimal, joined};
use crate::problem::{Affine, Kind, Piece, Problem, Sense, Template, packed};

/// The members of an object, with their values as JSON text.
type Members = Vec<(&'static str, String)>;

/// How matrices are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Matrices {
    Whole,
    SparseIfShorter,
}

/// A problem with no more numbers than this, zeros included, is easier to read in whole rows.
const FEW_NUMBERS: f64 = 2000.0;

pub(in crate::format) fn write(
    problem: &Problem,
    template: &Template,
    mut form: Matrices,
) -> Result<String> {
    let n = template.c.len();
    match numbers_in_whole_rows(template) {
        ..=FEW_NUMBERS => form = Matrices::Whole,
        count if form == Matrices::Whole => check_length(Format::Json, count)?,
        _ => {}
    }
    let (sense, sign) = if problem.sense == Sense::Max {
        ("max", -1)
    } else {
        ("min", 1)
    };
    let signed = |value: &Rational| number(&(value.clone() * sign));
    let mut members = vec![
        ("version", "1".into()),
        ("sense", format!("\"{sense}\"")),
        ("c", list(template.c.iter().map(signed))),
    ];
    if !problem.names().is_empty() {
        members.push((
            "names",
            list(problem.names().iter().map(|name| string(name))),
        ));
    }
    if !problem.offset.is_zero() {
        members.push(("offset", signed(&problem.offset)));
    }
    if template.equalities.rows > 0 {
        let b = template.equalities.negated().dense_constant();
        members.push((
            "equalities",
            object(vec![
                ("A", matrix(&template.equalities, n, form)),
                ("b", numbers(&b)),
            ]),
        ));
    }
    let names = &problem.names;
    for (key, pieces, names) in [
        ("set", &template.set, &names.set),
        ("g", &template.g, &names.g),
    ] {
        let entries = pieces.iter().enumerate().map(|(place, piece)| {
            let mut members = entry(piece, n, key == "g", form);
            if let Some(name) = names.get(place).filter(|name| !name.is_empty()) {
                members.insert(1, ("name", string(name)));
            }
            object(members)
        });
        if !pieces.is_empty() {
            members.push((key, format!("[\n    {}\n  ]", joined(entries, ",\n    "))));
        }
    }
    Ok(format!("{{\n  {}\n}}\n", pairs(members, ",\n  ")))
}

fn numbers_in_whole_rows(template: &Template) -> f64 {
    let n = template.c.len() as f64;
    let in_piece = |Piece { kind, map }: &Piece| match kind {
        Kind::Psd { size } | Kind::PsdInterval { size, .. } => {
            (size * size) as f64 * (columns(map).len() + 1) as f64
        }
        Kind::Quadratic { .. } => (map.rows as f64).powi(2),
        Kind::Squares { .. } => map.rows as f64 * columns(map).len() as f64,
        _ => map.rows as f64 * selected(map).map_or(n, |_| 1.0),
    };
    template.pieces().map(in_piece).sum::<f64>() + template.equalities.rows as f64 * n
}

fn entry(Piece { kind, map }: &Piece, n: usize, in_g: bool, form: Matrices) -> Members {
    let mut members = vec![("kind", format!("\"{}\"", kind.name()))];
    members.extend(match kind {
        Kind::Psd { size } | Kind::PsdInterval { size, .. } => pencil(map, *size, form),
        Kind::Squares { .. } => residual(map, n, form),
        _ => argument(map, n, in_g, form),
    });
    members.extend(match kind {
        Kind::Box { lower, upper } => vec![("lower", vector(lower)), ("upper", vector(upper))],
        Kind::Ball { radius } => vec![("radius", number(radius))],
        Kind::PsdInterval { size, upper } => {
            vec![("U", square(*size, upper.iter().enumerate(), form))]
        }
        Kind::L1 { weights } => vec![("weight", vector(weights))],
        Kind::Power { alpha } => vec![("alpha", number(alpha))],
        Kind::L2 { weight } | Kind::Linf { weight } | Kind::Squares { weight } => {
            vec![("weight", number(weight))]
        }
        Kind::Nuclear { weight, rows } => {
            vec![("weight", number(weight)), ("rows", rows.to_string())]
        }
        Kind::Quadratic { p } => vec![("P", matrix(p, map.rows, form))],
        _ => Vec::new(),
    });
    members
}

/// The keys that say which vector a piece acts on.
fn argument(map: &Affine, n: usize, in_g: bool, form: Matrices) -> Members {
    let mut members = match selected(map) {
        Some(on) if on.iter().copied().eq(0..n) => Vec::new(),
        Some(on) => vec![("on", list(on.iter().map(usize::to_string)))],
        None => vec![("A", matrix(map, n, form))],
    };
    match (map.constant.is_empty(), in_g) {
        (true, _) => {}
        (false, true) => members.push(("center", vector(&map.negated().dense_constant()))),
        (false, false) => members.push(("b", vector(&map.dense_constant()))),
    }
    members
}

/// The keys of `A x[on] - b`, over the variables that appear in it.
fn residual(map: &Affine, n: usize, form: Matrices) -> Members {
    let on = Affine::selection(columns(map));
    let mut members = argument(&on, n, true, form);
    members.push(("A", matrix(&map.after(&on.transposed(n)), on.rows, form)));
    members.push(("b", vector(&map.negated().dense_constant())));
    members
}

/// The keys of `F0 + sum of x_i F[i]`, over the variables that appear in it.
fn pencil(map: &Affine, size: usize, form: Matrices) -> Members {
    let mut entries: Vec<_> = map.linear.iter().collect();
    entries.sort_by_key(|(_, j, _)| *j);
    let by_variable = || entries.chunk_by(|a, b| a.1 == b.1);
    let matrices = by_variable().map(|entries| {
        square(
            size,
            entries.iter().map(|(row, _, value)| (*row, value)),
            form,
        )
    });
    let constant = map.constant.iter().map(|(row, value)| (*row, value));
    vec![
        (
            "on",
            list(by_variable().map(|entries| entries[0].1.to_string())),
        ),
        ("F0", square(size, constant, form)),
        ("F", list(matrices)),
    ]
}

/// The `on` for which the linear part is `x -> x[on]`.
fn selected(map: &Affine) -> Option<Vec<usize>> {
    let picks = map
        .linear
        .iter()
        .enumerate()
        .map(|(row, (i, j, value))| (*i == row && *value == 1).then_some(*j));
    picks
        .collect::<Option<Vec<_>>>()
        .filter(|on| on.len() == map.rows)
}

/// The columns that are not zero, sorted.
fn columns(map: &Affine) -> Vec<usize> {
    let mut columns: Vec<_> = map.linear.iter().map(|(_, j, _)| *j).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// A linear part with `n` columns. An entry of a sparse matrix takes three numbers, and its keys about twenty.
fn matrix(map: &Affine, n: usize, form: Matrices) -> String {
    if form == Matrices::SparseIfShorter && 3 * map.linear.len() + 20 < map.rows * n {
        let values: Vec<_> = map.linear.iter().map(|(.., value)| value).collect();
        return object(vec![
            ("shape", format!("[{}, {n}]", map.rows)),
            ("rows", list(map.linear.iter().map(|(i, ..)| i.to_string()))),
            (
                "columns",
                list(map.linear.iter().map(|(_, j, _)| j.to_string())),
            ),
            ("values", vector(&values)),
        ]);
    }
    let mut entries = map.linear.iter().peekable();
    let mut entry = |i, j| {
        entries
            .next_if(|entry| (entry.0, entry.1) == (i, j))
            .map_or("0".into(), |entry| number(&entry.2))
    };
    list((0..map.rows).map(|i| list((0..n).map(|j| entry(i, j)))))
}

/// The matrix with these packed entries.
fn square<'a>(
    size: usize,
    entries: impl Iterator<Item = (usize, &'a Rational)>,
    form: Matrices,
) -> String {
    let both = entries.flat_map(|(row, value)| {
        let (i, j) = packed::position(row);
        let mirror = (i != j).then(|| (j, i, value.clone()));
        mirror.into_iter().chain([(i, j, value.clone())])
    });
    matrix(&Affine::new(size, both, []), size, form)
}

/// A list, or the scalar that stands for it.
pub(super) fn vector(values: &[impl Borrow<Rational>]) -> String {
    match values {
        [first, rest @ ..] if rest.iter().all(|value| value.borrow() == first.borrow()) => {
            number(first.borrow())
        }
        _ => numbers(values),
    }
}

fn numbers(values: &[impl Borrow<Rational>]) -> String {
    list(values.iter().map(|value| number(value.borrow())))
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub(super) fn number(value: &Rational) -> String {
    if is_decimal(value) {
        exact(value)
    } else {
        format!("\"{value}\"")
    }
}

pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", joined(items, ", "))
}

pub(super) fn object(members: Members) -> String {
    format!("{{{}}}", pairs(members, ", "))
}

pub(super) fn pairs(members: Members, separator: &str) -> String {
    joined(
        members
            .into_iter()
            .map(|(key, value)| format!("\"{key}\": {value}")),
        separator,
    )
}
