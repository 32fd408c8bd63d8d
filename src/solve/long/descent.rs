//! Runs of primal-dual steps on one program, and the bounds that they reach.

use std::cell::OnceCell;

use rug::Float;

use super::best::Best;
use super::context::Search;
use super::eliminate::Eliminated;
use super::outcome::{Certify, Outcome};
use super::separate::Separated;
use super::stall::{Monitor, Patience};
use crate::conic::{Origin, Position, Solver};
use crate::engine::Cause;
use crate::num::DoubleDouble;
use crate::options::{Precision, Resume};
use crate::problem::Affine;
use crate::problem::conic::{Conic, Side};

/// The iterates near the goal that may fail to give a certificate before a run is given up.
const FAILURES: u32 = 8;
/// After each, a polyhedral program aims this many bits lower, where its active constraints stand out more clearly.
const DEEPER: u32 = 10;

/// A large program that needs this many bits beyond twice those of its answer is left to exact elimination.
const SPARE_BITS: u32 = 320;

/// Why a run ended.
#[derive(PartialEq)]
pub(super) enum End {
    Reached,
    Stalled,
    /// The precision, or a limit of the solve.
    Exhausted,
}

/// How an iterate becomes exact evidence.
pub(super) enum Rounding<'a> {
    /// The program has no equalities, and its dual equations have been eliminated exactly.
    Exact(&'a Eliminated<'a>),
    /// The iterate is handed on as it is.
    Deferred(Certify<'a>),
}

pub(super) struct Descent<'a> {
    pub(super) program: &'a Conic,
    /// From the program's variables to the user's.
    pub(super) chart: Affine,
    pub(super) rounding: Rounding<'a>,
    pub(super) best: Best,
    /// A better form of the program, which is sought once pairs of doubles have failed, and ends the run if found.
    pub(super) separated: OnceCell<Option<Separated>>,
}

impl<'a> Descent<'a> {
    pub(super) fn new(program: &'a Conic, chart: Affine, rounding: Rounding<'a>) -> Self {
        Self {
            program,
            chart,
            rounding,
            best: Best::default(),
            separated: OnceCell::new(),
        }
    }

    /// The run that a checkpoint left, if it was on this program, or else one from the guess, which is used up, or a cold one.
    pub(super) fn first_run(
        &self,
        precision: Precision,
        search: &mut Search,
    ) -> Option<Solver<'a>> {
        let (guess, wanted) = (search.guess.take(), search.accuracy.bits());
        let from = |origin| Solver::new(self.program, origin, precision, wanted);
        if let Some(Resume { k, state, .. }) = &search.resume
            && let Some(solver) = from(Origin::Stored(state))
        {
            search.watch.steps = search.watch.steps.max(*k);
            return Some(solver);
        }
        (guess.as_ref().and_then(|guess| from(Origin::Warm(guess))))
            .or_else(|| self.is_deferred().then(|| from(Origin::LeastSquares))?)
            .or_else(|| from(Origin::Cold(0)))
    }

    /// Steps until the bounds are accurate, or no more can be gained, and keeps what was.
    pub(super) fn follow(
        &mut self,
        solver: &mut Solver,
        patience: Patience,
        search: &mut Search,
    ) -> End {
        let end = self.advance(solver, patience, search);
        if end == End::Reached {
            return end;
        }
        search.record_end(solver, &self.chart);
        let suspects = self.suspects(solver);
        match &mut self.rounding {
            Rounding::Exact(eliminated) => {
                for (age, iterate) in solver.iterates().enumerate() {
                    let is_of_use =
                        |side| iterate.is_feasible(side) && (age == 0 || !self.best.has(side));
                    if Side::BOTH.into_iter().any(is_of_use) {
                        self.best.round(eliminated, &iterate, &search.accuracy);
                    }
                }
            }
            Rounding::Deferred(certify) => {
                let iterate = solver.iterate();
                let rays = (suspects.into_iter())
                    .filter(|_| !search.is_stopped())
                    .map(|side| Outcome::divergence(self.program, &iterate, side));
                let sides =
                    Outcome::estimate(self.program, &iterate, |side| iterate.is_feasible(side));
                if rays
                    .chain([sides])
                    .any(|estimate| certify(estimate, search.watch))
                {
                    return End::Reached;
                }
            }
        }
        end
    }

    fn advance(&mut self, solver: &mut Solver, patience: Patience, search: &mut Search) -> End {
        let (mut monitor, mut failures) = (Monitor::new(patience), 0);
        loop {
            let position = solver.position();
            let objective = position.objective.to_rational().unwrap_or_default();
            let mut goal = Float::with_val(f64::MANTISSA_DIGITS, search.accuracy.gap(&objective));
            search.record(solver, &position, &goal, &self.chart);
            if failures > 0 && self.program.is_polyhedral() {
                goal >>= DEEPER * failures;
            }
            if position.gap <= goal.clone() / 2 && self.may_round(&position) {
                if self.round(solver, search) {
                    return End::Reached;
                }
                // Rounding gains from the steps alone, which take the residuals further down.
                failures += 1;
                if failures > FAILURES && self.is_deferred() {
                    return End::Stalled;
                }
                let is_rough = solver.bits() == f64::MANTISSA_DIGITS && !solver.is_fixed();
                if (is_rough || failures.is_multiple_of(2)) && !solver.raise() {
                    break;
                }
            }
            let separated = || self.separated.get_or_init(|| Separated::new(self.program));
            if search.is_stopped() || solver.bits() > DoubleDouble::BITS && separated().is_some() {
                return End::Exhausted;
            }
            if self.is_deferred() && solver.bits() > 2 * search.accuracy.bits() + SPARE_BITS {
                break;
            }
            if monitor.has_stalled(&position) {
                return End::Stalled;
            }
            if monitor.is_blurred(self.program, &position, solver.bits()) {
                solver.raise();
            }
            if !solver.step(&(goal / 4)) {
                break;
            }
            search.count_step();
        }
        let advice = match solver.is_fixed() {
            true => "; raise the precision, or leave it automatic",
            false => "",
        };
        let why = format!("the precision of {} bits ran out{advice}", solver.bits());
        search.obstacle = Some((Cause::Precision, why));
        End::Exhausted
    }

    /// The sides that may be empty or have no interior, after a run that fell short.
    pub(super) fn suspects(&self, solver: &Solver) -> Vec<Side> {
        let mut sides = solver.position().open_sides();
        if sides.is_empty() {
            sides.extend(Side::BOTH.into_iter().filter(|side| !self.best.has(*side)));
        }
        sides
    }

    /// A deferred rounding can hold linear constraints at their bounds, so it needs no interior.
    fn may_round(&self, position: &Position) -> bool {
        position.is_on_both_sides() || self.is_deferred()
    }

    pub(super) fn is_deferred(&self) -> bool {
        matches!(self.rounding, Rounding::Deferred(_))
    }

    /// Makes the iterate exact, and says whether that reaches the goal.
    fn round(&mut self, solver: &Solver, search: &Search) -> bool {
        match &mut self.rounding {
            Rounding::Exact(eliminated) => {
                self.best
                    .round(eliminated, &solver.iterate(), &search.accuracy);
                self.best.is_within(&search.accuracy)
            }
            Rounding::Deferred(certify) => certify(
                Outcome::estimate(self.program, &solver.iterate(), |_| true),
                search.watch,
            ),
        }
    }
}
