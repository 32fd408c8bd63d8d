//! Long prox-Newton steps along the central path.
//!
//! When t falls by the factor `fall`, the model keeps the Hessian's old weight, which makes its minimiser the tangent of
//! the path. Steps at fixed t then return to the path. `fall` adapts to how many of those were needed.

use std::sync::Arc;

use rug::Float;

use super::evidence::{self, Dual};
use super::search::Estimate;
use super::{Iterate, Search, face, gram};
use crate::num::{Kernels, Matrix, Real, identity, vector};
use crate::options::{Inner, Precision};
use crate::paper::elliptope::{Halt, Point, Rounded};
use crate::paper::geometry::{Geometry, Step, Subproblem, Warm};

/// The first, the gentlest and the steepest factor by which t falls.
const FALLS: [f64; 3] = [0.3, 0.6, 1e-6];
/// The whole steps, and all the steps, at one t after which the precision counts as spent.
const PATIENCE: [usize; 2] = [8, 300];
/// The t at which the optimal face is first tried.
const FACE: f64 = 1e-4;
/// The first precision after `f64`.
const FIRST_BITS: u32 = 128;

/// Follows the path until the search is over, raising the precision if that is allowed.
pub(super) fn follow(search: &mut Search, mut from: Option<Iterate>, inner: Inner) {
    let options = search.watch.options;
    let resumed = from.as_ref().and_then(|from| from.t.as_ref());
    let mut bits = match options.precision {
        Precision::Bits(bits) => bits,
        Precision::Auto => resumed.map_or(f64::MANTISSA_DIGITS, Float::prec),
        Precision::F64 => f64::MANTISSA_DIGITS,
    };
    let most_bits = 4 * (options.accuracy.bits() + search.scaled.exponent.max(0) as u32) + 512;
    let mut is_first = true;
    loop {
        from = match (bits, options.precision) {
            (..=f64::MANTISSA_DIGITS, Precision::Auto | Precision::F64) => {
                Walk::<f64>::run(search, from, inner, bits, is_first)
            }
            _ => Walk::<Float>::run(search, from, inner, bits, is_first),
        };
        if search.is_over() || options.precision != Precision::Auto || bits > most_bits {
            return;
        }
        (bits, is_first) = (FIRST_BITS.max(bits + bits / 2).next_multiple_of(64), false);
    }
}

/// The prox-Newton step at `at` for the parameter `fall t`, with the Hessian weighted for `t`; and its model.
fn minimise<'a, T: Real>(
    rounded: &Rounded<T>,
    at: &Point<T>,
    (t, fall): (&T, f64),
    warm: Option<&'a Warm<T>>,
    halt: Halt,
) -> (Step<T>, Subproblem<'a, T>) {
    let model = Subproblem {
        pull: t.like(fall),
        linear: vector::scaled(&t.clone().recip(), rounded.c()),
        t: t.clone(),
        tolerance: t.like(fall * fall / 128.0),
        warm,
    };
    (at.minimise_until(&model, halt), model)
}

/// A start for the inner solver, where no step has left one.
fn cold_start<T: Real>(rounded: &Rounded<T>, x: &Matrix<T>) -> Warm<T> {
    Warm {
        direction: Vec::new(),
        y: rounded.subgradient(x.as_slice()).unwrap_or_default(),
        penalty: None,
    }
}

/// The multipliers of the step at `at` for the parameter `t`.
pub(super) fn dual<T: Real>(
    rounded: &Rounded<T>,
    at: &Point<T>,
    t: &T,
    warm: Option<&Warm<T>>,
    halt: Halt,
) -> Dual<T> {
    let cold = warm.is_none().then(|| cold_start(rounded, &at.x));
    let (step, model) = minimise(rounded, at, (t, 1.0), warm.or(cold.as_ref()), halt);
    let (z, y) = (rounded.square(&step.z), rounded.square(&step.warm.y));
    Dual {
        diagonal: vector::scaled(t, &at.residual(&model, &z, &y).1),
        y: rounded.g.is_some().then_some(y),
    }
}

struct Walk<T> {
    rounded: Arc<Rounded<T>>,
    at: Point<T>,
    t: T,
    warm: Warm<T>,
}

impl<T: Real> Walk<T> {
    /// Walks as far as this precision allows, and gives the last iterate that was near the path.
    fn run(
        search: &mut Search,
        from: Option<Iterate>,
        inner: Inner,
        bits: u32,
        is_first: bool,
    ) -> Option<Iterate> {
        let mut walk = Self::new(search, from, inner, bits)?;
        if is_first {
            walk.report(search);
        }
        let mut good = (walk.at.x.clone(), walk.t.clone());
        walk.descend(search, &mut good);
        if !search.is_proved() {
            if let Some(at) = Point::new(walk.rounded.clone(), good.0.clone())
                && !search.is_stopped()
            {
                (walk.at, walk.t) = (at, good.1.clone());
            }
            if is_first || search.is_stopped() {
                walk.certify(search);
            }
        }
        Some(Iterate {
            k: search.watch.steps,
            t: Some(good.1.to_float()),
            x: gram::convert(&good.0, bits),
        })
    }

    /// Starts at `from` if that is inside the set, and otherwise at the centre.
    fn new(search: &mut Search, from: Option<Iterate>, inner: Inner, bits: u32) -> Option<Self> {
        let rounded = Arc::new(Rounded::<T>::new(&search.scaled.body, inner, bits));
        let n = rounded.c.nrows();
        let centre = identity::<T>(n, bits);
        let slope = vector::sum(rounded.c(), &rounded.subgradient(centre.as_slice())?);
        let safe =
            (vector::norm(&slope, bits) * (3.0 / (n as f64).sqrt())).max(T::from_f64(1.0, bits));
        let given = from.and_then(|from| {
            let mut x = gram::convert::<_, T>(&from.x, bits);
            rounded.g.iter().for_each(|g| g.project(&mut x));
            let at = Point::new(rounded.clone(), x)?;
            search.watch.steps = search.watch.steps.max(from.k);
            let t = from.t.map(|t| T::from_float(&t, bits));
            Some((
                at,
                t.filter(|t| t.is_finite() && *t > 0.0)
                    .unwrap_or(safe.clone()),
            ))
        });
        let (at, t) = given.or_else(|| Some((Point::new(rounded.clone(), centre)?, safe)))?;
        Some(Self {
            warm: cold_start(&rounded, &at.x),
            rounded,
            at,
            t,
        })
    }

    /// Lowers t until the search is over or the precision is spent. `good` keeps the last X and t near the path.
    fn descend(&mut self, search: &mut Search, good: &mut (Matrix<T>, T)) -> Option<()> {
        let (mut fall, mut face_below) = (FALLS[0], self.t.like(FACE));
        let steepest = FALLS[if self.rounded.has_exact_step() { 2 } else { 0 }];
        let is_auto = search.watch.options.precision == Precision::Auto;
        loop {
            match self.centre(search, fall)? {
                1 => fall = fall.powf(1.4).max(steepest),
                2 => {}
                _ => fall = fall.powf(0.7).min(FALLS[1]),
            }
            *good = (self.at.x.clone(), self.t.clone());
            let estimate = self.estimate();
            let needed = (search.target(&estimate) / estimate.gap.to_float()).to_f64();
            if needed >= 1.0 {
                self.certify(search);
            } else if self.t < face_below && needed < 1e-2 {
                face_below = self.t.clone() * self.t.clone().sqrt().sqrt().min(self.t.like(0.05));
                self.try_face(search);
            }
            // A step rounds X by about `epsilon / t`, and X's least eigenvalues are about t.
            if search.is_over() || (is_auto && self.t.clone().square() < self.t.epsilon()) {
                return None;
            }
            let reach = (self.t.epsilon().sqrt() / &self.t).to_f64() / 2.0;
            self.step(search, fall.max((0.7 * needed).max(reach).min(FALLS[0])))?;
        }
    }

    /// Steps at fixed t until X is near enough to the path for t to fall by `fall`. Gives the number of steps.
    fn centre(&mut self, search: &mut Search, fall: f64) -> Option<usize> {
        let mut whole = 0;
        for count in 1..PATIENCE[1] {
            let size = self.step(search, 1.0)?;
            whole += usize::from(size < 0.5);
            if size * size < fall / 2.0 && size < 0.5 {
                return Some(count);
            } else if whole > PATIENCE[0] || (size > 1.5 && count > 30 && self.t < 1e-6) {
                break;
            }
        }
        None
    }

    /// One step, damped to stay inside. Gives the spectral size of the whole step, relative to X.
    fn step(&mut self, search: &mut Search, fall: f64) -> Option<f64> {
        if search.is_stopped() {
            return None;
        }
        let (t, halt) = ((&self.t, fall), |_| search.is_stopped());
        let step = minimise(&self.rounded, &self.at, t, Some(&self.warm), &halt).0;
        search.inner += step.iterations;
        let values = f64::eigenvalues(&gram::rough(&self.at.relative(&step.warm.direction)))?;
        let size = vector::max_abs(&values, 0);
        let length = match fall {
            1.0 if size < 0.5 => 1.0,
            1.0 => least_along(&values),
            _ => ((1.0 - fall / 3.0) / (-values[0]).max(1e-9)).min(1.0),
        };
        let mut x = self.rounded.square(&step.z);
        if length < 1.0 {
            x.clone_from(&self.at.x);
            vector::add_scaled(x.as_mut_slice(), &self.t.like(length), &step.warm.direction);
            self.rounded.g.iter().for_each(|g| g.project(&mut x));
        }
        self.at = Point::new(self.rounded.clone(), x)?;
        self.t *= 1.0 - length * (1.0 - fall);
        self.warm = Warm {
            direction: Vec::new(),
            ..step.warm
        };
        search.watch.steps += 1;
        self.report(search);
        Some(size)
    }

    fn estimate(&self) -> Estimate<T> {
        let objective = self.rounded.objective(self.at.x.as_slice());
        Estimate {
            objective: objective.unwrap_or_else(|| self.t.like(0.0)),
            gap: self.t.clone() * self.rounded.nu(),
        }
    }

    fn report(&self, search: &mut Search) {
        search.report(&self.t, &self.estimate(), &|| gram::entries(&self.at.x));
    }

    fn dual(&self, search: &Search) -> Dual<T> {
        let halt = |iterations| iterations > 50 && search.is_stopped();
        dual(&self.rounded, &self.at, &self.t, Some(&self.warm), &halt)
    }

    /// X without its small eigenvalues, which are about t.
    fn factor(&self) -> Matrix<T> {
        gram::factor(&self.at.x, &self.t.clone().sqrt().min(self.t.like(0.01)))
    }

    fn certify(&self, search: &mut Search) {
        let point = evidence::dense(search.scaled, self.rounded.g.as_ref(), &self.at.x);
        search.offer(
            point,
            self.dual(search).lifted(search.scaled, &self.rounded.c),
        );
        if !search.is_stopped() {
            search.offer_labels(&gram::rough(&self.factor()), &self.estimate());
        }
    }

    fn try_face(&self, search: &mut Search) {
        let (v, estimate) = (self.factor(), self.estimate());
        search.offer_labels(&gram::rough(&v), &estimate);
        if !search.is_over() {
            face::finish(search, &v, &self.dual(search), &estimate);
        }
    }
}

/// The length, at most 1, that most lowers the barrier along a Newton step whose relative eigenvalues are these.
fn least_along(values: &[f64]) -> f64 {
    let falls = |length: f64| {
        let slope = |value: &f64| value - value * value - value / (1.0 + length * value);
        1.0 + length * values[0] > 0.0 && values.iter().map(slope).sum::<f64>() < 0.0
    };
    if falls(1.0) {
        return 1.0;
    }
    let first = (2.0 / values[0].abs()).min(1.0);
    let steps = (1..30).map(|halvings| first * 0.5f64.powi(halvings));
    steps.fold(0.0, |length, step| match falls(length + step) {
        true => length + step,
        false => length,
    })
}
