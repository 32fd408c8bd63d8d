//! The Conic Benchmark Format. x is the scalar variables, followed by the packed matrix variables, and by the partial
//! means of long power cones.

mod cones;
mod power;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
