//! Exact vectors from rounded ones.

use rug::{Float, Rational};

use crate::problem::{Affine, Echelon};

/// The entries as multiples of one power of two, of which the largest keeps this many bits; `None` unless finite.
pub(super) fn fixed_point(v: &[Float], bits: u32) -> Option<Vec<Rational>> {
    let shift = bits as i32 - v.iter().filter_map(Float::get_exp).max().unwrap_or(0);
    v.iter()
        .map(|entry| Some(Rational::from((entry.clone() << shift).to_integer()?) >> shift))
        .collect()
}

/// A point near `x` that meets the independent ones among these equations.
pub(super) fn onto(equations: &Affine, x: &[Rational]) -> Vec<Rational> {
    let change = Echelon::new(equations, x.len()).solve(&equations.apply(x));
    x.iter().zip(change).map(|(x, change)| x - change).collect()
}
