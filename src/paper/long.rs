//! Long steps along the tangent of the ordinary central path, for watching. They carry no guarantee.

use rug::Float;

use super::central::Path;
use super::geometry::Subproblem;
use super::iterate::{Iterate, Stage};
use super::point::Point;
use super::station::Station;
use crate::num::{Real, vector};

/// The share by which a full tangent step lowers t.
const DROP: f64 = 0.75;
/// A step goes at most this share of the way to the boundary.
const TO_BOUNDARY: f64 = 0.875;

impl<T: Real> Iterate<T> {
    /// A tangent step if the iterate is near the path, and otherwise a step toward it.
    pub(super) fn long_step(&self, point: &Point<T>) -> Option<Self> {
        match self.stage {
            Stage::Following { .. } => self.tangent_step(point),
            Stage::Centring => self.corrector_step(point),
        }
    }

    /// The prox-Newton step for a lower t, with the Hessian scaled by the ratio of the two, is the path's tangent.
    fn tangent_step(&self, point: &Point<T>) -> Option<Self> {
        let (t, tolerance) = (&self.here.t, self.plan().parameters.model_gap());
        let model = Path::PLAIN.model(point, t, &tolerance, self.here.warm.as_ref());
        let step = point.local.minimise(&Subproblem {
            pull: model.t.like(1.0 - DROP),
            ..model
        });
        let direction = vector::difference(&step.z, &point.x);
        let shares = (0..u64::BITS as i32).map(|shortenings| t.like(0.75_f64.powi(shortenings)));
        let share: Float = shares.into_iter().find(|share| {
            point
                .along(&direction, &(share.clone() / TO_BOUNDARY))
                .is_some()
        })?;
        let next = point.along(&direction, &share)?;
        let stride = self.stride(&step, false);
        let here = Station::new(
            self.course(),
            (1.0 - share * DROP) * t,
            next,
            Some(step.warm),
        );
        Some(self.then(here, stride, Stage::Centring))
    }

    fn corrector_step(&self, point: &Point<T>) -> Option<Self> {
        let t = self.here.t.clone();
        let step = self.prox_newton(point, &t);
        let direction = vector::difference(&step.z, &point.x);
        let reach = point.local.reach(&direction).to_float();
        let (next, stage) = match reach <= 0.375 {
            true => (
                Point::new(&point.geometry, &step.z)?,
                Stage::Following {
                    since: self.k,
                    t: t.clone(),
                },
            ),
            false => (
                point.along(&direction, &(reach + 1.0_f64).recip())?,
                Stage::Centring,
            ),
        };
        let stride = self.stride(&step, false);
        Some(self.then(
            Station::new(self.course(), t, next, Some(step.warm)),
            stride,
            stage,
        ))
    }
}
