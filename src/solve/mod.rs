//! From a problem to an answer: the choice of engine, the reductions, and the certificate.

mod answer;
mod dispatch;
mod exact;
mod fragile;
mod long;
mod matrix;
pub(crate) mod memory;
mod reduction;
mod relative;
pub(crate) mod short;

pub use answer::{Answer, Status};
pub use dispatch::{solve, solve_observed};
pub use matrix::MatrixSolution;

pub(crate) use crate::engine::{Progress, Watch};
