//! The usual mistakes in a step, each as a variant of step 12.

use rug::Float;

use super::deviation::hessian_product;
use crate::num::{Real, vector};
use crate::paper::algorithm1::{Algorithm1, model};
use crate::paper::custom::Scalar;
use crate::paper::geometry::Subproblem;
use crate::paper::iterate::Iterate;
use crate::paper::point::Point;
use crate::paper::setup::Setup;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    Right,
    /// zeta0 times a factor.
    Shift(f64),
    ShiftWithoutXi0,
    ShiftWithoutGradient,
    ShiftAtT,
    StaleT,
    StaleHessian,
    FirstHessian,
    Damped,
    /// g times a factor.
    Weight(f64),
    WeightWithoutT,
    PlainProx,
    /// c times a factor.
    Cost(f64),
    /// The step times a factor.
    Length(f64),
    /// The Hessian times a factor.
    Curvature(f64),
}
use Variant::*;

#[rustfmt::skip]
pub(super) const USUAL: [Variant; 12] = [
    Shift(-1.0), Shift(0.0), ShiftWithoutXi0, ShiftWithoutGradient, StaleT, ShiftAtT, StaleHessian, FirstHessian, Damped,
    Weight(0.0), WeightWithoutT, PlainProx,
];
pub(super) const FITTED: [fn(f64) -> Variant; 5] = [Weight, Shift, Length, Cost, Curvature];

impl Variant {
    /// Its name, and what the program then does.
    #[rustfmt::skip]
    pub(super) fn words(self) -> (&'static str, String) {
        let times = |what: &str, factor: f64| format!("multiply {what} by {}", format!("{factor:.3e}").parse().unwrap_or(factor));
        match self {
            Right => ("", String::new()),
            Shift(-1.0) => ("flipped zeta0", "have the sign of zeta0 flipped: the model subtracts eta zeta0".into()),
            Shift(0.0) => ("missing zeta0", "leave zeta0 out: it is missing from the model".into()),
            Shift(factor) => ("wrong eta", times("zeta0", factor) + ", a wrong weight eta"),
            ShiftWithoutXi0 => ("zeta0 without xi0", "leave xi0 out of zeta0".into()),
            ShiftWithoutGradient => ("zeta0 without the gradient", "leave f'(x0) out of zeta0".into()),
            ShiftAtT => ("recomputed zeta0", "compute zeta0 again at each t, where it is fixed at t0".into()),
            StaleT => ("stale t", "use a stale t, the old one: lower t before the step".into()),
            StaleHessian => ("stale Hessian", "use a stale Hessian, that of the iterate before".into()),
            FirstHessian => ("stale Hessian", "use a stale Hessian, that of x0".into()),
            Damped => ("damped step", "be damped by 1/(1 + |d|), where the method takes full steps".into()),
            Weight(0.0) => ("missing prox", "give g no weight, as if the prox were skipped".into()),
            Weight(factor) => ("wrong weight", times("g", factor) + ", a wrong weight"),
            WeightWithoutT => ("wrong weight", "give g the wrong weight 1, where it has 1/t".into()),
            PlainProx => ("Euclidean prox", "take a Newton step and then the plain prox of g/t, which must be in the Hessian's metric (see erratum 7)".into()),
            Cost(factor) => ("wrong weight of c", times("c", factor) + ", a wrong weight"),
            Length(factor) => ("scaled step", times("their length", factor) + ", where the method takes full steps, not damped ones"),
            Curvature(factor) => ("scaled Hessian", times("the Hessian", factor)),
        }
    }
}

/// One step of the trace.
pub(super) struct Sample<T: Real> {
    pub(super) k: usize,
    /// The iterate before `from`, or else `from`.
    pub(super) older: Point<T>,
    pub(super) from: Iterate<T>,
    pub(super) to: Iterate<T>,
    /// The local distance that rounding can explain.
    pub(super) noise: f64,
}

/// What every variant starts from.
pub(super) struct Model<'a, T: Real> {
    pub(super) setup: &'a Setup,
    pub(super) algorithm: &'a Algorithm1<T>,
    pub(super) tolerance: Float,
}

impl<T: Scalar> Model<'_, T> {
    /// Where the variant's step ends.
    pub(super) fn step(&self, variant: Variant, sample: &Sample<T>) -> Option<Vec<T>> {
        let Algorithm1 {
            start,
            eta,
            shift,
            schedule,
            ..
        } = self.algorithm;
        let (x, x0) = (&sample.from.base, &start.x0);
        let t = if variant == StaleT {
            &sample.from.t
        } else {
            &sample.to.t
        };
        let weighted = |zeta0: Vec<T>| vector::scaled(&x.round(eta), &zeta0);
        let number = |value: f64| x.round(&t.like(value));
        let shift = match variant {
            Shift(factor) => vector::scaled(&number(factor), shift),
            ShiftWithoutXi0 => {
                weighted(x0.residual(&vector::zeros(x.x.len(), t.prec()), &schedule.t0))
            }
            ShiftWithoutGradient => weighted(vector::difference(
                &self.algorithm.zeta0,
                &x0.local.gradient(),
            )),
            ShiftAtT => weighted(x0.residual(&start.xi0, t)),
            _ => shift.clone(),
        };
        let mut model = model(x, &shift, t, &self.tolerance, None);
        let slope = |model: &Subproblem<T>| vector::sum(&x.local.gradient(), &model.linear);
        let mut anchor = x;
        match variant {
            // So large a t leaves nothing of g but its domain.
            Weight(factor) => model.t /= factor.max(1e-30),
            WeightWithoutT => model.t = number(1.0),
            Cost(factor) => vector::add_scaled(
                &mut model.linear,
                &(number(factor - 1.0) / &model.t),
                x.geometry.c(),
            ),
            Curvature(factor) => {
                model.pull /= factor;
                model.linear = vector::scaled(&model.pull, &model.linear);
                model.t *= factor;
            }
            // The same slope at x, in a model that is written about the point of the Hessian.
            StaleHessian | FirstHessian => {
                anchor = if variant == StaleHessian {
                    &sample.older
                } else {
                    x0
                };
                let offset = hessian_product(anchor, &vector::difference(&anchor.x, &x.x))?;
                (model.linear, model.pull) = (vector::sum(&slope(&model), &offset), number(0.0));
            }
            PlainProx => {
                let newton = vector::difference(&x.x, &x.local.inverse(&slope(&model)));
                return self.setup.prox(&newton, &model.t.recip());
            }
            _ => {}
        }
        let step = Some(anchor.local.minimise(&model)).filter(|step| step.gap.is_finite())?;
        let share = match variant {
            Damped => x.round(&(x.distance(&step.z) + 1u8).recip()),
            Length(factor) => number(factor),
            _ => return Some(step.z),
        };
        Some(vector::sum(
            &x.x,
            &vector::scaled(&share, &vector::difference(&step.z, &x.x)),
        ))
    }
}
