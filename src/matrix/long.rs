//! Long prox-Newton steps along the central path, at rising precision. The factor by which t falls adapts to how many
//! steps the return to the path took.

use std::sync::Arc;

use rug::Float;

use super::dual::Dual;
use super::search::{Estimate, Search};
use super::start::Iterate;
use super::{face, gram, primal};
use crate::engine::Engine;
use crate::num::{Matrix, Real, vector};
use crate::options::{Inner, Precision};
use crate::paper::geometry::{Geometry, Local, Warm};
use crate::paper::long::{self, WHOLE, is_centred, tangent_model};
use crate::paper::matrix::{self, LogDet};
use crate::paper::point::Point;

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
    let most_bits =
        4 * (options.accuracy.bits() + search.scaled.presolve.objective.max(0) as u32) + 512;
    let mut is_first = true;
    search.found.engine = Engine::ProxNewton;
    loop {
        from = match (bits, options.precision) {
            (..=f64::MANTISSA_DIGITS, Precision::Auto | Precision::F64) => {
                State::<f64>::run(search, from, inner, bits, is_first)
            }
            _ => State::<Float>::run(search, from, inner, bits, is_first),
        };
        if search.is_over() || options.precision != Precision::Auto || bits > most_bits {
            return;
        }
        (bits, is_first) = (FIRST_BITS.max(bits + bits / 2).next_multiple_of(64), false);
    }
}

/// A start for the inner solver, where no step has left one.
pub(super) fn cold_start<T: Real>(problem: &LogDet<T>, x: &[T]) -> Warm<T> {
    Warm {
        direction: Vec::new(),
        y: problem.subgradient(x).unwrap_or_default(),
        penalty: None,
    }
}

/// The multipliers of the step at `x` for the parameter `t`.
pub(super) fn dual<T: Real>(
    problem: &Arc<LogDet<T>>,
    x: &[T],
    t: &T,
    warm: &Warm<T>,
) -> Option<Dual<T>> {
    let (data, at) = (
        &problem.data,
        matrix::Point::new(problem.clone(), problem.square(x))?,
    );
    let model = tangent_model(problem.c(), t, 1.0, Some(warm));
    let step = at.minimise(&model);
    let y = problem.square(&step.warm.y);
    let mut fixed = vector::scaled(t, &at.residual(&model, &problem.square(&step.z), &y).1);
    let rows = fixed[data.fixed.len()..].to_vec();
    fixed = data
        .slice()
        .adjoint(&fixed)
        .into_iter()
        .take(data.fixed.len())
        .map(|entry| entry.2)
        .collect();
    fixed.extend(data.g().map(|(i, j, _)| y[(i, j)].clone()));
    Some(Dual {
        y: fixed,
        rows,
        shift: t.like(0.0),
    })
}

struct State<T: Real> {
    problem: Arc<LogDet<T>>,
    point: Point<T>,
    t: T,
    warm: Warm<T>,
}

impl<T: Real> State<T> {
    /// Goes as far as this precision allows, and gives the last iterate that was near the path.
    fn run(
        search: &mut Search,
        from: Option<Iterate>,
        inner: Inner,
        bits: u32,
        is_first: bool,
    ) -> Option<Iterate> {
        let mut state = Self::new(search, from, inner, bits)?;
        if is_first {
            state.report(search);
        }
        let mut centred = (state.point.clone(), state.t.clone());
        state.descend(search, &mut centred);
        if !search.is_stopped() {
            (state.point, state.t) = centred.clone();
        }
        if !search.is_proved() && (is_first || search.is_stopped()) {
            state.certify(search);
        }
        Some(Iterate {
            k: search.watch.steps,
            t: Some(centred.1.to_float()),
            x: gram::convert(&state.problem.square(&centred.0.x), bits),
        })
    }

    /// Starts at `from` if that is inside the set, and otherwise at the interior point.
    fn new(search: &mut Search, from: Option<Iterate>, inner: Inner, bits: u32) -> Option<Self> {
        let (scaled, n) = (search.scaled, search.scaled.form.size);
        let problem = Arc::new(LogDet::new(
            scaled.rounded::<T>(bits),
            inner,
            &search.deadline,
        ));
        let geometry: Arc<dyn Geometry<T>> = problem.clone();
        let point_near = |x: &Matrix<T>| Point::new(&geometry, problem.data.project(x)?.as_slice());
        let interior = Matrix::from_fn(n, n, |i, j| T::from_f64(scaled.interior_at(i, j), bits));
        let slope = vector::sum(problem.c(), &cold_start(&problem, interior.as_slice()).y);
        let safe =
            (vector::norm(&slope, bits) * (3.0 / (n as f64).sqrt())).max(T::from_f64(1.0, bits));
        let given = from.and_then(|from| {
            let point = point_near(&gram::convert(&from.x, bits))?;
            search.watch.steps = search.watch.steps.max(from.k);
            let t = from.t.map(|t| T::from_float(&t, bits));
            Some((
                point,
                t.filter(|t| t.is_finite() && *t > 0.0)
                    .unwrap_or(safe.clone()),
            ))
        });
        let (point, t) = given.or_else(|| Some((point_near(&interior)?, safe)))?;
        Some(Self {
            warm: cold_start(&problem, &point.x),
            problem,
            point,
            t,
        })
    }

    /// Lowers t until the search is over or the precision is spent. `centred` keeps the last X and t near the path.
    fn descend(&mut self, search: &mut Search, centred: &mut (Point<T>, T)) -> Option<()> {
        let (mut fall, mut face_below) = (FALLS[0], self.t.like(FACE));
        let steepest = FALLS[if self.problem.has_exact_step() { 2 } else { 0 }];
        let is_auto = search.watch.options.precision == Precision::Auto;
        loop {
            match self.centre(search, fall)? {
                1 => fall = fall.powf(1.4).max(steepest),
                2 => {}
                _ => fall = fall.powf(0.7).min(FALLS[1]),
            }
            *centred = (self.point.clone(), self.t.clone());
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
            let resolved = (self.t.epsilon().sqrt() / &self.t).to_f64() / 2.0;
            self.step(search, fall.max((0.7 * needed).max(resolved).min(FALLS[0])))?;
        }
    }

    /// Steps at fixed t until X is near enough to the path for t to fall by `fall`. Gives the number of steps.
    fn centre(&mut self, search: &mut Search, fall: f64) -> Option<usize> {
        let mut whole = 0;
        for count in 1..PATIENCE[1] {
            let size = self.step(search, 1.0)?;
            whole += usize::from(size < WHOLE);
            if is_centred(size, fall) {
                return Some(count);
            } else if whole > PATIENCE[0] || (size > 1.5 && count > 30 && self.t < 1e-6) {
                break;
            }
        }
        None
    }

    /// One step. Gives the size of the whole step, before it was damped.
    fn step(&mut self, search: &mut Search, fall: f64) -> Option<f64> {
        if search.is_stopped() {
            return None;
        }
        let model = tangent_model(self.problem.c(), &self.t, fall, Some(&self.warm));
        let taken = long::step(&self.point, &model).filter(|taken| taken.step.gap.is_finite())?;
        search.found.inner_iterations += taken.step.iterations;
        self.point = taken.point;
        self.t *= taken.fall;
        self.warm = Warm {
            direction: Vec::new(),
            ..taken.step.warm
        };
        search.watch.steps += 1;
        self.report(search);
        Some(taken.size)
    }

    fn estimate(&self) -> Estimate<T> {
        let data = &self.problem.data;
        Estimate {
            objective: data.objective(|i, j| self.point.x[j * data.size + i].clone()),
            gap: self.t.clone() * self.problem.nu(),
        }
    }

    fn report(&self, search: &mut Search) {
        search.report(
            &self.t,
            &self.estimate(),
            &|| self.point.x.to_vec(),
            (&self.problem.data, &|| self.dual()),
        );
    }

    /// The work of a product of two matrices, in multiplications of doubles.
    fn work(&self) -> f64 {
        let limbs = f64::from(self.t.bits().div_ceil(64));
        self.problem.nu().powi(3)
            * if self.t.bits() > f64::MANTISSA_DIGITS {
                20.0 * limbs * limbs
            } else {
                1.0
            }
    }

    fn dual(&self) -> Option<Dual<T>> {
        dual(&self.problem, &self.point.x, &self.t, &self.warm)
    }

    /// X without its small eigenvalues, which are about t.
    fn factor(&self) -> Matrix<T> {
        gram::factor(
            &self.problem.square(&self.point.x),
            &self.t.clone().sqrt().min(self.t.like(0.01)),
        )
    }

    fn certify(&self, search: &mut Search) {
        let (scaled, data) = (search.scaled, &self.problem.data);
        if search.has_time_for(10.0 * self.work()) {
            let multipliers = self.dual().and_then(|dual| dual.lifted(scaled, data));
            search.offer(
                primal::dense(scaled, data, &self.problem.square(&self.point.x)),
                multipliers,
            );
        }
        if !search.is_stopped() {
            search.offer_labels(&gram::rough(&self.factor()), &self.estimate());
        }
    }

    fn try_face(&self, search: &mut Search) {
        let (v, estimate) = (self.factor(), self.estimate());
        search.offer_labels(&gram::rough(&v), &estimate);
        if !search.is_over()
            && let Some(dual) = self.dual()
        {
            face::finish(search, &self.problem.data, &v, &dual, &estimate);
        }
    }
}
