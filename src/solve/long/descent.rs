//! Walks on one program, and the best bounds that they reach.

use rug::Float;

use super::best::Best;
use super::pace::{Pace, Patience};
use super::reduce::Reduced;
use super::search::Search;
use crate::conic::Walk;
use crate::options::{Precision, Resume};
use crate::problem::Affine;
use crate::problem::conic::Side;

/// Why a walk ended.
#[derive(PartialEq)]
pub(super) enum End {
    Reached,
    Stalled,
    /// The precision, or a limit of the run.
    Exhausted,
}

pub(super) struct Descent<'a> {
    pub(super) reduced: &'a Reduced<'a>,
    /// From the program's variables to the user's.
    pub(super) chart: Affine,
    pub(super) best: Best,
}

impl<'a> Descent<'a> {
    /// `chart` takes the variables of the problem that was reduced to the user's.
    pub(super) fn new(reduced: &'a Reduced<'a>, chart: &Affine) -> Self {
        Self {
            reduced,
            chart: chart.after(&reduced.chart),
            best: Best::default(),
        }
    }

    /// The walk that a checkpoint left, if it was on this program, and otherwise a new one.
    pub(super) fn first_walk(&self, precision: Precision, search: &mut Search) -> Option<Walk<'a>> {
        let (program, wanted) = (&self.reduced.program, search.accuracy.bits());
        if let Some(Resume { k, state, .. }) = &search.trail.resume
            && let Some(walk) = Walk::resume(program, state, precision, wanted)
        {
            search.watch.steps = search.watch.steps.max(*k);
            return Some(walk);
        }
        Walk::start(program, 0, precision, wanted)
    }

    /// Walks until the bounds are accurate, or no more can be gained, and keeps what was.
    pub(super) fn follow(
        &mut self,
        walk: &mut Walk,
        patience: Patience,
        search: &mut Search,
    ) -> End {
        let end = self.advance(walk, patience, search);
        search.trail.rest(&self.chart, &walk.iterate().w);
        if end != End::Reached {
            for (age, iterate) in walk.iterates().enumerate() {
                let is_of_use =
                    |side| iterate.is_feasible(side) && (age == 0 || !self.best.has(side));
                if Side::BOTH.into_iter().any(is_of_use) {
                    self.best.harvest(self.reduced, &iterate, &search.accuracy);
                }
            }
        }
        end
    }

    fn advance(&mut self, walk: &mut Walk, patience: Patience, search: &mut Search) -> End {
        let Search {
            watch,
            trail,
            accuracy,
        } = search;
        let mut pace = Pace::new(patience);
        loop {
            let position = walk.position();
            let objective = position.objective.to_rational().unwrap_or_default();
            let allowed = Float::with_val(f64::MANTISSA_DIGITS, accuracy.gap(&objective));
            trail.record(walk, &position, &allowed, &self.chart, watch);
            if position.is_on_both_sides() && position.gap <= allowed.clone() / 2 {
                self.best.harvest(self.reduced, &walk.iterate(), accuracy);
                if self.best.is_within(accuracy) {
                    return End::Reached;
                }
                if !walk.raise() {
                    break;
                }
            }
            if watch.stop().is_some() {
                return End::Exhausted;
            }
            if pace.has_stalled(&position) {
                return End::Stalled;
            }
            if pace.is_blurred() {
                walk.raise();
            }
            if !walk.step(&(allowed / 4)) {
                break;
            }
            trail.count(watch);
        }
        let advice = if walk.is_fixed() {
            "; raise --precision, or use auto"
        } else {
            ""
        };
        trail.obstacle = Some(format!(
            "the precision of {} bits ran out{advice}",
            walk.bits()
        ));
        End::Exhausted
    }
}
