//! Writing the template as JSON.

use rug::Rational;

use crate::error::Result;
use crate::format::Format;
use crate::format::export::check_length;
use crate::format::text::{exact, is_decimal, joined};
use crate::problem::{Affine, Kind, Piece, Problem, Sense, Template, packed};

/// The members of an object, with their values as JSON text.
type Members = Vec<(&'static str, String)>;

pub(in crate::format) fn write(problem: &Problem, template: &Template) -> Result<String> {
    let n = template.c.len();
    let spelt = template.set.iter().map(|piece| {
        2.0 * piece.map.rows as f64
            * selected(&piece.map).map_or(columns(&piece.map).len() + 1, |_| 1) as f64
    });
    let squares = template.g.iter().map(|piece| match piece.kind {
        Kind::Quadratic { .. } => (piece.map.rows as f64).powi(2),
        Kind::Squares { .. } => piece.map.rows as f64 * columns(&piece.map).len() as f64,
        _ => 0.0,
    });
    check_length(
        Format::Json,
        spelt.chain(squares).sum::<f64>() + (template.equalities.rows * n) as f64,
    )?;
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
    if !problem.offset.is_zero() {
        members.push(("offset", signed(&problem.offset)));
    }
    if template.equalities.rows > 0 {
        let b = template.equalities.negated().dense_constant();
        members.push((
            "equalities",
            object(vec![
                ("A", matrix(&template.equalities, n)),
                ("b", numbers(&b)),
            ]),
        ));
    }
    for (key, pieces) in [("set", &template.set), ("g", &template.g)] {
        let entries = pieces
            .iter()
            .map(|piece| object(entry(piece, n, key == "g")));
        if !pieces.is_empty() {
            members.push((key, format!("[\n    {}\n  ]", joined(entries, ",\n    "))));
        }
    }
    Ok(format!("{{\n  {}\n}}\n", pairs(members, ",\n  ")))
}

fn entry(Piece { kind, map }: &Piece, n: usize, in_g: bool) -> Members {
    let mut members = vec![("kind", format!("\"{}\"", kind.name()))];
    members.extend(match kind {
        Kind::Psd { size } | Kind::PsdInterval { size, .. } => pencil(map, *size),
        Kind::Squares { .. } => residual(map, n),
        _ => argument(map, n, in_g),
    });
    members.extend(match kind {
        Kind::Box { lower, upper } => vec![("lower", vector(lower)), ("upper", vector(upper))],
        Kind::Ball { radius } => vec![("radius", number(radius))],
        Kind::PsdInterval { size, upper } => vec![("U", square(*size, upper))],
        Kind::L1 { weights } => vec![("weight", vector(weights))],
        Kind::Power { alpha } => vec![("alpha", number(alpha))],
        Kind::L2 { weight } | Kind::Linf { weight } | Kind::Squares { weight } => {
            vec![("weight", number(weight))]
        }
        Kind::Nuclear { weight, rows } => {
            vec![("weight", number(weight)), ("rows", rows.to_string())]
        }
        Kind::Quadratic { p } => vec![("P", matrix(p, map.rows))],
        _ => Vec::new(),
    });
    members
}

/// The keys that say which vector a piece acts on.
fn argument(map: &Affine, n: usize, in_g: bool) -> Members {
    let mut members = match selected(map) {
        Some(on) if on.iter().copied().eq(0..n) => Vec::new(),
        Some(on) => vec![("on", list(on.iter().map(usize::to_string)))],
        None => vec![("A", matrix(map, n))],
    };
    match (map.constant.is_empty(), in_g) {
        (true, _) => {}
        (false, true) => members.push(("center", vector(&map.negated().dense_constant()))),
        (false, false) => members.push(("b", vector(&map.dense_constant()))),
    }
    members
}

/// The keys of `A x[on] - b`, over the variables that appear in it.
fn residual(map: &Affine, n: usize) -> Members {
    let on = Affine::selection(columns(map));
    let mut members = argument(&on, n, true);
    members.push(("A", matrix(&map.after(&on.transposed(n)), on.rows)));
    members.push(("b", vector(&map.negated().dense_constant())));
    members
}

/// The keys of `F0 + sum of x_i F[i]`, over the variables that appear in it.
fn pencil(map: &Affine, size: usize) -> Members {
    let on = columns(map);
    let mut entries = map
        .transposed(on.last().map_or(0, |last| last + 1))
        .linear
        .into_iter()
        .peekable();
    let matrices = on.iter().map(|&j| {
        let mut matrix = vec![Rational::new(); map.rows];
        while let Some((_, row, value)) = entries.next_if(|entry| entry.0 == j) {
            matrix[row] = value;
        }
        square(size, &matrix)
    });
    vec![
        ("on", list(on.iter().map(usize::to_string))),
        ("F0", square(size, &map.dense_constant())),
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

/// The whole rows of a linear part.
fn matrix(map: &Affine, n: usize) -> String {
    let mut entries = map.linear.iter().peekable();
    let mut entry = |i, j| {
        entries
            .next_if(|entry| (entry.0, entry.1) == (i, j))
            .map_or("0".into(), |entry| number(&entry.2))
    };
    list((0..map.rows).map(|i| list((0..n).map(|j| entry(i, j)))))
}

/// The whole rows of a packed matrix.
fn square(size: usize, entries: &[Rational]) -> String {
    list((0..size).map(|i| list((0..size).map(|j| number(&entries[packed::index(i, j)])))))
}

/// A list, or the scalar that stands for it.
fn vector(values: &[Rational]) -> String {
    match values {
        [first, rest @ ..] if rest.iter().all(|value| value == first) => number(first),
        _ => numbers(values),
    }
}

fn numbers(values: &[Rational]) -> String {
    list(values.iter().map(number))
}

fn number(value: &Rational) -> String {
    if is_decimal(value) {
        exact(value)
    } else {
        format!("\"{value}\"")
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", joined(items, ", "))
}

fn object(members: Members) -> String {
    format!("{{{}}}", pairs(members, ", "))
}

fn pairs(members: Members, separator: &str) -> String {
    joined(
        members
            .into_iter()
            .map(|(key, value)| format!("\"{key}\": {value}")),
        separator,
    )
}
