//! States that no step of this run produced: at another precision, under other settings, or with a given iterate.

use std::sync::Arc;

use rug::Float;

use super::central::inexactness;
use super::iterate::{Iterate, Stage, Stride};
use super::plan::Course;
use super::station::{Place, Station};
use crate::num::{Real, vector};

/// A state without its scalar.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub(crate) k: usize,
    pub(crate) here: Place,
    pub(crate) last: Option<(Place, Stride)>,
    pub(crate) stage: Stage,
}

impl Snapshot {
    /// The state at `here` with no history, from which another course takes over.
    pub(crate) fn fresh(is_single_phase: bool, k: usize, here: Place) -> Self {
        let stage = match is_single_phase {
            true => Stage::Following {
                since: k,
                t: here.t.clone(),
            },
            false => Stage::Centring,
        };
        Self {
            k,
            here,
            last: None,
            stage,
        }
    }
}

impl<T: Real> Iterate<T> {
    pub(crate) fn snapshot(&self) -> Snapshot {
        let last = self
            .last
            .as_ref()
            .map(|(from, stride)| (from.place(), stride.clone()));
        Snapshot {
            k: self.k,
            here: self.here.place(),
            last,
            stage: self.stage.clone(),
        }
    }

    pub(crate) fn restored(course: Course<T>, snapshot: &Snapshot) -> Self {
        let course = Arc::new(course);
        let restore = |place, from| Arc::new(Station::restored(&course, place, from));
        let last = snapshot
            .last
            .as_ref()
            .map(|(place, stride)| (restore(place, &course.origin.point), stride.clone()));
        let from = last
            .as_ref()
            .map_or(&course.origin.point, |(station, _)| &station.base);
        Self {
            k: snapshot.k,
            here: restore(&snapshot.here, from),
            last: last.clone(),
            stage: snapshot.stage.clone(),
            gamma: None,
        }
    }

    /// This state, had its step ended at `place`.
    pub(crate) fn moved_to(&self, place: &Place) -> Self {
        let here = Station::restored(self.course(), place, &self.here.base);
        let remeasured = |(from, stride): &(Arc<Station<T>>, Stride)| {
            let measured = measured_stride(from, &here, &here.t.like(0.0));
            (
                Arc::clone(from),
                Stride {
                    is_short: stride.is_short,
                    ..measured
                },
            )
        };
        Self {
            k: self.k,
            last: self.last.as_ref().map(remeasured),
            here: Arc::new(here),
            stage: self.stage.clone(),
            gamma: None,
        }
    }

    /// This first state, where x0 is only known to the bits of `place`.
    pub(crate) fn blurred(&self, place: &Place) -> Self {
        Self {
            gamma: self.gamma.clone(),
            ..self.moved_to(place)
        }
    }

    pub(crate) fn in_stage(&self, stage: Stage) -> Self {
        Self {
            stage,
            ..self.clone()
        }
    }

    /// The state after someone else's step to `place`, whose model may be off by `slack` in the local norm.
    pub(crate) fn stepped_to(&self, place: &Place, is_short: bool, slack: &Float) -> Self {
        let here = Station::restored(self.course(), place, &self.here.base);
        let (stride, stage) = match (is_short, &self.stage) {
            (false, _) => (unknown_stride(&here.t), Stage::Centring),
            (true, Stage::Centring) => (
                measured_stride(&self.here, &here, slack),
                Stage::Following {
                    since: self.k,
                    t: self.here.t.clone(),
                },
            ),
            (true, stage) => (measured_stride(&self.here, &here, slack), stage.clone()),
        };
        self.then(here, Stride { is_short, ..stride }, stage)
    }
}

fn unknown_stride(t: &Float) -> Stride {
    Stride {
        is_short: false,
        gap: t.like(f64::NAN),
        allowance: t.like(0.0),
        iterations: 0,
    }
}

/// The model gap of the step from `from` to `to`, less all that the rounding of the two points could explain. It is
/// found by solving the model again, so it holds for any inner solver.
fn measured_stride<T: Real>(from: &Station<T>, to: &Station<T>, slack: &Float) -> Stride {
    let (path, t, point) = (&to.course.path, &to.t, &from.base);
    let tolerance = to.course.plan.parameters.model_gap() >> 24;
    let best = path.step(point, t, &tolerance, None);
    let blur = (from.blur() + to.blur()) * 16.0_f64 + slack;
    let distance = point
        .local
        .norm(&vector::difference(&to.x, &best.z))
        .to_float();
    let least_distance = Real::max(
        distance.clone() - inexactness(&best.gap.to_float()) - &blur,
        t.like(0.0),
    );
    let mut gap = least_distance.square() / 2.0_f64;
    if let (Some(value), Some(least)) = (
        path.model_value(point, t, &to.x),
        path.model_value(point, t, &best.z),
    ) {
        // Rounding x changes G by up to `|c + y| . |x|` times its unit, and at a kink the model by that over t.
        let size = |v: &[T]| {
            v.iter().zip(&*to.x).fold(t.like(0.0), |sum, (v, x)| {
                sum + (v.clone() * x).abs().to_float()
            })
        };
        let sizes = size(point.geometry.c())
            + size(&best.warm.y)
            + to.objective
                .as_ref()
                .map_or(t.like(0.0), |g| g.clone().abs());
        let rounding = (sizes * 16.0_f64 / t) >> to.x_bits;
        gap = Real::max(gap, value - least - rounding - (distance + &blur) * &blur);
    }
    let is_sure = inexactness(&best.gap.to_float()) <= to.course.plan.negligible();
    let is_fault = gap > to.course.plan.parameters.model_gap();
    Stride {
        gap: if is_sure || is_fault {
            gap
        } else {
            t.like(f64::NAN)
        },
        allowance: blur.square(),
        ..unknown_stride(t)
    }
}
