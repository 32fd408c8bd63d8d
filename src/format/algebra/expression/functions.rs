//! The functions of a problem.

use std::ops::Range;

use rug::Rational;

use super::arithmetic::{Value, entrywise, matrix_product, power, product};
use super::budget::Budget;
use super::scalar::{Atom, Scalar};
use crate::format::algebra::array::{Array, Shape};
use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::algebra::form::Form;
use crate::problem::packed;

/// Each function, as it is called, and what it is.
#[rustfmt::skip]
pub(in crate::format::algebra) const FUNCTIONS: &[(&str, &str)] = &[
    ("sum(u)", "the sum of the entries"),
    ("dot(u, v)", "the inner product of two vectors or two matrices"),
    ("trace(M)", "the sum of the diagonal"),
    ("diag(M)", "the diagonal of a matrix; of a vector, the diagonal matrix"),
    ("vec(M)", "the entries, row by row"),
    ("tril(M)", "the entries on and below the diagonal, row by row"),
    ("reshape(u, rows, columns)", "the matrix with these entries, row by row"),
    ("eye(n)", "the identity matrix"),
    ("ones(n)", "a vector of ones; ones(m, n) is a matrix"),
    ("symmetric(n, i, j, u)", "the matrix with each u[k] at (i[k], j[k]) and at its mirror image"),
    ("abs(u)", "convex, on each entry"),
    ("pos(u)", "max(u, 0): convex, on each entry"),
    ("norm1(u)", "the sum of the absolute entries: the term l1"),
    ("norm2(u)", "the Euclidean norm, also called norm: the term l2"),
    ("norm_inf(u)", "the largest absolute entry: the term linf"),
    ("nuclear(M)", "the sum of the singular values: the term nuclear"),
    ("sum_squares(u)", "norm2(u)^2: the term squares"),
    ("quad_form(u, P)", "u' P u: the term quadratic, as is any convex polynomial of degree 2"),
    ("quad_over_lin(u, v)", "norm2(u)^2 / v for v > 0: convex"),
    ("inv_pos(u)", "1/u for u > 0: convex, on each entry"),
    ("max(u, ...)", "the greatest entry: convex"),
    ("min(u, ...)", "the least entry: concave"),
    ("exp(u)", "convex, on each entry"),
    ("log(u)", "concave, on each entry"),
    ("entr(u)", "-u log u: concave, on each entry"),
    ("rel_entr(u, v)", "u log(u/v): convex, on each entry"),
    ("log_sum_exp(u)", "convex"),
    ("sqrt(u)", "concave, on each entry"),
    ("geo_mean(u, v)", "sqrt(u v) for u, v >= 0: concave, as is u^a * v^(1-a)"),
    ("lambda_max(M)", "the greatest eigenvalue of a symmetric matrix: convex"),
    ("lambda_min(M)", "the least: concave"),
];

pub(super) fn call(
    name: &str,
    arguments: &[Value],
    place: &Range<usize>,
    budget: &Budget,
) -> Outcome<Value> {
    let name = match name {
        "norm" => "norm2",
        "norminf" => "norm_inf",
        "norm_nuc" => "nuclear",
        "inner" => "dot",
        name => name,
    };
    let stem = |usage: &'static str| usage.split('(').next().unwrap_or(usage);
    let Some((usage, _)) = FUNCTIONS.iter().find(|(usage, _)| stem(usage) == name) else {
        let names = FUNCTIONS.iter().map(|(usage, _)| stem(usage));
        let all = names.clone().collect::<Vec<_>>().join(", ");
        return Err(Fault::unknown(
            "function",
            name,
            names,
            &format!("there are {all}"),
        ));
    };
    let misused = || Fault::new(format!("these arguments do not suit {usage}"));
    let call = Call {
        arguments,
        place,
        budget,
    };
    let value = match call.linear(name)? {
        None => call.curved(name)?,
        value => value,
    };
    value.ok_or_else(misused)
}

struct Call<'a> {
    arguments: &'a [Value],
    place: &'a Range<usize>,
    budget: &'a Budget,
}

impl Call<'_> {
    /// The functions that arrange, add or multiply entries; `None` if the name or the arguments are of no such function.
    fn linear(&self, name: &str) -> Outcome<Option<Value>> {
        let picked = |u: &Value, places: &mut dyn Iterator<Item = usize>| {
            Array::vector(places.map(|k| u.entries[k].clone()))
        };
        let diagonal = |u: &Value| {
            Some(picked(
                u,
                &mut (0..u.entries.len()).step_by(u.shape.square()? + 1),
            ))
        };
        let total = |u: Value| Array::scalar(Scalar::sum(u.entries));
        let on_diagonal = |size: usize, entry: &dyn Fn(usize) -> Scalar| {
            self.filled(Shape::Matrix(size, size), &|k| match k % (size + 1) {
                0 => entry(k / size),
                _ => Scalar::default(),
            })
        };
        let one = |_| Scalar::number(1);
        Ok(match (name, self.arguments) {
            ("sum", [u]) => Some(total(u.clone())),
            ("dot", [u, v]) if u.shape == v.shape => Some(self.dot(u, v)?),
            ("quad_form", [u, p]) => Some(self.dot(
                u,
                &matrix_product(
                    &[p.clone(), Array::vector(u.entries.clone())],
                    self.place,
                    self.budget,
                )?,
            )?),
            ("trace", [u]) => diagonal(u).map(total),
            ("diag", [u]) => match u.shape {
                Shape::Vector(size) => Some(on_diagonal(size, &|i| u.entries[i].clone())?),
                _ => diagonal(u),
            },
            ("vec", [u]) => Some(Array::vector(u.entries.clone())),
            ("tril", [u]) => u
                .shape
                .square()
                .map(|size| picked(u, &mut packed::positions(size).map(|(i, j)| i * size + j))),
            ("reshape", [u, rows, columns]) => {
                let shape = Shape::Matrix(length(rows)?, length(columns)?);
                (shape.count() == u.entries.len()).then(|| Array::new(shape, u.entries.clone()))
            }
            ("eye", [size]) => Some(on_diagonal(length(size)?, &one)?),
            ("ones", [n]) => Some(self.filled(Shape::Vector(length(n)?), &one)?),
            ("ones", [m, n]) => Some(self.filled(Shape::Matrix(length(m)?, length(n)?), &one)?),
            ("symmetric", [size, i, j, u]) if i.shape == u.shape && j.shape == u.shape => {
                self.symmetric(length(size)?, [i, j], u)?
            }
            _ => None,
        })
    }

    /// The same for the convex and the concave functions.
    fn curved(&self, name: &str) -> Outcome<Option<Value>> {
        let of = |atom| Scalar::of(atom, self.place);
        let one = |atom| of(atom).map(Array::scalar);
        let each = |rule: &dyn Fn(&[&Scalar]) -> Outcome<Scalar>| {
            entrywise(self.arguments, self.budget, rule)
        };
        let abs = |u: &[&Scalar]| of(Atom::Abs(u[0].require_form()?));
        let all = || self.arguments.iter().flat_map(|u| &u.entries);
        let entropy = |u: Form, v: &Scalar| of(Atom::RelativeEntropy(u, v.clone()));
        let half = || Rational::from((1, 2));
        let lambda_max = |u: Array<Form>| {
            let (size, lower) = u.packed().ok_or_else(not_symmetric)?;
            of(Atom::LambdaMax(size, lower))
        };
        let value = match (name, self.arguments) {
            ("abs", [_]) => each(&abs),
            ("pos", [_]) => each(&|u| of(Atom::Max(vec![u[0].clone(), Scalar::default()]))),
            ("norm1", [_]) => Ok(Array::scalar(Scalar::sum(each(&abs)?.entries))),
            ("norm2", [u]) if matches!(u.shape, Shape::Matrix(2.., 2..)) => {
                Err(Fault::new("norm2 takes a vector")
                    .hint("`norm2(vec(M))` is the Frobenius norm"))
            }
            ("norm2", [u]) => one(Atom::Norm2(forms(u)?.entries)),
            ("norm_inf", [u]) => one(Atom::NormInf(forms(u)?.entries)),
            (
                "nuclear",
                [
                    u @ Array {
                        shape: Shape::Matrix(rows, _),
                        ..
                    },
                ],
            ) => one(Atom::Nuclear(*rows, forms(u)?.entries)),
            ("sum_squares", [u]) => one(Atom::Squares(forms(u)?.entries)),
            ("quad_over_lin", [u, v]) if v.entries.len() == 1 => {
                one(Atom::SquaresOver(forms(u)?.entries, v.entries[0].clone()))
            }
            ("inv_pos", [_]) => {
                each(&|u| of(Atom::SquaresOver(vec![Form::number(1)], u[0].clone())))
            }
            ("max", _) => one(Atom::Max(all().cloned().collect())),
            ("min", _) => Ok(Array::scalar(
                of(Atom::Max(all().map(Scalar::negated).collect()))?.negated(),
            )),
            ("exp", [_]) => each(&|u| of(Atom::Exp(u[0].clone()))),
            ("log", [_]) => each(&|u| Ok(entropy(Form::number(1), u[0])?.negated())),
            ("entr", [_]) => {
                each(&|u| Ok(entropy(u[0].require_form()?, &Scalar::number(1))?.negated()))
            }
            ("rel_entr", [_, _]) => each(&|u| entropy(u[0].require_form()?, u[1])),
            ("log_sum_exp", [u]) => one(Atom::LogSumExp(u.entries.clone())),
            ("sqrt", [_]) => each(&|u| power(u[0], &Scalar::number(half()), self.place)),
            ("geo_mean", [_, _]) => {
                each(&|u| Ok(of(Atom::NegativeMean(u[0].clone(), u[1].clone(), half()))?.negated()))
            }
            ("lambda_max", [u]) => lambda_max(forms(u)?).map(Array::scalar),
            ("lambda_min", [u]) => Ok(Array::scalar(
                lambda_max(u.try_map(|u| u.negated().require_form())?)?.negated(),
            )),
            _ => return Ok(None),
        };
        value.map(Some)
    }

    fn dot(&self, u: &Value, v: &Value) -> Outcome<Value> {
        let products = entrywise(&[u.clone(), v.clone()], self.budget, |u| {
            product(u[0], u[1], self.place)
        })?;
        Ok(Array::scalar(Scalar::sum(products.entries)))
    }

    fn filled(&self, shape: Shape, entry: &dyn Fn(usize) -> Scalar) -> Outcome<Value> {
        self.budget.spend(shape.count())?;
        Ok(Array::new(shape, (0..shape.count()).map(entry)))
    }

    fn symmetric(
        &self,
        size: usize,
        [rows, columns]: [&Value; 2],
        u: &Value,
    ) -> Outcome<Option<Value>> {
        let mut matrix = self.filled(Shape::Matrix(size, size), &|_| Scalar::default())?;
        for ((i, j), u) in rows.entries.iter().zip(&columns.entries).zip(&u.entries) {
            let [Some(i), Some(j)] = [i, j].map(|index| whole(index).filter(|index| *index < size))
            else {
                return Ok(None);
            };
            if matrix.entries[i * size + j] != Scalar::default() {
                return Err(Fault::new(format!("the entry ({i}, {j}) is given twice")));
            }
            matrix.entries[i * size + j] = self.budget.pay(u.clone())?;
            matrix.entries[j * size + i] = u.clone();
        }
        Ok(Some(matrix))
    }
}

/// The entries, which must be affine.
pub(in crate::format::algebra) fn forms(value: &Value) -> Outcome<Array<Form>> {
    value.try_map(Scalar::require_form)
}

pub(in crate::format::algebra) fn not_symmetric() -> Fault {
    Fault::new("this is not a symmetric matrix")
        .hint("declare one as in `variable X[3, 3] symmetric`")
}

/// The value, if it is a whole number that is not negative.
pub(super) fn whole(scalar: &Scalar) -> Option<usize> {
    let number = scalar.as_number().filter(|number| number.is_integer())?;
    Some(number.numer().to_u32()? as usize)
}

pub(super) fn length(value: &Value) -> Outcome<usize> {
    let length = match &value.entries[..] {
        [entry] => whole(entry).filter(|length| *length > 0),
        _ => None,
    };
    length.ok_or_else(|| Fault::new("a size must be a whole number from 1 to 4e9"))
}
