//! The revised simplex method in `f64`. It only proposes bases, so nothing here has to be right.

mod basis;
mod crossover;
mod dual;
mod factors;
mod primal;
mod scaling;
mod simplex;

pub(super) use basis::End;
pub(super) use simplex::Simplex;
