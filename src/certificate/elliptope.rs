//! Weak duality over the elliptope.

use std::borrow::Cow;

use rug::{Integer, Rational};

use super::exact::{Checked, require, require_len, require_semidefinite};
use super::primal::require_packed;
use super::word::{WORD_BITS, Word};
use super::{MAX_BITS, Multipliers, Point};
use crate::problem::{Affine, Elliptope, packed};

/// The objective at a feasible point.
pub(super) fn value(problem: &Elliptope, point: &Point) -> Checked<Rational> {
    match point {
        Point::Dense(x) => dense_value(problem, x),
        Point::Gram { rows, shift } if *shift <= WORD_BITS => {
            gram_value::<i64>(problem, rows, *shift)
        }
        Point::Gram { rows, shift } => gram_value::<Integer>(problem, rows, *shift),
        Point::Vector { .. } => Err("it is a vector, and the variable is a matrix".into()),
    }
    .map_err(|fault| format!("the point fails: {fault}"))
}

fn dense_value(problem: &Elliptope, x: &[Rational]) -> Checked<Rational> {
    let size = problem.size();
    require_len("X", x, packed::len(size))?;
    let unit = (0..size).all(|i| x[packed::index(i, i)] == 1);
    require(unit, "the diagonal of X is not 1")?;
    let value = entrywise_value(problem, |i, j| x[packed::index(i, j)].clone())?;
    require_packed("X", size, x)?;
    Ok(value)
}

/// X is a Gram matrix plus a diagonal that is not negative, so it is positive semidefinite.
fn gram_value<W: Word>(
    problem: &Elliptope,
    rows: &[Vec<Integer>],
    shift: u32,
) -> Checked<Rational> {
    require_len("the list of rows", rows, problem.size())?;
    require(shift <= MAX_BITS, "its shift passes the checker's limit")?;
    let one = Integer::from(1) << (2 * shift);
    let short = rows.iter().all(|row| Integer::inner(row, row) <= one);
    require(short, "a row is longer than 2^shift")?;
    let rows: Vec<Vec<W>> = rows
        .iter()
        .map(|row| row.iter().cloned().map(W::narrow).collect())
        .collect();
    entrywise_value(problem, |i, j| {
        Rational::from(W::inner(&rows[i], &rows[j])) >> (2 * shift)
    })
}

/// The objective, if the entries below the diagonal respect g.
fn entrywise_value(
    problem: &Elliptope,
    x: impl Fn(usize, usize) -> Rational + Sync,
) -> Checked<Rational> {
    let floor = problem.floor();
    let rows = problem.map_rows(|i, costs| {
        if let Some(floor) = &floor
            && let Some(j) = (0..i).find(|&j| x(i, j) < *floor)
        {
            return Err(format!("X[{i},{j}] is below {floor}"));
        }
        let linear = costs.into_iter().map(|(_, j, cost)| (x(i, j) - 1u8) * cost);
        let distances = targets(problem, i).enumerate();
        let distances = distances.map(|(j, target)| (x(i, j) - target).abs());
        Ok(linear.chain(distances).sum::<Rational>())
    });
    rows.into_iter().sum()
}

/// The objective has a term `|X_ij - target|` for each of these, where j counts them from 0.
fn targets(problem: &Elliptope, i: usize) -> impl Iterator<Item = &Rational> {
    let (rows, column) = match problem {
        Elliptope::Cluster(a) if i >= a.len() => (&a[..], i - a.len()),
        _ => (&[][..], 0),
    };
    rows.iter().map(move |row| &row[column])
}

/// A lower bound on the objective. As `<S,X> >= 0`, it is the least value of `objective(X) - <S,X>`, taken entry by entry
/// over the range that an entry of a feasible X has.
pub(super) fn lower_bound(problem: &Elliptope, multipliers: &Multipliers) -> Checked<Rational> {
    let Multipliers::Slack(entries) = multipliers else {
        return Err(
            "the multipliers are for a vector variable, and the problem's is a matrix".into(),
        );
    };
    let size = problem.size();
    let placed = entries.iter().all(|(i, j, _)| j <= i && *i < size);
    require(placed, "the slack has an entry outside its lower triangle")?;
    let slack = match entries.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1)) {
        true => Cow::from(entries),
        false => Affine::new(size, entries.iter().cloned(), []).linear.into(),
    };
    let entries = slack.iter().map(|(i, j, s)| (*i, *j, s));
    require_semidefinite("the slack", size, entries)?;
    Ok(least_value(problem, &slack))
}

/// The least value of `objective(X) - <S,X>`, for the S with these sorted entries in its lower triangle.
fn least_value(problem: &Elliptope, slack: &[(usize, usize, Rational)]) -> Rational {
    let low = problem.floor().unwrap_or_else(|| Rational::from(-1));
    let start = |i: usize| slack.partition_point(|entry| entry.0 < i);
    let rows = problem.map_rows(|i, mut slopes| {
        let mut bound = -slopes.iter().map(|cost| &cost.2).sum::<Rational>();
        for (_, j, entry) in &slack[start(i)..start(i + 1)] {
            match *j == i {
                true => bound -= entry,
                false => slopes.push((i, *j, Rational::from(entry * -2))),
            }
        }
        let slopes = Affine::new(problem.size(), slopes, []).linear;
        let mut slopes = slopes.into_iter().peekable();
        for (j, target) in targets(problem, i).enumerate() {
            let slope = slopes.next_if(|slope| slope.1 == j);
            let slope = slope.as_ref().map_or(Rational::ZERO, |slope| &slope.2);
            bound += least_with_kink(slope, target, &low);
        }
        for (_, _, slope) in slopes {
            bound += if slope.is_negative() {
                slope
            } else {
                slope * &low
            };
        }
        bound
    });
    rows.into_iter().sum()
}

/// The least value of `slope x + |x - target|` for x between `low` and 1.
fn least_with_kink(slope: &Rational, target: &Rational, low: &Rational) -> Rational {
    let x = match slope {
        steep if *steep > 1 => low,
        steep if *steep < -1 => Rational::ONE,
        _ => target.clamp(low, Rational::ONE),
    };
    Rational::from(slope * x) + Rational::from(x - target).abs()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::elliptope::Graph;

    #[test]
    fn a_slack_may_list_its_entries_in_any_order_and_in_parts() {
        let edge = Elliptope::MaxCut(Graph {
            nodes: 2,
            edges: vec![(1, 0, 4.into())],
        });
        let bound = |entries: &[(usize, usize, i32)]| {
            let entries = entries.iter().map(|&(i, j, value)| (i, j, value.into()));
            lower_bound(&edge, &Multipliers::Slack(entries.collect()))
        };
        for entries in [
            &[(0, 0, 1), (1, 0, 1), (1, 1, 1)][..],
            &[(1, 1, 1), (0, 0, 1), (1, 0, 1)],
            &[(0, 0, 1), (1, 0, -2), (1, 0, 3), (1, 1, 1)],
        ] {
            assert_eq!(bound(entries), Ok((-4).into()));
        }
        assert!(bound(&[(0, 0, 1), (1, 0, 1), (1, 0, 1), (1, 1, 1)]).is_err());
        assert!(bound(&[(0, 0, -1), (0, 0, 1), (1, 0, 1), (1, 1, 1)]).is_err());
    }

    #[test]
    fn each_slope_counts_once_with_or_without_a_target() {
        let eighths = |count: i32| Rational::from((count, 8));
        let targets = [[4, 0], [0, 8]].map(|row| row.map(eighths).to_vec());
        // Each entry of S, and the least value of its term, in eighths.
        let terms = [
            (0, 0, 8, -8),
            (1, 0, 2, -4),
            (2, 0, 8, -12),
            (2, 1, 2, 0),
            (3, 1, -1, 2),
            (3, 2, -3, -6),
        ];
        let slack = terms.map(|(i, j, entry, _)| (i, j, eighths(entry)));
        let least = least_value(&Elliptope::Cluster(targets.to_vec()), &slack);
        assert_eq!(least, eighths(terms.iter().map(|term| term.3).sum()));
    }
}
