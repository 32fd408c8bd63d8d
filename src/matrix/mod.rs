//! The `long` method for one matrix variable with an entrywise g.
//!
//! A small problem takes long prox-Newton steps ([`long`]). A large one first tries a factor of X with few rows
//! ([`factor`]). Either hands over to Newton's method on the optimal face when many digits are wanted ([`face`]).
//! Where that fails, the long steps go on at rising precision. No bound is reported until the checker accepts it.

mod dual;
mod face;
mod factor;
mod gram;
mod labels;
mod long;
mod primal;
mod scaled;
mod search;
mod stages;
mod start;

pub(crate) use gram::factor as thin_factor;
pub(crate) use labels::Labelling;
pub(crate) use primal::entry;
pub(crate) use stages::{certify_point, solve};
