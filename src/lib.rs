//! Single-phase proximal path-following, with run-time lemma checks and exact certificates.

pub mod audit;
mod barrier;
mod certificate;
#[cfg(test)]
mod coq;
mod error;
mod format;
mod num;
mod options;
mod oracle;
mod path;
mod problem;
mod prox;
mod random;
mod theory;
mod threads;

pub use barrier::{Barrier, Derivatives};
pub use certificate::{Certificate, Conclusion, Rejection};
pub use error::{Error, Result};
pub use format::{Format, Loaded, PeerAnswer, PeerStatus, ReadOptions, Written, text};
// For benches/kernels.rs.
#[doc(hidden)]
pub use num::Op;
pub use num::{Matrix, Real};
pub use options::{Accuracy, Inner, Method, OnViolation, Options, Precision, Resume};
pub use oracle::fuzz;
pub use oracle::{Answer, MatrixSolution, Progress, Status, solve, solve_observed};
pub use oracle::{Custom, Picture, Quantity, Run, Undefined, Value};
pub use oracle::{Fault, Judgement, Residual, Ruling, judge, judge_against, judge_observed};
pub use oracle::{Replay, replay, replay_observed};
pub use path::checks::{Check, Verdict};
pub use path::iterate::Halt;
pub use problem::{Model, Problem, Sense};
pub use prox::{Equation, Term};
pub use rug::{Float, Rational};
pub use theory::{Constants, Schedule};
