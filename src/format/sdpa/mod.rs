//! SDPA files: minimise `<c,x>`, where `F1 x1 + ... + Fm xm - F0` is block diagonal and positive semidefinite.

mod comments;
mod fields;
mod matrices;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
