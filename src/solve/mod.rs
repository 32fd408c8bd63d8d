//! From a problem to an answer: the choice of engine, the reductions, and the certificate.

mod answer;
mod dispatch;
mod long;
pub(crate) mod memory;
mod reduction;
pub(crate) mod run;
mod short;

pub use answer::{Answer, Status};
pub use dispatch::{solve, solve_observed};
pub(crate) use long::{certify_point, interior, is_bounded};
pub use run::{Custom, Picture, Quantity, Run, Undefined, Value};

pub(crate) use crate::engine::{Progress, Watch};
