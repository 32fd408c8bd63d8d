//! The vectors and matrices of a JSON problem, each checked against the size that it must have.

use std::collections::HashSet;

use rug::Rational;

use crate::error::Result;
use crate::format::json::Node;
use crate::format::text::{counted, exact};
use crate::format::{limits, symmetric};
use crate::problem::{Affine, packed};

/// The entries of a list that must have this length.
pub(super) fn sized(node: Node<'_>, length: usize) -> Result<impl Iterator<Item = Node<'_>>> {
    match node.items()?.count() {
        found if found == length => node.items(),
        found => Err(node.error(format!(
            "expected {}, found {found}",
            counted(length, "entry")
        ))),
    }
}

/// A list of this length, or a scalar that stands for one.
pub(super) fn vector(node: Node, length: usize) -> Result<Vec<Rational>> {
    if node.is_list() {
        return sized(node, length)?.map(|item| item.number()).collect();
    }
    let value = node.number()?;
    let bits = value.numer().significant_bits() + value.denom().significant_bits();
    node.imply(length * (1 + bits as usize / 512))?;
    Ok(vec![value; length])
}

/// The nonzero entries of `sign` times a vector that may be absent.
pub(super) fn shift(
    node: Option<Node>,
    length: usize,
    sign: i32,
) -> Result<Vec<(usize, Rational)>> {
    let values = node.map_or(Ok(Vec::new()), |node| vector(node, length))?;
    let signed = values.into_iter().map(|value| value * sign).enumerate();
    Ok(signed.filter(|(_, value)| !value.is_zero()).collect())
}

/// The linear map of a list of whole rows.
pub(super) fn matrix(node: Node, columns: usize) -> Result<Affine> {
    let rows = node.items()?.count();
    if rows > limits::DIMENSION {
        return Err(node.error(format!(
            "there are more rows than the limit of {}",
            limits::DIMENSION
        )));
    }
    let mut entries = Vec::new();
    for (i, row) in node.items()?.enumerate() {
        for (j, item) in sized(row, columns)?.enumerate() {
            let value = item.number()?;
            if !value.is_zero() {
                entries.push((i, j, value));
            }
        }
    }
    Ok(Affine::new(rows, entries, []))
}

/// A whole symmetric matrix of this size.
pub(super) fn symmetric(node: Node, size: usize) -> Result<Affine> {
    let rows = node.items()?.count();
    if rows != size {
        return Err(node.error(format!("expected {}, found {rows}", counted(size, "row"))));
    }
    let matrix = matrix(node, size)?;
    match symmetric::flaw(&matrix) {
        None => Ok(matrix),
        Some((i, j, here, there)) => Err(node.list()?[i].error(format!(
            "the matrix is not symmetric: [{i}][{j}] is {} and [{j}][{i}] is {}",
            exact(&here),
            exact(&there)
        ))),
    }
}

/// The nonzero entries of a whole symmetric matrix, packed.
pub(super) fn packed(node: Node, size: usize) -> Result<Vec<(usize, Rational)>> {
    let lower = symmetric(node, size)?
        .linear
        .into_iter()
        .filter(|(i, j, _)| i >= j);
    Ok(lower
        .map(|(i, j, value)| (packed::index(i, j), value))
        .collect())
}

/// The variables that `on` lists; all of them if the `entry` has no `on`.
pub(super) fn indices(entry: Node, on: Option<Node>, n: usize) -> Result<Vec<usize>> {
    let Some(on) = on else {
        entry.imply(n)?;
        return Ok((0..n).collect());
    };
    let index = |item: Node| match item.index()? {
        index if index < n => Ok(index),
        index => Err(item.error(format!(
            "there is no variable {index}: indices run from 0 to {}",
            n - 1
        ))),
    };
    on.items()?.map(index).collect()
}

/// Refuses a list that names a variable twice.
pub(super) fn distinct(on: Node) -> Result<()> {
    let mut seen = HashSet::new();
    for item in on.items()? {
        if !seen.insert(item.index()?) {
            return Err(item.error("a term of g cannot list a variable twice"));
        }
    }
    Ok(())
}
