//! The nu and the xi0 that a program took, from how fast its t falls.

use rug::{Float, Rational};

use super::trace::Trace;
use crate::num::{Real, vector};
use crate::paper::algorithm1::{Algorithm1, model};
use crate::paper::geometry::Subproblem;
use crate::paper::run::{Run, each};
use crate::paper::theory::schedule::{Schedule, sigma};
use crate::paper::theory::start::{m_bound, m_hat_printed};

/// A nu or an xi0 is inferred only if it gives the trace's sigma to this many bits, or to all that the trace has.
const MATCHING_BITS: u32 = 32;

/// The choices of a program that its trace does not state.
#[derive(Default)]
pub(super) struct Inferred {
    pub(super) nu: Option<Rational>,
    pub(super) xi0: Option<Vec<Float>>,
    /// Where xi0 is open, about the least and the largest sigma that it can give.
    pub(super) sigmas: Option<(Float, Float)>,
}

impl Inferred {
    /// Whether some subgradient seems to give this sigma.
    pub(super) fn may_explain(&self, fall: &Float) -> bool {
        (self.sigmas.as_ref()).is_some_and(|(least, most)| least <= fall && fall <= most)
    }
}

/// The numbers from which a run's sigma is made.
#[derive(Clone)]
pub(super) struct Rate<'a> {
    schedule: &'a Schedule,
    eta: Float,
    kappa: Float,
    pub(super) c0: Float,
}

impl<'a> Rate<'a> {
    pub(super) fn of(run: &'a Run) -> Self {
        each!(run, state => Self {
            schedule: run.schedule(),
            eta: state.now.algorithm.eta.clone(),
            kappa: state.now.algorithm.start.kappa.clone(),
            c0: state.now.algorithm.c0.clone(),
        })
    }

    fn sigma(&self, nu: &Float) -> Float {
        let Schedule {
            method,
            c_beta,
            m,
            t0,
            ..
        } = self.schedule;
        let bound = m_bound(*method, nu, &self.eta, &self.kappa, &self.c0, t0);
        sigma(*method, c_beta, nu, bound.as_ref().unwrap_or(m))
    }

    pub(super) fn printed_m(&self) -> Float {
        m_hat_printed(&self.schedule.nu, &self.kappa, &self.c0, &self.schedule.t0)
    }

    /// The whole nu whose sigma is within `error` of `fall`, by bisection.
    pub(super) fn nu_for(&self, fall: &Float, error: &Float) -> Option<u32> {
        let excess = |nu: u32| self.sigma(&fall.like(nu.into())) - fall;
        let (mut low, mut high) = (0, 1 << 24);
        while high - low > 1 {
            let middle = u32::midpoint(low, high);
            *(if excess(middle) > *error {
                &mut low
            } else {
                &mut high
            }) = middle;
        }
        // Where the next nu would do as well, the match means nothing.
        (excess(high).abs() <= *error && excess(high + 1).abs() > error.clone() * 256u16)
            .then_some(high)
    }
}

/// The usual xi0 or the larger whole nu that gives the trace's sigma, if those of `run` do not.
pub(super) fn infer(run: &Run, trace: &Trace, is_xi0_open: bool, bits: u32) -> Inferred {
    let (rate, nu) = (Rate::of(run), &run.schedule().nu);
    let error = nu.like(8.0) >> bits.min(MATCHING_BITS);
    let mut candidates = vec![(None, rate.clone())];
    let mut inferred = Inferred::default();
    if is_xi0_open && run.method().is_single_phase() {
        let others = each!(run, state => subgradients(&state.now.algorithm, bits));
        let is_unbounded = others.iter().any(Option::is_none);
        let with_c0 = |(xi0, c0)| (Some(xi0), Rate { c0, ..rate.clone() });
        candidates.extend(others.into_iter().flatten().map(with_c0));
        let sigmas = || candidates.iter().map(|(_, rate)| rate.sigma(nu));
        let least = sigmas()
            .reduce(Real::min)
            .map(|least| least * u8::from(!is_unbounded));
        inferred.sigmas = least.zip(sigmas().reduce(Real::max));
    }
    let mut ts = trace
        .entries()
        .map_while(Result::ok)
        .map(|entry| nu.like(0.0) + entry.t);
    let first = ts.next().filter(|_| run.options().sigma.is_none());
    let fall = first.and_then(|t0| ts.map(|t| 1.0 - t / &t0).find(|fall: &Float| *fall > error));
    let Some(fall) = fall else {
        return inferred;
    };
    if let Some((xi0, _)) = candidates
        .iter()
        .find(|(_, rate)| (rate.sigma(nu) - &fall).abs() <= error)
    {
        inferred.xi0 = xi0.clone();
    } else if run.options().nu.is_none() {
        let with_nu = |(xi0, rate): (_, Rate)| {
            Some((
                xi0,
                rate.nu_for(&fall, &error).filter(|found| *nu < *found)?,
            ))
        };
        if let Some((xi0, nu)) = candidates.into_iter().find_map(with_nu) {
            (inferred.xi0, inferred.nu) = (xi0, Some(nu.into()));
        }
    }
    inferred
}

/// The subgradients at x0 that programs take, each with its c0: the one with the least c0, and those from either side
/// of the kinks, and from along and against c. `None` for a side that is outside dom g.
fn subgradients<T: Real>(algorithm: &Algorithm1<T>, bits: u32) -> Vec<Option<(Vec<Float>, Float)>> {
    let (x0, t0) = (&algorithm.start.x0, &algorithm.schedule.t0);
    let (c, precision) = (x0.geometry.c(), x0.geometry.bits());
    // So short a step stays at the kinks wherever a subgradient can hold it there.
    let short = model(x0, &[], &(t0.clone() << 24), &t0.like(0.0), None);
    let pull = T::zero(precision);
    let least = x0.local.minimise(&Subproblem { pull, ..short }).warm.y;
    let h = (vector::max_abs(&x0.x, precision) + 1.0).scale(12 - bits.min(precision) as i32);
    let side = |direction: &[T], sign: f64| {
        let mut x = x0.x.to_vec();
        let share = h.clone() * sign / vector::max_abs(direction, precision);
        vector::add_scaled(&mut x, &share, direction);
        x0.geometry.subgradient(&x)
    };
    let directions = [vec![h.like(1.0); c.len()], x0.local.inverse(c)];
    let directions = directions
        .iter()
        .filter(|direction| direction.iter().any(|entry| *entry != 0.0));
    let sides = directions.flat_map(|direction| [side(direction, 1.0), side(direction, -1.0)]);
    let with_c0 = |xi0: Vec<T>| {
        (
            xi0.iter().map(T::to_float).collect(),
            x0.dual_norm(&vector::sum(c, &xi0)),
        )
    };
    [Some(least)]
        .into_iter()
        .chain(sides)
        .map(|xi0| xi0.map(with_c0))
        .collect()
}
