//! The affine space on which the equalities hold.

use rug::Rational;

use super::{Affine, Echelon};

/// The solutions of `E x + b = 0`, exactly.
#[derive(Clone, Debug)]
pub(crate) struct Slice {
    /// A largest independent subset of the equalities.
    pub(crate) equalities: Affine,
    /// The coordinates that may take any value.
    pub(crate) free: Vec<usize>,
    /// The map from the values of the free coordinates to the point of the slice.
    pub(crate) chart: Affine,
    echelon: Echelon,
}

impl Slice {
    /// The slice in this dimension, or else multipliers y with `E' y = 0` and `<b,y> < 0`, which show that it is empty.
    pub(crate) fn new(equalities: &Affine, dimension: usize) -> Result<Self, Vec<Rational>> {
        Self::of(equalities, Echelon::new(equalities, dimension))
    }

    /// The same, for equalities that have been eliminated.
    pub(crate) fn of(equalities: &Affine, echelon: Echelon) -> Result<Self, Vec<Rational>> {
        let base = echelon.root(equalities)?;
        Ok(Self {
            equalities: Affine::selection(echelon.pivot_rows()).after(equalities),
            free: echelon.free_columns(),
            chart: echelon.null_space().plus(base),
            echelon,
        })
    }

    /// The free coordinates of `x`.
    pub(crate) fn coordinates(&self, x: &[Rational]) -> Vec<Rational> {
        self.free.iter().map(|j| x[*j].clone()).collect()
    }

    /// The y with `E' y = residual`, for a residual that is orthogonal to the slice.
    pub(crate) fn multipliers(&self, residual: &[Rational]) -> Vec<Rational> {
        self.echelon.solve_transposed(residual)
    }
}
