//! The set and its paths, for a problem in two variables.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicBool, Ordering};

use rug::Float;

use super::Run;
use crate::error::{Error, Result};
use crate::num::Real;
use crate::paper::central;
use crate::paper::iterate::Iterate;
use crate::paper::point::Point;
use crate::paper::theory::start::n_nu;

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
        match self.setup.is_plane() {
            true => Ok(each!(self, state => picture(&state.now, &self.options().interrupt))),
            false => Err(Error::Usage(
                "the paths are drawn only for two variables with no equalities".into(),
            )),
        }
    }
}

fn picture<T: Real>(iterate: &Iterate<T>, interrupt: &AtomicBool) -> Picture {
    let (algorithm, t0) = (&iterate.algorithm, &iterate.algorithm.schedule.t0);
    let (x0, centre) = (&algorithm.start.x0, &algorithm.start.centre);
    let top = Real::max(algorithm.c0.clone() * 256.0, t0.clone());
    Picture {
        boundary: ring(centre, |direction| to_boundary(centre, direction)),
        ellipse: iterate.point().map_or(Vec::new(), |x| ring(x, |_| 1.0)),
        central_path: path(&[], x0, top, interrupt),
        shifted_path: match &algorithm.shift[..] {
            [] => Vec::new(),
            shift => path(shift, x0, t0.clone(), interrupt),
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
    let (mut inside, mut outside) = (0.0, n_nu(&centre.geometry.nu()));
    for _ in 0..20 {
        let middle = f64::midpoint(inside, outside);
        match centre.along(direction, &middle.to_float()) {
            Some(_) => inside = middle,
            None => outside = middle,
        }
    }
    inside
}

fn path<T: Real>(shift: &[T], from: &Point<T>, t: Float, interrupt: &AtomicBool) -> Vec<[f64; 2]> {
    let target = t.like(1.0) >> 12;
    let next = |(point, t): &(Point<T>, Float)| {
        Some((
            central::search(point, shift, t, &target, None)?.point,
            t.clone() * RATIO,
        ))
    };
    let points = std::iter::successors(next(&(from.clone(), t)), next).take(PATH_POINTS);
    points
        .take_while(|_| !interrupt.load(Ordering::Relaxed))
        .map(|(point, _)| [0, 1].map(|j| point.x[j].to_f64()))
        .collect()
}
