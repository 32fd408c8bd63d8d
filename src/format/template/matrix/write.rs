//! Writing the matrix form.

use rug::Rational;

use super::named::{NAMED, named};
use crate::format::template::write::{list, number, object, pairs, vector};
use crate::format::text::{counted, joined};
use crate::problem::matrix::{MatrixForm, Symmetric};
use crate::problem::{Affine, Problem, Sense, packed};

/// "a matrix of size 20, 21 equalities; g: l1, box".
pub(in crate::format::template) fn summary(form: &MatrixForm) -> String {
    let mut text = format!("a matrix of size {}", form.size);
    if form.equalities().rows > 0 {
        text += &format!(", {}", counted(form.equalities().rows, "equality"));
    }
    let kinds = Vec::from_iter(
        terms(form, &|_| String::new())
            .into_iter()
            .map(|term| term.0),
    );
    if !kinds.is_empty() {
        text += &format!("; g: {}", kinds.join(", "));
    }
    text
}

/// The kind of each term of g, and its other members.
fn terms(
    form: &MatrixForm,
    spell: &dyn Fn(&Symmetric) -> String,
) -> Vec<(&'static str, Vec<(&'static str, String)>)> {
    let norms = form.l1.iter().map(|term| {
        (
            "l1",
            vec![
                ("weight", spell(&term.weight)),
                ("center", spell(&term.center)),
            ],
        )
    });
    let sides = [("lower", &form.lower), ("upper", &form.upper)];
    let bounds = match (&form.lower, &form.upper) {
        (None, None) => None,
        (Some(lower), None) if *lower == Symmetric::default() => Some(("nonnegative", Vec::new())),
        _ => Some((
            "box",
            sides
                .iter()
                .filter_map(|(key, side)| Some((*key, spell(side.as_ref()?))))
                .collect(),
        )),
    };
    norms.chain(bounds).collect()
}

pub(in crate::format) fn write(problem: &Problem, form: &MatrixForm) -> String {
    let (n, (sense, sign)) = (
        form.size,
        if problem.sense == Sense::Max {
            ("max", -1)
        } else {
            ("min", 1)
        },
    );
    let mut members = vec![
        ("version", "1".into()),
        ("matrix", n.to_string()),
        ("sense", format!("\"{sense}\"")),
        ("c", spell(&form.c.map(|cost| cost.clone() * sign), n)),
    ];
    let offset: Rational = Rational::from(&problem.offset + &form.constant) * sign;
    if !offset.is_zero() {
        members.push(("offset", number(&offset)));
    }
    members.push(("equalities", spell_equalities(form.equalities(), n)));
    let terms = terms(form, &|table| spell(table, n)).into_iter();
    let terms =
        terms.map(|(kind, rest)| object([vec![("kind", format!("\"{kind}\""))], rest].concat()));
    members.push(("g", format!("[{}]", joined(terms, ",\n    "))));
    format!("{{\n  {}\n}}\n", pairs(members, ",\n  "))
}

fn spell_equalities(map: &Affine, n: usize) -> String {
    let (b, mut members) = (map.negated().dense_constant(), Vec::<(&str, String)>::new());
    let terms = |first: usize, rows: usize| {
        let start = |row: usize| map.linear.partition_point(|term| term.0 < row);
        &map.linear[start(first)..start(first + rows)]
    };
    let mut first: usize = 0;
    for key in NAMED {
        let (rows, expected) = named(key, n);
        let found = terms(first, rows)
            .iter()
            .map(|(row, place, a)| (*a == 1).then_some((row - first, *place)));
        if found.eq(expected.map(Some)) {
            members.push((key, vector(&b[first..first + rows])));
            first += rows;
        }
    }
    let matrix = |row: usize| {
        let entry = |(_, place, a): &(usize, usize, Rational)| {
            let (i, j) = packed::position(*place);
            (i, j, Rational::from(a >> u32::from(i != j)))
        };
        let entries: Vec<_> = terms(row, 1).iter().map(entry).collect();
        spell_sparse(entries.iter().map(|(i, j, a)| (*i, *j, a)), n)
    };
    if first < map.rows {
        members.push((
            "A",
            format!("[{}]", joined((first..map.rows).map(matrix), ",\n    ")),
        ));
        members.push(("b", vector(&b[first..])));
    }
    object(members)
}

/// A scalar, a sparse matrix or whole rows, whichever is shortest.
fn spell(table: &Symmetric, n: usize) -> String {
    match table.listed().count() {
        0 => number(&table.fill),
        count if table.fill.is_zero() && 6 * count < n * n => spell_sparse(table.listed(), n),
        _ => list((0..n).map(|i| list((0..n).map(|j| number(table.at(i.max(j), i.min(j))))))),
    }
}

/// Both triangles of the symmetric matrix with these entries in its lower one.
fn spell_sparse<'a>(lower: impl Iterator<Item = (usize, usize, &'a Rational)>, n: usize) -> String {
    let both = lower.flat_map(|(i, j, value)| {
        [(i, j, value), (j, i, value)]
            .into_iter()
            .take(1 + usize::from(i != j))
    });
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) = both.collect();
    object(vec![
        ("shape", format!("[{n}, {n}]")),
        ("rows", list(rows.iter().map(usize::to_string))),
        ("columns", list(columns.iter().map(usize::to_string))),
        ("values", vector(&values)),
    ])
}
