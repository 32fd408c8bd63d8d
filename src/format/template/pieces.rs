//! The entries of `set` and of `g`.

use rug::Rational;

use super::shapes;
use crate::error::{Remedy, Result};
use crate::format::json::{Node, Object};
use crate::format::{convexity, limits, rules};
use crate::problem::{Affine, Kind, Piece, packed};

/// Each kind, with the keys that it takes besides `kind`, `name` and `on`.
type Kinds = [(&'static str, &'static [&'static str])];

const SETS: &Kinds = &[
    ("nonnegative", &["A", "b"]),
    ("box", &["A", "b", "lower", "upper"]),
    ("ball", &["A", "b", "radius"]),
    ("lorentz", &["A", "b"]),
    ("exp", &["A", "b"]),
    ("power", &["A", "b", "alpha"]),
    ("psd", &["F0", "F"]),
    ("psd_interval", &["F0", "F", "U"]),
];

const TERMS: &Kinds = &[
    ("l1", &["center", "weight"]),
    ("l2", &["center", "weight"]),
    ("linf", &["center", "weight"]),
    ("nuclear", &["center", "weight", "rows"]),
    ("quadratic", &["center", "P"]),
    ("squares", &["center", "A", "b", "weight"]),
    ("box", &["center", "lower", "upper"]),
    ("simplex", &["center"]),
    ("ball", &["center", "radius"]),
    ("nonnegative", &["center"]),
    ("lorentz", &["center"]),
    ("psd", &["center"]),
];

/// An entry of `set`, for `n` variables.
pub(super) fn set(node: Node, n: usize) -> Result<Piece> {
    let entry = Entry::open(node, SETS)?;
    if entry.kind.starts_with("psd") {
        return entry.matrix_inequality(n);
    }
    let mut map = match (entry.keys.get("A"), entry.keys.get("on")) {
        (Some(_), Some(on)) => return Err(on.error("give `on` or `A`, not both")),
        (Some(a), None) => shapes::matrix(a, n)?,
        (None, on) => Affine::selection(shapes::indices(node, on, n)?),
    };
    map.constant = shapes::shift(entry.keys.get("b"), map.rows, 1)?;
    let kind = entry.vector_kind(map.rows)?;
    Ok(Piece { kind, map })
}

/// An entry of `g`, for `n` variables.
pub(super) fn term(node: Node, n: usize) -> Result<Piece> {
    let entry = Entry::open(node, TERMS)?;
    let on = entry.keys.get("on");
    let mut map = Affine::selection(shapes::indices(node, on, n)?);
    on.map(shapes::distinct).transpose()?;
    map.constant = shapes::shift(entry.keys.get("center"), map.rows, -1)?;
    if let Some(a) = entry.keys.get("A") {
        map = shapes::matrix(a, map.rows)?.after(&map);
    }
    if let Some(b) = entry.keys.get("b") {
        let b = shapes::vector(b, map.rows)?;
        map = map.plus(b.into_iter().map(|value| -value));
    }
    let kind = entry.vector_kind(map.rows)?;
    Ok(Piece { kind, map })
}

struct Entry<'a> {
    node: Node<'a>,
    keys: Object<'a>,
    kind: &'static str,
}

impl<'a> Entry<'a> {
    fn open(node: Node<'a>, kinds: &Kinds) -> Result<Self> {
        let named = node.open_object()?.need("kind")?;
        let name = named.string()?;
        let Some((kind, further)) = kinds.iter().find(|(kind, _)| *kind == name) else {
            let names: Vec<_> = kinds.iter().map(|(kind, _)| *kind).collect();
            return Err(named.expected(&format!("one of {}", names.join(", "))));
        };
        let keys = node.object(&[&["kind", "name", "on"], *further].concat())?;
        Ok(Self { node, keys, kind })
    }

    /// The set or function of a vector of this length.
    fn vector_kind(&self, length: usize) -> Result<Kind> {
        let here = |cause| self.node.error(cause);
        rules::check_length(self.kind, length).map_err(here)?;
        Ok(match self.kind {
            "nonnegative" => Kind::Nonnegative,
            "box" => self.bounds(length)?,
            "squares" => Kind::Squares {
                weight: self.weight()?,
            },
            "ball" => Kind::Ball {
                radius: size(self.keys.need("radius")?)?,
            },
            "lorentz" => Kind::Lorentz,
            "exp" => Kind::Exp,
            "power" => power(self.keys.need("alpha")?)?,
            "psd" => Kind::PsdSquare {
                size: rules::side(length).map_err(here)?,
            },
            "simplex" => Kind::Simplex,
            "l1" => Kind::L1 {
                weights: self.weights(length)?,
            },
            "l2" => Kind::L2 {
                weight: self.weight()?,
            },
            "linf" => Kind::Linf {
                weight: self.weight()?,
            },
            "nuclear" => Kind::Nuclear {
                rows: rules::rows(self.keys.need("rows")?.index()?, length).map_err(here)?,
                weight: self.weight()?,
            },
            _ => quadratic(self.keys.need("P")?, length)?,
        })
    }

    fn bounds(&self, length: usize) -> Result<Kind> {
        let (Some(low), Some(high)) = (self.keys.get("lower"), self.keys.get("upper")) else {
            let cause = "a box needs `lower` and `upper`; for one side alone use `nonnegative`";
            return Err(self.node.error(cause));
        };
        let (lower, upper) = (shapes::vector(low, length)?, shapes::vector(high, length)?);
        rules::check_order(&lower, &upper).map_err(|cause| low.error(cause))?;
        Ok(Kind::Box { lower, upper })
    }

    fn weight(&self) -> Result<Rational> {
        self.keys.get("weight").map_or(Ok(Rational::from(1)), size)
    }

    fn weights(&self, length: usize) -> Result<Vec<Rational>> {
        match self.keys.get("weight") {
            Some(list) if list.is_list() => shapes::sized(list, length)?.map(size).collect(),
            Some(scalar) => size(scalar).and_then(|_| shapes::vector(scalar, length)),
            None => self
                .node
                .imply(length)
                .map(|()| vec![Rational::from(1); length]),
        }
    }

    /// `F0 + sum of x_i F[i]`, in the cone or between 0 and `U`.
    fn matrix_inequality(&self, n: usize) -> Result<Piece> {
        let on = shapes::indices(self.node, self.keys.get("on"), n)?;
        let list = self.keys.need("F")?;
        let matrices: Vec<_> = shapes::sized(list, on.len())?.collect();
        let first = self
            .keys
            .get("F0")
            .or(matrices.first().copied())
            .unwrap_or(list);
        let size = shapes::height(first, limits::MATRIX_SIZE)?;
        if size == 0 {
            return Err(first.error("the matrix is empty"));
        }
        let constant = self
            .keys
            .get("F0")
            .map_or(Ok(Vec::new()), |node| shapes::packed(node, size))?;
        let mut linear = Vec::new();
        for (matrix, j) in matrices.into_iter().zip(on) {
            let entries = shapes::packed(matrix, size)?;
            linear.extend(entries.into_iter().map(|(i, value)| (i, j, value)));
        }
        let map = Affine::new(packed::len(size), linear, constant);
        if self.kind == "psd" {
            return Ok(Piece {
                kind: Kind::Psd { size },
                map,
            });
        }
        self.node.imply(map.rows)?;
        let entries = shapes::packed(self.keys.need("U")?, size)?;
        let upper = Affine::new(map.rows, [], entries).apply(&[]);
        Ok(Piece {
            kind: Kind::PsdInterval { size, upper },
            map,
        })
    }
}

/// A weight or a radius.
fn size(node: Node) -> Result<Rational> {
    rules::size(node.number()?).map_err(|cause| node.error(cause))
}

fn power(node: Node) -> Result<Kind> {
    rules::power(node.number()?).map_err(|cause| node.error(cause))
}

fn quadratic(node: Node, length: usize) -> Result<Kind> {
    let p = shapes::symmetric(node, length)?;
    convexity::check(&p, node.source.loosening())
        .map_err(|cause| node.error(cause).with(Remedy::Loosen))?;
    Ok(Kind::Quadratic { p })
}
