//! Answers from the engine for one matrix variable.

mod dispatch;
mod dual;
mod inequality;
mod solution;

pub(super) use dispatch::solve;
pub(super) use dual::solve_as_dual;
pub use solution::MatrixSolution;
