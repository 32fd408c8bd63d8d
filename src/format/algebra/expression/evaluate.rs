//! Names, lists and indices, and the descent through a tree.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rug::Rational;

use super::arithmetic::{Value, entrywise, infix};
use super::budget::Budget;
use super::functions;
use super::scalar::Scalar;
use crate::format::algebra::array::{Array, Shape};
use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::algebra::form::Form;
use crate::format::algebra::syntax::{Node, Tree};
use crate::format::algebra::variables::Variables;

/// Constants by name, as `let` gives them.
pub type Data = BTreeMap<String, Arc<Array<Rational>>>;

/// What the names in a statement mean.
pub(in crate::format::algebra) struct Scope<'a> {
    pub(in crate::format::algebra) variables: &'a Variables,
    pub(in crate::format::algebra) data: &'a Data,
    pub(in crate::format::algebra) budget: &'a Budget,
}

impl Scope<'_> {
    pub(in crate::format::algebra) fn value(&self, tree: &Tree) -> Outcome<Value> {
        self.unplaced(tree).map_err(|fault| fault.at(&tree.place))
    }

    /// The value of an expression that has no variable in it.
    pub(in crate::format::algebra) fn constant(&self, tree: &Tree) -> Outcome<Array<Rational>> {
        let varies = || Fault::new("expected a constant, and this varies").at(&tree.place);
        let value = self.value(tree)?;
        value.try_map(|entry| entry.as_number().cloned().ok_or_else(varies))
    }

    /// The value of a size.
    pub(in crate::format::algebra) fn length(&self, tree: &Tree) -> Outcome<usize> {
        functions::length(&self.value(tree)?).map_err(|fault| fault.at(&tree.place))
    }

    fn unplaced(&self, tree: &Tree) -> Outcome<Value> {
        let all = |trees: &[Tree]| {
            trees
                .iter()
                .map(|tree| self.value(tree))
                .collect::<Outcome<Vec<_>>>()
        };
        match &tree.node {
            Node::Number(value) => self.budget.pay(Scalar::number(value)).map(Array::scalar),
            Node::Name(name) => self.named(name, &[], &tree.place),
            Node::Call(name, arguments) => {
                functions::call(name, &all(arguments)?, &tree.place, self.budget)
            }
            Node::List(items) => list(all(items)?),
            Node::Index(array, indices) => match &array.node {
                Node::Name(name) => self.named(name, indices, &array.place),
                _ => {
                    let whole = self.value(array)?;
                    self.part(whole.shape, indices, |k| whole.entries[k].clone())
                }
            },
            Node::Transpose(operand) => Ok(self.value(operand)?.transposed()),
            Node::Prefix("-", operand) => self.signed("-", operand),
            Node::Infix(first, rest) if matches!(rest[0].0, "+" | "-") => {
                let operands = [("+", &**first)]
                    .into_iter()
                    .chain(rest.iter().map(|(sign, tree)| (*sign, tree)));
                let operands = operands
                    .map(|(sign, tree)| self.signed(sign, tree))
                    .collect::<Outcome<Vec<_>>>()?;
                entrywise(&operands, self.budget, |u| {
                    Ok(Scalar::sum(u.iter().copied().cloned()))
                })
            }
            Node::Infix(first, rest) if matches!(rest[0].0, "*" | "/" | "@" | "^") => rest
                .iter()
                .try_fold(self.value(first)?, |left, (operator, right)| {
                    let place = first.place.start..right.place.end;
                    infix(operator, [left, self.value(right)?], &place, self.budget)
                        .map_err(|fault| fault.at(&place))
                }),
            _ => Err(Fault::new("expected a value, and this is a condition")),
        }
    }

    fn signed(&self, sign: &str, tree: &Tree) -> Outcome<Value> {
        match sign {
            "-" => self
                .value(tree)?
                .try_map(|entry| self.budget.pay(entry.negated())),
            _ => self.value(tree),
        }
    }

    /// A variable or a constant, or the part of it that the indices pick. If nothing is called x, x is all the variables.
    fn named(&self, name: &str, indices: &[Tree], place: &Range<usize>) -> Outcome<Value> {
        let whole = self.variables.whole();
        let variable = match (self.variables.named(name), self.data.get(name)) {
            (Some(variable), _) => variable,
            (None, Some(array)) => {
                return self.part(array.shape, indices, |k| Scalar::number(&array.entries[k]));
            }
            (None, None) if name == "x" && whole.len() > 0 => &whole,
            (None, None) => {
                let variables = self.variables.all().iter().map(|variable| &variable.name);
                let known = variables.chain(self.data.keys()).map(String::as_str);
                let otherwise = "declare it with `variable`, or give it a value with `let`";
                return Err(Fault::unknown("name", name, known, otherwise).at(place));
            }
        };
        self.part(variable.shape, indices, |k| {
            Form::entry(variable.column(k)).into()
        })
    }

    /// The entries that the indices pick from an array of this shape.
    fn part(
        &self,
        shape: Shape,
        indices: &[Tree],
        entry: impl Fn(usize) -> Scalar,
    ) -> Outcome<Value> {
        let lengths = match shape {
            Shape::Scalar => &[][..],
            Shape::Vector(length) => &[length],
            Shape::Matrix(rows, columns) => &[rows, columns],
        };
        if indices.len() > lengths.len() {
            return Err(Fault::new(format!("these indices do not suit {shape}")));
        }
        let (mut ranges, mut kept) = ([0..1, 0..1], Vec::new());
        for (axis, length) in lengths.iter().enumerate() {
            let index = indices.get(axis);
            ranges[axis] =
                index.map_or(Ok(0..*length), |index| self.range(index, *length, shape))?;
            if index.is_none_or(|index| matches!(index.node, Node::Slice(..))) {
                kept.push(ranges[axis].len());
            }
        }
        let shape = match kept[..] {
            [rows, columns] => Shape::Matrix(rows, columns),
            [length] => Shape::Vector(length),
            _ => Shape::Scalar,
        };
        let ([rows, columns], width) = (ranges, *lengths.get(1).unwrap_or(&1));
        let places = rows.flat_map(|i| columns.clone().map(move |j| i * width + j));
        let entries = places
            .map(|k| self.budget.pay(entry(k)))
            .collect::<Outcome<_>>()?;
        Ok(Array { shape, entries })
    }

    fn range(&self, index: &Tree, length: usize, shape: Shape) -> Outcome<Range<usize>> {
        let outside = || {
            let fault = Fault::new(format!("{shape} has no such place")).at(&index.place);
            fault.hint("indices are whole numbers and count from 0; a:b stops before b")
        };
        let whole = |tree: &Tree| match &self.value(tree)?.entries[..] {
            [entry] => functions::whole(entry).ok_or_else(outside),
            _ => Err(outside()),
        };
        let range = match &index.node {
            Node::Slice(from, to) => {
                from.as_deref().map_or(Ok(0), whole)?..to.as_deref().map_or(Ok(length), whole)?
            }
            _ => whole(index).map(|i| i..i + 1)?,
        };
        match range.is_empty() || range.end > length {
            true => Err(outside()),
            false => Ok(range),
        }
    }
}

/// Vectors of one length are the rows of a matrix. Numbers, with or without vectors among them, are joined into a vector.
fn list(items: Vec<Value>) -> Outcome<Value> {
    let first = items[0].shape;
    let has = |test: fn(&Shape) -> bool| items.iter().any(|item| test(&item.shape));
    let shape = match first {
        Shape::Vector(length) if items.iter().all(|item| item.shape == first) => {
            Shape::Matrix(items.len(), length)
        }
        _ if has(|shape| *shape == Shape::Scalar)
            && !has(|shape| matches!(shape, Shape::Matrix(..))) =>
        {
            Shape::Vector(items.iter().map(|item| item.entries.len()).sum())
        }
        _ => return Err(Fault::new("a list holds numbers, or rows of one length")),
    };
    Ok(Array::new(
        shape,
        items.into_iter().flat_map(|item| item.entries),
    ))
}
