//! Writing MPS that reads the same as free MPS and, where names and numbers fit their fields, as fixed MPS.

use rug::Rational;

use crate::error::Result;
use crate::format::constraints::Interval;
use crate::format::linear::{Linear, Spelling};
use crate::format::text::exact;
use crate::format::{Format, Written};
use crate::problem::{Problem, Sense, Template};

/// The name of the bounds' set, and the words that some tools take for a section wherever they stand.
const RESERVED: [&str; 16] = [
    "BOUND", "NAME", "OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ",
    "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "ENDATA", "MARKER", "'MARKER'",
];

const SPELLING: Spelling = Spelling {
    letter: |c| match c.is_ascii_graphic() || c.is_alphanumeric() {
        true => c,
        false => '_',
    },
    is_reserved: |name| {
        name.starts_with(['*', '$']) || RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name))
    },
};

pub(in crate::format) fn write(problem: &Problem, template: &Template) -> Result<Written> {
    let (linear, mut changes) = Linear::of(problem, template, Format::Mps, &SPELLING)?;
    let (rows, columns) = (&linear.names.rows, &linear.names.columns);
    let mut objective = String::from("COST");
    while rows.contains(&objective) {
        objective.push('_');
    }
    let mut text = String::from("NAME          PROBLEM\n");
    if linear.sense == Sense::Max {
        text += "OBJSENSE\n    MAX\n";
        changes
            .push("the maximum is asked for in OBJSENSE, a section that GLPK does not read".into());
    }
    let limits: Vec<_> = linear.rows.iter().map(Limits::of).collect();
    text += &format!("ROWS\n N  {objective}\n");
    text.extend((limits.iter().zip(rows)).map(|(row, name)| format!(" {}  {name}\n", row.kind)));
    text += "COLUMNS\n";
    let mut entries = (linear.a.transposed(columns.len()).linear.into_iter()).peekable();
    for (j, (cost, name)) in linear.c.iter().zip(columns).enumerate() {
        text += &card("", name, &objective, cost);
        while let Some((_, i, value)) = entries.next_if(|entry| entry.0 == j) {
            text += &card("", name, &rows[i], &value);
        }
    }
    text += "RHS\n";
    if !linear.offset.is_zero() {
        text += &card("", "RHS", &objective, &-linear.offset.clone());
        changes.push("the objective's constant is written as minus its right-hand side, as HiGHS reads it; GLPK takes the other sign".into());
    }
    let mut ranges = String::new();
    for (Limits { rhs, range, .. }, name) in limits.iter().zip(rows) {
        text.extend((!rhs.is_zero()).then(|| card("", "RHS", name, rhs)));
        ranges.extend(range.iter().map(|range| card("", "RANGE", name, range)));
    }
    if !ranges.is_empty() {
        text.extend(["RANGES\n", &ranges]);
    }
    text += "BOUNDS\n";
    text.extend((columns.iter().zip(&linear.columns)).map(|(name, ends)| bound_cards(name, ends)));
    if !linear.q.linear.is_empty() {
        text += "QUADOBJ\n";
        let triangle = linear.q.linear.iter().filter(|(i, j, _)| i <= j);
        text.extend(triangle.map(|(i, j, value)| card("", &columns[*i], &columns[*j], value)));
    }
    text += "ENDATA\n";
    Ok(Written { text, changes })
}

/// A row's interval, as `ROWS`, `RHS` and `RANGES` give it.
struct Limits {
    kind: char,
    rhs: Rational,
    range: Option<Rational>,
}

impl Limits {
    /// Of two limits the smaller in size is the right-hand side, since a solver rounds the sum that gives the other.
    fn of(interval: &Interval) -> Self {
        let (kind, rhs, range) = match interval.clone() {
            (Some(lower), Some(upper)) if lower == upper => ('E', lower, None),
            (Some(lower), Some(upper)) if lower.cmp_abs(&upper).is_le() => {
                ('G', lower.clone(), Some(upper - lower))
            }
            (Some(lower), Some(upper)) => ('L', upper.clone(), Some(upper - lower)),
            (Some(lower), None) => ('G', lower, None),
            (None, Some(upper)) => ('L', upper, None),
            (None, None) => ('N', Rational::new(), None),
        };
        Self { kind, rhs, range }
    }
}

fn card(kind: &str, first: &str, second: &str, value: &Rational) -> String {
    format!(" {kind:2} {first:8}  {second:8}  {}\n", exact(value))
}

/// Leaves nothing to a default on which tools disagree.
fn bound_cards(name: &str, interval: &Interval) -> String {
    let bound = |kind, value| card(kind, "BOUND", name, value);
    match interval {
        (None, None) => format!(" FR BOUND     {name}\n"),
        (None, Some(upper)) => format!(" MI BOUND     {name}\n{}", bound("UP", upper)),
        (Some(lower), None) if lower.is_zero() => String::new(),
        (Some(lower), None) => bound("LO", lower),
        (Some(lower), Some(upper)) if lower == upper => bound("FX", lower),
        (Some(lower), Some(upper)) => bound("LO", lower) + &bound("UP", upper),
    }
}
