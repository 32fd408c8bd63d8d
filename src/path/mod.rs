//! Following the path.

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
pub(crate) mod primal_dual;
pub(crate) mod setting;
pub(crate) mod start;
pub(crate) mod station;
pub(crate) mod stop;
mod vector;
