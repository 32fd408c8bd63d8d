//! The JSON problem format, which holds the paper's whole template.

mod pieces;
mod shapes;
mod write;

use rug::Rational;

use super::json::Node;
use super::text::Source;
use super::{Format, Loaded, limits};
use crate::error::Result;
use crate::problem::{Affine, Piece, Sense, Template};
pub(super) use write::write;

const KEYS: [&str; 8] = [
    "c",
    "sense",
    "offset",
    "equalities",
    "set",
    "g",
    "version",
    "$schema",
];

pub(super) fn read(source: &Source) -> Result<Loaded> {
    let root = Node::root(source)?.object(&KEYS)?;
    if let Some(version) = root.get("version")
        && version.index()? != 1
    {
        return Err(version.error("this proxpath reads version 1"));
    }
    let sense = root.get("sense").map_or(Ok(Sense::Min), sense)?;
    let offset = root
        .get("offset")
        .map_or(Ok(Rational::new()), |node| node.number())?;
    let c = costs(root.need("c")?)?;
    let n = c.len();
    let template = Template {
        c,
        equalities: root
            .get("equalities")
            .map_or(Ok(Affine::default()), |node| equalities(node, n))?,
        set: each(root.get("set"), |node| pieces::set(node, n))?,
        g: each(root.get("g"), |node| pieces::term(node, n))?,
    };
    Ok(Loaded::vector(Format::Json, sense, offset, template))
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
        1..=limits::DIMENSION => node.numbers(),
        _ => Err(node.error(format!(
            "there are more variables than the limit of {}",
            limits::DIMENSION
        ))),
    }
}

/// `x -> A x - b`.
fn equalities(node: Node, n: usize) -> Result<Affine> {
    let object = node.object(&["A", "b"])?;
    let mut map = shapes::matrix(object.need("A")?, n)?;
    map.constant = shapes::shift(object.get("b"), map.rows, -1)?;
    Ok(map)
}

/// The pieces of a list that may be absent, without those that have no rows.
fn each(list: Option<Node>, piece: impl Fn(Node) -> Result<Piece>) -> Result<Vec<Piece>> {
    let Some(list) = list else {
        return Ok(Vec::new());
    };
    let mut pieces = list.items()?.map(piece).collect::<Result<Vec<_>>>()?;
    pieces.retain(|piece| piece.map.rows > 0);
    Ok(pieces)
}
