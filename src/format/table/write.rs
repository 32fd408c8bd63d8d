//! Writing a graph or a matrix as an edge list, a Matrix Market file or a CSV file.

use std::collections::BTreeMap;

use rug::Rational;

use crate::error::Result;
use crate::format::export::{cannot_hold, check_length};
use crate::format::text::{exact, is_decimal, joined};
use crate::format::{Format, Written};
use crate::problem::{Elliptope, Model};

type Entries<'a> = BTreeMap<(usize, usize), &'a Rational>;

pub(in crate::format) fn write(elliptope: &Elliptope, format: Format) -> Result<Written> {
    let (size, entries) = entries(elliptope);
    let symmetric = entries
        .iter()
        .all(|(&(i, j), value)| entries.get(&(j, i)) == Some(value));
    let listed = entries.iter().filter(|((i, j), _)| !symmetric || i >= j);
    let lines: Vec<_> = listed
        .map(|((i, j), value)| format!("{} {} {}\n", i + 1, j + 1, exact(value)))
        .collect();
    let (count, lines) = (lines.len(), lines.concat());
    let text = match format {
        Format::Csv => csv(size, &entries)?,
        Format::MatrixMarket => {
            let symmetry = if symmetric { "symmetric" } else { "general" };
            format!(
                "%%MatrixMarket matrix coordinate real {symmetry}\n{size} {size} {count}\n{lines}"
            )
        }
        _ if symmetric => format!("{size} {count}\n{lines}"),
        _ => {
            return Err(cannot_hold(
                format,
                "a matrix that is not symmetric; use .mtx or .csv",
            ));
        }
    };
    let model = match (elliptope.model(), format) {
        (Model::MaxKCut(k), _) => Some(format!("Max-{k}-Cut")),
        (Model::MaxCut, Format::Csv) => Some("Max-Cut".into()),
        (Model::Cluster, Format::Graph | Format::MatrixMarket) => Some("clustering".into()),
        _ => None,
    };
    let mut changes = Vec::from_iter(model.map(|model| {
        format!("the file does not record its model, {model}, which must be named to read it")
    }));
    if !entries.values().all(|value| is_decimal(value)) {
        changes.push("numbers with no finite decimals are written as fractions, which other tools may not read".into());
    }
    Ok(Written { text, changes })
}

/// The size of the matrix, and its nonzero entries in both triangles.
fn entries(elliptope: &Elliptope) -> (usize, Entries<'_>) {
    match elliptope {
        Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
            let both = graph
                .edges
                .iter()
                .flat_map(|(i, j, weight)| [((*i, *j), weight), ((*j, *i), weight)]);
            (graph.nodes, both.collect())
        }
        Elliptope::Cluster(rows) => {
            let all = rows.iter().enumerate().flat_map(|(i, row)| {
                row.iter()
                    .enumerate()
                    .map(move |(j, value)| ((i, j), value))
            });
            (
                rows.len(),
                all.filter(|(_, value)| !value.is_zero()).collect(),
            )
        }
    }
}

fn csv(size: usize, entries: &Entries) -> Result<String> {
    check_length(Format::Csv, (size * size) as f64)?;
    let entry = |i, j| {
        entries
            .get(&(i, j))
            .map_or("0".into(), |value| exact(value))
    };
    Ok((0..size)
        .map(|i| joined((0..size).map(|j| entry(i, j)), ",") + "\n")
        .collect())
}
