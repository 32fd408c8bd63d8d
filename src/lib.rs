//! Single-phase proximal path-following, with run-time lemma checks and exact certificates.

pub mod audit;
mod certificate;
mod conic;
#[cfg(test)]
mod coq;
mod engine;
mod error;
mod format;
mod matrix;
mod num;
mod options;
mod paper;
mod problem;
mod random;
mod solve;
mod verify;

pub use certificate::{Certificate, Conclusion, Rejection};
pub use engine::{Cause, Engine, Progress};
pub use error::{Error, Remedy, Result};
pub use format::{Builder, Cone, Entry, Number, SparseMatrix};
pub use format::{Format, Loaded, PeerAnswer, PeerStatus, ReadOptions, Written, text};
pub use paper::barrier::{Barrier, Derivatives};
// For benches/kernels.rs.
pub use matrix::MatrixSolution;
#[doc(hidden)]
pub use num::Op;
pub use num::{Matrix, Real};
pub use options::{Accuracy, Inner, Method, OnViolation, Options, Precision, Resume, Start};
pub use paper::checks::{Check, Verdict};
pub use paper::iterate::Halt;
pub use paper::prox::{Equation, Term};
pub use paper::theory::{Constants, Schedule};
pub use problem::{Model, Problem, Sense};
pub use rug::{Float, Rational};
pub use solve::{Answer, Status, solve, solve_observed};
pub use solve::{Custom, Picture, Quantity, Run, Undefined, Value};
pub use verify::fuzz;
pub use verify::{Fault, Judgement, Residual, Ruling, judge, judge_against, judge_observed};
pub use verify::{Replay, replay, replay_observed};
