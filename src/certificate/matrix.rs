//! Weak duality for a problem in one matrix variable.

use std::borrow::Cow;

use rug::{Integer, Rational};

use super::exact::{Checked, require, require_len, require_semidefinite};
use super::primal::require_packed;
use super::word::{WORD_BITS, Word};
use super::{MAX_BITS, Multipliers, Point};
use crate::problem::matrix::{Entry, MatrixForm, copies};
use crate::problem::{Affine, packed};

/// The objective at a feasible point.
pub(super) fn value(form: &MatrixForm, point: &Point) -> Checked<Rational> {
    match point {
        Point::Dense(x) => dense_value(form, x),
        Point::Gram { rows, shift } => gram_value(form, rows, *shift),
        _ => Err("it is a vector, and the variable is a matrix".into()),
    }
    .map_err(|fault| format!("the point fails: {fault}"))
}

/// A lower bound on the objective.
pub(super) fn limit(form: &MatrixForm, multipliers: &Multipliers) -> Checked<Rational> {
    match multipliers {
        Multipliers::Slack { slack, equalities } => lower_bound(form, slack, equalities),
        _ => Err("the multipliers are for a vector variable, and the problem's is a matrix".into()),
    }
}

/// The objective at a feasible X, which is given whole and packed.
fn dense_value(form: &MatrixForm, x: &[Rational]) -> Checked<Rational> {
    require_len("X", x, packed::len(form.size))?;
    let value = entrywise_value(form, |i, j| Cow::Borrowed(&x[packed::index(i, j)]))?;
    require_packed("X", form.size, x)?;
    Ok(value)
}

/// The objective at a feasible X that has a unit diagonal, and `<rows[i], rows[j]> / 4^shift` off it. That is a Gram
/// matrix plus a diagonal that is not negative, so it is positive semidefinite.
fn gram_value(form: &MatrixForm, rows: &[Vec<Integer>], shift: u32) -> Checked<Rational> {
    fn value<W: Word>(form: &MatrixForm, rows: &[Vec<Integer>], shift: u32) -> Checked<Rational> {
        let narrow = |row: &Vec<Integer>| row.iter().cloned().map(W::narrow).collect();
        let rows: Vec<Vec<W>> = rows.iter().map(narrow).collect();
        entrywise_value(form, |i, j| match i == j {
            true => Cow::Borrowed(Rational::ONE),
            false => Cow::Owned(Rational::from(W::inner(&rows[i], &rows[j])) >> (2 * shift)),
        })
    }
    require_len("the list of rows", rows, form.size)?;
    require(shift <= MAX_BITS, "its shift passes the checker's limit")?;
    let one = Integer::from(1) << (2 * shift);
    let short = rows.iter().all(|row| Integer::inner(row, row) <= one);
    require(short, "a row is longer than 2^shift")?;
    match shift <= WORD_BITS {
        true => value::<i64>(form, rows, shift),
        false => value::<Integer>(form, rows, shift),
    }
}

/// The objective, if the matrix with these entries in its lower triangle meets the equalities and the bounds of g.
fn entrywise_value<'a>(
    form: &MatrixForm,
    x: impl Fn(usize, usize) -> Cow<'a, Rational>,
) -> Checked<Rational> {
    let mut misses = form.equalities().dense_constant();
    for (row, place, a) in &form.equalities().linear {
        let (i, j) = packed::position(*place);
        misses[*row] += Rational::from(a * &*x(i, j));
    }
    if let Some(row) = misses.iter().position(|miss| !miss.is_zero()) {
        return Err(format!("X misses equality {row}"));
    }
    let mut sum = Sum::default();
    for (i, j) in form.places() {
        let (x, [lower, upper]) = (x(i, j), form.bounds(i, j));
        if let Some(lower) = lower.filter(|lower| *x < **lower) {
            return Err(format!("X[{i},{j}] is below {lower}"));
        } else if let Some(upper) = upper.filter(|upper| *x > **upper) {
            return Err(format!("X[{i},{j}] is above {upper}"));
        }
        sum.add((i, j), &form.kinks(i, j), form.c.at(i, j), &x);
    }
    Ok(sum.total() + &form.constant)
}

/// A lower bound on the objective, from a positive semidefinite slack S and multipliers `y` of the equalities. An empty
/// `y` stands for zeros.
fn lower_bound(form: &MatrixForm, slack: &[Entry], y: &[Rational]) -> Checked<Rational> {
    let placed = slack.iter().all(|(i, j, _)| j <= i && *i < form.size);
    require(placed, "the slack has an entry outside its lower triangle")?;
    if !y.is_empty() {
        require_len("the list of multipliers", y, form.equalities().rows)?;
    }
    let slack = match slack.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1)) {
        true => Cow::from(slack),
        false => Affine::new(form.size, slack.iter().cloned(), [])
            .linear
            .into(),
    };
    let bound = least_value(form, &slack, y)?;
    require_semidefinite(
        "the slack",
        form.size,
        slack.iter().map(|(i, j, s)| (*i, *j, s)),
    )?;
    Ok(bound)
}

/// The least value of `objective(X) - <S, X> - <y, equalities(X)>`, which at a feasible X is at most the objective. It
/// is taken entry by entry, over a range that holds that entry of every feasible X.
fn least_value(form: &MatrixForm, slack: &[Entry], y: &[Rational]) -> Checked<Rational> {
    let (mut bound, mut pulls) = (form.constant.clone(), vec![Vec::new(); form.size]);
    if !y.is_empty() {
        bound -= form.equalities().constant_dot(y);
        for (row, place, a) in &form.equalities().linear {
            let (i, j) = packed::position(*place);
            pulls[i].push((j, Rational::from(a * &y[*row]) >> u32::from(i != j)));
        }
    }
    let (above, mut sum) = (form.radius(), Sum::default());
    let below = above.clone().map(|radius| -radius);
    let mut slopes = vec![Rational::new(); form.size];
    let start = |i: usize| slack.partition_point(|entry| entry.0 < i);
    for (i, pulls) in pulls.iter().enumerate() {
        let mut columns = form.support(i);
        columns
            .iter()
            .for_each(|&j| slopes[j].clone_from(form.c.at(i, j)));
        let entries = slack[start(i)..start(i + 1)]
            .iter()
            .map(|(_, j, s)| (*j, s));
        for (j, value) in entries.chain(pulls.iter().map(|(j, pull)| (*j, pull))) {
            slopes[j] -= value;
            columns.push(j);
        }
        columns.sort();
        columns.dedup();
        for j in columns {
            let least = if i == j {
                Some(Rational::ZERO)
            } else {
                below.as_ref()
            };
            let range = match (form.fixed().get(&(i, j)), form.bounds(i, j)) {
                (Some(value), _) => [Some(value); 2],
                (None, [lower, upper]) => [lower.max(least), upper.into_iter().chain(&above).min()],
            };
            let kinks = form.kinks(i, j);
            let x = minimiser(&slopes[j], &kinks, range)
                .ok_or_else(|| format!("the multipliers fail: they leave X[{i},{j}] free to lower the objective without end"))?;
            sum.add((i, j), &kinks, &slopes[j], x);
            slopes[j].clone_from(Rational::ZERO);
        }
    }
    Ok(bound + sum.total())
}

/// An x in the range at which `slope x` plus the absolute values is least; `None` if that has no lower bound.
fn minimiser<'a>(
    slope: &Rational,
    kinks: &[(&'a Rational, &Rational)],
    [lower, upper]: [Option<&'a Rational>; 2],
) -> Option<&'a Rational> {
    // The slope of the whole function, from left to right.
    let mut slope = Cow::Borrowed(slope);
    kinks.iter().for_each(|kink| *slope.to_mut() -= kink.1);
    if slope.is_positive() {
        return lower;
    }
    let mut turn = slope
        .is_zero()
        .then(|| kinks.first().map_or(Rational::ZERO, |kink| kink.0));
    for &(center, weight) in kinks {
        *slope.to_mut() += Rational::from(weight << 1);
        turn = turn.or((!slope.is_negative()).then_some(center));
    }
    turn.into_iter()
        .chain(upper)
        .min()
        .map(|x| lower.map_or(x, |lower| lower.max(x)))
}

/// The sum of the terms on the diagonal, and that of those below it.
#[derive(Default)]
struct Sum([Rational; 2]);

impl Sum {
    fn add(
        &mut self,
        (i, j): (usize, usize),
        kinks: &[(&Rational, &Rational)],
        slope: &Rational,
        x: &Rational,
    ) {
        if !(kinks.is_empty() && (slope.is_zero() || x.is_zero())) {
            self.0[usize::from(copies(i, j) - 1)] += MatrixForm::term(kinks, slope, x);
        }
    }

    fn total(self) -> Rational {
        let [diagonal, below] = self.0;
        diagonal + (below << 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Elliptope;
    use crate::problem::elliptope::Graph;
    use crate::problem::matrix::{L1, Symmetric};

    fn whole(entries: &[(usize, usize, i32)]) -> Vec<Entry> {
        entries
            .iter()
            .map(|&(i, j, value)| (i, j, value.into()))
            .collect()
    }

    #[test]
    fn a_slack_may_list_its_entries_in_any_order_and_in_parts() {
        let edge = MatrixForm::from(Elliptope::MaxCut(Graph {
            nodes: 2,
            edges: vec![(1, 0, 4.into())],
        }));
        let bound = |entries| lower_bound(&edge, &whole(entries), &[]);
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
        let least = least_value(&Elliptope::Cluster(targets.to_vec()).into(), &slack, &[]);
        assert_eq!(least, Ok(eighths(terms.iter().map(|term| term.3).sum())));
    }

    #[test]
    fn no_whole_number_in_the_range_beats_the_minimiser() {
        let numbers: Vec<Rational> = (-9..=9).map(Rational::from).collect();
        let at = |value: i32| &numbers[(value + 9) as usize];
        let kinks = [(at(-2), at(1)), (at(1), at(2))];
        let ends = [None, Some(-4), Some(0), Some(3)];
        for (count, slope) in (0..3).flat_map(|count| (-4..=4).map(move |slope| (count, slope))) {
            for (lower, upper) in ends.iter().flat_map(|a| ends.map(|b| (*a, b))) {
                let value = |x| MatrixForm::term(&kinks[..count], at(slope), x);
                let least = |far: i32| {
                    (lower.unwrap_or(-far)..=upper.unwrap_or(far))
                        .map(|x| value(at(x)))
                        .min()
                };
                let found = minimiser(at(slope), &kinks[..count], [lower.map(at), upper.map(at)]);
                if least(9).is_some() {
                    assert_eq!(found.map(value), least(9).filter(|_| least(9) == least(8)));
                }
            }
        }
    }

    /// The least of `2 X01 + |X00| / 2 + |X11| / 2` with trace 2 is -1.
    #[test]
    fn a_trace_gives_a_bound_and_a_point_must_meet_it() {
        let trace = Affine::small(1, [(0, 0, 1), (0, 2, 1)]).plus([Rational::from(-2)]);
        let mut form = MatrixForm::new(2, trace);
        form.c = Symmetric::sparse(whole(&[(1, 0, 1)]));
        let half = Rational::from((1, 2));
        form.l1.push(L1 {
            weight: Symmetric::sparse([(0, 0, half.clone()), (1, 1, half.clone())]),
            center: Symmetric::default(),
        });
        let slack = whole(&[(0, 0, 1), (1, 0, 1), (1, 1, 1)]);
        assert_eq!(
            lower_bound(&form, &slack, &[-half.clone()]),
            Ok((-1).into())
        );
        assert_eq!(lower_bound(&form, &slack, &[]), Ok((-2).into()));
        assert!(lower_bound(&form, &slack, &[half.clone(), half]).is_err());
        let value = |form: &MatrixForm, x: [i32; 3]| dense_value(form, &x.map(Rational::from));
        assert_eq!(value(&form, [1, -1, 1]), Ok((-1).into()));
        assert!(value(&form, [2, -1, 1]).is_err() && value(&form, [1, -2, 1]).is_err());
        form.lower = Some(Symmetric::constant(0));
        assert!(value(&form, [1, -1, 1]).is_err());
        (form.lower, form.upper) = (None, Some(Symmetric::constant(1)));
        assert!(value(&form, [2, 0, 0]).is_err());
        // Without the trace, nothing bounds the entries.
        assert!(lower_bound(&MatrixForm::new(2, Affine::default()), &slack, &[]).is_err());
    }
}
