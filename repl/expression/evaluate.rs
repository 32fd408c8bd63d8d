//! From a tree to a value.

use std::ops::Range;

use proxpath::Float;
use proxpath::algebra::{Node, Tree};

use super::functions;
use super::operators::{infix, prefix, transposed};
use super::scope::Scope;
use super::value::{Value, undefined};
use crate::line::{Fault, Outcome};

pub fn value(tree: &Tree, scope: &dyn Scope) -> Outcome<Value> {
    let of = |tree| value(tree, scope);
    let result = match &tree.node {
        Node::Number(number) => Ok(Value::Number(Float::with_val(scope.bits(), number))),
        Node::Name(name) => scope.name(name),
        Node::Call(name, arguments) => {
            functions::call(name, arguments, scope, &|tree| value(tree, scope))
        }
        Node::List(items) => list(items.iter().map(of).collect::<Outcome<_>>()?),
        Node::Index(array, indices) => part(of(array)?, array, indices, scope),
        Node::Transpose(operand) => of(operand).map(transposed),
        Node::Prefix(operator, operand) => prefix(operator, of(operand)?),
        Node::Infix(first, rest) => match &rest[..] {
            [("@", step)] => at_step(first, step, scope),
            [("@", _), (_, extra), ..] => Err(Fault::new("expected one step").at(&extra.place)),
            _ => chain(first, rest, scope),
        },
        _ => Err(Fault::new("this has no value")),
    };
    result.map_err(|fault| fault.at(&tree.place))
}

/// Operators from left to right. `a < b < c` is `a < b and b < c`.
fn chain(first: &Tree, rest: &[(&str, Tree)], scope: &dyn Scope) -> Outcome<Value> {
    let mut left = value(first, scope)?;
    if rest[0].0.contains(['<', '=', '>']) {
        return rest
            .iter()
            .try_fold(Value::Truth(true), |all, (operator, right)| {
                let right = value(right, scope)?;
                let holds = infix(operator, std::mem::replace(&mut left, right.clone()), right)?;
                infix("and", all, holds)
            });
    }
    rest.iter().try_fold(left, |left, (operator, right)| {
        infix(operator, left, value(right, scope)?)
    })
}

fn at_step(tree: &Tree, step: &Tree, scope: &dyn Scope) -> Outcome<Value> {
    match value(step, scope)? {
        Value::Number(k) if k.is_integer() && k >= 0 => scope.at_step(k.to_f64() as usize, tree),
        Value::Number(k) if k.is_integer() => {
            Ok(Value::Undefined(format!("there is no step {}", k.to_f64())))
        }
        undefined @ Value::Undefined(_) => Ok(undefined),
        _ => Err(Fault::new("expected the number of a step")
            .at(&step.place)
            .hint("as in `lambda @ 20`; a product is written with `*`")),
    }
}

fn list(items: Vec<Value>) -> Outcome<Value> {
    if let Some(undefined) = undefined(&items) {
        return Ok(undefined);
    }
    let entries = items.iter().flat_map(Value::entries).cloned().collect();
    let alike = items.iter().all(|item| item.shape() == items[0].shape());
    match &items[0] {
        Value::Number(_) if alike => Ok(Value::Vector(entries)),
        Value::Vector(row) if alike && !row.is_empty() => Ok(Value::Matrix(row.len(), entries)),
        _ => Err(Fault::new("a list holds numbers, or rows of one length")),
    }
}

fn part(value: Value, array: &Tree, indices: &[Tree], scope: &dyn Scope) -> Outcome<Value> {
    if let Value::Undefined(_) = value {
        return Ok(value);
    }
    let (places, lengths) = selection(&value, array, indices, scope)?;
    let mut entries: Vec<_> = places
        .iter()
        .map(|place| value.entries()[*place].clone())
        .collect();
    Ok(match lengths[..] {
        [] => Value::Number(entries.remove(0)),
        [_, columns] => Value::Matrix(columns, entries),
        _ => Value::Vector(entries),
    })
}

/// The places of the entries of `whole` that the indices pick, and the lengths of the part that they make.
pub fn selection(
    whole: &Value,
    array: &Tree,
    indices: &[Tree],
    scope: &dyn Scope,
) -> Outcome<(Vec<usize>, Vec<usize>)> {
    let lengths = match whole {
        Value::Vector(entries) => vec![entries.len()],
        Value::Matrix(columns, entries) => vec![entries.len() / columns, *columns],
        _ => Vec::new(),
    };
    if indices.len() > lengths.len() {
        return Err(
            Fault::new(format!("these indices do not suit {}", whole.shape())).at(&array.place),
        );
    }
    let (mut places, mut kept) = (vec![0], Vec::new());
    for (axis, length) in lengths.into_iter().enumerate() {
        let index = indices.get(axis);
        let range = index.map_or(Ok(0..length), |index| range(index, length, whole, scope))?;
        kept.extend(
            index
                .is_none_or(|index| matches!(index.node, Node::Slice(..)))
                .then_some(range.len()),
        );
        let within = |outer: &usize| outer * length + range.start..outer * length + range.end;
        places = places.iter().flat_map(within).collect();
    }
    Ok((places, kept))
}

fn range(index: &Tree, length: usize, whole: &Value, scope: &dyn Scope) -> Outcome<Range<usize>> {
    let outside = || {
        let fault = Fault::new(format!("{} has no such place", whole.shape())).at(&index.place);
        fault.hint("indices are whole numbers, and count from 0")
    };
    let place = |tree: &Tree| match value(tree, scope)? {
        Value::Number(number) if number.is_integer() && number >= 0 && number <= length => {
            Ok(number.to_f64() as usize)
        }
        _ => Err(outside()),
    };
    let range = match &index.node {
        Node::Slice(from, to) => {
            from.as_deref().map_or(Ok(0), place)?..to.as_deref().map_or(Ok(length), place)?
        }
        _ => place(index).map(|i| i..i + 1)?,
    };
    Some(range)
        .filter(|range| !range.is_empty() && range.end <= length)
        .ok_or_else(outside)
}
