//! The search for a conic problem's outcome: walk the path, and where it does not exist, find out why.

use rug::Rational;

use super::descent::{Descent, End};
use super::expose::{Diagnosis, Scrutiny, diagnose};
use super::facial::Facial;
use super::outcome::Outcome;
use super::pace::Patience;
use super::reduce::Reduced;
use super::trail::Trail;
use crate::conic::Walk;
use crate::conic::simplex;
use crate::options::{Accuracy, Precision};
use crate::problem::conic::{Cone, Conic, Side};
use crate::problem::{Affine, Stop, Stopped};
use crate::solve::Watch;
use crate::solve::reduction::Reduction;

/// After a walk has stalled, others start this many bits further out.
pub(super) const BOOSTS: [i32; 2] = [24, 120];
/// A linear program of up to this many variables follows the path, to this many digits, before it pivots.
const LINEAR_SIZE: usize = 300;
const LINEAR_DIGITS: u32 = 6;

pub(super) struct Search<'a, 'w> {
    pub(super) watch: &'a mut Watch<'w>,
    pub(super) trail: &'a mut Trail,
    pub(super) accuracy: Accuracy,
}

impl Search<'_, '_> {
    /// What can be shown of `conic`, whose first `size` variables are the user's.
    pub(super) fn outcome(&mut self, conic: &Conic, size: usize) -> Outcome {
        let chart = Affine::selection(0..size);
        if (conic.blocks.iter()).any(|block| matches!(block.cone, Cone::Power(_))) {
            self.trail.obstacle = Some("long steps do not handle power cones".into());
            return Outcome::NOTHING;
        }
        if !conic.is_linear() {
            return self.by_walking(conic, &chart);
        }
        let near = self.near_vertex(conic, &chart).unwrap_or(Outcome::NOTHING);
        let x: Option<Vec<f64>> = match &near {
            Outcome::Bounds(Some(x), _) => Some(x.iter().map(Rational::to_f64).collect()),
            _ => None,
        };
        let multipliers = &[];
        let hint = x.as_ref().map(|x| simplex::Hint { x, multipliers });
        match simplex::solve(conic, hint, Stop(&|| self.watch.stop().is_some())) {
            Ok(finding) => finding.into(),
            Err(Stopped) => {
                self.trail.obstacle = self.watch.stop();
                near
            }
        }
    }

    /// Rough bounds on a small linear program.
    fn near_vertex(&mut self, conic: &Conic, chart: &Affine) -> Option<Outcome> {
        let is_small = conic.c.len() <= LINEAR_SIZE && conic.nu() > 0;
        let reduced = is_small.then(|| Reduced::new(conic))?.ok()?;
        let precision = match self.watch.options.precision {
            Precision::Auto => Precision::F64,
            fixed => fixed,
        };
        let mut rough = Search {
            watch: self.watch,
            trail: self.trail,
            accuracy: Accuracy::Digits(LINEAR_DIGITS),
        };
        let mut descent = Descent::new(&reduced, chart);
        let mut walk = descent.first_walk(precision, &mut rough)?;
        descent.follow(&mut walk, Patience::SHORT, &mut rough);
        Some(reduced.lift(descent.best.into_outcome()))
    }

    /// `chart` takes the variables of `conic` to the user's.
    fn by_walking(&mut self, conic: &Conic, chart: &Affine) -> Outcome {
        match Reduced::new(conic) {
            Ok(reduced) if conic.nu() == 0 => reduced.lift(stationary(&reduced)),
            Ok(reduced) => reduced.lift(self.descend(Descent::new(&reduced, chart))),
            Err(outcome) => outcome,
        }
    }

    fn descend(&mut self, mut descent: Descent) -> Outcome {
        let (program, precision) = (descent.reduced.reduced(), self.watch.options.precision);
        let Some(mut walk) = descent.first_walk(precision, self) else {
            self.trail.obstacle = Some("the data lie outside the range of this precision".into());
            return Outcome::NOTHING;
        };
        let mut end = descent.follow(&mut walk, Patience::SHORT, self);
        for side in walk.position().open_sides() {
            match diagnose(program, side, Scrutiny::Quick, self.watch) {
                Diagnosis::Empty(outcome) => return outcome,
                Diagnosis::Thin(faces, exposer) => {
                    let facial = Facial::new(program, faces, exposer, self.accuracy.bits());
                    return self.on_face(descent, side, &facial);
                }
                Diagnosis::Unknown => {
                    self.trail.obstacle =
                        Some(no_interior(side, "its face was not found in rationals"))
                }
                Diagnosis::Interior => {}
            }
        }
        let wanted = self.accuracy.bits();
        let further = BOOSTS
            .into_iter()
            .filter_map(|boost| Walk::start(program, boost, precision, wanted));
        let mut walks = std::iter::once(walk).chain(further);
        while end == End::Stalled
            && let Some(mut walk) = walks.next()
        {
            end = descent.follow(&mut walk, Patience::long(program), self);
        }
        descent.best.into_outcome()
    }

    /// The outcome of a program, one side of which lies in a face.
    fn on_face(&mut self, mut descent: Descent, side: Side, facial: &Facial) -> Outcome {
        let program = &descent.reduced.program;
        match facial.lift(self.by_walking(&facial.problem(), &descent.chart)) {
            Outcome::Bounds(point, dual) => descent.best.offer(program, point, dual),
            verdict => return verdict,
        }
        if !descent.best.has(side)
            && let Diagnosis::Empty(outcome) =
                diagnose(program, side, Scrutiny::ForEmptiness, self.watch)
        {
            return outcome;
        }
        let obstacle = no_interior(side, "no bound on its face carries over");
        self.trail.obstacle.get_or_insert(obstacle);
        descent.best.into_outcome()
    }
}

/// The optimum of a program with no cones, whose dual equations say that the gradient is zero.
fn stationary(reduced: &Reduced) -> Outcome {
    let Conic { c, blocks, .. } = &reduced.program;
    let dual = reduced.balanced(
        vec![Vec::new(); blocks.len()],
        vec![Rational::new(); c.len()],
    );
    Outcome::Bounds(Some(dual.tangent.clone()), Some(dual))
}

fn no_interior(side: Side, consequence: &str) -> String {
    let set = match side {
        Side::Primal => "feasible set",
        Side::Dual => "set of feasible multipliers",
    };
    format!("the {set} seems to have no interior, and {consequence}")
}
