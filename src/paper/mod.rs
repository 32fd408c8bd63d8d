//! The paper's method: Algorithm 1, its formulas, and the checks of its lemmas.

pub(crate) mod barrier;
pub(crate) mod carry;
pub(crate) mod central;
pub(crate) mod checks;
pub(crate) mod elliptope;
mod frame;
pub(crate) mod geometry;
pub(crate) mod inner;
pub(crate) mod iterate;
mod long;
mod measure;
pub(crate) mod own;
pub(crate) mod plan;
pub(crate) mod point;
pub(crate) mod prox;
pub(crate) mod setting;
pub(crate) mod start;
pub(crate) mod station;
pub(crate) mod stop;
pub(crate) mod theory;
mod vector;
