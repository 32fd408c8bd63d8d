//! A solve by the steps of a [`Run`](crate::Run): the short-step methods, and long steps with a chosen inner solver.
//!
//! `src/paper` has the method. This folder adds all that takes another solve: an interior point, and certificates.

mod certify;
mod entry;
mod log;
mod oracle;
mod status;
mod steps;

pub(crate) use oracle::DefaultMethod;
pub(super) use steps::solve;
