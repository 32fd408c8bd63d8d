//! The template, put together one part at a time.

use std::iter::once;
use std::sync::Arc;

use rug::Rational;

use super::entry::Place;
use super::number::{Checked, check_entries, scalar, vector};
use super::{Entry, Number, SparseMatrix};
use crate::error::{Error, Result};
use crate::format::{Format, Loaded, convexity, rules};
use crate::problem::{Affine, Kind, Piece, Problem, Sense, Template};

/// Builds the paper's template: minimise `<c,x> + offset + g(x)`, or maximise `<c,x> + offset - g(x)`, over a set.
///
/// An answer's `dual` has a value for each row of each constraint, in the order that they were added. The first fault
/// in any part is reported by [`Builder::build`].
///
/// ```
/// use proxpath::{Builder, Entry, Options, Sense, SparseMatrix, solve};
///
/// // Minimise 3 x - y + 2 |y - 1/2|, over the x + y = 0 in a box.
/// let problem = Builder::new(Sense::Min, &[3, -1])
///     .equalities(SparseMatrix::from_rows(&[[1, 1]])?, &[0])
///     .set(Entry::between(&[-1, -1], &[1, 1]))
///     .term(Entry::l1(&[2]).on([1]).center(&[0.5]))
///     .build()?;
/// assert_eq!(solve(&problem, &Options::default())?.objective_exact, Some((-3).into()));
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder(Checked<Draft>);

/// A place in `dual`, and the sign with which a multiplier counts there.
type Dual = (usize, i32);

/// The parts so far. The costs and the offset are in the problem's own sense.
#[derive(Clone, Debug)]
pub(super) struct Draft {
    sense: Sense,
    offset: Rational,
    template: Template,
    /// The length of `dual`, and where the multipliers of the equalities and of the set go in it.
    duals: usize,
    of_equalities: Vec<Dual>,
    of_set: Vec<Dual>,
}

impl Builder {
    /// Starts from the linear objective, which has a cost for each variable.
    pub fn new(sense: Sense, costs: &[impl Number]) -> Self {
        let draft = || {
            if costs.is_empty() {
                return Err("there are no costs; each variable needs one".into());
            }
            rules::check_count(costs.len(), "variables")?;
            Ok(Draft {
                sense,
                offset: Rational::new(),
                template: Template {
                    c: vector("costs", costs)?,
                    ..Template::default()
                },
                duals: 0,
                of_equalities: Vec::new(),
                of_set: Vec::new(),
            })
        };
        Self(draft())
    }

    /// Adds a constant to the objective.
    pub fn offset(self, constant: impl Number) -> Self {
        self.then(|draft| scalar("the offset", constant).map(|value| draft.offset += value))
    }

    /// Adds the constraints `A x = b`.
    pub fn equalities(self, a: SparseMatrix, b: &[impl Number]) -> Self {
        self.then(|draft| {
            let add = || {
                let a = a.acting_on("A", draft.variables(), "variable")?;
                check_entries("b", b.len(), a.rows, "row")?;
                let duals = draft.next_duals(a.rows);
                draft.equate(a.negated().plus(vector("b", b)?).negated(), duals);
                Ok(())
            };
            add().map_err(|cause: String| format!("equalities: {cause}"))
        })
    }

    /// Adds a constraint that has a barrier.
    pub fn set(self, entry: Entry) -> Self {
        self.then(|draft| {
            let piece = entry.piece(Place::Set, draft.variables());
            let place = draft.template.set.len();
            let piece = piece.map_err(|cause| format!("set[{place}]: {cause}"))?;
            let duals = draft.next_duals(piece.map.rows);
            draft.constrain(piece, duals);
            Ok(())
        })
    }

    /// Adds a term to g, which goes through its prox. A set stands for its indicator.
    pub fn term(self, entry: Entry) -> Self {
        self.then(|draft| {
            let piece = entry.piece(Place::G, draft.variables());
            let place = draft.template.g.len();
            let piece = piece.map_err(|cause| format!("g[{place}]: {cause}"))?;
            let is_zero = matches!(&piece.kind, Kind::Quadratic { p } if p.linear.is_empty());
            if piece.map.rows > 0 && !is_zero {
                draft.template.g.push(piece);
            }
            Ok(())
        })
    }

    /// The problem.
    ///
    /// # Errors
    ///
    /// If shapes do not fit, a number is not finite, or a term is not convex. The message names the part at fault.
    pub fn build(self) -> Result<Problem> {
        self.checked(None)
    }

    /// As [`Self::build`] and then [`Problem::loosened`], but a quadratic need only be convex once it is loosened.
    pub fn build_loosened(self, e: &Rational) -> Result<Problem> {
        self.checked(Some(e))?.loosened(e)
    }

    /// As [`Self::build`] if the problem is convex, and else as [`Self::build_loosened`] with the first amount that makes
    /// it so. [`Problem::loosening`] tells which.
    pub fn build_convex(self, amounts: &[Rational]) -> Result<Problem> {
        let draft = self.0.map_err(Error::Usage)?;
        let is_enough = |e: &Option<&Rational>| {
            (draft.quadratics()).all(|p| convexity::is_convex_once_loosened(p, *e) == Some(true))
        };
        match once(None).chain(amounts.iter().map(Some)).find(is_enough) {
            Some(None) => Ok(draft.problem()),
            Some(Some(e)) => draft.problem().loosened(e),
            None => Self(Ok(draft)).build(),
        }
    }

    fn checked(self, loosening: Option<&Rational>) -> Result<Problem> {
        let draft = self.0.map_err(Error::Usage)?;
        for p in draft.quadratics() {
            convexity::check(p, loosening).map_err(Error::Usage)?;
        }
        Ok(draft.problem())
    }

    /// Changes the draft, unless an earlier part was at fault.
    pub(super) fn then(self, change: impl FnOnce(&mut Draft) -> Checked<()>) -> Self {
        Self((self.0).and_then(|mut draft| change(&mut draft).map(|()| draft)))
    }
}

impl Draft {
    fn quadratics(&self) -> impl Iterator<Item = &Affine> {
        self.template
            .g
            .iter()
            .filter_map(|piece| match &piece.kind {
                Kind::Quadratic { p } => Some(p),
                _ => None,
            })
    }

    /// The problem, whether or not it is convex.
    fn problem(self) -> Problem {
        let duals = self.of_equalities.iter().chain(&self.of_set).enumerate();
        let order = Affine::small(self.duals, duals.map(|(k, dual)| (dual.0, k, dual.1)));
        let loaded = Loaded::vector(Format::Json, self.sense, self.offset, self.template);
        let mut problem = loaded.problem;
        problem.dual_order = Some(Arc::new(order));
        problem
    }

    pub(super) fn variables(&self) -> usize {
        self.template.c.len()
    }

    /// Lengthens `dual`, and gives the first of the new places.
    pub(super) fn reserve_duals(&mut self, count: usize) -> usize {
        self.duals += count;
        self.duals - count
    }

    fn next_duals(&mut self, count: usize) -> impl Iterator<Item = Dual> + use<> {
        (self.reserve_duals(count)..self.duals).map(|place| (place, 1))
    }

    /// Adds `map(x) = 0`.
    pub(super) fn equate(&mut self, map: Affine, duals: impl Iterator<Item = Dual>) {
        self.template.equalities.append(map);
        self.of_equalities.extend(duals);
    }

    /// Adds a piece to the set, unless it has no rows.
    pub(super) fn constrain(&mut self, piece: Piece, duals: impl Iterator<Item = Dual>) {
        if piece.map.rows > 0 {
            self.template.set.push(piece);
            self.of_set.extend(duals);
        }
    }
}
