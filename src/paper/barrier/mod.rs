//! Self-concordant barriers: one file per kind of set, and their sum on the slice of the equalities.

mod ball;
mod derivatives;
mod exp;
mod hessian;
mod interval;
mod kinds;
mod lorentz;
mod nonnegative;
mod packing;
mod power;
mod psd;
mod psd_interval;
mod rounded;
mod set;
#[cfg(test)]
mod tests;

pub use derivatives::{Barrier, Derivatives};
pub(crate) use exp::Exp;
pub(crate) use hessian::Hessian;
pub(crate) use packing::{pack_multiplier, unpack_multiplier, unpack_point};
pub(crate) use rounded::Rounded;
pub(crate) use set::{Set, SetAt};
