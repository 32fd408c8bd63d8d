//! The integration tests, as one binary.

mod files;
mod judge;
mod support;
