//! Sides with no interior: finding the face in which one lies, and solving on that face.

mod expose;
mod face;
mod facial;

pub(super) use expose::{Diagnosis, Scrutiny, diagnose};
pub(super) use facial::Facial;
