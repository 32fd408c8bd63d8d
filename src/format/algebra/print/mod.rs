//! From a template back to statements.

mod inequalities;
mod listing;
mod pieces;
mod spelling;

pub(super) use listing::Listing;
