//! An iterate at its t, and the central points there.

use std::sync::{Arc, OnceLock};

use rug::Float;

use super::central::{Central, Path};
use super::geometry::Warm;
use super::plan::Course;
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
pub(crate) struct Station<T: Real> {
    pub(crate) course: Arc<Course<T>>,
    pub(crate) t: Float,
    pub(crate) x: Arc<[T]>,
    /// The bits of x that are right. They are fewer than the working precision if x came from elsewhere.
    pub(crate) x_bits: u32,
    /// x, or the last point before it that was inside the set.
    pub(crate) base: Point<T>,
    pub(crate) objective: Option<Float>,
    pub(crate) fault: Option<Fault>,
    pub(crate) warm: Option<Warm<T>>,
    rounding: OnceLock<Float>,
    /// By path, then by effort.
    centrals: [[OnceLock<Option<Central<T>>>; 2]; 2],
}

/// A station without its scalar.
#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) t: Float,
    pub(crate) x: Vec<Float>,
    pub(crate) x_bits: u32,
    /// G(x), for an x that was in dom g at the precision that it had.
    pub(crate) objective: Option<Float>,
    pub(crate) is_off_slice: bool,
}

impl<T: Real> Station<T> {
    /// The station at a point inside the set.
    pub(crate) fn new(
        course: &Arc<Course<T>>,
        t: Float,
        point: Point<T>,
        warm: Option<Warm<T>>,
    ) -> Self {
        let objective = point
            .geometry
            .objective(&point.x)
            .map(|value| value.to_float());
        Self {
            course: Arc::clone(course),
            x: Arc::clone(&point.x),
            x_bits: t.prec(),
            t,
            base: point,
            fault: objective.is_none().then_some(Fault::OutsideDomain),
            objective,
            warm,
            rounding: OnceLock::new(),
            centrals: Default::default(),
        }
    }

    /// The station at any `x`, reached from `from`.
    pub(crate) fn reached(
        course: &Arc<Course<T>>,
        t: Float,
        x: &[T],
        from: &Point<T>,
        warm: Option<Warm<T>>,
    ) -> Self {
        match Point::new(&from.geometry, x) {
            Some(point) => Self::new(course, t, point, warm),
            None => Self {
                x: x.into(),
                objective: None,
                fault: Some(Fault::OutsideSet),
                ..Self::new(course, t, from.clone(), warm)
            },
        }
    }

    /// The station at `place`, rounded to the course's precision.
    pub(crate) fn restored(course: &Arc<Course<T>>, place: &Place, from: &Point<T>) -> Self {
        let bits = from.geometry.bits();
        let mut station = Self::reached(
            course,
            Float::with_val(bits, &place.t),
            &vector::convert(&place.x, bits),
            from,
            None,
        );
        station.x_bits = place.x_bits.min(bits);
        if station.fault == Some(Fault::OutsideDomain) && place.objective.is_some() {
            (station.fault, station.objective) = (None, place.objective.clone());
        }
        station.fault = station
            .fault
            .or(place.is_off_slice.then_some(Fault::OffSlice));
        station
    }

    pub(crate) fn place(&self) -> Place {
        Place {
            t: self.t.clone(),
            x: self.x.iter().map(T::to_float).collect(),
            x_bits: self.x_bits,
            objective: self.objective.clone(),
            is_off_slice: self.fault == Some(Fault::OffSlice),
        }
    }

    /// The iterate, if it is inside the set.
    pub(crate) fn point(&self) -> Option<&Point<T>> {
        (self.fault != Some(Fault::OutsideSet)).then_some(&self.base)
    }

    /// Roughly the local length that is lost in the working precision here: in x, in `(c + y)/t` and in `G/t`.
    pub(crate) fn rounding(&self) -> &Float {
        self.rounding.get_or_init(|| {
            let y = self.warm.as_ref().map_or(&[][..], |warm| &warm.y);
            let mut slope = self.course.origin.slope_rounding(&self.base, y);
            self.objective
                .iter()
                .for_each(|objective| slope += objective.clone().abs() * self.t.epsilon());
            let rounding =
                self.base.local.resolution().to_float() + slope / &self.t + self.t.epsilon();
            let square = self.base.round(&self.t).square();
            let is_in_range = square > 0.0 && square.is_finite() && rounding.is_finite();
            if is_in_range {
                rounding
            } else {
                self.t.like(f64::INFINITY)
            }
        })
    }

    /// What x's drift from the slice may be worth in G, as a share of t.
    pub(crate) fn drift(&self) -> Float {
        let (drift, bits) = (self.base.local.drift(), self.t.prec());
        let slopes = [
            self.base.geometry.c(),
            self.warm.as_ref().map_or(&[][..], |warm| &warm.y),
        ];
        let slope = slopes
            .iter()
            .fold(T::zero(bits), |sum, slope| sum + vector::norm(slope, bits));
        (vector::norm(&drift, bits) * slope).to_float() / &self.t
    }

    /// The same as [`Self::rounding`], at the precision that x has.
    pub(crate) fn blur(&self) -> Float {
        self.rounding().clone() << (self.t.prec() - self.x_bits)
    }

    /// `x*_t`, on the path that the run follows.
    pub(crate) fn central(&self, effort: Effort) -> Option<&Central<T>> {
        self.search(0, &self.course.path, effort)
    }

    /// `x-bar*_t`, on the ordinary central path.
    pub(crate) fn plain_central(&self, effort: Effort) -> Option<&Central<T>> {
        self.search(
            usize::from(self.course.path.shift.is_some()),
            &Path::PLAIN,
            effort,
        )
    }

    fn search(&self, which: usize, path: &Path<T>, effort: Effort) -> Option<&Central<T>> {
        let search = || {
            let target = match effort {
                Effort::Screen => self.course.plan.negligible() / 4.0,
                Effort::Full => self.t.like(0.0),
            };
            path.point(&self.base, &self.t, &target, self.warm.as_ref())
        };
        self.centrals[which][effort as usize]
            .get_or_init(search)
            .as_ref()
    }
}
