//! What a search leaves behind besides its outcome, and what it shows its observer. Nothing here is proved.

use rug::Float;

use crate::conic::{Position, Walk};
use crate::num::Real;
use crate::options::Resume;
use crate::paper::barrier::Rounded;
use crate::problem::{Affine, Sense};
use crate::solve::{Progress, Watch};

#[derive(Default)]
pub(super) struct Trail {
    /// The sense in which to show the objective; `None` for a side search, whose steps are neither shown nor counted.
    sense: Option<Sense>,
    /// The last step that was shown, and log2 of the first gap.
    shown: Option<(usize, f64)>,
    /// The iterate to go on from.
    pub(super) resume: Option<Resume>,
    pub(super) t: Option<Float>,
    /// The user's variables where the last walk ended.
    pub(super) x: Option<Vec<Float>>,
    /// The last thing that kept the search from its goal.
    pub(super) obstacle: Option<String>,
}

impl Trail {
    /// The trail of a search that the observer sees.
    pub(super) fn observed(sense: Sense, resume: Option<Resume>) -> Self {
        Self {
            sense: Some(sense),
            resume,
            ..Self::default()
        }
    }

    pub(super) fn count(&self, watch: &mut Watch) {
        watch.steps += usize::from(self.sense.is_some());
    }

    /// Notes where a walk stands, on its way to the gap `goal`. `chart` takes its variables to the user's.
    pub(super) fn record(
        &mut self,
        walk: &Walk,
        position: &Position,
        goal: &Float,
        chart: &Affine,
        watch: &mut Watch,
    ) {
        self.t = Some(position.mu.clone());
        let Some(sense) = self
            .sense
            .filter(|_| self.shown.is_none_or(|(k, _)| k < watch.steps))
        else {
            return;
        };
        let first = self
            .shown
            .map_or(position.gap.log2_abs(), |(_, first)| first);
        self.shown = Some((watch.steps, first));
        let done = (first - position.gap.log2_abs()) / (first - goal.log2_abs()).max(1.0);
        (watch.observer)(&Progress {
            run: None,
            k: watch.steps,
            t: position.mu.clone(),
            objective: position.objective.clone() * if sense == Sense::Min { 1 } else { -1 },
            gap: position.gap.clone(),
            done: done.clamp(0.0, 1.0),
            state: &|| walk.iterate().flat(),
            x: &|| Rounded::new(chart, walk.bits()).apply(&walk.iterate().w),
        });
    }

    /// Notes the point at which a walk ended.
    pub(super) fn rest(&mut self, chart: &Affine, w: &[Float]) {
        self.x = Some(Rounded::new(chart, self.bits()).apply(w));
    }

    /// The precision of the last step.
    pub(super) fn bits(&self) -> u32 {
        self.t.as_ref().map_or(f64::MANTISSA_DIGITS, Float::prec)
    }
}
