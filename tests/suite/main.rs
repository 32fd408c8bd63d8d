//! The integration tests, as one binary.

mod algebra;
mod applications;
mod audit;
mod builder;
mod check;
mod doubles;
mod ending;
mod files;
mod fuzz;
mod judge;
mod kinds;
mod layout;
mod long;
mod outputs;
mod pairings;
mod readme;
mod released;
mod repl;
mod replay;
mod schemas;
mod short;
mod support;
mod terminal;
mod tour;
mod verifier;
mod workbench;
