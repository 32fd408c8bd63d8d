//! Reading and writing files. Every number is read as the exact rational that it spells.

mod answer;
mod builder;
mod cbf;
mod certificate;
mod constraints;
mod coq;
mod csv;
mod detect;
mod dual;
mod entries;
mod export;
mod graph;
pub(crate) mod json;
pub(crate) mod limits;
mod linear;
mod load;
mod lp;
mod market;
mod mps;
mod name;
mod notes;
mod rules;
mod sdpa;
mod symmetric;
mod table;
mod template;
pub mod text;
pub(crate) mod trace;

pub(crate) use answer::check_length;
pub use answer::{PeerAnswer, PeerStatus};
pub use builder::{Builder, Cone, Entry, Number, SparseMatrix};
pub use export::Written;
pub use load::{Loaded, ReadOptions};
pub use name::Format;
