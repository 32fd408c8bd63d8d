//! The constraints that act on each row alone, a row or a stretch of one variable to a line.

use rug::Rational;

use super::spelling::{Spelling, uniform};
use crate::format::algebra::form::Form;

/// `lower <= u relation bound`, where u has no constant.
pub(super) struct Row {
    lower: Option<Rational>,
    u: Form,
    relation: &'static str,
    bound: Rational,
}

impl Row {
    /// `u == 0` or `u >= 0`, turned so that the first coefficient is positive.
    pub(super) fn against_zero(u: Form, relation: &'static str) -> Self {
        let (u, relation) = match u.linear.first() {
            Some((_, first)) if *first < 0 => {
                (u.negated(), if relation == ">=" { "<=" } else { relation })
            }
            _ => (u, relation),
        };
        Self {
            lower: None,
            u: u.linear_part(),
            relation,
            bound: -u.constant,
        }
    }

    pub(super) fn between(lower: &Rational, u: Form, upper: &Rational) -> Self {
        Self {
            lower: Some(lower.clone() - &u.constant),
            u: u.linear_part(),
            relation: "<=",
            bound: upper - u.constant,
        }
    }
}

impl Spelling<'_> {
    pub(super) fn inequalities(&self, mut rows: &[Row]) -> Vec<String> {
        let mut lines = Vec::new();
        while let Some(first) = rows.first() {
            let columns = rows
                .iter()
                .map(|row| row.u.selected().filter(|_| row.relation == first.relation));
            let stretch = self.stretch(columns);
            let (taken, rest) = rows.split_at(stretch.as_ref().map_or(1, |stretch| stretch.len));
            let lower: Vec<_> = taken.iter().filter_map(|row| row.lower.clone()).collect();
            let bound: Vec<_> = taken.iter().map(|row| row.bound.clone()).collect();
            let is_even =
                uniform(&bound).is_some() && (lower.is_empty() || uniform(&lower).is_some());
            let middle = stretch.map_or_else(
                || self.form(&first.u),
                |stretch| stretch.matrix.filter(|_| is_even).unwrap_or(stretch.vector),
            );
            let left = if lower.is_empty() {
                String::new()
            } else {
                format!("{} <= ", self.numbers(&lower))
            };
            lines.push(format!(
                "{left}{middle} {} {}",
                first.relation,
                self.numbers(&bound)
            ));
            rows = rest;
        }
        lines
    }
}
