//! The integration tests, as one binary.

mod check;
mod files;
mod judge;
mod pairings;
mod replay;
mod short;
mod support;
