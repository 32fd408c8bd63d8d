//! Sides with no interior: finding the face in which one lies, and solving on that face.

mod chain;
mod expose;
mod face;
mod facial;
mod optimal;

pub(super) use chain::chained;
pub(super) use expose::{Diagnosis, Scrutiny, diagnose};
pub(super) use facial::Facial;
pub(super) use optimal::sharpened;
