//! A problem in doubles, in the conic form that most solvers take.

use rug::{Float, Rational};

use crate::error::Result;
use crate::format::{Format, as_vector_problem};
use crate::problem::conic::Cone as Exact;
use crate::problem::{Affine, Body, Lowered, Problem, Sense, packed};

/// Minimise `<x, P x>/2 + <q, x>`, subject to `b - A x` lying in the product of the cones.
///
/// The terms of g become cones and added variables, which follow the problem's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StandardForm {
    /// The upper triangle of P.
    pub p: Sparse,
    /// The linear objective.
    pub q: Vec<f64>,
    /// The constraints' matrix.
    pub a: Sparse,
    /// Their right-hand side.
    pub b: Vec<f64>,
    /// The cones, in the order of the rows.
    pub cones: Vec<Cone>,
    offset: f64,
    sense: Sense,
}

/// A matrix in compressed sparse columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Sparse {
    /// The number of rows.
    pub height: usize,
    /// Where each column starts in the two other lists, and where the last one ends.
    pub starts: Vec<usize>,
    /// The row of each entry.
    pub rows: Vec<usize>,
    /// The value of each entry.
    pub values: Vec<f64>,
}

/// A cone of a [`StandardForm`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cone {
    /// This many rows are zero.
    Zero(usize),
    /// This many rows are not negative.
    Nonnegative(usize),
    /// Of this many rows, the first is at least the norm of the rest.
    Lorentz(usize),
    /// Three rows, with `u1 exp(u0/u1) <= u2`.
    Exp,
    /// A semidefinite matrix of this size: its upper triangle by columns, times the root of 2 off the diagonal.
    Psd(usize),
    /// Three rows, with `u0^alpha u1^(1 - alpha) >= |u2|` for this alpha.
    Power(f64),
}

/// An alpha lies between 0 and 1, so it equals itself.
impl Eq for Cone {}

impl StandardForm {
    /// Rounds the problem to the nearest doubles.
    ///
    /// # Errors
    ///
    /// If a matrix variable is too large to be written as a vector.
    pub fn of(problem: &Problem) -> Result<Self> {
        Self::rounded(problem, std::f64::consts::SQRT_2)
    }

    /// As [`Self::of`], with no root of 2 in a matrix, as [`Problem::conic`] takes it.
    pub fn unscaled(problem: &Problem) -> Result<Self> {
        Self::rounded(problem, 1.0)
    }

    fn rounded(problem: &Problem, off_diagonal: f64) -> Result<Self> {
        let Body::Vector(template) = &*problem.body else {
            let vector = match problem.application() {
                Some(_) => Problem::parse(&problem.write(Format::Json)?.text)?,
                None => as_vector_problem(problem)?.0,
            };
            return Self::rounded(&vector, off_diagonal);
        };
        let conic = Lowered::new(template, &problem.offset).conic;
        let (n, mut map) = (conic.c.len(), conic.equalities.clone());
        let mut cones = Vec::from_iter((map.rows > 0).then_some(Cone::Zero(map.rows)));
        let mut scales = vec![1.0; map.rows];
        for block in conic.blocks.iter().filter(|block| block.map.rows > 0) {
            let rows = block.map.rows;
            cones.push(match block.cone {
                Exact::Nonnegative => Cone::Nonnegative(rows),
                Exact::Lorentz => Cone::Lorentz(rows),
                Exact::Exp => Cone::Exp,
                Exact::Power(ref alpha) => Cone::Power(nearest(alpha)),
                Exact::Psd(size) => Cone::Psd(size),
            });
            scales.extend(
                (0..rows).map(|row| match (&block.cone, packed::position(row)) {
                    (Exact::Psd(_), (i, j)) if i != j => off_diagonal,
                    _ => 1.0,
                }),
            );
            map.append(block.map.clone());
        }
        let mut upper = conic.quadratic.clone();
        upper.rows = n;
        upper.linear.retain(|(i, j, _)| i <= j);
        Ok(Self {
            p: Sparse::new(&upper, n, |_| 1.0),
            q: conic.c.iter().map(nearest).collect(),
            a: Sparse::new(&map, n, |row| -scales[row]),
            b: map
                .dense_constant()
                .iter()
                .zip(&scales)
                .map(|(b, scale)| nearest(b) * scale)
                .collect(),
            cones,
            offset: nearest(&conic.offset),
            sense: problem.sense,
        })
    }

    /// The problem's objective, from this form's. An infinite value is allowed.
    pub fn objective(&self, value: f64) -> f64 {
        (value + self.offset) * if self.sense == Sense::Min { 1.0 } else { -1.0 }
    }
}

impl Sparse {
    fn new(map: &Affine, columns: usize, scale: impl Fn(usize) -> f64) -> Self {
        let entries = map.transposed(columns).linear;
        Self {
            height: map.rows,
            starts: (0..=columns)
                .map(|j| entries.partition_point(|entry| entry.0 < j))
                .collect(),
            rows: entries.iter().map(|(_, row, _)| *row).collect(),
            values: entries
                .iter()
                .map(|(_, row, value)| nearest(value) * scale(*row))
                .collect(),
        }
    }
}

fn nearest(value: &Rational) -> f64 {
    Float::with_val(f64::MANTISSA_DIGITS, value).to_f64()
}
