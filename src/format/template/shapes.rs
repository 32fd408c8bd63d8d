//! The vectors and matrices of a JSON problem, each checked against the size that it must have.

use std::collections::HashSet;

use rug::Rational;

use crate::error::Result;
use crate::format::json::{Node, Object};
use crate::format::text::counted;
use crate::format::{limits, rules, symmetric};
use crate::problem::{Affine, packed};

const SPARSE_KEYS: [&str; 4] = ["shape", "rows", "columns", "values"];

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

/// The number of rows of a matrix, whole or sparse.
pub(super) fn height(node: Node, limit: usize) -> Result<usize> {
    let rows = match node.is_object() {
        true => shape(&node.object(&SPARSE_KEYS)?)?[0],
        false => node.items()?.count(),
    };
    if rows > limit {
        return Err(node.error(format!("there are more rows than the limit of {limit}")));
    }
    Ok(rows)
}

fn shape(matrix: &Object) -> Result<Vec<usize>> {
    sized(matrix.need("shape")?, 2)?
        .map(|size| size.index())
        .collect()
}

/// The linear map of a matrix, whole or sparse.
pub(super) fn matrix(node: Node, columns: usize) -> Result<Affine> {
    let map = entries(node, columns)?;
    node.imply(map.rows.saturating_sub(map.linear.len()))?;
    Ok(map)
}

/// As [`matrix`], for one whose empty rows take no room.
pub(super) fn entries(node: Node, columns: usize) -> Result<Affine> {
    let rows = height(node, limits::DIMENSION)?;
    match node.is_object() {
        true => sparse(&node.object(&SPARSE_KEYS)?, rows, columns),
        false => whole(node, rows, columns),
    }
}

fn sparse(matrix: &Object, rows: usize, columns: usize) -> Result<Affine> {
    match shape(matrix)?[1] {
        found if found == columns => {}
        found => {
            let cause = format!("expected {}, found {found}", counted(columns, "column"));
            return Err(matrix.need("shape")?.error(cause));
        }
    }
    let index = |item: Node, count: usize| match item.index()? {
        index if index < count => Ok(index),
        index => Err(item.error(format!(
            "{index} is out of range: there are {count}, numbered from 0"
        ))),
    };
    let (row_list, column_list) = (matrix.need("rows")?, matrix.need("columns")?);
    let length = row_list.items()?.count();
    let places = row_list.items()?.zip(sized(column_list, length)?);
    let mut entries = Vec::with_capacity(length);
    for (k, ((i, j), value)) in places
        .zip(vector(matrix.need("values")?, length)?)
        .enumerate()
    {
        entries.push((index(i, rows)?, index(j, columns)?, k, value));
    }
    entries.sort_unstable_by_key(|(i, j, k, _)| (*i, *j, *k));
    let is_repeat = |pair: &&[(usize, usize, usize, Rational)]| {
        (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)
    };
    if let Some([(i, j, first, _), (.., second, _)]) = entries.windows(2).find(is_repeat) {
        return Err(row_list.list()?[*second].error(format!(
            "the place [{i}][{j}] is given twice, as entry {first} and as entry {second}; tools disagree on whether to add or overwrite, so give it once"
        )));
    }
    Ok(Affine::new(
        rows,
        entries.into_iter().map(|(i, j, _, value)| (i, j, value)),
        [],
    ))
}

fn whole(node: Node, rows: usize, columns: usize) -> Result<Affine> {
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

/// A symmetric matrix of this size, with both triangles.
pub(super) fn symmetric(node: Node, size: usize) -> Result<Affine> {
    let rows = height(node, limits::DIMENSION)?;
    if rows != size {
        return Err(node.error(format!("expected {}, found {rows}", counted(size, "row"))));
    }
    let matrix = entries(node, size)?;
    let Some(flaw) = symmetric::flaw(&matrix) else {
        return Ok(matrix);
    };
    let (place, hint) = match node.is_object() {
        true => (node, "; a sparse matrix lists both triangles"),
        false => (node.list()?[flaw.0], ""),
    };
    Err(place.error(rules::asymmetry(&flaw) + hint))
}

/// The nonzero entries of a symmetric matrix, packed.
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
    let index = |item: Node| rules::variable(item.index()?, n).map_err(|cause| item.error(cause));
    on.items()?.map(index).collect()
}

/// Refuses a list that names a variable twice.
pub(super) fn distinct(on: Node) -> Result<()> {
    let mut seen = HashSet::new();
    for item in on.items()? {
        if !seen.insert(item.index()?) {
            return Err(item.error(rules::LISTED_TWICE));
        }
    }
    Ok(())
}
