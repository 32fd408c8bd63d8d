//! The Conic Benchmark Format. x is the scalar variables, followed by the packed matrix variables.

mod cones;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
