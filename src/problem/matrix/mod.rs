//! The problem in one matrix variable.

mod form;
mod slice;
mod symmetric;
mod vector;

pub(crate) use form::{L1, MatrixForm, copies};
pub(crate) use slice::independent_rows;
pub(crate) use symmetric::{Entry, Symmetric};
