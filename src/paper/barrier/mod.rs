//! Self-concordant barriers: one file per kind of set, and their sum on the slice of the equalities.

mod ball;
mod derivatives;
mod exp;
mod hessian;
mod interval;
mod kinds;
mod lorentz;
mod nonnegative;
mod power;
mod psd;
mod psd_interval;
mod rounded;
mod set;
#[cfg(test)]
mod tests;

pub use derivatives::{Barrier, Derivatives};
pub(crate) use hessian::Hessian;
pub(crate) use set::{Set, SetAt};
