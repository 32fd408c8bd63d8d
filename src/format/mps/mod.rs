//! MPS files, fixed and free, with the quadratic objective of QPS.

mod bounds;
mod comments;
mod layout;
mod program;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
