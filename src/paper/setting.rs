//! A problem made ready for the method: the hull of dom g is in its slice, and its set is bounded.

use std::sync::Arc;

use rug::Rational;

use super::elliptope;
use super::frame::Frame;
use super::geometry::Geometry;
use super::own::{Own, Scalar};
use crate::error::Error;
use crate::num::vector;
use crate::options::{Inner, Options};
use crate::problem::{Body, Elliptope, Kind, Piece, Problem, Template};

/// Why no run starts.
pub(crate) enum Refusal {
    /// The input is at fault.
    Input(Error),
    /// The problem has no start, or none was found.
    NoStart(String),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

/// Answers questions about a template's set, which need a method with no start of its own.
pub(crate) trait Scout {
    /// A point strictly inside the set and on the equalities, or why none is found.
    fn interior(&mut self, template: &Template) -> Result<Vec<Rational>, String>;

    /// Whether the set is found to be bounded.
    fn is_bounded(&self, template: &Template) -> bool;
}

/// All that a run needs of its problem, at any precision.
pub(crate) struct Setting {
    pub(crate) problem: Problem,
    pub(crate) own: Own,
    /// The radius of the ball that was added to the set.
    pub(crate) radius: Option<Rational>,
    shape: Shape,
}

enum Shape {
    Vector(Box<Frame>),
    Matrix(Elliptope),
}

impl Setting {
    pub(crate) fn new(
        problem: &Problem,
        own: &Own,
        options: &Options,
        scout: &mut dyn Scout,
    ) -> Result<Self, Refusal> {
        let (shape, radius) = match &*problem.body {
            Body::Matrix(elliptope) => (Shape::Matrix(elliptope.clone()), None),
            Body::Vector(template) => {
                let mut frame = Frame::new(template, own)?;
                let radius = frame.bound(own, options, scout)?;
                (Shape::Vector(Box::new(frame)), radius)
            }
        };
        Ok(Self {
            problem: problem.clone(),
            own: own.clone(),
            radius,
            shape,
        })
    }

    /// The number of entries of x.
    pub(crate) fn len(&self) -> usize {
        match &self.shape {
            Shape::Vector(frame) => frame.template.c.len(),
            Shape::Matrix(elliptope) => elliptope.size().pow(2),
        }
    }

    /// The problem at a precision.
    pub(crate) fn geometry<T: Scalar>(
        &self,
        inner: Inner,
        bits: u32,
    ) -> Result<Arc<dyn Geometry<T>>, Error> {
        match &self.shape {
            Shape::Vector(frame) => frame.geometry(&self.own, inner, bits),
            Shape::Matrix(elliptope) => Ok(elliptope::geometry(elliptope, inner, bits)),
        }
    }

    /// A point strictly inside the set, and whether it is the analytic centre in closed form.
    pub(crate) fn inside<T: Scalar>(&self, bits: u32) -> (Vec<T>, bool) {
        match &self.shape {
            Shape::Matrix(elliptope) => (
                crate::num::identity::<T>(elliptope.size(), bits)
                    .data
                    .into(),
                true,
            ),
            Shape::Vector(frame) => match &frame.inside {
                Some(inside) => (vector::round(inside, bits), false),
                None => (
                    frame.set::<T>(&self.own, bits).centre().unwrap_or_default(),
                    true,
                ),
            },
        }
    }

    /// Whether `x` meets each equality to within `tolerance`, relative to the size of its terms or to 1.
    pub(crate) fn is_on_slice(&self, x: &[Rational], tolerance: &Rational) -> bool {
        let is_small =
            |miss: Rational, size: Rational| miss.abs() <= size.max(1.into()) * tolerance;
        match &self.shape {
            Shape::Vector(frame) => {
                let equalities = &frame.template.equalities;
                let mut sizes = vec![Rational::new(); equalities.rows];
                for (i, j, value) in &equalities.linear {
                    sizes[*i] += Rational::from(value * &x[*j]).abs();
                }
                equalities
                    .apply(x)
                    .into_iter()
                    .zip(sizes)
                    .all(|(miss, size)| is_small(miss, size))
            }
            Shape::Matrix(elliptope) => {
                let (n, one) = (elliptope.size(), Rational::from(1));
                let twin = |e: usize| {
                    if e / n == e % n {
                        &one
                    } else {
                        &x[e % n * n + e / n]
                    }
                };
                (0..x.len()).all(|e| is_small(Rational::from(&x[e] - twin(e)), Rational::new()))
            }
        }
    }

    /// A point of the slice beside `x`, which is nearly on it.
    pub(crate) fn onto_slice(&self, x: &[Rational]) -> Vec<Rational> {
        match &self.shape {
            Shape::Vector(frame) => frame.onto_slice(x),
            Shape::Matrix(elliptope) => {
                let n = elliptope.size();
                let mean = |e: usize| Rational::from(&x[e] + &x[e % n * n + e / n]) / 2;
                (0..x.len())
                    .map(|e| if e / n == e % n { 1.into() } else { mean(e) })
                    .collect()
            }
        }
    }

    /// The precision beyond which rounding the data cannot be why a start is not found.
    pub(crate) fn useful_bits(&self) -> u32 {
        let Shape::Vector(frame) = &self.shape else {
            return 0;
        };
        let length = |value: &Rational| {
            value
                .numer()
                .significant_bits()
                .max(value.denom().significant_bits())
        };
        let of_piece = |piece: &Piece| {
            let own = match &piece.kind {
                Kind::Box { lower, upper } => [lower.as_slice(), upper].concat(),
                Kind::PsdInterval { upper, .. } => upper.clone(),
                Kind::Ball { radius } => vec![radius.clone()],
                _ => Vec::new(),
            };
            let linear = piece.map.linear.iter().map(|(_, _, value)| value);
            linear
                .chain(piece.map.constant.iter().map(|(_, value)| value))
                .chain(&own)
                .map(length)
                .max()
        };
        128 + 4 * frame
            .template
            .pieces()
            .filter_map(of_piece)
            .max()
            .unwrap_or(0)
    }

    /// Whether x is a vector of two entries that no equality ties.
    pub(crate) fn is_plane(&self) -> bool {
        matches!(&self.shape, Shape::Vector(frame) if frame.slice.free.len() == 2 && self.len() == 2)
    }
}
