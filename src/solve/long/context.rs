//! What the stages of a search share: its goal, its limits, and a log of its steps. Nothing here is proved.

use rug::{Float, Rational};

use crate::conic::{Guess, Position, Solver};
use crate::engine::{Cause, Engine, Progress, Watch};
use crate::num::{Real, Sparse, vector};
use crate::options::{Accuracy, Resume};
use crate::problem::conic::Conic;
use crate::problem::{Affine, Sense};

pub(super) struct Search<'a, 'w> {
    pub(super) watch: &'a mut Watch<'w>,
    pub(super) accuracy: Accuracy,
    /// Whether bounds of that accuracy are then made to meet.
    pub(super) is_exact: bool,
    /// The sense in which to show the objective; `None` for a side search, whose steps are neither shown nor counted.
    sense: Option<Sense>,
    /// The last step that was shown, and log2 of the first gap.
    shown: Option<(usize, f64)>,
    /// The iterate to go on from.
    pub(super) resume: Option<Resume>,
    /// The answer to begin from, for the program in hand.
    pub(super) guess: Option<Guess>,
    pub(super) engine: Engine,
    pub(super) t: Option<Float>,
    /// The user's variables where the last run ended.
    pub(super) x: Option<Vec<Rational>>,
    /// The last thing that kept the search from its goal.
    pub(super) obstacle: Option<(Cause, String)>,
}

impl<'a, 'w> Search<'a, 'w> {
    /// A search that the observer does not see.
    pub(super) fn aside(watch: &'a mut Watch<'w>, accuracy: Accuracy) -> Self {
        Self {
            watch,
            accuracy,
            is_exact: false,
            sense: None,
            shown: None,
            resume: None,
            guess: None,
            engine: Engine::PrimalDual,
            t: None,
            x: None,
            obstacle: None,
        }
    }

    /// The search that the options ask for.
    pub(super) fn observed(watch: &'a mut Watch<'w>, sense: Sense) -> Self {
        let options = watch.options;
        Self {
            sense: Some(sense),
            resume: options.resume.clone(),
            ..Self::aside(watch, options.accuracy.clone())
        }
    }

    /// Keeps of the guess what a reduction of `conic` keeps: its blocks, and these variables and equalities.
    pub(super) fn restrict_guess(
        &mut self,
        conic: &Conic,
        columns: &[usize],
        equalities: &[usize],
    ) {
        if let Some(Guess { x, z }) = &mut self.guess {
            *x = columns.iter().map(|j| x[*j].clone()).collect();
            let all = z.split_off(z.len() - conic.equalities.rows);
            z.extend(equalities.iter().map(|i| all[*i].clone()));
        }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.watch.limit().is_some()
    }

    pub(super) fn count_step(&mut self) {
        self.watch.steps += usize::from(self.sense.is_some());
    }

    /// Notes where a run stands, on its way to the gap `goal`. `chart` takes its variables to the user's.
    pub(super) fn record(
        &mut self,
        solver: &Solver,
        position: &Position,
        goal: &Float,
        chart: &Affine,
    ) {
        let k = self.watch.steps;
        self.t = Some(position.mu.clone());
        let is_new = self.shown.is_none_or(|(shown, _)| shown < k);
        let Some(sense) = self.sense.filter(|_| is_new) else {
            return;
        };
        let first = self.shown.map_or(position.gap.log2_abs(), |shown| shown.1);
        self.shown = Some((k, first));
        let done = (first - position.gap.log2_abs()) / (first - goal.log2_abs()).max(1.0);
        (self.watch.observer)(&Progress {
            run: None,
            k,
            t: position.mu.clone(),
            objective: position.objective.clone() * if sense == Sense::Min { 1 } else { -1 },
            gap: position.gap.clone(),
            done: done.clamp(0.0, 1.0),
            state: &|| solver.iterate().flat(),
            x: &|| users_point(solver, chart),
        });
    }

    /// Notes the point at which a run ended.
    pub(super) fn record_end(&mut self, solver: &Solver, chart: &Affine) {
        self.x = vector::exact(&users_point(solver, chart));
    }
}

fn users_point(solver: &Solver, chart: &Affine) -> Vec<Float> {
    let mut linear = Sparse::default();
    linear.append(chart.rows, &chart.linear, solver.bits());
    let base = vector::round(&chart.dense_constant(), solver.bits());
    linear.added_to(base, &solver.iterate().x)
}
