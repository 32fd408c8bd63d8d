//! The operators, on scalars and on arrays.

use std::ops::Range;

use rug::Rational;

use super::budget::Budget;
use super::scalar::{Atom, Scalar, not_convex, whole_power};
use crate::format::algebra::array::{Array, Shape};
use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::algebra::form::Form;

/// What an expression means.
pub(in crate::format::algebra) type Value = Array<Scalar>;

/// The shape of an entrywise result. A single entry goes with any shape.
pub(in crate::format::algebra) fn common_shape(
    shapes: impl IntoIterator<Item = Shape>,
) -> Outcome<Shape> {
    let mut shapes = shapes.into_iter();
    shapes.try_fold(Shape::Scalar, |common, shape| match shape {
        _ if shape == common || shape == Shape::Scalar => Ok(common),
        _ if common.count() == 1 => Ok(shape),
        _ if shape.count() == 1 => Ok(common),
        _ => Err(Fault::new(format!(
            "the shapes differ: {common}, and {shape}"
        ))),
    })
}

/// `operation` on the entries that `operands` have in each place.
pub(super) fn entrywise(
    operands: &[Value],
    budget: &Budget,
    operation: impl Fn(&[&Scalar]) -> Outcome<Scalar>,
) -> Outcome<Value> {
    let shape = common_shape(operands.iter().map(|operand| operand.shape))?;
    let entry = |place| {
        let entries: Vec<_> = operands
            .iter()
            .map(|operand| operand.spread(place))
            .collect();
        budget.spend(entries.iter().map(|entry| entry.size()).sum())?;
        operation(&entries)
    };
    let entries = (0..shape.count()).map(entry).collect::<Outcome<_>>()?;
    Ok(Array { shape, entries })
}

/// `left operator right`, for `*`, `@`, `/` and `^`.
pub(super) fn infix(
    operator: &str,
    operands: [Value; 2],
    place: &Range<usize>,
    budget: &Budget,
) -> Outcome<Value> {
    let [left, right] = operands.each_ref().map(|operand| operand.shape);
    let is_scaling = left.count() == 1 || right.count() == 1;
    let is_matrix = matches!(left, Shape::Matrix(..));
    match operator {
        "@" => matrix_product(&operands, place, budget),
        "*" if is_matrix && !is_scaling => matrix_product(&operands, place, budget),
        "*" => entrywise(&operands, budget, |u| product(u[0], u[1], place)),
        "/" => entrywise(&operands, budget, |u| quotient(u[0], u[1])),
        _ if is_matrix && left.count() > 1 => Err(Fault::new("`^` does not apply to a matrix")
            .hint("`vec(M)` is the vector of its entries")),
        _ => entrywise(&operands, budget, |u| budget.pay(power(u[0], u[1], place)?)),
    }
}

/// A vector is a row on the left, and a column on the right.
pub(super) fn matrix_product(
    [left, right]: &[Value; 2],
    place: &Range<usize>,
    budget: &Budget,
) -> Outcome<Value> {
    use Shape::{Matrix, Vector};
    let (shape, inner, columns) = match (left.shape, right.shape) {
        (Matrix(rows, a), Matrix(b, columns)) if a == b => (Matrix(rows, columns), a, columns),
        (Matrix(rows, a), Vector(b)) if a == b => (Vector(rows), a, 1),
        (Vector(a), Matrix(b, columns)) if a == b => (Vector(columns), a, columns),
        (Vector(a), Vector(b)) if a == b => (Shape::Scalar, a, 1),
        (left, right) => return Err(Fault::new(format!("{left} cannot multiply {right}"))),
    };
    budget.spend(shape.count().saturating_mul(inner))?;
    let entry = |k: usize| {
        let row = &left.entries[k / columns * inner..][..inner];
        let column = right.entries[k % columns..].iter().step_by(columns);
        let products = row
            .iter()
            .zip(column)
            .map(|(u, v)| budget.pay(product(u, v, place)?));
        products.collect::<Outcome<Vec<_>>>().map(Scalar::sum)
    };
    let entries: Vec<_> = (0..shape.count()).map(entry).collect::<Outcome<_>>()?;
    let shape = if entries.len() == 1 {
        Shape::Scalar
    } else {
        shape
    };
    Ok(Array { shape, entries })
}

pub(super) fn product(u: &Scalar, v: &Scalar, place: &Range<usize>) -> Outcome<Scalar> {
    if let Some(factor) = u.as_number() {
        return Ok(v.times(factor));
    } else if let Some(factor) = v.as_number() {
        return Ok(u.times(factor));
    } else if let (Some(u), Some(v)) = (u.as_form(), v.as_form()) {
        return Scalar::of(Atom::Product(u.clone(), v.clone()), place);
    }
    let known = mean(u, v)
        .or_else(|| entropy(u, v))
        .or_else(|| entropy(v, u));
    let (weight, atom) = known.ok_or_else(|| {
        not_convex("both factors vary, and one is not affine")
            .hint("`geo_mean`, `rel_entr` and `exp_cone` hold the convex products")
    })?;
    Ok(Scalar::of(atom, place)?.times(&weight))
}

/// `u^alpha * v^(1 - alpha)`.
fn mean(first: &Scalar, second: &Scalar) -> Option<(Rational, Atom)> {
    let ((a, Atom::NegativeMean(u, one, alpha)), (b, Atom::NegativeMean(v, other, beta))) =
        (first.as_term()?, second.as_term()?)
    else {
        return None;
    };
    let is_mean = *one == Scalar::number(1) && one == other && alpha.clone() + beta == 1;
    is_mean.then(|| {
        (
            -a.clone() * b,
            Atom::NegativeMean(u.clone(), v.clone(), alpha.clone()),
        )
    })
}

/// A multiple of `u * log(u)`.
fn entropy(factor: &Scalar, logarithm: &Scalar) -> Option<(Rational, Atom)> {
    let (weight, Atom::RelativeEntropy(one, u)) = logarithm.as_term()? else {
        return None;
    };
    let (factor, u) = (factor.as_form()?, u.as_form()?);
    let ratio = factor.linear.first()?.1.clone() / &u.linear.first()?.1;
    (*one == Form::number(1) && *factor == u.times(&ratio)).then(|| {
        (
            -ratio * weight,
            Atom::RelativeEntropy(u.clone(), Scalar::number(1)),
        )
    })
}

fn quotient(u: &Scalar, v: &Scalar) -> Outcome<Scalar> {
    match v.as_number() {
        Some(divisor) if divisor.is_zero() => Err(Fault::new("this divides by zero")),
        Some(divisor) => Ok(u.times(&divisor.clone().recip())),
        None => Err(not_convex("the divisor varies")
            .hint("where it is positive, use `inv_pos(v)` or `quad_over_lin(u, v)`")),
    }
}

pub(super) fn power(base: &Scalar, exponent: &Scalar, place: &Range<usize>) -> Outcome<Scalar> {
    let Some(p) = exponent.as_number() else {
        return Err(Fault::new("an exponent must be a constant").hint("use `exp(u)`"));
    };
    let of = |atom| Scalar::of(atom, place);
    let is_even = p.is_integer() && p.numer().is_even();
    match (base.as_number(), base.as_term()) {
        (Some(base), _) if p.is_integer() => whole_power(base, p).map(Scalar::number),
        _ if *p == 1 => Ok(base.clone()),
        _ if *p > 0 && *p < 1 => Ok(of(Atom::NegativeMean(
            base.clone(),
            Scalar::number(1),
            p.clone(),
        ))?
        .negated()),
        (None, _) if *p <= 0 => Err(Fault::new("the exponent of a variable must be positive")
            .hint("`inv_pos(u)` is 1/u, for a positive u")),
        (_, Some((weight, Atom::Norm2(u)))) if *p == 2 => {
            Ok(of(Atom::Squares(u.clone()))?.times(&weight.clone().square()))
        }
        (_, Some((weight, Atom::Abs(u)))) if *weight > 0 => {
            of(Atom::Power(u.times(weight), p.clone(), false))
        }
        _ if *p == 2 => of(Atom::Product(base.require_form()?, base.require_form()?)),
        _ if p.is_integer() && !is_even => {
            Err(not_convex("an odd power curves both ways").hint("`abs(u)^3` is convex"))
        }
        _ => of(Atom::Power(base.require_form()?, p.clone(), !is_even)),
    }
}
