//! The set and its paths, for a problem in two variables.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicBool, Ordering};

use rug::Float;

use super::Run;
use crate::error::{Error, Result};
use crate::num::Real;
use crate::paper::central::Path;
use crate::paper::iterate::Iterate;
use crate::paper::point::Point;

/// The points of a closed curve.
const RING_POINTS: u32 = 2048;
/// A path is drawn at values of t that fall by this ratio, this many times.
const RATIO: f64 = 0.875;
const PATH_POINTS: usize = 160;

/// Curves in the plane of x, as lists of points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The boundary of the set.
    pub boundary: Vec<[f64; 2]>,
    /// The Dikin ellipse: the points at local distance 1 from the iterate.
    pub ellipse: Vec<[f64; 2]>,
    /// The ordinary central path.
    pub central_path: Vec<[f64; 2]>,
    /// The path that the run follows, from t0 down; empty if that is the ordinary one.
    pub shifted_path: Vec<[f64; 2]>,
}

impl Run {
    /// The set, the Dikin ellipse at the iterate, and both central paths. An interrupt cuts the paths short.
    ///
    /// # Errors
    ///
    /// Unless the problem has two variables and no equalities.
    pub fn picture(&self) -> Result<Picture> {
        match self.setting.is_plane() {
            true => Ok(each!(self.state, iterate => picture(iterate, &self.options().interrupt))),
            false => Err(Error::Usage(
                "the paths are drawn only for two variables with no equalities".into(),
            )),
        }
    }
}

fn picture<T: Real>(iterate: &Iterate<T>, interrupt: &AtomicBool) -> Picture {
    let (course, plan) = (iterate.course(), iterate.plan());
    let origin = &course.origin;
    let top = Real::max(plan.c0.clone() * 256.0, plan.t0.clone());
    Picture {
        boundary: ring(&origin.centre, |direction| {
            to_boundary(&origin.centre, direction)
        }),
        ellipse: iterate
            .here
            .point()
            .map(|point| ring(point, |_| 1.0))
            .unwrap_or_default(),
        central_path: path(&Path::PLAIN, &origin.point, top, interrupt),
        shifted_path: match course.path.shift {
            Some(_) => path(&course.path, &origin.point, plan.t0.clone(), interrupt),
            None => Vec::new(),
        },
    }
}

/// The curve whose local distance from `point`, along each direction of unit local length, is `reach` of it.
fn ring<T: Real>(point: &Point<T>, reach: impl Fn(&[T]) -> f64) -> Vec<[f64; 2]> {
    let number = |value| T::from_f64(value, point.geometry.bits());
    // Each axis is scaled by its local length, so that a long thin curve is sampled evenly.
    let scales = [[1.0, 0.0], [0.0, 1.0]].map(|axis| point.local.norm(&axis.map(number)));
    let vertex = |i: u32| {
        let (sine, cosine) = (TAU * f64::from(i) / f64::from(RING_POINTS)).sin_cos();
        let direction = [number(cosine) / &scales[0], number(sine) / &scales[1]];
        let length = point.local.norm(&direction);
        let direction = direction.map(|entry| entry / &length);
        let reach = reach(&direction);
        [0, 1].map(|j| (direction[j].clone() * reach + &point.x[j]).to_f64())
    };
    (0..RING_POINTS).map(vertex).collect()
}

/// By bisection: the boundary is between 1 and `nu + 2 sqrt(nu)` from the centre.
fn to_boundary<T: Real>(centre: &Point<T>, direction: &[T]) -> f64 {
    let (mut inside, mut outside) = (
        0.0,
        crate::paper::theory::start::n_nu(&centre.geometry.nu()),
    );
    for _ in 0..20 {
        let middle = f64::midpoint(inside, outside);
        match centre.along(direction, &middle.to_float()) {
            Some(_) => inside = middle,
            None => outside = middle,
        }
    }
    inside
}

fn path<T: Real>(
    path: &Path<T>,
    from: &Point<T>,
    t: Float,
    interrupt: &AtomicBool,
) -> Vec<[f64; 2]> {
    let target = t.like(1.0) >> 12;
    let next = |(point, t): &(Point<T>, Float)| {
        Some((
            path.point(point, t, &target, None)?.point,
            t.clone() * RATIO,
        ))
    };
    let points = std::iter::successors(next(&(from.clone(), t)), next).take(PATH_POINTS);
    points
        .take_while(|_| !interrupt.load(Ordering::Relaxed))
        .map(|(point, _)| [0, 1].map(|j| point.x[j].to_f64()))
        .collect()
}
