//! A small problem in ordinary algebra, in `R_scope`. Each term is the very one that `proofs/Checker/Algebra.v` computes.

use rug::Rational;

use super::names::labelled;
use super::parts::{Part, Shape};
use super::syntax::{list, triangle};
use crate::format::text::{exact, power_of_ten};
use crate::problem::{Affine, Sense};

/// The most variables, and the most numbers, of a problem that is written so.
const VARIABLES: usize = 30;
const NUMBERS: usize = 300;

/// A coefficient, whether it must be spelt as a fraction, and what it multiplies.
type Monomial = (Rational, bool, String);

pub(super) struct Algebra {
    pub(super) variables: Vec<String>,
    pub(super) constraints: String,
    pub(super) objective: String,
}

impl Algebra {
    /// `None` if the problem is too large to read, or has a nuclear norm.
    pub(super) fn new(
        variables: Vec<String>,
        sense: Sense,
        linear: &Affine,
        parts: &[Part],
    ) -> Option<Self> {
        let numbers = |part: &Part| match part.shape {
            Shape::Nuclear(..) => NUMBERS + 1,
            Shape::Form(p) => p.linear.len() + part.map.rows,
            _ => part.map.linear.len() + part.map.rows,
        };
        if variables.len() > VARIABLES || parts.iter().map(numbers).sum::<usize>() > NUMBERS {
            return None;
        }
        let writer = Writer(&variables);
        let relations = parts.iter().flat_map(|part| {
            let relations = writer.relations(part).into_iter().enumerate();
            relations.map(|(i, relation)| labelled(part.name(i), relation))
        });
        let constraints = match Vec::from_iter(relations).join(" /\\\n     ") {
            none if none.is_empty() => "True".into(),
            some => some,
        };
        let mut terms = Vec::from_iter(parts.iter().flat_map(|part| writer.terms(part)));
        if sense == Sense::Max {
            terms = opposed(terms);
        }
        let objective = polynomial(
            [writer.monomials(linear, 0), terms].concat(),
            &linear.dense_constant()[0],
        );
        Some(Self {
            variables,
            constraints,
            objective,
        })
    }

    /// The Euclidean norm of the variables.
    pub(super) fn magnitude(&self) -> String {
        length(&self.variables)
    }
}

/// The names of the variables.
struct Writer<'a>(&'a [String]);

impl Writer<'_> {
    fn monomials(&self, map: &Affine, row: usize) -> Vec<Monomial> {
        let entries = map.row_entries(row).iter();
        entries
            .map(|(_, j, a)| (a.clone(), false, self.0[*j].clone()))
            .collect()
    }

    fn rows(&self, map: &Affine) -> Vec<String> {
        let constants = map.dense_constant().into_iter().enumerate();
        constants
            .map(|(i, b)| polynomial(self.monomials(map, i), &b))
            .collect()
    }

    fn relations(&self, Part { shape, map, .. }: &Part) -> Vec<String> {
        let (us, constants) = (self.rows(map), map.dense_constant());
        let each = |relation: &dyn Fn(usize) -> String| (0..map.rows).map(relation).collect();
        let compared = |terms, sign, b: &Rational| {
            format!(
                "{} {sign} {}",
                polynomial(terms, Rational::ZERO),
                numeral(b)
            )
        };
        let arguments = || Vec::from_iter(us.iter().map(|u| atom(u))).join(" ");
        match *shape {
            Shape::Zero => each(&|i| compared(self.monomials(map, i), "=", &constants[i].as_neg())),
            Shape::Nonnegative => each(&|i| match self.monomials(map, i) {
                terms if terms.first().is_some_and(|term| term.0.is_negative()) => {
                    compared(opposed(terms), "<=", &constants[i])
                }
                terms => compared(terms, ">=", &constants[i].as_neg()),
            }),
            Shape::Between(lower, upper) => each(&|i| {
                format!(
                    "{} <= {} <= {}",
                    numeral(&lower[i]),
                    us[i],
                    numeral(&upper[i])
                )
            }),
            Shape::Ball(radius) => vec![format!("{} <= {}", length(&us), numeral(radius))],
            Shape::Lorentz => vec![format!("{} <= {}", length(&us[1..]), us[0])],
            Shape::Semidefinite(size) => {
                vec![format!("psd {}", triangle(size, |place| us[place].clone()))]
            }
            Shape::Exponential => vec![format!("exponential_cone {}", arguments())],
            Shape::Power(alpha) => vec![format!(
                "power_cone {} {}",
                atom(&numeral(alpha)),
                arguments()
            )],
            _ => Vec::new(),
        }
    }

    fn terms(&self, Part { shape, map, .. }: &Part) -> Vec<Monomial> {
        let us = self.rows(map);
        let size = |u: &String| format!("Rabs {}", atom(u));
        let product = |i: usize, j: usize, a: &Rational| {
            let product = match i == j {
                true => format!("{} ^ 2", atom(&us[i])),
                false => format!("({} * {})", atom(&us[i]), atom(&us[j])),
            };
            (a.clone() >> 1, true, product)
        };
        match *shape {
            Shape::Abs(weights) => (weights.iter().zip(&us))
                .map(|(w, u)| (w.clone(), false, size(u)))
                .collect(),
            Shape::Norm(weight) => vec![(weight.clone(), false, length(&us))],
            Shape::MaxAbs(weight) => {
                let largest = us
                    .iter()
                    .map(size)
                    .reduce(|rest, u| format!("Rmax ({u}) ({rest})"));
                vec![(weight.clone(), false, largest.unwrap_or_default())]
            }
            Shape::Form(p) => p
                .linear
                .iter()
                .map(|(i, j, a)| product(*i, *j, a))
                .collect(),
            Shape::Squares(weight) => (0..us.len()).rev().map(|i| product(i, i, weight)).collect(),
            _ => Vec::new(),
        }
    }
}

/// A number as it is in the problem's statement. Coq reads an exponent in another way in `R_scope`, so there is none.
pub(super) fn numeral(value: &Rational) -> String {
    let text = exact(value);
    let Some((mantissa, exponent)) = text.split_once('e') else {
        return text.replace('/', " / ");
    };
    let decimals = mantissa
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    match decimals as i32 - exponent.parse().unwrap_or(0) {
        ..=0 => value.to_string(),
        places => format!("{} / {}", mantissa.replace('.', ""), power_of_ten(places)),
    }
}

fn opposed(terms: Vec<Monomial>) -> Vec<Monomial> {
    terms
        .into_iter()
        .map(|(a, form, v)| (-a, form, v))
        .collect()
}

fn polynomial(terms: Vec<Monomial>, constant: &Rational) -> String {
    let monomial = |a: &Rational, is_fraction: bool, v: &str| match a {
        a if *a == 1 => v.to_owned(),
        a if *a == -1 => format!("- {v}"),
        a if is_fraction => format!("{} * {v}", a.to_string().replace('/', " / ")),
        a => format!("{} * {v}", numeral(a)),
    };
    let sign = |a: &Rational| if a.is_negative() { '-' } else { '+' };
    let Some(((a, is_fraction, v), rest)) = terms.split_first() else {
        return numeral(constant);
    };
    let mut text = monomial(a, *is_fraction, v);
    for (a, is_fraction, v) in rest {
        text += &format!(" {} {}", sign(a), monomial(&a.as_abs(), *is_fraction, v));
    }
    if !constant.is_zero() {
        text += &format!(" {} {}", sign(constant), numeral(&constant.as_abs()));
    }
    text
}

fn length(us: &[String]) -> String {
    let squares = us
        .iter()
        .map(|u| (1.into(), false, format!("{} ^ 2", atom(u))));
    format!("sqrt ({})", polynomial(squares.collect(), Rational::ZERO))
}

fn atom(term: &str) -> String {
    match term.contains([' ', '-']) {
        true => format!("({term})"),
        false => term.into(),
    }
}

/// The vector whose entries are these terms.
pub(super) fn vector(entries: impl IntoIterator<Item = String>) -> String {
    format!("(fun i => nth i {} 0)", list(entries))
}
