//! Following the path.

pub(crate) mod elliptope;
pub(crate) mod geometry;
pub(crate) mod inner;
