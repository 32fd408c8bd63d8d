//! The built-in names: the library's quantities, and a few of the session's.

use proxpath::Quantity;

use super::constants::EXTREMES;

/// The names that the session adds to the library's quantities, and their meanings.
#[rustfmt::skip]
const OF_THE_SESSION: &[(&str, &str)] = &[
    ("c", "the costs in the objective <c, x>, in the problem's own sense"),
    ("violation", "whether a check fails at this step"),
    ("failing", "the names of the checks that fail at this step"),
    ("first_failure", "the first step of the whole run at which a check fails"),
    ("end", "the step at which the run meets its stop rule, or can go no further"),
    ("expected", "the iterate that one step of the method gives from the last one; it differs from x in a trace"),
    ("bits", "the precision of this step"),
    ("K", "clustering: the block of X that stands for the affinities"),
    ("labels", "the side, part or cluster of each node, rounded from X"),
    ("cut", "the weight of that cut, or those clusters' disagreement"),
];

/// The names whose value is the same at every step.
#[rustfmt::skip]
pub const OF_THE_START: &[&str] = &[
    "sigma", "psi", "g0", "g1", "nu", "n", "kappa", "kappa_bound", "a0", "c0", "t0", "t0_bound", "eta", "m", "m0", "c",
    "x0", "xi0", "zeta0", "model_gap_bound", "end", "first_failure",
];

/// How much of a run a value depends on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Settings,
    Start,
    Step,
}

/// The built-in names that are no quantity of the library, and their meanings.
pub fn added() -> impl Iterator<Item = (&'static str, &'static str)> {
    OF_THE_SESSION.iter().chain(EXTREMES).copied()
}

pub fn all() -> impl Iterator<Item = &'static str> {
    let library = Quantity::all().iter().map(|quantity| quantity.name);
    library.chain(added().map(|(name, _)| name))
}
