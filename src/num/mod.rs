//! The scalar, in `f64` and in MPFR, and the dense kernels behind it.

mod blas;
mod block;
mod blocked;
mod double;
mod fused;
mod kernels;
mod levels;
mod mpfr;
mod plain;
mod real;
mod scratch;
mod sliced;
#[cfg(test)]
mod tests;
mod tridiagonal;
pub(crate) mod vector;
pub(crate) mod wide;

pub(crate) use blas::{add_product, columns, is_definite, multiply_into};
pub use kernels::Op;
pub(crate) use kernels::{Cholesky, Eigen, Kernels, identity, mirror_lower, zeros};
pub use real::Real;

/// A dense matrix, stored by columns. Only its storage is used: products and factorisations are the scalar's own.
pub type Matrix<T> = nalgebra::DMatrix<T>;
