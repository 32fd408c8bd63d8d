//! Finding other solvers' bugs.
//!
//! A [`Generator`] builds problems around exactly known answers. A [`Campaign`] runs a command on them, judges its answers
//! and shrinks its failures. To test a solver written in Rust, take quickcheck's problems ([`Lp`], [`Sdp`], ...), pass
//! their [`StandardForm`] to it, and compare its objective with the [`Enclosure`].

mod arbitrary;
mod campaign;
mod case;
mod command;
mod enclosure;
mod family;
mod function;
mod generator;
mod journal;
mod junit;
mod oracle;
mod plant;
mod planted;
mod process;
mod record;
mod run;
mod self_test;
mod shell;
mod shrink;
mod standard;
mod trial;

pub use arbitrary::{Composite, Gap, Lp, MaxCut, Power, Qp, Sdp, Socp, Squares, Weak};
pub use campaign::Campaign;
pub use enclosure::Enclosure;
pub use family::Family;
pub use generator::Generator;
pub use planted::{Planted, Truth};
pub use record::{Outcome, Record, Summary};
pub use standard::{Cone, Sparse, StandardForm};
