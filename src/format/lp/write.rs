//! Writing LP files in the plainest part of the format, which other tools share.

use rug::Rational;

use super::tokens::is_keyword;
use crate::error::Result;
use crate::format::constraints::Interval;
use crate::format::linear::{Linear, Spelling};
use crate::format::text::exact;
use crate::format::{Format, Written};
use crate::problem::{Problem, Sense, Template};

/// A line is broken before it passes this length, if it holds a term already.
const WIDTH: usize = 100;

const SPELLING: Spelling = Spelling {
    letter: |c| match c {
        '[' => '(',
        ']' => ')',
        _ if c.is_ascii_alphanumeric() || "!\"#$%&(),.?@_`'{}|~".contains(c) => c,
        _ => '_',
    },
    // Some readers take the start of `inflow` or `nano` for a number.
    is_reserved: |name| {
        let lower = name.to_ascii_lowercase();
        lower.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            || lower.starts_with("inf")
            || lower.starts_with("nan")
            || matches!(&*lower, "free" | "int")
            || is_keyword(name)
    },
};

pub(in crate::format) fn write(problem: &Problem, template: &Template) -> Result<Written> {
    let (linear, mut changes) = Linear::of(problem, template, Format::Lp, &SPELLING)?;
    let (rows, columns) = (&linear.names.rows, &linear.names.columns);
    let mut text = String::from(match linear.sense {
        Sense::Min => "Minimize\n",
        Sense::Max => "Maximize\n",
    });
    let mut label = String::from("obj");
    while rows.contains(&label) {
        label.push('_');
    }
    text += &statement(&label, objective(&linear));
    if !linear.offset.is_zero() {
        changes.push("the objective has a constant, which GLPK does not read".into());
    }
    if rows.is_empty() {
        changes.push("the file has no rows, and GLPK needs one".into());
    }
    text += "Subject To\n";
    let mut entries = linear.a.linear.iter().peekable();
    for (i, (name, interval)) in rows.iter().zip(&linear.rows).enumerate() {
        let row = std::iter::from_fn(|| entries.next_if(|entry| entry.0 == i));
        let mut terms: Vec<_> = row.map(|(_, j, value)| term(value, &columns[*j])).collect();
        if terms.is_empty() {
            terms.push(term(Rational::ZERO, &columns[0]));
        }
        terms.push(match interval {
            (Some(lower), Some(_)) => format!("= {}", exact(lower)),
            (Some(lower), None) => format!(">= {}", exact(lower)),
            (None, upper) => format!("<= {}", upper.as_ref().map_or("+inf".into(), exact)),
        });
        text += &statement(name, terms);
    }
    text += "Bounds\n";
    text.extend((columns.iter().zip(&linear.columns)).map(|(name, ends)| bound(name, ends)));
    text += "End\n";
    Ok(Written { text, changes })
}

/// Every variable is listed, since their order is that in which they first appear.
fn objective(linear: &Linear) -> Vec<String> {
    let columns = &linear.names.columns;
    let mut terms: Vec<_> = (linear.c.iter().zip(columns))
        .map(|(cost, name)| term(cost, name))
        .collect();
    if !linear.offset.is_zero() {
        terms.push(term(&linear.offset, "").trim_end().into());
    }
    if !linear.q.linear.is_empty() {
        terms.push("+ [".into());
        for (i, j, value) in linear.q.linear.iter().filter(|(i, j, _)| i <= j) {
            terms.push(match i == j {
                true => term(value, &format!("{}^2", columns[*i])),
                false => term(
                    &(value.clone() * 2),
                    &format!("{} * {}", columns[*i], columns[*j]),
                ),
            });
        }
        terms.push("] / 2".into());
    }
    terms
}

fn term(value: &Rational, name: &str) -> String {
    let sign = if *value < 0 { '-' } else { '+' };
    format!("{sign} {} {name}", exact(&value.as_abs()))
}

/// No further line starts with a name, which could be taken for a keyword.
fn statement(name: &str, terms: Vec<String>) -> String {
    let (mut text, mut line_start) = (format!(" {name}:"), 0);
    for (place, term) in terms.iter().enumerate() {
        if place > 0 && text.len() - line_start + term.len() >= WIDTH {
            line_start = text.len() + 1;
            text += "\n  ";
        }
        text.extend([" ", term]);
    }
    text + "\n"
}

fn bound(name: &str, interval: &Interval) -> String {
    match interval {
        (None, None) => format!(" {name} free\n"),
        (None, Some(upper)) => format!(" -inf <= {name} <= {}\n", exact(upper)),
        (Some(lower), None) if lower.is_zero() => String::new(),
        (Some(lower), None) => format!(" {name} >= {}\n", exact(lower)),
        (Some(lower), Some(upper)) if lower == upper => format!(" {name} = {}\n", exact(lower)),
        (Some(lower), Some(upper)) => format!(" {} <= {name} <= {}\n", exact(lower), exact(upper)),
    }
}
