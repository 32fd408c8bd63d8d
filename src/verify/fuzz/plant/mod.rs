//! Building a problem around its answer.

mod contact;
mod dice;
mod draft;
mod graph;
mod vector;

use contact::Contact;
pub(super) use dice::Dice;
pub(super) use graph::graph;
pub(super) use vector::vector;
