//! Takes each variant of the step from a trace's iterates, to see which explains them.

use std::collections::BTreeSet;

use super::follower::Follower;
use super::report::Mistake;
use super::trace::Trace;
use super::variants::Variant::{self, Cost, Right, Shift};
use super::variants::{FITTED, Model, Sample, USUAL};
use crate::format::text::counted;
use crate::num::vector;
use crate::paper::custom::Scalar;
use crate::paper::iterate::Iterate;
use crate::paper::run::{Run, each};
use crate::paper::theory::distance::inexactness;

/// This many steps are compared across the trace, and as many again near its start and its first bad step.
const SPREAD: usize = 16;
/// A variant is named if it is this many times nearer the trace than the method is; on few steps, the square of that.
const FAR_BETTER: f64 = 8.0;
/// Fewer steps than this are few. No factor is fitted to them.
const FEW: usize = 4;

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
}

fn root_mean_square(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(|value| value * value).sum::<f64>() / count).sqrt()
}
