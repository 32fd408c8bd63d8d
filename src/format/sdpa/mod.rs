//! SDPA files: minimise `<c,x>`, where `F1 x1 + ... + Fm xm - F0` is block diagonal and positive semidefinite.

mod read;

pub(super) use read::read;
