//! The JSON problem format, which holds the paper's whole template.

mod matrix;
mod pieces;
mod shapes;
mod write;

use std::collections::HashSet;
use std::sync::Arc;

use rug::Rational;

use super::json::Node;
use super::text::{Source, quoted};
use super::{Format, Loaded, limits, rules};
use crate::error::Result;
use crate::problem::{Affine, Body, Names, Piece, Problem, Sense, Template};
pub(super) use matrix::write as write_matrix;
pub(super) use write::{Matrices, write};

const KEYS: [&str; 9] = [
    "c",
    "names",
    "sense",
    "offset",
    "equalities",
    "set",
    "g",
    "version",
    "$schema",
];

pub(super) fn read(source: &Source) -> Result<Loaded> {
    let root = Node::root(source)?;
    let is_matrix = root
        .open_object()
        .is_ok_and(|root| root.get("matrix").is_some());
    let root = root.object(if is_matrix { &matrix::KEYS } else { &KEYS })?;
    if let Some(version) = root.get("version")
        && version.index()? != 1
    {
        return Err(version.error("this proxpath reads version 1"));
    }
    let sense = root.get("sense").map_or(Ok(Sense::Min), sense)?;
    let offset = root
        .get("offset")
        .map_or(Ok(Rational::new()), |node| node.number())?;
    if is_matrix {
        let (form, offset) = (
            matrix::read(&root, sense)?,
            if sense == Sense::Max { -offset } else { offset },
        );
        let summary = matrix::summary(&form);
        return Ok(Loaded {
            problem: Problem::new(sense, offset, Body::Matrix(form)),
            format: Format::Json,
            summary,
            warnings: Vec::new(),
        });
    }
    let c = costs(root.need("c")?)?;
    let n = c.len();
    let (set_names, set) = each(root.get("set"), |node| pieces::set(node, n))?;
    let (g_names, g) = each(root.get("g"), |node| pieces::term(node, n))?;
    let names = Names {
        columns: root
            .get("names")
            .map_or(Ok(Vec::new()), |node| names(node, n))?,
        set: set_names,
        g: g_names,
        ..Names::default()
    };
    let template = Template {
        c,
        equalities: root
            .get("equalities")
            .map_or(Ok(Affine::default()), |node| equalities(node, n))?,
        set,
        g,
    };
    let mut loaded = Loaded::vector(Format::Json, sense, offset, template);
    loaded.problem.names = Arc::new(names);
    Ok(loaded)
}

/// A name for each of `n` variables, no two the same.
fn names(list: Node, n: usize) -> Result<Vec<String>> {
    let mut seen = HashSet::new();
    let name = |item: Node| match item.string()?.into_owned() {
        name if name.is_empty() => Err(item.error("a name cannot be empty")),
        name if !seen.insert(name.clone()) => {
            Err(item.error(format!("two variables are called {}", quoted(&name))))
        }
        name => Ok(name),
    };
    shapes::sized(list, n)?.map(name).collect()
}

fn sense(node: Node) -> Result<Sense> {
    match &*node.string()? {
        "min" => Ok(Sense::Min),
        "max" => Ok(Sense::Max),
        _ => Err(node.expected("\"min\" or \"max\"")),
    }
}

fn costs(node: Node) -> Result<Vec<Rational>> {
    match node.items()?.take(limits::DIMENSION + 1).count() {
        0 => Err(node.error("the list is empty; it needs one cost for each variable")),
        count => match rules::check_count(count, "variables") {
            Ok(()) => node.numbers(),
            Err(cause) => Err(node.error(cause)),
        },
    }
}

/// `x -> A x - b`.
fn equalities(node: Node, n: usize) -> Result<Affine> {
    let object = node.object(&["A", "b"])?;
    let mut map = shapes::matrix(object.need("A")?, n)?;
    map.constant = shapes::shift(object.get("b"), map.rows, -1)?;
    Ok(map)
}

/// The names and the pieces of a list that may be absent, without those that have no rows.
fn each(
    list: Option<Node>,
    read: impl Fn(Node) -> Result<Piece>,
) -> Result<(Vec<String>, Vec<Piece>)> {
    let (mut names, mut pieces) = (Vec::new(), Vec::new());
    for node in list
        .map(|list| list.items())
        .transpose()?
        .into_iter()
        .flatten()
    {
        let piece = read(node)?;
        let name = node.open_object()?.get("name").map(|name| name.string());
        let name = name.transpose()?.unwrap_or_default();
        if piece.map.rows > 0 {
            names.push(name.into_owned());
            pieces.push(piece);
        }
    }
    Ok((names, pieces))
}
