//! Answers from the engine for one matrix variable.

mod dispatch;
mod max_cut_dual;
mod solution;

pub(super) use dispatch::solve;
pub(super) use max_cut_dual::solve_as_dual;
pub use solution::MatrixSolution;
