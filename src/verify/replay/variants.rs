//! The usual mistakes in a step. Each is a variant of step 12, taken from the trace's iterates to see if it explains them.

use std::collections::BTreeSet;

use rug::Float;

use super::deviation::hessian_product;
use super::follower::Follower;
use super::report::Mistake;
use super::trace::Trace;
use crate::format::text::counted;
use crate::num::{Real, vector};
use crate::paper::algorithm1::{Algorithm1, model};
use crate::paper::custom::Scalar;
use crate::paper::geometry::Subproblem;
use crate::paper::iterate::Iterate;
use crate::paper::point::Point;
use crate::paper::run::{Run, each};
use crate::paper::setup::Setup;
use crate::paper::theory::distance::inexactness;

/// This many steps are compared across the trace, and as many again near its start and its first bad step.
const SPREAD: usize = 16;
/// A variant is named if it is this many times nearer the trace than the method is; on few steps, the square of that.
const FAR_BETTER: f64 = 8.0;
/// Fewer steps than this are few. No factor is fitted to them.
const FEW: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Variant {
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
const USUAL: [Variant; 12] = [
    Shift(-1.0), Shift(0.0), ShiftWithoutXi0, ShiftWithoutGradient, StaleT, ShiftAtT, StaleHessian, FirstHessian, Damped,
    Weight(0.0), WeightWithoutT, PlainProx,
];
const FITTED: [fn(f64) -> Variant; 5] = [Weight, Shift, Length, Cost, Curvature];

impl Variant {
    /// Its name, and what the program then does.
    #[rustfmt::skip]
    fn words(self) -> (&'static str, String) {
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
struct Sample<T: Real> {
    k: usize,
    /// The iterate before `from`, or else `from`.
    older: Point<T>,
    from: Iterate<T>,
    to: Iterate<T>,
    /// The local distance that rounding can explain.
    noise: f64,
}

struct Model<'a, T: Real> {
    setup: &'a Setup,
    algorithm: &'a Algorithm1<T>,
    tolerance: Float,
}

/// The variant that explains the steps of `trace` far better than the method does: all of them, those from the first
/// `bad` one on, or that one alone.
pub(super) fn mistake(
    first: &Run,
    follower: &Follower,
    trace: &Trace,
    bad: Option<usize>,
) -> Option<Mistake> {
    each!(first, state => {
        let tolerance = first.schedule().parameters.model_gap() >> 40;
        let model = Model { setup: &first.setup, algorithm: &state.now.algorithm, tolerance };
        model.diagnose(&model.samples(&state.now, follower, trace, bad.unwrap_or(0)), bad)
    })
}

impl<T: Scalar> Model<'_, T> {
    fn samples(
        &self,
        first: &Iterate<T>,
        follower: &Follower,
        trace: &Trace,
        bad: usize,
    ) -> Vec<Sample<T>> {
        let spread = (1..=SPREAD).map(|i| (i * trace.steps()).div_ceil(SPREAD));
        let wanted: BTreeSet<_> = spread
            .chain(1..=SPREAD / 2)
            .chain(bad..bad + SPREAD / 2)
            .collect();
        let (mut samples, mut recent) = (Vec::new(), Vec::new());
        let entries = trace.entries().map_while(Result::ok).enumerate();
        for (k, entry) in entries.take_while(|_| !first.base.geometry.is_overdue()) {
            recent.push(entry);
            recent.drain(..recent.len().saturating_sub(3));
            if k == 0 || !wanted.contains(&k) {
                continue;
            }
            let iterate = |back: usize| {
                first.to_saved(&follower.iterate(&recent[recent.len().saturating_sub(back)]))
            };
            let (older, from, to) = (iterate(3), iterate(2), iterate(1));
            let noise = (from.x_rounding() + to.x_rounding()) * 16u8 + inexactness(&self.tolerance);
            // A step at a fixed t belongs to a first phase, and one from outside the set has no model.
            if from.point().is_some()
                && to.t < from.t
                && noise < self.algorithm.schedule.negligible() * 16u8
            {
                let (older, noise) = (older.base, noise.to_f64());
                samples.push(Sample {
                    k,
                    older,
                    from,
                    to,
                    noise,
                });
            }
        }
        samples
    }

    fn diagnose(&self, samples: &[Sample<T>], bad: Option<usize>) -> Option<Mistake> {
        let mut windows = vec![(samples, "the steps seem".to_owned(), "across the trace")];
        if let Some(i) = samples.iter().position(|sample| Some(sample.k) == bad) {
            let k = samples[i].k;
            windows.extend((i > 0).then(|| {
                (
                    &samples[i..],
                    format!("from step {k} on, the steps seem"),
                    "from there",
                )
            }));
            windows.push((&samples[i..=i], format!("step {k} seems"), "there"));
        }
        // The window that a variant explains best tells where the mistake is.
        let found = windows.into_iter().filter_map(|(samples, subject, place)| {
            Some((self.best(samples)?, samples.len(), subject, place))
        });
        let is_much_worse = |a: (Variant, f64, f64), b: (Variant, f64, f64)| {
            a.1 / a.2 > FAR_BETTER * FAR_BETTER * b.1 / b.2
        };
        let ((variant, error, right), count, subject, place) = found.reduce(|a, b| {
            if a.0.0 == b.0.0 && is_much_worse(a.0, b.0) {
                b
            } else {
                a
            }
        })?;
        let (name, deed) = variant.words();
        let steps = counted(count, "step");
        let description = format!(
            "{subject} to {deed} (on {steps} {place}, that is within {error:.1e} of the trace in the local norm, and the method's step within {right:.1e})"
        );
        Some(Mistake { name, description })
    }

    /// The best variant with its error, and the method's error, if that is far larger.
    fn best(&self, samples: &[Sample<T>]) -> Option<(Variant, f64, f64)> {
        let is_few = samples.len() < FEW;
        let right = self.error(Right, samples);
        let enough = right / FAR_BETTER.powi(1 + i32::from(is_few));
        let noise = root_mean_square(samples.iter().map(|sample| sample.noise));
        if !(right.is_finite() && enough > noise) {
            return None;
        }
        let with_error = |variant| (variant, self.error(variant, samples));
        let better = |by: f64| {
            move |a: (Variant, f64), b: (Variant, f64)| if b.1 * by < a.1 { b } else { a }
        };
        let mut best = USUAL.into_iter().map(with_error).reduce(better(1.0))?;
        if !is_few && best.1 > FAR_BETTER * noise {
            let fitted = FITTED
                .into_iter()
                .filter_map(|family| self.fit(family, samples));
            let by = if best.1 < enough { FAR_BETTER } else { 1.0 };
            best = fitted
                .map(with_error)
                .reduce(better(2.0))
                .into_iter()
                .fold(best, better(by));
        }
        (best.1 < enough).then_some((best.0, best.1, right))
    }

    /// The root mean square of the local distances between the variant's steps and the trace's.
    fn error(&self, variant: Variant, samples: &[Sample<T>]) -> f64 {
        let distance = |sample: &Sample<T>| {
            let miss = vector::difference(&sample.to.x, &self.step(variant, sample)?);
            Some(sample.from.base.local.norm(&miss).to_f64())
                .filter(|miss| !miss.is_nan())
                .map(|miss| miss.max(sample.noise))
        };
        root_mean_square(
            samples
                .iter()
                .map(|sample| distance(sample).unwrap_or(f64::INFINITY)),
        )
    }

    /// The member of a family that is nearest the trace, by the Gauss-Newton method from the factor 1.
    fn fit(&self, family: fn(f64) -> Variant, samples: &[Sample<T>]) -> Option<Variant> {
        const ITERATIONS: usize = 8;
        const H: f64 = 1.0 / 1024.0;
        let mut factor = 1.0;
        for _ in 0..ITERATIONS {
            let (mut slope, mut curvature) = (0.0, 0.0);
            for sample in samples.iter().step_by(samples.len().div_ceil(2 * FEW)) {
                let z = self.step(family(factor), sample)?;
                let change =
                    vector::difference(&self.step(family(factor * (1.0 + H)), sample)?, &z);
                let miss = vector::difference(&sample.to.x, &z);
                let square = |v: &[T]| sample.from.base.local.norm(v).square();
                slope += (square(&vector::sum(&miss, &change)) - square(&miss) - square(&change))
                    .to_f64()
                    / 2.0;
                curvature += square(&change).to_f64();
            }
            let update = Some(H * slope / curvature).filter(|update| update.is_finite())?;
            // Only zeta0 and c can change their sign.
            let is_signed = matches!(family(1.0), Shift(_) | Cost(_));
            factor *= if is_signed {
                1.0 + update
            } else {
                f64::max(1.0 + update, 0.25)
            };
            if update.abs() < 1e-6 {
                break;
            }
        }
        Some(family(factor))
    }

    /// Where the variant's step ends.
    fn step(&self, variant: Variant, sample: &Sample<T>) -> Option<Vec<T>> {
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

fn root_mean_square(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(|value| value * value).sum::<f64>() / count).sqrt()
}
