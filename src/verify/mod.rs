//! Testing other solvers: their answers, their iterates, and their behaviour on generated problems.

pub mod fuzz;
mod judge;
mod replay;

pub use judge::{Fault, Judgement, Residual, Ruling, judge, judge_against, judge_observed};
pub use replay::{Deviation, Mistake, Replay, Trace, replay, replay_observed};
