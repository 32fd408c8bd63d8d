//! Answers that can be trusted, and their uses.

mod answer;
pub(crate) mod simplex;
mod solve;
mod watch;

pub use answer::{Answer, Progress, Status};
pub use solve::{solve, solve_observed};
pub(crate) use watch::Watch;
