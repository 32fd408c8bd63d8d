//! From a problem to an answer: the choice of engine, the reductions, and the certificate.

mod answer;
mod dispatch;
mod long;
pub(crate) mod memory;
pub(crate) mod run;
mod short;
mod watch;

pub use answer::{Answer, Progress, Status};
pub use dispatch::{solve, solve_observed};
pub(crate) use long::{certify_point, interior, is_bounded};
pub use run::{Custom, Picture, Quantity, Run, Undefined, Value};
pub(crate) use watch::Watch;
