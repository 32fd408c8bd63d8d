//! Grading another solver's answer against what can be proved.

mod case;
mod dual;
mod enclosure;
mod feasibility;
mod finding;
mod grade;
mod judgement;
mod lagrangian;
mod nearness;
mod point;
mod rays;
mod ruling;
mod status;
mod tolerance;

pub use grade::{judge, judge_against, judge_observed};
pub use judgement::{Fault, Judgement, Residual, Ruling};
pub(super) use rays::has_ray;
