//! The nonsmooth part g of the objective: its terms, and their sum.

mod assemble;
mod ball;
mod entrywise;
mod helpers;
mod l2;
mod linf;
mod lorentz;
mod nested;
mod nuclear;
mod psd;
mod quadratic;
mod separable;
mod simplex;
mod spectral;
mod sum;
mod term;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use sum::Sum;
pub use term::{Equation, Term};
