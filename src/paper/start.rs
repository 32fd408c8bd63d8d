//! Algorithm 1, steps 4 and 5: the first iterate, and a subgradient there.

use rug::Float;

use super::geometry::Subproblem;
use super::point::Point;
use super::theory::start::n_nu;
use crate::num::{Real, vector};

/// A length is lost in rounding if it is below this many times the estimate of that rounding.
const ROUNDING_MARGIN: f64 = 64.0;
/// The most damped steps that the search for a point of dom g takes.
const ENTRY_STEPS: usize = 500;

/// The first iterate, which is in dom g.
pub(crate) struct Start<T: Real> {
    pub(crate) x0: Point<T>,
    /// A subgradient of g at x0.
    pub(crate) xi0: Vec<T>,
    /// `|f'(x0)|*`.
    pub(crate) kappa: Float,
    /// The analytic centre.
    pub(crate) centre: Point<T>,
    /// Whether the centre is outside dom g, so that no single-phase start need exist.
    pub(crate) centre_is_outside: bool,
}

/// A start without its scalar. A run keeps it when its precision changes, and so keeps its path.
#[derive(Clone)]
pub(crate) struct SavedStart {
    /// `None` for the centre in closed form.
    pub(crate) x0: Option<Vec<Float>>,
    pub(crate) xi0: Vec<Float>,
    pub(crate) centre_is_outside: bool,
}

impl<T: Real> Start<T> {
    /// The start at `x0`; or else at the centre, or at some point of dom g if the centre is not one. `is_exact` says that
    /// the centre has a closed form. `None` unless the point is inside the set and in dom g.
    pub(crate) fn find(x0: Option<&[T]>, centre: Point<T>, is_exact: bool) -> Option<Self> {
        let near = in_domain(&centre);
        let centre_is_outside = near.is_none();
        let x0 = match x0 {
            Some(x0) => in_domain(&Point::new(&centre.geometry, x0)?)?,
            None => near.or_else(|| into_domain(&centre))?,
        };
        let xi0 = x0.geometry.subgradient(&x0.x)?;
        let x0 = Some(x0).filter(|x0| !is_exact || x0.x != centre.x);
        Some(Self::new(x0, xi0, centre, centre_is_outside))
    }

    /// `None` if rounding takes x0 out of the set.
    pub(crate) fn restored(saved: &SavedStart, centre: Point<T>) -> Option<Self> {
        let round = |v| vector::convert(v, centre.geometry.bits());
        let x0 = match &saved.x0 {
            Some(x0) => Some(Point::new(&centre.geometry, &round(x0))?),
            None => None,
        };
        let xi0 = round(&saved.xi0);
        Some(Self::new(x0, xi0, centre, saved.centre_is_outside))
    }

    /// Without an `x0`, the start is the centre in closed form, where kappa is zero whatever rounding makes of it.
    fn new(x0: Option<Point<T>>, xi0: Vec<T>, centre: Point<T>, centre_is_outside: bool) -> Self {
        Self {
            kappa: match &x0 {
                Some(x0) => x0.dual_norm(&x0.local.gradient()),
                None => Float::new(centre.geometry.bits()),
            },
            x0: x0.unwrap_or_else(|| centre.clone()),
            xi0,
            centre,
            centre_is_outside,
        }
    }

    pub(crate) fn saved(&self) -> SavedStart {
        let floats = |v: &[T]| v.iter().map(T::to_float).collect();
        SavedStart {
            x0: (self.kappa != 0.0).then(|| floats(&self.x0.x)),
            xi0: floats(&self.xi0),
            centre_is_outside: self.centre_is_outside,
        }
    }

    pub(super) fn c0(&self) -> Float {
        self.x0
            .dual_norm(&vector::sum(self.x0.geometry.c(), &self.xi0))
    }

    /// Whether c0 is zero but for rounding.
    pub(super) fn is_flat(&self) -> bool {
        self.c0() <= self.c0_rounding()
    }

    /// Where it is, a bound on `G(x0) - G*`. With kappa below 1/8, the set lies within 2n of x0.
    pub(super) fn flat_gap(&self) -> Option<Float> {
        let n = n_nu(&self.kappa.like(self.x0.geometry.nu()));
        (self.is_flat() && self.kappa < 0.125).then(|| (self.c0_rounding() + self.c0()) * n * 2.0)
    }

    /// The most that rounding is taken to have changed c0 by.
    pub(super) fn c0_rounding(&self) -> Float {
        let underflow = match self.kappa.prec() {
            f64::MANTISSA_DIGITS => f64::MIN_POSITIVE.sqrt(),
            _ => 0.0,
        };
        self.slope_rounding(&self.x0, &[]) * ROUNDING_MARGIN + underflow
    }

    /// Roughly the dual norm at `point` of the error made by rounding `c + y`, for a subgradient `y`.
    pub(super) fn slope_rounding(&self, point: &Point<T>, y: &[T]) -> Float {
        let mut sizes = vector::zeros::<T>(self.xi0.len(), point.geometry.bits());
        for part in [point.geometry.c(), &self.xi0, y] {
            for (size, entry) in sizes.iter_mut().zip(part) {
                *size += entry.clone().abs();
            }
        }
        point.local.dual_spread(&sizes).to_float() * self.kappa.epsilon()
    }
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
    for _ in (0..ENTRY_STEPS).take_while(|_| !centre.geometry.is_overdue()) {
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
