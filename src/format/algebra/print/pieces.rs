//! Each kind of set as constraints, and each kind of term as summands.

use rug::Rational;

use super::inequalities::Row;
use super::spelling::{Spelling, Summand, uniform};
use crate::format::algebra::form::{Form, rows};
use crate::format::text::exact;
use crate::problem::{Kind, Piece};

/// What a piece is written as.
pub(super) enum Text {
    Constraints(Vec<String>),
    Summands(Vec<Summand>),
}

impl Spelling<'_> {
    pub(super) fn piece(&self, Piece { kind, map }: &Piece) -> Text {
        let u = rows(map);
        let constraint = |text: String| Text::Constraints(vec![text]);
        let each = |rows: Vec<Row>| Text::Constraints(self.inequalities(&rows));
        let term = |weight: Rational, name: &str, argument: String| {
            Text::Summands(vec![(weight, format!("{name}({argument})"))])
        };
        let entries = || self.items(&u, |u| self.form(u));
        match kind {
            _ if u.is_empty() => Text::Summands(Vec::new()),
            Kind::Nonnegative => each(u.into_iter().map(|u| Row::against_zero(u, ">=")).collect()),
            Kind::Box { lower, upper } => {
                let bounds = lower.iter().zip(upper);
                each(
                    u.into_iter()
                        .zip(bounds)
                        .map(|(u, (lower, upper))| Row::between(lower, u, upper))
                        .collect(),
                )
            }
            Kind::Ball { radius } => {
                constraint(format!("norm2({}) <= {}", self.vector(&u), exact(radius)))
            }
            Kind::Lorentz if u.len() == 1 => constraint(format!("{} >= 0", self.form(&u[0]))),
            Kind::Lorentz => constraint(format!(
                "norm2({}) <= {}",
                self.vector(&u[1..]),
                self.form(&u[0])
            )),
            Kind::Exp => constraint(format!("exp_cone({})", entries())),
            Kind::Power { alpha } => {
                constraint(format!("power_cone({}, {})", entries(), exact(alpha)))
            }
            Kind::Psd { size } => constraint(format!("{} >> 0", self.symmetric(*size, &u))),
            Kind::PsdInterval { size, upper } => {
                let upper: Vec<_> = upper.iter().map(Form::number).collect();
                constraint(format!(
                    "0 << {} << {}",
                    self.symmetric(*size, &u),
                    self.symmetric(*size, &upper)
                ))
            }
            Kind::PsdSquare { size } => constraint(format!("{} >> 0", self.matrix(*size, &u))),
            Kind::Simplex => constraint(format!("simplex({})", self.vector(&u))),
            Kind::L1 { weights } => match (uniform(weights), self.symmetric_norm1(weights, &u)) {
                (_, Some((weight, name))) => term(weight, "norm1", name),
                (Some(weight), _) => term(
                    weight.clone(),
                    if u.len() == 1 { "abs" } else { "norm1" },
                    self.vector(&u),
                ),
                (None, _) => term(
                    1.into(),
                    "dot",
                    format!("{}, abs({})", self.numbers(weights), self.vector(&u)),
                ),
            },
            Kind::L2 { weight } => term(weight.clone(), "norm2", self.vector(&u)),
            Kind::Linf { weight } => term(weight.clone(), "norm_inf", self.vector(&u)),
            Kind::Nuclear { weight, rows } => {
                term(weight.clone(), "nuclear", self.matrix(*rows, &u))
            }
            Kind::Squares { weight } => term(weight.clone() / 2, "sum_squares", self.vector(&u)),
            Kind::Quadratic { p } => {
                let factor = |i: usize| match u[i].constant.is_zero() {
                    true => self.form(&u[i]),
                    false => format!("({})", self.form(&u[i])),
                };
                let summand = |(i, j, value): &(usize, usize, Rational)| match i == j {
                    true => (value.clone() / 2, format!("{}^2", factor(*i))),
                    false => (value.clone(), format!("{}*{}", factor(*i), factor(*j))),
                };
                Text::Summands(
                    p.linear
                        .iter()
                        .filter(|(i, j, _)| i <= j)
                        .map(summand)
                        .collect(),
                )
            }
        }
    }

    /// The weight and the name, if this is a multiple of the sum of the absolute entries of a symmetric variable.
    fn symmetric_norm1(&self, weights: &[Rational], u: &[Form]) -> Option<Summand> {
        let name = self.whole_stretch(u)?.matrix?;
        let variable = self
            .variables
            .named(&name)
            .filter(|variable| variable.len() == u.len())?;
        let is_even = |(k, weight): (usize, &Rational)| {
            u[k].constant.is_zero()
                && *weight == weights[0].clone() * variable.multiplicity(variable.start + k)
        };
        weights
            .iter()
            .enumerate()
            .all(is_even)
            .then(|| (weights[0].clone(), name))
    }
}
