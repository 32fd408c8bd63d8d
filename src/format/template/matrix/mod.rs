//! The JSON form of a problem in one matrix variable.

mod named;
mod read;
mod write;

pub(super) use read::{KEYS, read};
pub(super) use write::summary;
pub(in crate::format) use write::write;
