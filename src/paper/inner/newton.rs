//! Semismooth Newton on the prox, made to converge from any start by an augmented Lagrangian.
//!
//! For multipliers y and steps S, replace h by its Moreau envelope at `w + S y`. The model becomes smooth and convex in
//! w, with the generalised Hessian `M + S^-1 (I - J)`, where J is the Jacobian of the prox. Newton's method minimises it
//! on the slice, and the envelope's gradient there is the next y. The error falls in each round by about the ratio of S
//! to `M^-1`. Rounding is magnified by the inverse of that ratio, so S shrinks only while the rounds are slow.

use super::line_search::line_search;
use super::model::{Factor, Model, Pair, Search, stepped};
use super::slice_prox::slice_prox;
use crate::num::{Matrix, Real, vector};

/// The first ratio of S to the diagonal of `M^-1`.
const FIRST_RATIO: f64 = 1.0 / 64.0;
/// A round is slow if it leaves more than this share of the error.
const SLOW: f64 = 1.0 / 8.0;
/// The factor by which S changes.
const RESCALING: f64 = 16.0;
/// The most Newton steps in a round.
const ROUND: usize = 25;
/// The most rounds in a row that may bring no progress, beyond those that S needs to pass through the scales of M.
const PATIENCE: usize = 12;
/// The most bits between those scales that are waited for.
const WIDEST: f64 = 112.0;

/// Iterates until the gap is small enough, or until rounding ends all progress.
pub(super) fn run<T: Real>(search: &mut Search<T>) {
    let model = search.model;
    let Pair { z: w, y } = search.start();
    let steps = first_steps(search);
    let mut state = Lagrangian {
        model,
        w: model.set.onto_slice(&w),
        y,
        steps,
        hessian: None,
    };
    let (mut least, mut last, mut idle) = (f64::INFINITY, f64::INFINITY, 0);
    let scales = || {
        (0..model.x.len())
            .map(|i| model.m[(i, i)].log2_abs())
            .filter(|scale| scale.is_finite())
    };
    let spread = scales().fold(f64::MIN, f64::max) - scales().fold(f64::MAX, f64::min);
    while idle < PATIENCE + (spread.min(WIDEST) / RESCALING.log2()) as usize {
        let (pair, converged) = state.minimise(search);
        if let Some(pair) = slice_prox(model, state.argument(&state.w), &state.steps) {
            search.offer(&pair);
        }
        let error = state.error(&pair);
        if search.is_done() || (converged && error <= state.noise()) {
            return;
        }
        let error = error.log2_abs() / 2.0;
        idle = if error < least - 1.0 { 0 } else { idle + 1 };
        least = least.min(error);
        if !converged {
            // The envelope is too sharp for Newton's method from here.
            state.rescale(RESCALING);
            continue;
        }
        if error > last + SLOW.log2() {
            state.rescale(RESCALING.recip());
        }
        (last, state.y) = (error, pair.y);
    }
}

/// Steps that are short beside `M^-1`, and keep `S y` within the size of x, so that the prox loses no digits of it.
fn first_steps<T: Real>(search: &Search<T>) -> Vec<T> {
    let model = search.model;
    let magnitudes = |v: &[T]| model.uniform(v.iter().map(|v| v.clone().abs()).collect());
    let (sizes, slopes) = (magnitudes(model.x), magnitudes(&model.q));
    let step = |((freedom, size), slope): ((T, T), T)| {
        let reach = freedom.clone().sqrt() + size;
        (freedom * FIRST_RATIO).min(reach / slope)
    };
    let freedom = model.uniform(search.factor.freedom());
    freedom
        .into_iter()
        .zip(sizes)
        .zip(slopes)
        .map(step)
        .collect()
}

type Jacobians<'a, T> = Vec<(&'a [usize], Matrix<T>)>;

/// The smoothed model, and a point w of the slice.
struct Lagrangian<'a, T: Real> {
    model: &'a Model<'a, T>,
    w: Vec<T>,
    y: Vec<T>,
    steps: Vec<T>,
    /// The last generalised Hessian, with the Jacobians that it was made from.
    hessian: Option<(Factor<'a, T>, Jacobians<'a, T>)>,
}

impl<'a, T: Real> Lagrangian<'a, T> {
    fn argument(&self, w: &[T]) -> Vec<T> {
        stepped(w, &self.steps, &self.y)
    }

    /// The prox pair at `w`, and the gradient there.
    fn at(&self, w: &[T]) -> (Pair<T>, Vec<T>) {
        let pair = self.model.prox(&self.argument(w), &self.steps);
        let gradient = vector::sum(&self.model.gradient(w), &pair.y);
        (pair, gradient)
    }

    fn rescale(&mut self, factor: f64) {
        self.steps.iter_mut().for_each(|step| *step *= factor);
        self.hessian = None;
    }

    /// The square of `v` in the metric `S^-1 + diag M`.
    fn square(&self, v: &[T]) -> T {
        let add = |sum: T, (i, v): (usize, &T)| {
            sum + v.clone().square() * (self.steps[i].clone().recip() + &self.model.m[(i, i)])
        };
        v.iter().enumerate().fold(T::zero(self.model.bits), add)
    }

    /// The square of the distance from w to its prox point, which is zero at the solution.
    fn error(&self, pair: &Pair<T>) -> T {
        self.square(&vector::difference(&self.w, &pair.z))
    }

    /// The [error](Self::error) that rounding alone may cause.
    fn noise(&self) -> T {
        let size = |i: usize| {
            let pull = (self.model.q[i].clone().abs() + self.y[i].clone().abs()) * &self.steps[i];
            let size = pull + self.w[i].clone().abs() + self.model.x[i].clone().abs();
            size.epsilon() * size * 2.0
        };
        self.square(&self.model.uniform((0..self.w.len()).map(size).collect()))
    }

    /// Takes Newton steps in w. Gives the last prox pair, and whether w is near enough to the minimum to update y.
    fn minimise(&mut self, search: &mut Search<T>) -> (Pair<T>, bool) {
        let (mut pair, mut gradient) = self.at(&self.w);
        let (bits, noise) = (self.model.bits, self.noise());
        for count in (0..ROUND).take_while(|_| !self.model.deadline.has_passed()) {
            let Some(ascent) = self.factor().map(|factor| factor.solve(&gradient)) else {
                break;
            };
            let decrement = vector::dot(&ascent, &gradient, bits);
            let enough = if count == 0 {
                T::zero(bits)
            } else {
                noise.clone()
            };
            let settled =
                count > 0 && search.factor.dual_square(&gradient) <= self.pull(&pair) * FIRST_RATIO;
            if decrement <= enough || settled {
                return (pair, true);
            }
            search.iterations += 1;
            let found = line_search(&-decrement.clone(), |length| {
                let mut w = self.w.clone();
                vector::add_scaled(&mut w, &-length.clone(), &ascent);
                let (pair, gradient) = self.at(&w);
                let slope = -vector::dot(&gradient, &ascent, bits);
                // Within the noise a slope means nothing, and the whole step is as good as any.
                (
                    if decrement <= noise {
                        T::zero(bits)
                    } else {
                        slope
                    },
                    (w, pair, gradient),
                )
            });
            match found {
                Some((_, found)) => (self.w, pair, gradient) = found,
                None => return (pair, true),
            }
        }
        (pair, false)
    }

    /// The square of the change in y, in the metric S.
    fn pull(&self, pair: &Pair<T>) -> T {
        let (moved, change) = (
            vector::difference(&self.w, &pair.z),
            vector::difference(&pair.y, &self.y),
        );
        vector::dot(&moved, &change, self.model.bits)
    }

    /// The generalised Hessian at w. It is factored again only if the Jacobians have changed noticeably.
    fn factor(&mut self) -> Option<&Factor<'a, T>> {
        let jacobians = self.model.jacobians(&self.argument(&self.w), &self.steps);
        if self
            .hessian
            .as_ref()
            .is_none_or(|(_, old)| differ(old, &jacobians))
        {
            let mut hessian = self.model.m.clone();
            for (on, jacobian) in &jacobians {
                for (k, entry) in jacobian.iter().enumerate() {
                    let (i, j) = (on[k % on.len()], on[k / on.len()]);
                    hessian[(i, j)] += (-entry.clone() + f64::from(i == j)) / &self.steps[i];
                }
            }
            self.hessian = Factor::new(self.model.set, hessian).map(|factor| (factor, jacobians));
        }
        self.hessian.as_ref().map(|(factor, _)| factor)
    }
}

/// Whether some entry of a Jacobian has changed noticeably.
fn differ<T: Real>(old: &Jacobians<T>, new: &Jacobians<T>) -> bool {
    const NOTICEABLE: f64 = 1e-9;
    let entries = |((_, old), (_, new)): (&(_, Matrix<T>), &(_, Matrix<T>))| {
        old.iter()
            .zip(new)
            .any(|(old, new)| (old.clone() - new).abs() > NOTICEABLE)
    };
    old.iter().zip(new).any(entries)
}
