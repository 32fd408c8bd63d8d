//! The named variables, and where each lies in the template's x.

use std::collections::HashMap;

use super::array::Shape;
use super::fault::{Fault, Outcome};
use super::syntax::{Node, Tree, parse};
use crate::format::limits;
use crate::problem::packed;

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) shape: Shape,
    /// A symmetric matrix takes only its lower triangle, row by row. Any other takes all its entries.
    pub(super) is_symmetric: bool,
    /// Its first column.
    pub(super) start: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Variables {
    list: Vec<Variable>,
    places: HashMap<String, usize>,
}

impl Variable {
    /// The number of its columns.
    pub(super) fn len(&self) -> usize {
        match self.shape {
            Shape::Matrix(size, _) if self.is_symmetric => packed::len(size),
            shape => shape.count(),
        }
    }

    /// The column of an entry, counted row by row.
    pub(super) fn column(&self, entry: usize) -> usize {
        self.start
            + match self.shape {
                Shape::Matrix(size, _) if self.is_symmetric => {
                    packed::index(entry / size, entry % size)
                }
                _ => entry,
            }
    }

    /// The number of entries that share a column.
    pub(super) fn multiplicity(&self, column: usize) -> u32 {
        let (i, j) = packed::position(column - self.start);
        1 + u32::from(self.is_symmetric && i != j)
    }

    /// `y`, `x[2]` or `X[1,0]`.
    pub(super) fn label(&self, column: usize) -> String {
        let (name, k) = (&self.name, column - self.start);
        let (i, j) = match self.shape {
            Shape::Scalar => return name.clone(),
            Shape::Vector(_) => return format!("{name}[{k}]"),
            Shape::Matrix(..) if self.is_symmetric => packed::position(k),
            Shape::Matrix(_, columns) => (k / columns, k % columns),
        };
        format!("{name}[{i},{j}]")
    }
}

impl Variables {
    /// The variables whose entries have these labels, or else one vector x of this length.
    pub(super) fn labelled(labels: &[String], len: usize) -> Self {
        let found = Self::from_labels(labels).filter(|variables| variables.labels() == labels);
        let found = found.filter(|variables| variables.len() == len);
        found.unwrap_or_else(|| Self::only("x", Shape::Vector(len), false))
    }

    pub(super) fn only(name: &str, shape: Shape, is_symmetric: bool) -> Self {
        let mut variables = Self::default();
        variables.push(name, shape, is_symmetric);
        variables
    }

    /// The last label of each variable shows its shape.
    fn from_labels(labels: &[String]) -> Option<Self> {
        fn stem(label: &str) -> &str {
            label.split_once('[').map_or(label, |(stem, _)| stem)
        }
        let mut variables = Self::default();
        for group in labels.chunk_by(|a, b| stem(a) == stem(b)) {
            let [last] = &parse(group.last()?, 0).ok()?[..] else {
                return None;
            };
            let past = |index: &Tree| match &index.node {
                Node::Number(index) => Some(usize::from(index.numer().to_u16()?) + 1),
                _ => None,
            };
            let (name, indices) = name_and_indices(last)?;
            let shape = match indices {
                [] => Shape::Scalar,
                [_] => Shape::Vector(group.len()),
                [i, j] => Shape::Matrix(past(i)?, past(j)?),
                _ => return None,
            };
            let is_symmetric = shape.count() != group.len();
            variables.admit(name, shape, is_symmetric).ok()?;
            variables.push(name, shape, is_symmetric);
            (variables.len() <= labels.len()).then_some(())?;
        }
        Some(variables)
    }

    /// Refuses a variable that cannot be added to these.
    pub(super) fn admit(&self, name: &str, shape: Shape, is_symmetric: bool) -> Outcome<()> {
        if self.named(name).is_some() {
            Err(Fault::new(format!(
                "the problem already has a variable {name}"
            )))
        } else if name.starts_with('$') || name == "by" {
            Err(Fault::new(format!("a variable cannot be called {name}")))
        } else if is_symmetric && !matches!(shape, Shape::Matrix(rows, columns) if rows == columns)
        {
            Err(Fault::new(format!("{shape} cannot be symmetric"))
                .hint("as in `X[3, 3] symmetric`"))
        } else if shape.count() / (1 + usize::from(is_symmetric))
            > limits::DIMENSION - self.len().min(limits::DIMENSION)
        {
            Err(too_many())
        } else {
            Ok(())
        }
    }

    pub(super) fn push(&mut self, name: &str, shape: Shape, is_symmetric: bool) {
        self.places.insert(name.into(), self.list.len());
        self.list.push(Variable {
            name: name.into(),
            shape,
            is_symmetric,
            start: self.len(),
        });
    }

    /// Keeps the first `count`.
    pub(super) fn truncate(&mut self, count: usize) {
        for variable in self.list.drain(count..) {
            self.places.remove(&variable.name);
        }
    }

    /// The number of columns.
    pub(super) fn len(&self) -> usize {
        self.list.last().map_or(0, |last| last.start + last.len())
    }

    pub(super) fn all(&self) -> &[Variable] {
        &self.list
    }

    pub(super) fn named(&self, name: &str) -> Option<&Variable> {
        Some(&self.list[*self.places.get(name)?])
    }

    /// The variable that holds a column.
    pub(super) fn holding(&self, column: usize) -> &Variable {
        &self.list[self
            .list
            .partition_point(|variable| variable.start <= column)
            - 1]
    }

    /// All the columns as one vector.
    pub(super) fn whole(&self) -> Variable {
        Variable {
            name: "x".into(),
            shape: Shape::Vector(self.len()),
            is_symmetric: false,
            start: 0,
        }
    }

    /// The label of each column.
    pub(super) fn labels(&self) -> Vec<String> {
        let label = |column| self.holding(column).label(column);
        (0..self.len()).map(label).collect()
    }
}

pub(super) fn too_many() -> Fault {
    let limit = limits::DIMENSION;
    Fault::new(format!(
        "there are more variables than the limit of {limit}"
    ))
}

/// The parts of `name` or `name[i, j]`.
pub(super) fn name_and_indices(tree: &Tree) -> Option<(&str, &[Tree])> {
    let (head, indices) = match &tree.node {
        Node::Index(head, indices) => (&**head, &indices[..]),
        _ => (tree, &[][..]),
    };
    match &head.node {
        Node::Name(name) => Some((name, indices)),
        _ => None,
    }
}
