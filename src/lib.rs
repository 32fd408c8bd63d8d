//! Single-phase proximal path-following, with run-time lemma checks and exact certificates.

mod certificate;
mod conic;
#[cfg(test)]
mod coq;
mod engine;
mod error;
mod format;
mod interim;
mod matrix;
mod num;
mod options;
mod paper;
mod problem;
mod random;
mod solve;
mod sparse;
mod verify;

pub use certificate::{Certificate, Conclusion, Rejection};
pub use engine::{Cause, Engine, Progress};
pub use error::{Error, Remedy, Result};
pub use format::{Builder, Cone, Entry, Number, SparseMatrix};
pub use format::{Format, Loaded, PeerAnswer, PeerStatus, ReadOptions, Written, algebra, text};
pub use interim::Interim;
pub use paper::barrier::{Barrier, Derivatives};
// For benches/kernels.rs.
#[doc(hidden)]
pub use num::Op;
pub use num::{Matrix, Real};
pub use options::{Accuracy, Inner, Method, OnViolation, Options, Precision, Resume, Start};
pub use paper::audit;
pub use paper::checks::check::{Check, Verdict};
pub use paper::custom::Custom;
pub use paper::prox::{Equation, Term};
pub use paper::run::Run;
pub use paper::run::picture::Picture;
pub use paper::run::quantity::Quantity;
pub use paper::run::value::{Undefined, Value};
pub use paper::state::Halt;
pub use paper::theory::constants::Constants;
pub use paper::theory::schedule::Schedule;
pub use problem::{Model, Problem, Sense};
pub use rug::{Float, Rational};
pub use solve::MatrixSolution;
pub use solve::{Answer, Status, solve, solve_observed};
pub use verify::fuzz;
pub use verify::{Deviation, Mistake, Replay, Trace, replay, replay_observed};
pub use verify::{Fault, Judgement, Residual, Ruling, judge, judge_against, judge_observed};
