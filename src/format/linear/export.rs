//! From the template back to rows and columns. The rows of a file keep their order, their signs and their names.

use rug::{Integer, Rational};

use super::level::INFINITE;
use super::{Linear, Spelling};
use crate::error::Result;
use crate::format::Format;
use crate::format::constraints::Interval;
use crate::format::export::{Rewrite, cannot_hold, scaling_note};
use crate::format::text::{decimal_part, is_decimal, reaches};
use crate::problem::conic::Cone;
use crate::problem::{Affine, Kind, Names, Problem, Sense, Template};

const CURVED: &str = "a ball, a cone or a norm that is not polyhedral; use .cbf or .json";

/// The sum of `value x[j]` over the entries lies in the interval.
#[derive(Clone, Default)]
struct Row {
    entries: Vec<(usize, Rational)>,
    interval: Interval,
    /// Empty if it has none.
    name: String,
    /// Its place among the named rows of a file.
    place: Option<usize>,
}

impl Linear {
    /// The problem in finite decimals and legal names, and each way in which that differs from it. An LP file has no
    /// row with two different limits.
    pub(in crate::format) fn of(
        problem: &Problem,
        template: &Template,
        format: Format,
        spelling: &Spelling,
    ) -> Result<(Self, Vec<String>)> {
        let mut rows =
            constraint_rows(problem, template).ok_or_else(|| cannot_hold(format, CURVED))?;
        let mut rewrite = objective(problem, template, format)?;
        let conic = &rewrite.conic;
        rows.extend(rows_of(&conic.equalities, |_| zero(true)));
        for block in &conic.blocks {
            rows.extend(rows_of(&block.map, |_| zero(false)));
        }
        let mut changes = std::mem::take(&mut rewrite.changes);
        let scaled = rows.iter_mut().map(Row::make_decimal).filter(|did| *did);
        changes.extend(scaling_note(scaled.count()));
        if rows.iter().any(Row::is_too_wide) {
            let what =
                "a limit of size 1e30 or more, which it takes as infinite; use .cbf or .json";
            return Err(cannot_hold(format, what));
        }
        let n = rewrite.conic.c.len();
        let mut columns = vec![Interval::default(); n];
        rows.retain(|row| !row.move_into(&mut columns));
        if format == Format::Lp && rows.iter().any(Row::is_range) {
            rows = rows.into_iter().flat_map(Row::sides).collect();
            changes.push("a row with two limits is written as two rows".into());
        }
        let row_names: Vec<_> = rows.iter().map(|row| &*row.name).collect();
        let mut column_names: Vec<_> = problem.names.columns.iter().map(|name| &**name).collect();
        column_names.resize(n, "");
        let names = Names {
            rows: spelling.apply(&row_names, ("R", "row"), &mut changes),
            columns: spelling.apply(&column_names, ("X", "column"), &mut changes),
            ..Names::default()
        };
        let intervals: Vec<_> = rows.iter().map(|row| row.interval.clone()).collect();
        let entries = (0..)
            .zip(rows)
            .flat_map(|(i, row)| (row.entries.into_iter()).map(move |(j, value)| (i, j, value)));
        let conic = &rewrite.conic;
        let linear = Self {
            sense: problem.sense,
            offset: rewrite.signed(&conic.offset),
            c: conic.c.iter().map(|cost| rewrite.signed(cost)).collect(),
            q: match problem.sense {
                Sense::Min => conic.quadratic.clone(),
                Sense::Max => conic.quadratic.negated(),
            },
            a: Affine::new(intervals.len(), entries, []),
            rows: intervals,
            columns,
            names,
        };
        changes.extend(linear.cautions());
        Ok((linear, changes))
    }
}

/// The objective, with the variables and constraints that g and its fractions take.
fn objective(problem: &Problem, template: &Template, format: Format) -> Result<Rewrite> {
    let objective = Template {
        c: template.c.clone(),
        g: template.g.clone(),
        ..Template::default()
    };
    let mut rewrite = Rewrite::new(problem, &objective)?;
    let conic = &rewrite.conic;
    if (conic.blocks.iter()).any(|block| block.cone != Cone::Nonnegative) {
        return Err(cannot_hold(format, CURVED));
    }
    if !(conic.quadratic.linear.iter()).all(|(.., value)| is_decimal(value)) {
        let what = "a quadratic whose entries have no finite decimals; use .cbf or .json";
        return Err(cannot_hold(format, what));
    }
    rewrite.move_objective(true);
    Ok(rewrite)
}

/// The equalities and the set, if that is a polyhedron.
fn constraint_rows(problem: &Problem, template: &Template) -> Option<Vec<Row>> {
    let mut rows = rows_of(&template.equalities, |_| zero(true));
    for (k, piece) in template.set.iter().enumerate() {
        let mut added = match &piece.kind {
            Kind::Nonnegative => rows_of(&piece.map, |_| zero(false)),
            Kind::Box { lower, upper } => rows_of(&piece.map, |i| {
                (Some(lower[i].clone()), Some(upper[i].clone()))
            }),
            _ => return None,
        };
        match (problem.names.of_set(k), &mut added[..]) {
            (None, _) => {}
            (Some(name), [row]) => row.name = name.into(),
            (Some(name), rows) => (0..).zip(rows).for_each(|(i, row)| {
                row.name = format!("{name}_{i}");
            }),
        }
        rows.extend(added);
    }
    for (place, stacked, sign) in problem.dual_order.iter().flat_map(|order| &order.linear) {
        if let (Some(row), Some(name)) = (rows.get_mut(*stacked), problem.names.rows.get(*place)) {
            (row.name, row.place) = (name.clone(), Some(*place));
            if (*sign < 0) != (problem.sense == Sense::Max) {
                row.scale(&Integer::from(-1));
            }
        }
    }
    rows.sort_by_key(|row| row.place.unwrap_or(usize::MAX));
    Some(rows)
}

/// The interval from zero, to zero or up.
fn zero(is_equality: bool) -> Interval {
    (Some(Rational::new()), is_equality.then(Rational::new))
}

/// The rows that keep entry i of a map in `interval(i)`.
fn rows_of(map: &Affine, interval: impl Fn(usize) -> Interval) -> Vec<Row> {
    let row = |i| Row {
        interval: interval(i),
        ..Row::default()
    };
    let mut rows: Vec<_> = (0..map.rows).map(row).collect();
    for (i, j, value) in &map.linear {
        rows[*i].entries.push((*j, value.clone()));
    }
    for (i, value) in &map.constant {
        let (lower, upper) = &mut rows[*i].interval;
        lower.iter_mut().chain(upper).for_each(|end| *end -= value);
    }
    rows
}

impl Row {
    fn ends(&self) -> impl Iterator<Item = &Rational> {
        self.interval.0.iter().chain(&self.interval.1)
    }

    fn scale(&mut self, factor: &Integer) {
        let (lower, upper) = &mut self.interval;
        if *factor < 0 {
            std::mem::swap(lower, upper);
        }
        let entries = self.entries.iter_mut().map(|(_, value)| value);
        (entries.chain(lower).chain(upper)).for_each(|value| *value *= factor);
    }

    /// Multiplies the row by the least whole number that makes it decimal, and says whether that changed it.
    fn make_decimal(&mut self) -> bool {
        let values = self.entries.iter().map(|(_, value)| value);
        let awkward = values.chain(self.ends()).filter(|value| !is_decimal(value));
        let factor = awkward.fold(Integer::from(1), |factor, value| {
            factor.lcm(&decimal_part(value.denom()).0)
        });
        if factor != 1 {
            self.scale(&factor);
        }
        factor != 1
    }

    /// Whether a limit, or the range between the two, would be read as infinite.
    fn is_too_wide(&self) -> bool {
        self.ends().any(|end| reaches(end, INFINITE))
            || matches!(&self.interval, (Some(lower), Some(upper)) if reaches(&Rational::from(upper - lower), INFINITE))
    }

    fn is_range(&self) -> bool {
        matches!(&self.interval, (Some(lower), Some(upper)) if lower != upper)
    }

    /// The row, or a row for each of its two limits.
    fn sides(mut self) -> Vec<Self> {
        if !self.is_range() {
            return vec![self];
        }
        let mut upper = self.clone();
        (self.interval.1, upper.interval.0) = (None, None);
        if !upper.name.is_empty() {
            upper.name += "_upper";
        }
        vec![self, upper]
    }

    /// Makes the row a column's bounds, if it says no more than that. It stays a row if its file had it as one, if the
    /// column has such a bound already, or if the bounds would cross, which some tools refuse.
    fn move_into(&self, columns: &mut [Interval]) -> bool {
        let ([(j, factor)], None) = (&self.entries[..], self.place) else {
            return false;
        };
        let mut bound = self.clone();
        if *factor == -1 {
            bound.scale(&Integer::from(-1));
        } else if *factor != 1 {
            return false;
        }
        let ((lower, upper), (old_lower, old_upper)) = (bound.interval, &columns[*j]);
        if lower.is_some() && old_lower.is_some() || upper.is_some() && old_upper.is_some() {
            return false;
        }
        match (lower.or(old_lower.clone()), upper.or(old_upper.clone())) {
            (Some(lower), Some(upper)) if lower > upper => return false,
            both => columns[*j] = both,
        }
        true
    }
}
