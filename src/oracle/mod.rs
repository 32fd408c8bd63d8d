//! Answers that can be trusted, and their uses.

mod answer;
pub(crate) mod elliptope;
pub mod fuzz;
mod judge;
mod long;
pub(crate) mod memory;
mod replay;
mod run;
mod short;
pub(crate) mod simplex;
mod solve;
mod watch;

pub use answer::{Answer, Progress, Status};
pub use elliptope::MatrixSolution;
pub use judge::{Fault, Judgement, Residual, Ruling, judge, judge_against, judge_observed};
pub(crate) use long::{certify_point, interior, is_bounded};
pub use replay::{Replay, replay, replay_observed};
pub use run::{Custom, Picture, Quantity, Run, Undefined, Value};
pub use solve::{solve, solve_observed};
pub(crate) use watch::Watch;
