//! How far a point is from feasible, in exact arithmetic.
//!
//! A linear row is measured alone, and any other constraint as a whole: by how far its argument must move towards the
//! inside of its set. That distance is taken relative to the size of the terms that make up the argument, or to 1.
//! Each row of a matrix has a size of its own, so that a large entry cannot hide a fault elsewhere.

use rug::Rational;

use super::nearness::Nearness;
use crate::format::text::{magnitude, power_of_ten, quoted};
use crate::problem::{Affine, Kind, Piece, Problem, Template};

/// The powers of ten between which the residual of a cone is sought, around the tolerance.
const BELOW_TOLERANCE: i32 = 40;
const ABOVE_ONE: i32 = 12;

/// A constraint that a point misses.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// Which one, such as `set[2] (psd)`.
    pub constraint: String,
    /// By how much, relative to its largest term or to 1. For a cone this is rounded up, to one digit.
    pub relative: Rational,
}

/// How the terms of a constraint make its size.
#[derive(Clone, Copy)]
pub(super) enum Scale {
    /// The largest: what the tolerance is relative to.
    Largest,
    /// The sum: a relative error in each entry of x moves the constraint by at most that share of it.
    Total,
}

impl Scale {
    fn include(self, size: &mut Rational, term: Rational) {
        match self {
            Self::Largest => *size = term.abs().max(std::mem::take(size)),
            Self::Total => *size += term.abs(),
        }
    }

    /// The size of each row of `map(x)`.
    fn of_rows(self, map: &Affine, x: &[Rational]) -> Vec<Rational> {
        let mut sizes = vec![Rational::new(); map.rows];
        let terms = map
            .linear
            .iter()
            .map(|(i, j, value)| (*i, Rational::from(value * &x[*j])));
        terms
            .chain(map.constant.iter().cloned())
            .for_each(|(i, term)| self.include(&mut sizes[i], term));
        sizes
    }

    pub(super) fn of_all(self, sizes: impl IntoIterator<Item = Rational>) -> Rational {
        let mut size = Rational::new();
        sizes
            .into_iter()
            .for_each(|term| self.include(&mut size, term));
        size
    }
}

/// The search for a point's worst constraint. It passes the tolerance just when the true residual does.
pub(super) struct Inspection<'a> {
    tol: &'a Rational,
    scale: Scale,
    pub(super) worst: Option<Residual>,
    /// A constraint that was too large to decide.
    pub(super) unsettled: Option<String>,
}

impl<'a> Inspection<'a> {
    pub(super) fn new(tol: &'a Rational, scale: Scale) -> Self {
        Self {
            tol,
            scale,
            worst: None,
            unsettled: None,
        }
    }

    pub(super) fn passes(&self) -> bool {
        self.worst
            .as_ref()
            .is_none_or(|worst| worst.relative <= *self.tol)
    }

    fn level(&self) -> &Rational {
        self.worst
            .as_ref()
            .map_or(Rational::ZERO, |worst| &worst.relative)
    }

    /// Records a linear row that is missed by `excess`.
    pub(super) fn row(&mut self, excess: Rational, size: &Rational, name: impl FnOnce() -> String) {
        let relative = excess / size.max(Rational::ONE);
        if relative > *self.level() {
            self.worst = Some(Residual {
                constraint: name(),
                relative,
            });
        }
    }

    /// Records the constraint that u, whose entries have these sizes, is in a set that is not a product of intervals.
    pub(super) fn cone(&mut self, kind: &Kind, u: &[Rational], sizes: &[Rational], name: &str) {
        let nearness = Nearness::new(kind, u, sizes, self.scale);
        let holds = |relative: &Rational| nearness.is_within(relative);
        let Some(tolerated) = holds(self.tol) else {
            self.unsettled = Some(name.into());
            return;
        };
        let first = magnitude(self.tol) - BELOW_TOLERANCE;
        let level = |step: i32| power_of_ten(first + step / 9) * (1 + step % 9);
        // The ladder is climbed from above zero: a matrix on the boundary is slow to decide.
        let floor = self.level().clone().max(level(0));
        if tolerated && floor >= *self.tol || holds(&floor) == Some(true) {
            return;
        }
        let (mut fails, mut passes) = (0, 9 * (ABOVE_ONE - first));
        while passes - fails > 1 {
            let middle = (fails + passes) / 2;
            *if holds(&level(middle)) == Some(true) {
                &mut passes
            } else {
                &mut fails
            } = middle;
        }
        let relative = if tolerated {
            level(passes).min(self.tol.clone())
        } else {
            level(passes)
        };
        self.worst = Some(Residual {
            constraint: name.into(),
            relative,
        });
    }

    /// Records every constraint of a vector problem.
    pub(super) fn template(&mut self, problem: &Problem, template: &Template, x: &[Rational]) {
        let sizes = self.scale.of_rows(&template.equalities, x);
        for (i, (value, size)) in template
            .equalities
            .apply(x)
            .into_iter()
            .zip(&sizes)
            .enumerate()
        {
            let name = || {
                file_row(problem, &template.equalities, i, i).unwrap_or(format!("equalities[{i}]"))
            };
            self.row(value.abs(), size, name);
        }
        let mut start = template.equalities.rows;
        for (place, piece) in template.set.iter().enumerate() {
            let name = problem.names.of_set(place);
            let name = name.map_or_else(|| format!("set[{place}]"), quoted);
            self.piece(piece, x, &name, |i| {
                file_row(problem, &piece.map, i, start + i)
            });
            start += piece.map.rows;
        }
        for (place, piece) in template
            .g
            .iter()
            .enumerate()
            .filter(|(_, piece)| piece.kind.is_indicator())
        {
            let name = problem.names.of_term(place);
            let name = name.map_or_else(|| format!("g[{place}]"), quoted);
            self.piece(piece, x, &name, |_| None);
        }
    }

    fn piece(
        &mut self,
        Piece { kind, map }: &Piece,
        x: &[Rational],
        place: &str,
        own_name: impl Fn(usize) -> Option<String>,
    ) {
        let (u, sizes) = (map.apply(x), self.scale.of_rows(map, x));
        let name = format!("{place} ({})", kind.name());
        if *kind == Kind::Simplex {
            let excess = (u.iter().sum::<Rational>() - 1u32).abs();
            self.row(excess, &self.scale.of_all(sizes.iter().cloned()), || {
                format!("the sum in {name}")
            });
        } else if !matches!(kind, Kind::Nonnegative | Kind::Box { .. }) {
            return self.cone(kind, &u, &sizes, &name);
        }
        for (i, (value, size)) in u.into_iter().zip(&sizes).enumerate() {
            let excess = match kind {
                Kind::Box { lower, upper } => {
                    Rational::from(&lower[i] - &value).max(value - &upper[i])
                }
                _ => -value,
            };
            self.row(excess, size, || {
                own_name(i).unwrap_or(format!("entry {i} of {name}"))
            });
        }
    }
}

/// What an MPS or CBF file calls row `i` of a map, whose multiplier is the `stacked`th of all.
fn file_row(problem: &Problem, map: &Affine, i: usize, stacked: usize) -> Option<String> {
    let order = problem.dual_order.as_ref()?;
    match order
        .linear
        .iter()
        .find(|(_, column, _)| *column == stacked)
    {
        Some((row, ..)) => Some(match problem.names.rows.get(*row) {
            Some(name) => format!("row {}", quoted(name)),
            None => format!("the file's row {row} (from 0)"),
        }),
        None => map
            .linear
            .iter()
            .find(|entry| entry.0 == i)
            .map(|(_, j, _)| match problem.names.columns.get(*j) {
                Some(name) => format!("a bound on column {}", quoted(name)),
                None => format!("the domain of x[{j}]"),
            }),
    }
}
