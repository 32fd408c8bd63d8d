//! The functions of an expression.

use proxpath::algebra::{Node, Tree};
use proxpath::{Float, Matrix, Real};

use super::scope::Scope;
use super::value::{COUNT_BITS, Value, dot, least_bits, undefined};
use crate::line::{Fault, Outcome, unknown};

pub struct Function {
    pub name: &'static str,
    pub arguments: &'static str,
    pub about: &'static str,
    rule: Rule,
}

enum Rule {
    /// Acts on each entry.
    Each(fn(Float) -> Float),
    /// Acts on the entries of all its arguments together.
    All(fn(&[Float]) -> Option<Float>),
    /// Needs arguments of certain shapes.
    Shaped(fn(&[Value], &dyn Scope) -> Option<Value>),
    /// Takes the name of a check.
    Check,
    /// Has its argument evaluated in another run.
    Reference,
}

impl Function {
    /// Whether its value follows from its arguments alone.
    pub fn is_pure(&self) -> bool {
        !matches!(self.rule, Rule::Check | Rule::Reference)
            && !matches!(self.name, "local_norm" | "dual_norm")
    }
}

const fn function(
    name: &'static str,
    arguments: &'static str,
    about: &'static str,
    rule: Rule,
) -> Function {
    Function {
        name,
        arguments,
        about,
        rule,
    }
}

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    function("abs", "a", "the absolute value, of each entry", Rule::Each(Float::abs)),
    function("sqrt", "a", "the square root", Rule::Each(Float::sqrt)),
    function("exp", "a", "the exponential", Rule::Each(Float::exp)),
    function("log", "a", "the natural logarithm", Rule::Each(Float::ln)),
    function("log10", "a", "the logarithm to base 10", Rule::Each(Float::log10)),
    function("floor", "a", "the whole number at or below", Rule::Each(Float::floor)),
    function("min", "a, ...", "the least entry", Rule::All(|all| all.iter().min_by(|a, b| a.total_cmp(b)).cloned())),
    function("max", "a, ...", "the greatest entry", Rule::All(|all| all.iter().max_by(|a, b| a.total_cmp(b)).cloned())),
    function("sum", "v", "the sum of the entries", Rule::All(|all| Some(Float::with_val(least_bits(all), Float::sum(all.iter()))))),
    function("len", "v", "the number of entries", Rule::All(|all| Some(Float::with_val(COUNT_BITS, all.len())))),
    function("norm", "v", "the Euclidean or Frobenius norm", Rule::All(|all| Some(dot(all.iter().zip(all)).sqrt()))),
    function("norm2", "v", "the same", Rule::All(|all| Some(dot(all.iter().zip(all)).sqrt()))),
    function("norm1", "v", "the sum of the absolute entries", Rule::All(|all| sizes(all).reduce(|sum, size| sum + size))),
    function("norm_inf", "v", "the largest absolute entry", Rule::All(|all| sizes(all).max_by(Float::total_cmp))),
    function("dot", "u, v", "the inner product", Rule::Shaped(inner_product)),
    function("diag", "M", "the diagonal of a matrix", Rule::Shaped(|values, _| diagonal(values).map(Value::Vector))),
    function("trace", "M", "the sum of the diagonal", Rule::Shaped(trace)),
    function("eig", "M", "the eigenvalues of a symmetric matrix, rising", Rule::Shaped(eigenvalues)),
    function("local_norm", "v", "the barrier's norm at the iterate", Rule::Shaped(|values, scope| norm(values, scope, false))),
    function("dual_norm", "v", "its dual, on the slice", Rule::Shaped(|values, scope| norm(values, scope, true))),
    function("reference", "a", "in a trace: a at this step of the method's own run", Rule::Reference),
    function("value", "CHECK", "what a check measured", Rule::Check),
    function("bound", "CHECK", "what it was held against", Rule::Check),
    function("margin", "CHECK", "the room that is left; negative past the bound", Rule::Check),
    function("failed", "CHECK", "whether it failed", Rule::Check),
];

/// Applies a function to its arguments, which `value` evaluates.
pub fn call(
    name: &str,
    arguments: &[Tree],
    scope: &dyn Scope,
    value: &dyn Fn(&Tree) -> Outcome<Value>,
) -> Outcome<Value> {
    let names = FUNCTIONS.iter().map(|function| function.name);
    let found = FUNCTIONS.iter().find(|function| function.name == name);
    let function = found.ok_or_else(|| unknown("function", name, names, "help functions"))?;
    let misused = || {
        Fault::new(format!(
            "these arguments do not suit {name}({})",
            function.arguments
        ))
    };
    if let (Rule::Reference, [tree]) = (&function.rule, arguments) {
        return scope.in_reference(tree);
    } else if let Rule::Check = function.rule {
        let [
            Tree {
                node: Node::Name(check),
                place,
            },
        ] = arguments
        else {
            return Err(misused());
        };
        return scope.check(check, name).map_err(|fault| fault.at(place));
    }
    let values = arguments.iter().map(value).collect::<Outcome<Vec<_>>>()?;
    if let Some(undefined) = undefined(&values) {
        return Ok(undefined);
    }
    let entries = values.iter().flat_map(Value::entries).cloned();
    let result = match function.rule {
        _ if values.iter().any(Value::is_verbal) => None,
        Rule::Each(map) if values.len() == 1 => {
            Some(values[0].with_entries(entries.map(map).collect()))
        }
        Rule::All(reduce) => {
            let empty = || Value::Undefined("there are no entries".into());
            Some(reduce(&entries.collect::<Vec<_>>()).map_or_else(empty, Value::Number))
        }
        Rule::Shaped(apply) => apply(&values, scope),
        _ => None,
    };
    result.ok_or_else(misused)
}

fn sizes(entries: &[Float]) -> impl Iterator<Item = Float> {
    entries.iter().cloned().map(Float::abs)
}

fn inner_product(values: &[Value], _: &dyn Scope) -> Option<Value> {
    let [u, v] = values else { return None };
    (u.shape() == v.shape()).then(|| Value::Number(dot(u.entries().iter().zip(v.entries()))))
}

fn diagonal(values: &[Value]) -> Option<Vec<Float>> {
    let [Value::Matrix(columns, entries)] = values else {
        return None;
    };
    Some(
        entries
            .iter()
            .step_by(columns + 1)
            .take(*columns)
            .cloned()
            .collect(),
    )
}

fn trace(values: &[Value], _: &dyn Scope) -> Option<Value> {
    diagonal(values)?
        .into_iter()
        .reduce(|sum, entry| sum + entry)
        .map(Value::Number)
}

fn eigenvalues(values: &[Value], _: &dyn Scope) -> Option<Value> {
    fn of<T: Real>(size: usize, entries: &[Float]) -> Option<Vec<Float>> {
        let bits = least_bits(entries);
        let matrix = Matrix::from_fn(size, size, |i, j| {
            T::from_float(&entries[i * size + j], bits)
        });
        let values = (matrix == matrix.transpose()).then(|| T::eigenvalues(&matrix))??;
        Some(values.iter().map(T::to_float).collect())
    }
    match values {
        [Value::Matrix(size, entries)] if entries.len() == size * size => {
            let is_double =
                |entry: &Float| entry.prec() == f64::MANTISSA_DIGITS && *entry == entry.to_f64();
            let of = if entries.iter().all(is_double) {
                of::<f64>
            } else {
                of::<Float>
            };
            of(*size, entries).map(Value::Vector)
        }
        _ => None,
    }
}

fn norm(values: &[Value], scope: &dyn Scope, dual: bool) -> Option<Value> {
    let [direction] = values else { return None };
    Some(scope.local_norm(direction.entries(), dual))
}
