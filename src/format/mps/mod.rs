//! MPS files, fixed and free, with the quadratic objective of QPS.

mod bounds;
mod layout;
mod program;
mod read;

pub(super) use read::read;
