//! What each style of HiGHS's files holds, and its place in the problem.

use std::collections::HashMap;

use rug::Rational;

use crate::error::Result;
use crate::format::answer::peer::{PeerAnswer, PeerStatus, check_length};
use crate::format::text::{Source, magnitude, significant_digits};
use crate::problem::Problem;

/// The significant digits of the styles that are meant for people.
pub(super) const PRETTY_DIGITS: u32 = 6;
/// The places after the point that the other styles keep.
const RAW_PLACES: i32 = 13;

/// A number that belongs to a column or a row.
pub(super) struct Value<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) index: usize,
    pub(super) word: &'a str,
    pub(super) number: Rational,
}

pub(super) struct Solution<'a> {
    /// All but the point and the multipliers.
    pub(super) claim: PeerAnswer,
    pub(super) columns: Vec<Value<'a>>,
    /// Whether the columns that are zero are left out.
    pub(super) is_sparse: bool,
    /// The dual values of the rows.
    pub(super) rows: Vec<Value<'a>>,
}

impl Solution<'_> {
    pub(super) fn new(status: PeerStatus) -> Self {
        Self {
            claim: PeerAnswer::new(status),
            columns: Vec::new(),
            is_sparse: false,
            rows: Vec::new(),
        }
    }

    pub(super) fn answer(self, source: &Source, problem: &Problem) -> Result<PeerAnswer> {
        let mut answer = self.claim;
        if answer.status != PeerStatus::Optimal {
            return Ok(answer);
        }
        let length = match self.is_sparse {
            true => problem.size(),
            false => self.columns.len(),
        };
        check_length(problem, length).map_err(|cause| source.error(None, cause))?;
        let (columns, rows) = (&problem.names.columns, &problem.names.rows);
        answer.dual_digits = answer.printed_digits.or_else(|| kept_digits(&self.rows));
        answer.printed_digits = answer.printed_digits.or_else(|| kept_digits(&self.columns));
        let x = placed(self.columns, columns, length);
        let cause = "a column is listed twice, or is not one of the problem's";
        answer.x = Some(x.ok_or_else(|| source.error(None, cause))?);
        // Only a file with named rows has the rows that HiGHS read.
        if !rows.is_empty() && rows.len() == self.rows.len() {
            answer.dual = placed(self.rows, rows, rows.len());
        }
        Ok(answer)
    }
}

/// The values in the problem's order: by name if it has all of them, and otherwise by index.
fn placed(values: Vec<Value>, names: &[String], length: usize) -> Option<Vec<Rational>> {
    let known: HashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
    let by_name = values.iter().map(|value| known.get(value.name?).copied());
    let places = by_name.collect::<Option<Vec<usize>>>();
    let places = places.unwrap_or_else(|| values.iter().map(|value| value.index).collect());
    let mut all = vec![None; length];
    for (place, value) in places.into_iter().zip(values) {
        all.get_mut(place)?
            .replace(value.number)
            .is_none()
            .then_some(())?;
    }
    Some(all.into_iter().map(Option::unwrap_or_default).collect())
}

/// The fewest digits among the numbers that were cut at the last place. Those that are mere noise do not count.
fn kept_digits(values: &[Value]) -> Option<u32> {
    let kept = |value: &Value| {
        let digits = significant_digits(value.word).filter(|digits| *digits >= PRETTY_DIGITS)?;
        (digits as i32 - magnitude(&value.number) >= RAW_PLACES).then_some(digits)
    };
    values.iter().filter_map(kept).min()
}

/// The status that HiGHS's name for one claims.
pub(super) fn status(name: &str) -> PeerStatus {
    match name.trim() {
        "Optimal" | "OPTIMAL" => PeerStatus::Optimal,
        "Infeasible" | "INFEASIBLE (FINAL)" => PeerStatus::Infeasible,
        "Unbounded" | "UNBOUNDED" => PeerStatus::Unbounded,
        "Primal infeasible or unbounded" => PeerStatus::InfeasibleOrUnbounded,
        _ => PeerStatus::Unknown,
    }
}
