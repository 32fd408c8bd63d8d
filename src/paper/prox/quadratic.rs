//! Convex quadratics. They stay smooth: a step adds them to its Hessian, so they may overlap any other term.

use super::helpers::{bits, origin};
use crate::num::{Matrix, Real, vector};
use crate::problem::{Affine, Kind, Piece};

/// The entries `(row, column, value)` of a sparse matrix.
type Entries<T> = Vec<(usize, usize, T)>;

/// `<u, P u> / 2`, with `u = A x + b`.
#[derive(Clone)]
pub(super) struct Quadratic<T> {
    a: Entries<T>,
    b: Vec<T>,
    p: Entries<T>,
    /// `A' P A`.
    hessian: Entries<T>,
}

impl<T: Real> Quadratic<T> {
    /// The piece, of a variable of length `len`, if it is a quadratic or a sum of squares.
    pub(super) fn new(Piece { kind, map }: &Piece, len: usize, bits: u32) -> Option<Self> {
        let p = match kind {
            Kind::Quadratic { p } => p,
            Kind::Squares { weight } => &Affine::diagonal(vec![weight.clone(); map.rows]),
            _ => return None,
        };
        let round = |(i, j, value): &(_, _, _)| (*i, *j, T::from_rational(value, bits));
        let entries = |map: &Affine| map.linear.iter().map(round).collect();
        Some(Self {
            a: entries(map),
            b: vector::round(&map.dense_constant(), bits),
            p: entries(p),
            hessian: entries(&map.transposed(len).after(&p.after(map))),
        })
    }

    /// u and `P u`.
    fn at(&self, x: &[T]) -> (Vec<T>, Vec<T>) {
        let (mut u, mut image) = (self.b.clone(), origin(&self.b));
        for (i, j, value) in &self.a {
            u[*i].add_product(value, &x[*j]);
        }
        for (i, j, value) in &self.p {
            image[*i].add_product(value, &u[*j]);
        }
        (u, image)
    }

    pub(super) fn value(&self, x: &[T]) -> T {
        let (u, image) = self.at(x);
        vector::dot(&u, &image, bits(x)) / 2.0
    }

    /// Adds the gradient at `x` to `sum`.
    pub(super) fn add_gradient(&self, x: &[T], sum: &mut [T]) {
        let (_, image) = self.at(x);
        for (i, j, value) in &self.a {
            sum[*j].add_product(value, &image[*i]);
        }
    }

    /// Adds `factor` times the Hessian to `sum`.
    pub(super) fn add_hessian(&self, factor: &T, sum: &mut Matrix<T>) {
        for (i, j, value) in &self.hessian {
            sum[(*i, *j)].add_product(factor, value);
        }
    }
}
