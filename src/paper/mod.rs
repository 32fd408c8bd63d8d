//! The paper's method. Start at [`algorithm1`]; docs/paper.md maps each lemma to its code.

// The algorithm and its variants.
pub(crate) mod algorithm1;
mod choices;
pub(crate) mod long;
pub(crate) mod start;
pub(crate) mod theory;
mod two_phase;

// What it asks of a problem.
pub(crate) mod barrier;
pub(crate) mod custom;
pub(crate) mod deadline;
pub(crate) mod geometry;
pub(crate) mod inner;
pub(crate) mod matrix;
pub(crate) mod point;
pub(crate) mod prox;
pub(crate) mod setup;
mod vector;

// What wraps it: history, measurements, checks and precision.
pub mod audit;
mod central;
pub(crate) mod checks;
mod given;
pub(crate) mod iterate;
mod measure;
pub(crate) mod run;
pub(crate) mod state;
pub(crate) mod stop;
