//! An iterate at its t, and the central points there.

use std::sync::{Arc, OnceLock};

use rug::Float;

use super::algorithm1::Algorithm1;
use super::central::{self, Central};
use super::geometry::Warm;
use super::point::Point;
use crate::num::{Real, vector};

/// How closely central points are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Closely enough to see that a check holds with room to spare.
    Screen,
    /// To the working precision.
    Full,
}

/// Why a point is not a valid iterate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    OutsideSet,
    OutsideDomain,
    OffSlice,
}

/// An iterate at its t. What it caches is a function of its fields, so looking at a run never changes it.
pub(crate) struct Iterate<T: Real> {
    pub(crate) algorithm: Arc<Algorithm1<T>>,
    pub(crate) t: Float,
    pub(crate) x: Arc<[T]>,
    /// The bits of x that are right. They are fewer than the working precision if x came from elsewhere.
    pub(crate) x_bits: u32,
    /// x, or the last point before it that was inside the set.
    pub(crate) base: Point<T>,
    pub(crate) objective: Option<Float>,
    pub(crate) fault: Option<Fault>,
    /// What the inner solver left; `None` unless a step at this precision led here.
    pub(crate) warm: Option<Warm<T>>,
    rounding: OnceLock<Float>,
    /// By whether the path is shifted, then by effort.
    centrals: [[OnceLock<Option<Central<T>>>; 2]; 2],
}

/// An iterate without its scalar.
#[derive(Clone)]
pub(crate) struct SavedIterate {
    pub(crate) t: Float,
    pub(crate) x: Vec<Float>,
    pub(crate) x_bits: u32,
    /// G(x), for an x that was in dom g at the precision that it had.
    pub(crate) objective: Option<Float>,
    pub(crate) is_off_slice: bool,
}

impl<T: Real> Iterate<T> {
    /// `(t0, x0)`.
    pub(super) fn first(algorithm: &Arc<Algorithm1<T>>) -> Self {
        let (t0, x0) = (&algorithm.schedule.t0, &algorithm.start.x0);
        Self::new(algorithm, t0.clone(), x0.clone())
    }

    /// The iterate at a point inside the set.
    pub(super) fn new(algorithm: &Arc<Algorithm1<T>>, t: Float, x: Point<T>) -> Self {
        let objective = x.geometry.objective(&x.x).map(|value| value.to_float());
        Self {
            algorithm: Arc::clone(algorithm),
            x: Arc::clone(&x.x),
            x_bits: t.prec(),
            t,
            base: x,
            fault: objective.is_none().then_some(Fault::OutsideDomain),
            objective,
            warm: None,
            rounding: OnceLock::new(),
            centrals: Default::default(),
        }
    }

    /// The iterate at any `x`, reached from this one.
    pub(super) fn to(&self, t: Float, x: &[T]) -> Self {
        match Point::new(&self.base.geometry, x) {
            Some(point) => Self::new(&self.algorithm, t, point),
            None => Self {
                x: x.into(),
                objective: None,
                fault: Some(Fault::OutsideSet),
                ..Self::new(&self.algorithm, t, self.base.clone())
            },
        }
    }

    /// The same for a saved iterate, which is rounded to this one's precision.
    pub(crate) fn to_saved(&self, saved: &SavedIterate) -> Self {
        let bits = self.t.prec();
        let mut next = self.to(
            Float::with_val(bits, &saved.t),
            &vector::convert(&saved.x, bits),
        );
        next.x_bits = saved.x_bits.min(bits);
        if next.fault == Some(Fault::OutsideDomain) && saved.objective.is_some() {
            (next.fault, next.objective) = (None, saved.objective.clone());
        }
        next.fault = next.fault.or(saved.is_off_slice.then_some(Fault::OffSlice));
        next
    }

    pub(crate) fn saved(&self) -> SavedIterate {
        SavedIterate {
            t: self.t.clone(),
            x: self.x.iter().map(T::to_float).collect(),
            x_bits: self.x_bits,
            objective: self.objective.clone(),
            is_off_slice: self.fault == Some(Fault::OffSlice),
        }
    }

    /// x, if it is inside the set.
    pub(crate) fn point(&self) -> Option<&Point<T>> {
        (self.fault != Some(Fault::OutsideSet)).then_some(&self.base)
    }

    /// The subgradient of g that the step found, or nothing.
    fn y(&self) -> &[T] {
        self.warm.as_ref().map_or(&[], |warm| &warm.y)
    }

    /// Roughly the local length that is lost in the working precision here: in x, in `(c + y)/t` and in `G/t`.
    pub(crate) fn rounding(&self) -> &Float {
        self.rounding.get_or_init(|| {
            let mut slope = self.algorithm.start.slope_rounding(&self.base, self.y());
            if let Some(objective) = &self.objective {
                slope += objective.clone().abs() * self.t.epsilon();
            }
            let rounding =
                self.base.local.resolution().to_float() + slope / &self.t + self.t.epsilon();
            let square = self.base.round(&self.t).square();
            match square > 0.0 && square.is_finite() && rounding.is_finite() {
                true => rounding,
                false => self.t.like(f64::INFINITY),
            }
        })
    }

    /// The same, at the precision that x has.
    pub(crate) fn x_rounding(&self) -> Float {
        self.rounding().clone() << (self.t.prec() - self.x_bits)
    }

    /// What x's drift from the slice may be worth in G, as a share of t.
    pub(super) fn drift(&self) -> Float {
        let norm = |v: &[T]| vector::norm(v, self.t.prec());
        let slope = norm(self.base.geometry.c()) + norm(self.y());
        (norm(&self.base.local.drift()) * slope).to_float() / &self.t
    }

    /// `x*_t`, on the path that the run follows.
    pub(crate) fn central(&self, effort: Effort) -> Option<&Central<T>> {
        self.search(&self.algorithm.shift, effort)
    }

    /// `x-bar*_t`, on the ordinary central path.
    pub(crate) fn plain_central(&self, effort: Effort) -> Option<&Central<T>> {
        self.search(&[], effort)
    }

    fn search(&self, shift: &[T], effort: Effort) -> Option<&Central<T>> {
        let cached = &self.centrals[usize::from(shift.is_empty())][effort as usize];
        if cached.get().is_none() {
            let target = match effort {
                Effort::Screen => self.algorithm.schedule.negligible() / 4.0,
                Effort::Full => self.t.like(0.0),
            };
            let found = central::search(&self.base, shift, &self.t, &target, self.warm.as_ref());
            // A search that was cut short is no function of the iterate.
            if !self.base.geometry.is_overdue() {
                cached.get_or_init(|| found);
            }
        }
        cached.get()?.as_ref()
    }
}
