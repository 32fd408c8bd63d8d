//! The scalar, in `f64` and in MPFR, and the dense kernels behind it.

mod blas;
mod block;
mod blocked;
mod cholesky;
mod dense;
mod double;
mod double_double;
mod fused;
pub(crate) mod lanczos;
mod ldl;
mod levels;
mod mpfr;
pub(crate) mod packing;
mod plain;
mod real;
pub(crate) mod schur;
mod scratch;
mod simd;
mod sliced;
mod sparse;
#[cfg(test)]
mod tests;
mod tridiagonal;
pub(crate) mod vector;
pub(crate) mod wide;

pub(crate) use crate::sparse::Sparse;
pub(crate) use blas::{add_product, columns, is_definite, multiply_into};
pub(crate) use cholesky::Cholesky;
pub use dense::Op;
pub(crate) use dense::{Eigen, mirror_lower};
pub(crate) use double_double::DoubleDouble;
pub(crate) use ldl::{Ldl, QuasiDefinite, Solver};
pub(crate) use plain::{identity, zeros};
pub(crate) use real::Kernels;
pub use real::Real;

/// A dense matrix, stored by columns. Only its storage is used: products and factorisations are the scalar's own.
pub type Matrix<T> = nalgebra::DMatrix<T>;
