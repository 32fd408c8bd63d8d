//! Reading and writing files. Every number is read as the exact rational that it spells.

mod cbf;
mod constraints;
mod csv;
mod detect;
mod entries;
mod graph;
pub(crate) mod json;
pub(crate) mod limits;
mod load;
mod market;
mod mps;
mod notes;
mod sdpa;
mod symmetric;
mod table;
mod template;
pub mod text;

pub use detect::Format;
pub use load::{Loaded, ReadOptions};
