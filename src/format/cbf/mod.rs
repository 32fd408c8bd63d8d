//! The Conic Benchmark Format. x is the scalar variables, followed by the packed matrix variables.

mod cones;
mod read;

pub(super) use read::read;
