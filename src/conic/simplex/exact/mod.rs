//! Bases in exact arithmetic.

mod lifting;
mod modular;
mod pivot;
mod reconstruction;
mod system;
mod vertex;

pub(super) use pivot::{Step, finish};
pub(super) use vertex::Vertex;
