//! The search for a conic problem's outcome: follow the path, and where it does not exist, find out why.

use rug::Rational;

use super::context::Search;
use super::descent::{Descent, End, Rounding};
use super::eliminate::{Eliminated, is_affordable};
use super::faces::{Diagnosis, Facial, Scrutiny, diagnose, sharpened};
use super::outcome::{Certify, Outcome};
use super::presolve::Presolved;
use super::stall::{Patience, boosts};
use crate::conic::{Origin, Solver, simplex};
use crate::engine::{Cause, Engine, Watch};
use crate::options::{Accuracy, Precision};
use crate::problem::conic::{Conic, FEW, Side};
use crate::problem::{Affine, Stop};
use crate::solve::reduction::Reduction;

/// With few variables and up to this many entries, exact elimination of every equation is cheap.
const SMALL: usize = 2000;
/// A linear program follows the path to this many digits before it pivots.
const LINEAR_DIGITS: u32 = 6;

/// Whether a problem is solved with all its equations eliminated from the start.
pub(super) fn is_small(conic: &Conic) -> bool {
    conic.c.len() <= FEW && conic.nonzeros() <= SMALL
}

impl Search<'_, '_> {
    /// What can be shown exactly of `conic`, whose first `size` variables are the user's. For a large problem, `certify`
    /// is first shown rounded iterates, and ends the search by accepting one.
    pub(super) fn outcome(
        &mut self,
        conic: &Conic,
        size: usize,
        certify: Option<Certify>,
    ) -> Outcome {
        let chart = Affine::selection(0..size);
        if conic.is_linear() {
            return self.vertex(conic, &chart, certify);
        }
        if let Some(certify) = certify.filter(|_| !is_small(conic)) {
            let (presolved, mut is_done) = (Presolved::new(conic), false);
            self.restrict_guess(conic, &presolved.columns, &presolved.rows);
            let mut lifted = |estimate, watch: &Watch| {
                is_done = certify(presolved.lift(estimate), watch);
                is_done
            };
            let (program, chart) = (presolved.reduced(), chart.after(&presolved.chart));
            let outcome = self.descend(Descent::new(
                program,
                chart,
                Rounding::Deferred(&mut lifted),
            ));
            let is_final = !matches!(outcome, Outcome::Bounds(None, None));
            if is_done || is_final || self.is_stopped() || !is_affordable(conic) {
                return presolved.lift(outcome);
            }
        }
        self.by_elimination(conic, &chart)
    }

    /// The exact optimum of a linear program, by crossover from a few primal-dual steps.
    fn vertex(&mut self, conic: &Conic, chart: &Affine, certify: Option<Certify>) -> Outcome {
        let near = self.near_vertex(conic, chart);
        let doubles = |v: &[Rational]| Vec::from_iter(v.iter().map(Rational::to_f64));
        let hint = match &near {
            Outcome::Bounds(Some(x), Some(dual)) => {
                let parts = std::iter::once(&dual.equalities).chain(&dual.blocks);
                Some((
                    doubles(x),
                    Vec::from_iter(parts.flat_map(|part| doubles(part))),
                ))
            }
            _ => None,
        };
        let hint = (hint.as_ref()).map(|(x, multipliers)| simplex::Hint { x, multipliers });
        match simplex::solve(conic, hint, Stop(&|| self.is_stopped())) {
            Ok(finding) => {
                self.engine = Engine::Simplex;
                finding.into()
            }
            Err(_) => {
                certify.map(|certify| certify(near, self.watch));
                Outcome::NOTHING
            }
        }
    }

    /// The last iterate of a rough run on a linear program.
    fn near_vertex(&mut self, conic: &Conic, chart: &Affine) -> Outcome {
        let (presolved, mut near) = (Presolved::new(conic), Outcome::NOTHING);
        self.restrict_guess(conic, &presolved.columns, &presolved.rows);
        let precision = match self.watch.options.precision {
            Precision::Auto => Precision::F64,
            fixed => fixed,
        };
        let mut keep = |estimate, _: &Watch| {
            near = estimate;
            matches!(near, Outcome::Bounds(..))
        };
        let (program, chart) = (presolved.reduced(), chart.after(&presolved.chart));
        let mut descent = Descent::new(program, chart, Rounding::Deferred(&mut keep));
        let wanted = std::mem::replace(&mut self.accuracy, Accuracy::Digits(LINEAR_DIGITS));
        if let Some(mut solver) = descent.first_run(precision, self) {
            descent.follow(&mut solver, Patience::first(program, true), self);
        }
        (self.accuracy, self.obstacle) = (wanted, None);
        presolved.lift(near)
    }

    /// `chart` takes the variables of `conic` to the user's.
    fn by_elimination(&mut self, conic: &Conic, chart: &Affine) -> Outcome {
        match Eliminated::new(conic, self.watch) {
            Ok(reduction) if conic.nu() == 0 => reduction.lift(stationary(&reduction)),
            Ok(reduction) => {
                self.restrict_guess(conic, &reduction.variables, &[]);
                let (program, chart) = (reduction.reduced(), chart.after(&reduction.chart));
                let outcome =
                    self.descend(Descent::new(program, chart, Rounding::Exact(&reduction)));
                reduction.lift(match self.is_exact {
                    true => sharpened(program, outcome, Stop(&|| self.is_stopped())),
                    false => outcome,
                })
            }
            Err(outcome) => outcome,
        }
    }

    fn descend(&mut self, mut descent: Descent) -> Outcome {
        let (program, precision) = (descent.program, self.watch.options.precision);
        let (is_warm, is_deferred) = (self.guess.is_some(), descent.is_deferred());
        let Some(mut solver) = descent.first_run(precision, self) else {
            let why = "the data lie outside the range of this precision";
            self.obstacle = Some((Cause::Precision, why.into()));
            return Outcome::NOTHING;
        };
        let mut end = descent.follow(&mut solver, Patience::first(program, is_deferred), self);
        if is_warm && end != End::Reached && !self.is_stopped() {
            return self.descend(descent);
        }
        // Rounding can make a thin side seem feasible, and for a small program asking costs little.
        let mut sides = match is_small(program) {
            true => Side::BOTH.into(),
            false if is_deferred && program.is_polyhedral() => Vec::new(),
            false => descent.suspects(&solver),
        };
        let mut thin = None;
        sides.retain(|_| end != End::Reached && program.equalities.rows == 0);
        for side in sides {
            match diagnose(program, side, Scrutiny::Quick, self.watch) {
                Diagnosis::Empty(outcome) => return outcome,
                Diagnosis::Thin(faces, exposer) => {
                    thin = Some((
                        side,
                        Facial::new(program, faces, exposer, self.accuracy.bits()),
                    ));
                    // Under a duality gap both sides are thin, and only this one's face keeps the optimum.
                    if side == Side::Primal {
                        break;
                    }
                }
                Diagnosis::Unknown => {
                    self.obstacle = Some(no_interior(side, "its face was not found in rationals"));
                }
                Diagnosis::Interior => {}
            }
        }
        if let Some((side, facial)) = thin {
            return self.on_face(descent, side, &facial);
        }
        let wanted = self.accuracy.bits();
        let further = boosts(program).filter_map(|boost| {
            Some((
                Solver::new(program, Origin::Cold(boost), precision, wanted)?,
                boost,
            ))
        });
        let is_patient = Patience::first(program, is_deferred).is_long();
        let mut runs = Some((solver, 0))
            .filter(|_| !is_patient)
            .into_iter()
            .chain(further);
        while end == End::Stalled
            && let Some((mut solver, boost)) = runs.next()
        {
            end = descent.follow(&mut solver, Patience::long(program, boost), self);
        }
        if let Some(Some(separated)) = descent.separated.take()
            && let Rounding::Deferred(certify) = descent.rounding
        {
            let mut lifted = |estimate, watch: &Watch| certify(separated.lift(estimate), watch);
            let rounding = Rounding::Deferred(&mut lifted);
            return self.descend(Descent::new(separated.reduced(), descent.chart, rounding));
        }
        descent.best.into_outcome()
    }

    /// The outcome of a program, one side of which lies in a face.
    fn on_face(&mut self, mut descent: Descent, side: Side, facial: &Facial) -> Outcome {
        let program = descent.program;
        match facial.lift(self.by_elimination(facial.reduced(), &descent.chart)) {
            Outcome::Bounds(point, dual) => descent.best.offer(program, point, dual),
            verdict => return verdict,
        }
        if !descent.best.has(side)
            && let Diagnosis::Empty(outcome) =
                diagnose(program, side, Scrutiny::ForEmptiness, self.watch)
        {
            return outcome;
        }
        (self.obstacle).get_or_insert(no_interior(side, "no bound on its face carries over"));
        descent.best.into_outcome()
    }
}

/// The optimum of a program with no cones, whose dual equations say that the gradient is zero.
fn stationary(reduction: &Eliminated) -> Outcome {
    let Conic { c, blocks, .. } = reduction.reduced();
    let dual = reduction.balanced(
        vec![Vec::new(); blocks.len()],
        vec![Rational::new(); c.len()],
    );
    Outcome::Bounds(Some(dual.tangent.clone()), Some(dual))
}

fn no_interior(side: Side, consequence: &str) -> (Cause, String) {
    let set = match side {
        Side::Primal => "feasible set",
        Side::Dual => "set of feasible multipliers",
    };
    let why = format!("the {set} seems to have no interior, and {consequence}");
    (Cause::NoInterior, why)
}
