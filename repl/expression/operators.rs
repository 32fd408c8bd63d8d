//! The operators. A result has the precision of its least precise operand.

use proxpath::Float;
use rug::ops::Pow;

use super::value::{Value, dot, undefined};
use crate::line::{Fault, Outcome};

pub fn prefix(operator: &str, operand: Value) -> Outcome<Value> {
    match (operator, &operand) {
        ("not", Value::Truth(truth)) => Ok(Value::Truth(!truth)),
        (_, Value::Undefined(_)) => Ok(operand),
        ("not", _) | (_, Value::Truth(_) | Value::Text(_)) => Err(Fault::new(format!(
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

pub fn infix(operator: &str, left: Value, right: Value) -> Outcome<Value> {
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
        "!=" => a != b,
        _ => return None,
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
        _ if left.is_verbal() || right.is_verbal() => None,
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

/// A vector is a column, so its transpose is a matrix with one row.
pub fn transposed(value: Value) -> Value {
    let columns = match &value {
        Value::Vector(entries) if !entries.is_empty() => 1,
        Value::Matrix(columns, _) => *columns,
        _ => return value,
    };
    let entries = value.entries();
    let column = |j| entries.iter().skip(j).step_by(columns).cloned();
    Value::Matrix(
        entries.len() / columns,
        (0..columns).flat_map(column).collect(),
    )
}
