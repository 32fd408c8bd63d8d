//! What solvers would read differently in a file that is exact.

use rug::Rational;

use super::Linear;
use super::level::HUGE;
use crate::format::text::{Rounding, decimal, exceeds, quoted, reaches};

/// HiGHS refuses a matrix with an entry from this power of ten on.
const LARGE_ENTRY: i32 = 15;
/// It drops the entries up to this one.
const SMALL_ENTRY: i32 = -9;

impl Linear {
    /// A sentence for each kind of number that solvers do not take as it is written, with the first of them.
    pub(super) fn cautions(&self) -> Vec<String> {
        let row = |i: usize| format!("row {}", quoted(&self.names.rows[i]));
        let column = |j: usize| format!("column {}", quoted(&self.names.columns[j]));
        let shown = |value: &Rational| decimal(value, 3, Rounding::Nearest);
        let m = self.rows.len();
        let intervals = self.rows.iter().chain(&self.columns).enumerate();
        let limit = intervals
            .flat_map(|(k, (lower, upper))| lower.iter().chain(upper).map(move |end| (k, end)))
            .find(|(_, end)| reaches(end, HUGE))
            .map(|(k, end)| {
                let place = if k < m { row(k) } else { column(k - m) };
                format!(
                    "{place} has the limit {}; HiGHS takes a limit of size 1e20 or more as infinite",
                    shown(end)
                )
            });
        let cost = self.c.iter().position(|cost| reaches(cost, HUGE)).map(|j| {
            format!(
                "{} has the cost {}; HiGHS takes a cost of size 1e20 or more as infinite",
                column(j),
                shown(&self.c[j])
            )
        });
        let entry = |is_odd: fn(&Rational) -> bool, fate: &str| {
            let linear = self.a.linear.iter().find(|entry| is_odd(&entry.2));
            let linear = linear.map(|(i, j, value)| (row(*i), *j, value));
            let quadratic = || {
                let (_, j, value) = self.q.linear.iter().find(|entry| is_odd(&entry.2))?;
                Some(("the quadratic".into(), *j, value))
            };
            linear.or_else(quadratic).map(|(place, j, value)| {
                let (value, column) = (shown(value), column(j));
                format!("{place} has the entry {value} in {column}; {fate}")
            })
        };
        let large = entry(
            |value| reaches(value, LARGE_ENTRY),
            "HiGHS refuses an entry of size 1e15 or more",
        );
        let small = entry(
            |value| !exceeds(value, SMALL_ENTRY),
            "HiGHS drops an entry of size 1e-9 or less",
        );
        [limit, cost, large, small].into_iter().flatten().collect()
    }
}
