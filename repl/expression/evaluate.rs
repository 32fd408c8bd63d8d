//! From a tree to a value. A result has the precision of its least precise operand.

use std::ops::Range;

use proxpath::Float;
use rug::ops::Pow;

use super::Value;
use super::functions::{self, dot};
use super::parse::{Node, Tree};
use crate::line::{Fault, Outcome};

/// What the names in an expression mean.
pub trait Scope {
    /// The precision of a typed number.
    fn bits(&self) -> u32;
    fn name(&self, name: &str) -> Outcome<Value>;
    /// The local norm at the iterate, or its dual.
    fn local_norm(&self, direction: &[Float], dual: bool) -> Value;
    /// The `value`, `bound` or `margin` of a check, or whether it `failed`.
    fn check(&self, name: &str, part: &str) -> Outcome<Value>;
}

pub fn value(tree: &Tree, scope: &dyn Scope) -> Outcome<Value> {
    let of = |tree| value(tree, scope);
    let result = match &tree.node {
        Node::Number(number) => Ok(Value::Number(Float::with_val(scope.bits(), number))),
        Node::Name(name) => scope.name(name),
        Node::Call(name, arguments) => functions::call(name, arguments, scope),
        Node::List(items) => list(items.iter().map(of).collect::<Outcome<_>>()?),
        Node::Index(array, indices) => entry(of(array)?, array, indices, scope),
        Node::Prefix(operator, operand) => prefix(operator, of(operand)?),
        Node::Infix(operator, left, right) => infix(operator, of(left)?, of(right)?),
    };
    result.map_err(|fault| fault.at(&tree.place))
}

/// The first of the values that is undefined.
pub fn undefined<'a>(values: impl IntoIterator<Item = &'a Value>) -> Option<Value> {
    values
        .into_iter()
        .find(|value| matches!(value, Value::Undefined(_)))
        .cloned()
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

fn entry(value: Value, array: &Tree, indices: &[Tree], scope: &dyn Scope) -> Outcome<Value> {
    if let Value::Undefined(_) = value {
        return Ok(value);
    }
    let (places, is_row) = selection(&value, array, indices, scope)?;
    Ok(match is_row {
        true => Value::Vector(value.entries()[places].to_vec()),
        false => Value::Number(value.entries()[places.start].clone()),
    })
}

/// The entries of `whole` that the indices pick, and whether they are a row.
pub fn selection(
    whole: &Value,
    array: &Tree,
    indices: &[Tree],
    scope: &dyn Scope,
) -> Outcome<(Range<usize>, bool)> {
    let index = |tree: &Tree, length: usize| {
        let number = match value(tree, scope)? {
            Value::Number(number) if number.is_integer() && number >= 0 => number.to_f64(),
            _ => f64::INFINITY,
        };
        let fault = Fault::new(format!("{} has no such place", whole.shape())).at(&tree.place);
        let fault = fault.hint("indices are whole numbers, and count from 0");
        Some(number as usize)
            .filter(|place| *place < length)
            .ok_or(fault)
    };
    let (start, length, is_row) = match (whole, indices) {
        (Value::Vector(entries), [i]) => (index(i, entries.len())?, 1, false),
        (Value::Matrix(columns, entries), [i]) => {
            (index(i, entries.len() / columns)? * columns, *columns, true)
        }
        (Value::Matrix(columns, entries), [i, j]) => (
            index(i, entries.len() / columns)? * columns + index(j, *columns)?,
            1,
            false,
        ),
        _ => {
            return Err(
                Fault::new(format!("these indices do not suit {}", whole.shape())).at(&array.place),
            );
        }
    };
    Ok((start..start + length, is_row))
}

fn prefix(operator: &str, operand: Value) -> Outcome<Value> {
    match (operator, &operand) {
        ("not", Value::Truth(truth)) => Ok(Value::Truth(!truth)),
        (_, Value::Undefined(_)) => Ok(operand),
        ("not", _) | (_, Value::Truth(_)) => Err(Fault::new(format!(
            "`{operator}` does not apply to {}",
            operand.shape()
        ))),
        _ => Ok(operand.with_entries(
            operand
                .entries()
                .iter()
                .map(|entry| -entry.clone())
                .collect(),
        )),
    }
}

fn infix(operator: &str, left: Value, right: Value) -> Outcome<Value> {
    let undefined = undefined([&left, &right]);
    let result = match operator {
        "and" | "or" => logic(operator == "or", &left, &right).or(undefined),
        _ if undefined.is_some() => undefined,
        "+" | "-" | "*" | "/" | "^" => arithmetic(operator, &left, &right),
        _ => comparison(operator, &left, &right).map(Value::Truth),
    };
    result.ok_or_else(|| {
        Fault::new(format!(
            "`{operator}` does not apply to {} and {}",
            left.shape(),
            right.shape()
        ))
    })
}

/// `or` is settled by one true side, and `and` by one false side, even if the other is undefined.
fn logic(settling: bool, left: &Value, right: &Value) -> Option<Value> {
    match (left, right) {
        (Value::Truth(a), Value::Truth(b)) => {
            Some(Value::Truth(if *a == settling { *a } else { *b }))
        }
        (Value::Truth(a), Value::Undefined(_)) | (Value::Undefined(_), Value::Truth(a)) => {
            (*a == settling).then_some(Value::Truth(settling))
        }
        _ => None,
    }
}

fn comparison(operator: &str, left: &Value, right: &Value) -> Option<bool> {
    let (Value::Number(a), Value::Number(b)) = (left, right) else {
        return None;
    };
    let [a, b] = [a, b].map(|number| Float::with_val(a.prec().min(b.prec()), number));
    Some(match operator {
        "<" => a < b,
        "<=" => a <= b,
        ">" => a > b,
        ">=" => a >= b,
        "==" => a == b,
        _ => a != b,
    })
}

fn arithmetic(operator: &str, left: &Value, right: &Value) -> Option<Value> {
    let apply = |(a, b): (&Float, &Float)| {
        let bits = a.prec().min(b.prec());
        match operator {
            "+" => Float::with_val(bits, a + b),
            "-" => Float::with_val(bits, a - b),
            "*" => Float::with_val(bits, a * b),
            "/" => Float::with_val(bits, a / b),
            _ => Float::with_val(bits, a.pow(b)),
        }
    };
    let (first, second) = (left.entries().iter(), right.entries().iter());
    match (left, right) {
        (Value::Truth(_), _) | (_, Value::Truth(_)) => None,
        (Value::Matrix(..), _) if operator == "^" => None,
        (_, Value::Number(_)) => {
            Some(left.with_entries(first.zip(second.cycle()).map(apply).collect()))
        }
        (Value::Number(_), _) => {
            Some(right.with_entries(first.cycle().zip(second).map(apply).collect()))
        }
        (Value::Matrix(inner, entries), _) if operator == "*" => product(*inner, entries, right),
        _ => (left.shape() == right.shape())
            .then(|| left.with_entries(first.zip(second).map(apply).collect())),
    }
}

/// The matrix with these entries, in rows of length `inner`, times a vector or a matrix.
fn product(inner: usize, left: &[Float], right: &Value) -> Option<Value> {
    let columns = if let Value::Matrix(columns, _) = right {
        *columns
    } else {
        1
    };
    let column = |j: usize| right.entries().iter().skip(j).step_by(columns);
    let rows = left.chunks(inner);
    let entries = rows.flat_map(|row| (0..columns).map(move |j| dot(row.iter().zip(column(j)))));
    (right.entries().len() == inner * columns).then(|| right.with_entries(entries.collect()))
}
