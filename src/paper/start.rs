//! The first iterate, and what Lemma 5 asks of it.

use std::sync::Arc;

use rug::Float;

use super::geometry::{Geometry, Subproblem};
use super::point::Point;
use crate::num::{Real, vector};

/// A length is lost in rounding if it is below this many times the estimate of that rounding.
const ROUNDING_MARGIN: f64 = 64.0;
/// The most damped steps that the search for a point of dom g takes.
const ENTRY_STEPS: usize = 500;

/// The first iterate x0, which is in dom g.
#[derive(Clone)]
pub(crate) struct Origin<T: Real> {
    pub(crate) point: Point<T>,
    /// A subgradient of g at x0.
    pub(crate) xi0: Vec<T>,
    /// The analytic centre.
    pub(crate) centre: Point<T>,
    /// `|f'(x0)|*`.
    pub(crate) kappa: Float,
    /// Whether the centre is outside dom g, so that no single-phase start need exist.
    pub(crate) centre_is_outside: bool,
}

/// An origin without its scalar. A run keeps it when its precision changes, and so keeps its path.
#[derive(Clone)]
pub(crate) struct Seed {
    pub(crate) x0: Vec<Float>,
    pub(crate) xi0: Vec<Float>,
    /// The barrier parameter that the run takes.
    pub(crate) nu: f64,
    /// Whether x0 is the centre in closed form.
    pub(crate) is_centre: bool,
    pub(crate) centre_is_outside: bool,
}

impl<T: Real> Origin<T> {
    /// The start at the centre, or at some point of dom g if the centre is not one.
    pub(crate) fn near(centre: &Point<T>, is_known: bool) -> Option<Self> {
        let near = in_domain(centre);
        let centre_is_outside = near.is_none();
        let point = near.or_else(|| into_domain(centre))?;
        let xi0 = point.geometry.subgradient(&point.x)?;
        let is_centre = is_known && point.x == centre.x;
        Some(Self::new(point, xi0, centre.clone(), centre_is_outside).centred_if(is_centre))
    }

    /// The start at `x0`; `None` unless that is inside the set and in dom g.
    pub(crate) fn at(x0: &[T], centre: &Point<T>, is_known: bool) -> Option<Self> {
        let point = in_domain(&Point::new(&centre.geometry, x0)?)?;
        let xi0 = point.geometry.subgradient(&point.x)?;
        let is_centre = is_known && point.x == centre.x;
        Some(
            Self::new(point, xi0, centre.clone(), in_domain(centre).is_none())
                .centred_if(is_centre),
        )
    }

    /// The start that `seed` records; `None` if rounding takes it out of the set.
    pub(crate) fn restored(seed: &Seed, centre: &Point<T>) -> Option<Self> {
        let geometry: &Arc<dyn Geometry<T>> = &centre.geometry;
        let round = |v| vector::convert(v, geometry.bits());
        let point = if seed.is_centre {
            centre.clone()
        } else {
            Point::new(geometry, &round(&seed.x0))?
        };
        Some(
            Self::new(
                point,
                round(&seed.xi0),
                centre.clone(),
                seed.centre_is_outside,
            )
            .centred_if(seed.is_centre),
        )
    }

    /// kappa is zero at a centre that is known, whatever rounding makes of it.
    fn centred_if(self, is_centre: bool) -> Self {
        Self {
            kappa: if is_centre {
                self.kappa.like(0.0)
            } else {
                self.kappa
            },
            ..self
        }
    }

    fn new(point: Point<T>, xi0: Vec<T>, centre: Point<T>, centre_is_outside: bool) -> Self {
        Self {
            kappa: point.dual_norm(&point.local.gradient()),
            point,
            xi0,
            centre,
            centre_is_outside,
        }
    }

    /// `c + xi0`.
    fn slope(&self) -> Vec<T> {
        vector::sum(self.point.geometry.c(), &self.xi0)
    }

    /// `c0 = |c + xi0|*`.
    pub(crate) fn c0(&self) -> Float {
        self.point.dual_norm(&self.slope())
    }

    /// The most that rounding is taken to have changed c0 by.
    pub(crate) fn c0_rounding(&self) -> Float {
        let underflow = if self.kappa.prec() == f64::MANTISSA_DIGITS {
            f64::MIN_POSITIVE.sqrt()
        } else {
            0.0
        };
        self.slope_rounding(&self.point, &[]) * ROUNDING_MARGIN + underflow
    }

    /// Roughly the dual norm at `point` of the error made by rounding `c + y`, for a subgradient `y`.
    pub(crate) fn slope_rounding(&self, point: &Point<T>, y: &[T]) -> Float {
        let mut sizes = vector::zeros::<T>(self.xi0.len(), point.geometry.bits());
        for part in [point.geometry.c(), &self.xi0, y] {
            sizes
                .iter_mut()
                .zip(part)
                .for_each(|(size, entry)| *size += entry.clone().abs());
        }
        point.local.dual_spread(&sizes).to_float() * self.kappa.epsilon()
    }

    /// `zeta0 = f'(x0) + (c + xi0)/t0`.
    pub(crate) fn zeta0(&self, t0: &Float) -> Vec<T> {
        residual(&self.point, &self.xi0, t0)
    }
}

/// `f'(x) + (c + y)/t`, which is zero at the ordinary central point for some subgradient `y` there.
pub(crate) fn residual<T: Real>(point: &Point<T>, y: &[T], t: &Float) -> Vec<T> {
    let t = point.round(t);
    let slope = vector::sum(point.geometry.c(), y).into_iter();
    slope
        .zip(point.local.gradient())
        .map(|(slope, gradient)| slope / &t + gradient)
        .collect()
}

/// `point`, or a point of dom g from which only rounding parts it.
fn in_domain<T: Real>(point: &Point<T>) -> Option<Point<T>> {
    if point.geometry.subgradient(&point.x).is_some() {
        return Some(point.clone());
    }
    let nearest = step_into_domain(point, 0.0)?;
    let rounding = point.local.resolution().to_float() * ROUNDING_MARGIN;
    Point::new(&point.geometry, &nearest).filter(|_| point.distance(&nearest) <= rounding)
}

/// A point of dom g that is well inside the set: damped Newton steps on f, each of which aims at dom g.
fn into_domain<T: Real>(centre: &Point<T>) -> Option<Point<T>> {
    let mut point = centre.clone();
    for _ in 0..ENTRY_STEPS {
        let z = step_into_domain(&point, 1.0)?;
        let beyond = Float::with_val(point.geometry.bits(), 1.125);
        if point
            .along(&vector::difference(&z, &point.x), &beyond)
            .is_some()
        {
            return Point::new(&point.geometry, &z);
        }
        point = point
            .damped(&z)
            .filter(|next| next.local.resolution() < 1e-4)?;
    }
    None
}

/// The minimiser of `pull <f'(x), z - x> + |z - x|_x^2 / 2` over the z on the slice and in dom g.
fn step_into_domain<T: Real>(point: &Point<T>, pull: f64) -> Option<Vec<T>> {
    let bits = point.geometry.bits();
    let model = Subproblem {
        pull: T::from_f64(pull, bits),
        linear: vector::zeros(point.x.len(), bits),
        // So large a t leaves nothing of g but its domain.
        t: T::from_f64(1.0, bits).scale(2 * bits as i32),
        tolerance: T::zero(bits),
        warm: None,
    };
    let step = point.local.minimise(&model);
    step.gap.is_finite().then_some(step.z)
}
