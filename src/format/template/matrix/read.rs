//! Reading the matrix form. A matrix need not be symmetric: products and sums run over all its entries.

use rug::Rational;

use super::named::{NAMED, named};
use crate::error::Result;
use crate::format::json::{Node, Object};
use crate::format::limits;
use crate::format::template::shapes;
use crate::format::text::{counted, exact};
use crate::problem::matrix::{L1, MatrixForm, Symmetric};
use crate::problem::{Affine, Sense, packed};

pub(in crate::format::template) const KEYS: [&str; 8] = [
    "matrix",
    "c",
    "sense",
    "offset",
    "equalities",
    "g",
    "version",
    "$schema",
];
/// Each kind of term, with its keys.
const TERMS: [(&str, &[&str]); 3] = [
    ("l1", &["kind", "name", "center", "weight"]),
    ("box", &["kind", "name", "center", "lower", "upper"]),
    ("nonnegative", &["kind", "name", "center"]),
];

/// The minimisation that a file states.
pub(in crate::format::template) fn read(root: &Object, sense: Sense) -> Result<MatrixForm> {
    let size = root.need("matrix")?;
    let n = size.index()?;
    if !(1..=limits::MATRIX_SIZE).contains(&n) {
        return Err(size.expected(&format!(
            "the number of rows of X, from 1 to {}",
            limits::MATRIX_SIZE
        )));
    }
    let mut form = MatrixForm::new(
        n,
        root.get("equalities")
            .map_or(Ok(Affine::default()), |node| equalities(node, n))?,
    );
    form.c = Square::read(root.need("c")?, n)?.symmetric_part();
    if sense == Sense::Max {
        form.c = form.c.map(|cost| -cost.clone());
    }
    for node in root
        .get("g")
        .map(|g| g.items())
        .transpose()?
        .into_iter()
        .flatten()
    {
        term(node, &mut form)?;
    }
    Ok(form)
}

/// A square matrix, as its lower triangle and the mirror image of its upper one.
struct Square([Symmetric; 2]);

impl Square {
    fn constant(value: impl Into<Rational>) -> Self {
        let half = Symmetric::constant(value);
        Self([half.clone(), half])
    }

    /// A scalar, whole rows, or a sparse matrix.
    fn read(node: Node, n: usize) -> Result<Self> {
        if !node.is_list() && !node.is_object() {
            return Ok(Self::constant(node.number()?));
        }
        let entries = entries(node, n)?;
        let lower = entries.iter().filter(|(i, j, _)| i >= j).cloned();
        let lower = Symmetric::sparse(lower);
        let upper = entries
            .into_iter()
            .filter(|(i, j, _)| i <= j)
            .map(|(i, j, value)| (j, i, value));
        Ok(Self([lower, Symmetric::sparse(upper)]))
    }

    fn is_symmetric(&self) -> bool {
        self.0[0] == self.0[1]
    }

    fn symmetric_part(self) -> Symmetric {
        self.merged(|a, b| Rational::from(a + b) >> 1)
    }

    /// What `merge` makes of each entry and its mirror image. Of two equal ones it must make the same.
    fn merged(self, merge: impl Fn(&Rational, &Rational) -> Rational) -> Symmetric {
        let (is_symmetric, [lower, upper]) = (self.is_symmetric(), self.0);
        if is_symmetric {
            lower
        } else {
            lower.zip(&upper, merge)
        }
    }

    fn zip(&self, other: &Self, image: impl Fn(&Rational, &Rational) -> Rational) -> Self {
        Self([0, 1].map(|half| self.0[half].zip(&other.0[half], &image)))
    }

    fn has_negative(&self) -> Option<&Rational> {
        self.0
            .iter()
            .flat_map(Symmetric::values)
            .find(|value| value.is_negative())
    }
}

/// The nonzero entries of a matrix with `n` rows and columns.
fn entries(node: Node, n: usize) -> Result<Vec<(usize, usize, Rational)>> {
    match shapes::height(node, limits::DIMENSION)? {
        rows if rows == n => Ok(shapes::entries(node, n)?.linear),
        rows => Err(node.error(format!("expected {}, found {rows}", counted(n, "row")))),
    }
}

fn equalities(node: Node, n: usize) -> Result<Affine> {
    let (keys, mut all) = (
        node.object(&[&NAMED[..], &["A", "b"]].concat())?,
        Affine::default(),
    );
    for key in NAMED {
        if let Some(value) = keys.get(key) {
            value.imply(if key == "row_sums" { n * n } else { n })?;
            let (rows, terms) = named(key, n);
            let mut map = Affine::small(rows, terms.map(|(row, place)| (row, place, 1)));
            map.constant = shapes::shift(Some(value), rows, -1)?;
            all.append(map);
        }
    }
    if keys.get("A").or(keys.get("b")).is_some() {
        let (matrices, mut terms) = (keys.need("A")?.list()?, Vec::new());
        for (row, &matrix) in matrices.iter().enumerate() {
            if matrix.is_list() || matrix.is_object() {
                terms.extend(
                    entries(matrix, n)?
                        .into_iter()
                        .map(|(i, j, a)| (row, packed::index(i, j), a)),
                );
            } else {
                let values = shapes::vector(matrix, n * n)?.into_iter().enumerate();
                terms.extend(values.map(|(e, a)| (row, packed::index(e / n, e % n), a)));
            }
        }
        all.append(Affine::new(
            matrices.len(),
            terms,
            shapes::shift(keys.get("b"), matrices.len(), -1)?,
        ));
    }
    Ok(all)
}

/// Adds an entry of `g` to the problem.
fn term(node: Node, form: &mut MatrixForm) -> Result<()> {
    let kind = node.open_object()?.need("kind")?;
    let name = kind.string()?;
    let Some((_, keys)) = TERMS.iter().find(|term| term.0 == name) else {
        return Err(
            kind.expected("one of l1, box and nonnegative, which act on a matrix entry by entry")
        );
    };
    let keys = node.object(keys)?;
    let square = |key| {
        keys.get(key)
            .map(|node| Square::read(node, form.size))
            .transpose()
    };
    let center = square("center")?.unwrap_or_else(|| Square::constant(0));
    if name == "l1" {
        let weight = square("weight")?.unwrap_or_else(|| Square::constant(1));
        if let Some(negative) = weight.has_negative() {
            return Err(keys.need("weight")?.error(format!(
                "a weight cannot be negative, and one is {}",
                exact(negative)
            )));
        } else if center.is_symmetric() {
            let [center, _] = center.0;
            form.l1.push(L1 {
                weight: weight.symmetric_part(),
                center,
            });
        } else {
            let halves = weight
                .0
                .iter()
                .map(|weight| weight.map(|weight| Rational::from(weight >> 1)));
            form.l1.extend(
                halves
                    .zip(center.0)
                    .map(|(weight, center)| L1 { weight, center }),
            );
        }
        return Ok(());
    }
    let (lower, upper) = match (square("lower")?, square("upper")?) {
        (None, None) if name == "box" => return Err(node.error("a box needs `lower` or `upper`")),
        (None, None) => (Some(Square::constant(0)), None),
        bounds => bounds,
    };
    if let (Some(lower), Some(upper)) = (&lower, &upper) {
        let (widths, mut places) = (
            upper.zip(lower, |a, b| (a - b).into()),
            packed::positions(form.size),
        );
        if let Some((i, j)) = widths.has_negative().and_then(|_| {
            places.find(|&(i, j)| widths.0.iter().any(|half| half.at(i, j).is_negative()))
        }) {
            return Err(keys.need("lower")?.error(format!(
                "the entry [{i}][{j}], or its mirror image, is above its upper bound"
            )));
        }
    }
    let tighter: [fn(&Rational, &Rational) -> Rational; 2] =
        [|a, b| a.max(b).clone(), |a, b| a.min(b).clone()];
    for ((bound, new), tighter) in [(&mut form.lower, lower), (&mut form.upper, upper)]
        .into_iter()
        .zip(tighter)
    {
        if let Some(new) = new {
            let new = new.zip(&center, |a, b| (a + b).into()).merged(tighter);
            *bound = Some(
                bound
                    .as_ref()
                    .map_or_else(|| new.clone(), |old| old.zip(&new, tighter)),
            );
        }
    }
    Ok(())
}
