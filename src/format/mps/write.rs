//! Writing MPS that reads the same as free MPS and, where the numbers fit their fields, as fixed MPS.

use rug::Rational;

use super::bounds::INFINITE;
use crate::error::Result;
use crate::format::constraints::Interval;
use crate::format::export::{Rewrite, cannot_hold};
use crate::format::text::{exact, is_decimal, power_of_ten};
use crate::format::{Format, Written};
use crate::problem::conic::Cone;
use crate::problem::{Affine, Sense};

pub(in crate::format) fn write(mut rewrite: Rewrite) -> Result<Written> {
    let refuse = |what| Err(cannot_hold(Format::Mps, what));
    if rewrite
        .conic
        .blocks
        .iter()
        .any(|block| block.cone != Cone::Nonnegative)
    {
        return refuse("a ball, a cone or a norm that is not polyhedral; use .cbf or .json");
    }
    if !rewrite
        .conic
        .quadratic
        .linear
        .iter()
        .all(|(.., value)| is_decimal(value))
    {
        return refuse("a quadratic whose entries have no finite decimals; use .cbf or .json");
    }
    rewrite.make_decimal(true);
    let conic = &rewrite.conic;
    let (mut inequalities, mut rows) = (Affine::default(), conic.equalities.clone());
    conic
        .blocks
        .iter()
        .for_each(|block| inequalities.append(block.map.clone()));
    if rows
        .constant
        .iter()
        .chain(&inequalities.constant)
        .any(|(_, value)| value.cmp_abs(&power_of_ten(INFINITE)).is_ge())
    {
        return refuse(
            "a limit of size 1e30 or more, which it takes as infinite; use .cbf or .json",
        );
    }
    let bounds = take_bounds(&mut inequalities, conic.c.len());
    rows.append(inequalities);

    let sense = if rewrite.sense == Sense::Max {
        "OBJSENSE\n    MAX\n"
    } else {
        ""
    };
    let mut text = format!("NAME          PROBLEM\n{sense}ROWS\n N  COST\n");
    text.extend((0..rows.rows).map(|i| {
        format!(
            " {}  R{i}\n",
            if i < conic.equalities.rows { 'E' } else { 'G' }
        )
    }));
    text += "COLUMNS\n";
    let mut entries = rows.transposed(conic.c.len()).linear.into_iter().peekable();
    for (j, cost) in conic.c.iter().enumerate() {
        text += &card("", &column(j), "COST", &rewrite.signed(cost));
        while let Some((_, i, value)) = entries.next_if(|entry| entry.0 == j) {
            text += &card("", &column(j), &format!("R{i}"), &value);
        }
    }
    text += "RHS\n";
    if !conic.offset.is_zero() {
        text += &card("", "RHS", "COST", &-rewrite.signed(&conic.offset));
    }
    text.extend(
        rows.constant
            .into_iter()
            .map(|(i, value)| card("", "RHS", &format!("R{i}"), &-value)),
    );
    text += "BOUNDS\n";
    text.extend(
        bounds
            .iter()
            .enumerate()
            .map(|(j, interval)| bound_cards(&column(j), interval)),
    );
    if !conic.quadratic.linear.is_empty() {
        text += "QUADOBJ\n";
        let triangle = conic.quadratic.linear.iter().filter(|(i, j, _)| i <= j);
        text.extend(
            triangle
                .map(|(i, j, value)| card("", &column(*i), &column(*j), &rewrite.signed(value))),
        );
    }
    Ok(rewrite.finish(text + "ENDATA\n"))
}

fn column(j: usize) -> String {
    format!("X{j}")
}

fn card(kind: &str, first: &str, second: &str, value: &Rational) -> String {
    format!(" {kind:2} {first:8}  {second:8}  {}\n", exact(value))
}

/// Moves out of `rows` the first lower and upper bound of each variable, unless they clash: some tools refuse that.
fn take_bounds(rows: &mut Affine, n: usize) -> Vec<Interval> {
    let (mut bounds, constant) = (vec![Interval::default(); n], rows.dense_constant());
    let mut kept = vec![true; rows.rows];
    for row in rows.linear.chunk_by(|a, b| a.0 == b.0) {
        let [(i, j, factor)] = row else { continue };
        let level = -Rational::from(&constant[*i] / factor);
        match &mut bounds[*j] {
            (lower @ None, upper)
                if *factor == 1 && upper.as_ref().is_none_or(|upper| level <= *upper) =>
            {
                *lower = Some(level)
            }
            (lower, upper @ None)
                if *factor == -1 && lower.as_ref().is_none_or(|lower| level >= *lower) =>
            {
                *upper = Some(level)
            }
            _ => continue,
        }
        kept[*i] = false;
    }
    *rows = Affine::selection((0..rows.rows).filter(|&i| kept[i])).after(rows);
    bounds
}

/// Leaves nothing to a default on which tools disagree.
fn bound_cards(name: &str, (lower, upper): &Interval) -> String {
    let lower = match (lower, upper) {
        (None, None) => format!(" FR BOUND     {name}\n"),
        (None, Some(_)) => format!(" MI BOUND     {name}\n"),
        (Some(lower), None) if lower.is_zero() => String::new(),
        (Some(lower), _) => card("LO", "BOUND", name, lower),
    };
    lower
        + &upper
            .as_ref()
            .map_or(String::new(), |upper| card("UP", "BOUND", name, upper))
}
