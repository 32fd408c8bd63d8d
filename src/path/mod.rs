//! Following the path.

pub(crate) mod geometry;
