//! A problem made ready for the method: the hull of dom g is in its slice, and its set is bounded.

mod fixed;
pub(crate) mod oracle;
mod template;

use std::sync::Arc;

use rug::Rational;

use super::custom::{Custom, Scalar};
use super::deadline::Deadline;
use super::geometry::Geometry;
use super::matrix::MatrixSet;
use super::prox::Term;
use crate::error::Error;
use crate::num::vector;
use crate::options::{Inner, Options};
use crate::problem::{Body, Kind, Piece};
use oracle::{Oracle, Refusal};
use template::Restricted;

/// The most bits at which a start is looked for.
pub(super) const MOST_BITS: u32 = 4096;

/// All that a run needs of its problem, at any precision.
pub(crate) struct Setup {
    pub(crate) custom: Custom,
    /// The radius of the ball that was added to the set.
    pub(crate) radius: Option<Rational>,
    shape: Shape,
}

enum Shape {
    Vector(Box<Restricted>),
    Matrix(Box<MatrixSet>),
}

impl Setup {
    pub(crate) fn new(
        custom: &Custom,
        options: &Options,
        oracle: &dyn Oracle,
        deadline: &Deadline,
    ) -> Result<Self, Refusal> {
        let (shape, radius) = match &*custom.problem.body {
            Body::Matrix(form) => (
                Shape::Matrix(Box::new(
                    MatrixSet::new(form, deadline).map_err(Refusal::NoStart)?,
                )),
                None,
            ),
            Body::Vector(template) => {
                let (template, custom) = (template.clone(), custom.clone());
                let restricted = deadline.wait_for(move || Restricted::new(template, custom));
                let unfinished = || Refusal::NoStart("the equalities were not eliminated".into());
                let mut restricted = restricted.ok_or_else(unfinished)??;
                let radius = restricted.bound(options, oracle, deadline)?;
                (Shape::Vector(Box::new(restricted)), radius)
            }
        };
        Ok(Self {
            custom: custom.clone(),
            radius,
            shape,
        })
    }

    /// The number of entries of x.
    pub(crate) fn len(&self) -> usize {
        match &self.shape {
            Shape::Vector(restricted) => restricted.template.c.len(),
            Shape::Matrix(set) => set.form.size.pow(2),
        }
    }

    /// The problem at a precision.
    pub(crate) fn geometry<T: Scalar>(
        &self,
        inner: Inner,
        bits: u32,
        deadline: &Deadline,
    ) -> Result<Arc<dyn Geometry<T>>, Error> {
        match &self.shape {
            Shape::Vector(restricted) => restricted.geometry(inner, bits, deadline),
            Shape::Matrix(set) => Ok(set.geometry(inner, bits, deadline)),
        }
    }

    /// A point strictly inside the set, and whether it is the analytic centre in closed form.
    pub(crate) fn inside<T: Scalar>(&self, bits: u32) -> (Vec<T>, bool) {
        match &self.shape {
            Shape::Matrix(set) => set.inside(bits),
            Shape::Vector(restricted) => match &restricted.inside {
                Some(inside) => (vector::round(inside, bits), false),
                None => (restricted.set::<T>(bits).centre().unwrap_or_default(), true),
            },
        }
    }

    /// Whether `x` meets each equality to within `tolerance`, relative to the size of its terms or to 1.
    pub(crate) fn is_on_slice(&self, x: &[Rational], tolerance: &Rational) -> bool {
        let is_small =
            |miss: Rational, size: Rational| miss.abs() <= size.max(1.into()) * tolerance;
        match &self.shape {
            Shape::Vector(restricted) => {
                let equalities = &restricted.template.equalities;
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
            Shape::Matrix(set) => set.is_on_slice(x, tolerance),
        }
    }

    /// A point of the slice beside `x`, which is nearly on it.
    pub(crate) fn onto_slice(&self, x: &[Rational]) -> Vec<Rational> {
        match &self.shape {
            Shape::Vector(restricted) => restricted.onto_slice(x),
            Shape::Matrix(set) => set.onto_slice(x),
        }
    }

    /// The plain prox of `step` times g, less its quadratics; `None` for a matrix variable.
    pub(crate) fn prox<T: Scalar>(&self, v: &[T], step: &T) -> Option<Vec<T>> {
        let Shape::Vector(restricted) = &self.shape else {
            return None;
        };
        let g = template::terms(&restricted.template, &self.custom, step.bits()).ok()?;
        Some(g.nonsmooth().prox(v, step))
    }

    /// The precision beyond which rounding the data cannot be why a start is not found.
    pub(crate) fn useful_bits(&self) -> u32 {
        let Shape::Vector(restricted) = &self.shape else {
            return 0;
        };
        let length = |value: &Rational| {
            value
                .numer()
                .significant_bits()
                .max(value.denom().significant_bits())
        };
        let of_piece = |piece: &Piece| {
            let of_kind = match &piece.kind {
                Kind::Box { lower, upper } => [lower.as_slice(), upper].concat(),
                Kind::PsdInterval { upper, .. } => upper.clone(),
                Kind::Ball { radius } => vec![radius.clone()],
                _ => Vec::new(),
            };
            let linear = piece.map.linear.iter().map(|(_, _, value)| value);
            linear
                .chain(piece.map.constant.iter().map(|(_, value)| value))
                .chain(&of_kind)
                .map(length)
                .max()
        };
        let longest = restricted.template.pieces().filter_map(of_piece).max();
        (128 + 4 * longest.unwrap_or(0)).min(MOST_BITS)
    }

    /// Whether x is a vector of two entries that no equality ties.
    pub(crate) fn is_plane(&self) -> bool {
        matches!(&self.shape, Shape::Vector(restricted) if restricted.slice.free.len() == 2 && self.len() == 2)
    }
}
