//! Other solvers' answers: JSON, and the solution files of CSDP, SDPA and HiGHS.

mod blocks;
mod csdp;
mod highs;
mod json;
mod peer;
mod read;
mod sdpa;

pub(crate) use peer::check_length;
pub use peer::{PeerAnswer, PeerStatus};
