//! The search for a conic problem's outcome: walk the path, and where it does not exist, find out why.

use rug::{Float, Rational};

use super::best::Best;
use super::expose::{Diagnosis, Scrutiny, diagnose};
use super::facial::Facial;
use super::outcome::Outcome;
use super::pace::{Pace, Patience};
use super::reduce::Reduced;
use super::trail::Trail;
use crate::options::{Accuracy, Precision, Resume};
use crate::oracle::{Watch, simplex};
use crate::path::primal_dual::Walk;
use crate::problem::Affine;
use crate::problem::conic::{Conic, Side};

/// After a walk has stalled, others start this many bits further out.
const BOOSTS: [i32; 2] = [24, 120];
/// A linear program of up to this many variables follows the path to this many digits before it pivots.
const LINEAR_WALK: (usize, u32) = (300, 6);

/// Why a walk ended.
#[derive(PartialEq)]
enum End {
    Reached,
    Stalled,
    /// The precision, or a limit of the run.
    Exhausted,
}

pub(super) struct Search<'a, 'w> {
    pub(super) watch: &'a mut Watch<'w>,
    pub(super) trail: &'a mut Trail,
    pub(super) accuracy: Accuracy,
}

impl Search<'_, '_> {
    /// What can be shown of `conic`, whose first `size` variables are the user's.
    pub(super) fn outcome(&mut self, conic: &Conic, size: usize) -> Outcome {
        let chart = Affine::selection(0..size);
        if !conic.is_linear() {
            return self.reduced(conic, &chart);
        }
        let near = (conic.c.len() <= LINEAR_WALK.0)
            .then(|| self.near_vertex(conic, &chart))
            .flatten();
        let Outcome::Bounds(hint, dual) = near.unwrap_or(Outcome::NOTHING) else {
            unreachable!("a walk finds only bounds")
        };
        simplex::solve(conic, self.watch, hint.as_deref()).map_or_else(
            |why| {
                self.trail.obstacle = Some(why);
                Outcome::Bounds(hint, dual)
            },
            Outcome::from,
        )
    }

    fn near_vertex(&mut self, conic: &Conic, chart: &Affine) -> Option<Outcome> {
        let reduced = Reduced::new(conic)
            .ok()
            .filter(|reduced| reduced.program.nu() > 0)?;
        let precision =
            Some(self.watch.options.precision).filter(|precision| *precision != Precision::Auto);
        let mut rough = Search {
            watch: self.watch,
            trail: self.trail,
            accuracy: Accuracy::Digits(LINEAR_WALK.1),
        };
        let mut walk =
            rough.first_walk(&reduced.program, precision.unwrap_or(Precision::F64), 0)?;
        let mut best = Best::default();
        rough.follow(
            &mut walk,
            &reduced,
            &chart.after(&reduced.chart),
            Patience::SHORT,
            &mut best,
        );
        Some(reduced.lift(best.into_outcome()))
    }

    fn reduced(&mut self, conic: &Conic, chart: &Affine) -> Outcome {
        match Reduced::new(conic) {
            Ok(reduced) => reduced.lift(self.program(&reduced, &chart.after(&reduced.chart))),
            Err(outcome) => outcome,
        }
    }

    fn program(&mut self, reduced: &Reduced, chart: &Affine) -> Outcome {
        let program = &reduced.program;
        if program.nu() == 0 {
            // With no cones, the dual equations say that the gradient is zero.
            let dual = reduced.balanced(
                vec![Vec::new(); program.blocks.len()],
                vec![Rational::new(); program.c.len()],
            );
            return Outcome::Bounds(Some(dual.tangent.clone()), Some(dual));
        }
        let (mut best, precision, wanted) = (
            Best::default(),
            self.watch.options.precision,
            self.accuracy.bits(),
        );
        let Some(mut walk) = self.first_walk(program, precision, wanted) else {
            self.trail.obstacle = Some("the data lie outside the range of this precision".into());
            return Outcome::NOTHING;
        };
        let mut end = self.follow(&mut walk, reduced, chart, Patience::SHORT, &mut best);
        let position = walk.position();
        let mut open: Vec<Side> = Side::BOTH
            .into_iter()
            .filter(|side| !position.is_feasible(*side))
            .collect();
        open.sort_by(|a, b| {
            position.residuals[*b as usize].total_cmp(&position.residuals[*a as usize])
        });
        for side in open {
            match diagnose(program, side, Scrutiny::Quick, self.watch) {
                Diagnosis::Empty(outcome) => return outcome,
                Diagnosis::Thin(faces, exposer) => {
                    let facial = Facial::new(program, faces, exposer, wanted);
                    let (point, dual) = match facial.lift(self.reduced(&facial.problem(), chart)) {
                        Outcome::Bounds(point, dual) => (point, dual),
                        verdict => return verdict,
                    };
                    best.offer(program, point, dual);
                    if !best.has(side)
                        && let Diagnosis::Empty(outcome) =
                            diagnose(program, side, Scrutiny::ForEmptiness, self.watch)
                    {
                        return outcome;
                    }
                    self.trail.obstacle.get_or_insert_with(|| {
                        no_interior(side, "and no bound on its face carries over")
                    });
                    return best.into_outcome();
                }
                Diagnosis::Unknown => {
                    self.trail.obstacle =
                        Some(no_interior(side, "and its face was not found in rationals"))
                }
                Diagnosis::Interior => {}
            }
        }
        if end == End::Stalled {
            end = self.follow(
                &mut walk,
                reduced,
                chart,
                Patience::long(program),
                &mut best,
            );
        }
        for boost in BOOSTS {
            if let Some(mut walk) = (end == End::Stalled)
                .then(|| Walk::start(program, boost, precision, wanted))
                .flatten()
            {
                end = self.follow(
                    &mut walk,
                    reduced,
                    chart,
                    Patience::long(program),
                    &mut best,
                );
            }
        }
        best.into_outcome()
    }

    /// The walk that a checkpoint left, if it was on this program, and otherwise a new one.
    fn first_walk<'c>(
        &mut self,
        program: &'c Conic,
        precision: Precision,
        wanted: u32,
    ) -> Option<Walk<'c>> {
        if let Some(Resume { k, state, .. }) = &self.trail.resume
            && let Some(walk) = Walk::resume(program, state, precision, wanted)
        {
            self.watch.steps = self.watch.steps.max(*k);
            return Some(walk);
        }
        Walk::start(program, 0, precision, wanted)
    }

    /// Walks until `best` is accurate, or no more can be gained; `best` then holds what was.
    fn follow(
        &mut self,
        walk: &mut Walk,
        reduced: &Reduced,
        chart: &Affine,
        patience: Patience,
        best: &mut Best,
    ) -> End {
        let (mut pace, wanted) = (Pace::new(patience), self.accuracy.bits());
        let end = loop {
            let position = walk.position();
            let allowed = self
                .accuracy
                .gap(&position.objective.to_rational().unwrap_or_default());
            let allowed = Float::with_val(f64::MANTISSA_DIGITS, allowed);
            self.trail
                .record(walk, &position, &allowed, chart, self.watch);
            if position.is_on_both_sides() && position.gap <= allowed.clone() / 2 {
                best.harvest(reduced, &walk.iterate(), &self.accuracy, wanted);
                if best.is_within(&self.accuracy) {
                    break End::Reached;
                }
                if !walk.raise() {
                    break self.exhausted(walk);
                }
            }
            if self.watch.stop().is_some() {
                break End::Exhausted;
            }
            if pace.has_stalled(&position) {
                break End::Stalled;
            }
            if pace.is_blurred() {
                walk.raise();
            }
            if !walk.step(&(allowed / 4)) {
                break self.exhausted(walk);
            }
            self.trail.count(self.watch);
        };
        self.trail.rest(chart, &walk.iterate().w);
        for (age, iterate) in walk
            .iterates()
            .enumerate()
            .take_while(|_| end != End::Reached)
        {
            let is_of_use = |side| iterate.is_feasible(side) && (age == 0 || !best.has(side));
            if Side::BOTH.into_iter().any(is_of_use) {
                best.harvest(reduced, &iterate, &self.accuracy, wanted);
            }
        }
        end
    }

    fn exhausted(&mut self, walk: &Walk) -> End {
        let advice = if walk.is_fixed() {
            "; raise --precision, or use auto"
        } else {
            ""
        };
        self.trail.obstacle = Some(format!(
            "the precision of {} bits ran out{advice}",
            walk.bits()
        ));
        End::Exhausted
    }
}

fn no_interior(side: Side, consequence: &str) -> String {
    let set = match side {
        Side::Primal => "feasible set",
        Side::Dual => "set of feasible multipliers",
    };
    format!("the {set} seems to have no interior, {consequence}")
}
