//! The outcome of one check.

use std::fmt;

use rug::Float;

use super::rules::{BIG_DELTA, GAP, LAMBDA, NEIGHBOURHOOD, Rule};
use crate::num::Real;
use crate::paper::measure::Estimate;

/// What a check found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The claim holds, to within rounding that is negligible beside beta.
    Holds,
    /// The claim fails by more than rounding.
    Fails,
    /// Its hypotheses do not hold here, or the method does not use it.
    NotApplicable,
    /// The working precision cannot tell.
    Undecided,
}

/// One claim of the theory, tested at one step. It displays as a sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The check's name.
    pub name: &'static str,
    /// The number of steps that the run had taken.
    pub step: usize,
    /// What the check found.
    pub verdict: Verdict,
    /// The measured value.
    pub value: Option<Float>,
    /// What the theory allows.
    pub bound: Option<Float>,
    /// How the value should compare with the bound: `<=`, `<`, `>=` or `>`.
    pub relation: &'static str,
    /// Where the paper makes the claim.
    pub source: &'static str,
    /// The claim.
    pub statement: &'static str,
    /// The Coq theorem that proves it, or that rests on it.
    pub theorem: &'static str,
    /// What to change after a failure; otherwise why there is no verdict, or nothing.
    pub advice: String,
    /// Whether the verdict would stand however the value's error fell.
    pub(crate) is_clear: bool,
}

impl Check {
    /// The room between the value and the bound, which is negative after a failure.
    pub fn margin(&self) -> Option<Float> {
        let room = self.bound.clone()? - self.value.as_ref()?;
        Some(if self.relation.starts_with('>') {
            -room
        } else {
            room
        })
    }

    pub(crate) fn fails(&self) -> bool {
        self.verdict == Verdict::Fails
    }

    /// Whether its value rests on a central point, which only a search can find.
    pub(crate) fn is_measured(&self) -> bool {
        self.name.starts_with("lemma")
            || [BIG_DELTA.name, GAP.name, LAMBDA.name, NEIGHBOURHOOD.name].contains(&self.name)
    }

    /// The check of `rule` with no numbers.
    pub(super) fn plain(rule: &Rule, step: usize, verdict: Verdict, advice: &str) -> Self {
        Self {
            name: rule.name,
            step,
            verdict,
            value: None,
            bound: None,
            relation: rule.relation,
            source: rule.source,
            statement: rule.statement,
            theorem: rule.theorem,
            advice: advice.into(),
            is_clear: verdict != Verdict::Undecided,
        }
    }

    /// Compares `value` with `bound`. A claim that allows equality may be tight, so it holds if an error of at most
    /// `negligible` hides the difference.
    pub(super) fn compare(
        rule: &Rule,
        step: usize,
        value: &Estimate,
        bound: &Float,
        negligible: &Float,
    ) -> Self {
        let mut check = Self::plain(rule, step, Verdict::Holds, "");
        (check.value, check.bound) = (Some(value.value.clone()), Some(bound.clone()));
        let margin = check.margin().unwrap_or_else(|| bound.like(f64::NAN));
        let allows_equality = rule.relation.ends_with('=');
        if margin > value.error || (margin == value.error && allows_equality) {
            return check;
        } else if margin < -value.error.clone() || value.error == 0.0 && margin == 0.0 {
            return check.with(Verdict::Fails, rule.advice);
        }
        check.is_clear = false;
        match allows_equality && value.error <= *negligible && !margin.is_nan() {
            true => check,
            false => check.with(
                Verdict::Undecided,
                "the difference is lost in rounding; raise the precision",
            ),
        }
    }

    pub(crate) fn with(self, verdict: Verdict, advice: &str) -> Self {
        Self {
            verdict,
            advice: advice.into(),
            ..self
        }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let verb = match self.verdict {
            Verdict::Holds => "holds",
            Verdict::Fails => "fails",
            Verdict::NotApplicable => "does not apply",
            Verdict::Undecided => "is undecided",
        };
        write!(
            f,
            "check `{}` {verb} at step {} ({}: {})",
            self.name, self.step, self.source, self.statement
        )?;
        if let (Some(value), Some(bound)) = (&self.value, &self.bound) {
            write!(f, ": value {}, bound {}", brief(value), brief(bound))?;
        }
        if self.advice.is_empty() {
            Ok(())
        } else {
            write!(f, "; {}", self.advice)
        }
    }
}

/// A number to eight digits, for a sentence.
pub(crate) fn brief(value: &Float) -> String {
    let digits = value.to_string_radix(10, Some(8));
    match digits.parse::<f64>() {
        Ok(number) if value.is_zero() || (1e-4..1e9).contains(&number.abs()) => number.to_string(),
        Ok(number) if number.is_normal() => format!("{number:e}"),
        _ => digits,
    }
}
