//! The numbers that can be eliminated.

use rug::Rational;

use crate::problem::sum::sum_of_products;

/// A field, whose default is zero.
pub(crate) trait Field: Clone + Default {
    /// How many products are sure to take only a moment.
    const PRODUCTS_PER_POLL: usize = 1 << 16;

    /// Whether this is zero, as far as the arithmetic can tell.
    fn is_zero(&self) -> bool;

    /// The size by which pivots are compared.
    fn size(&self) -> f64;

    /// `1 / self`, which is not zero.
    fn inverse(&self) -> Self;

    /// `self * other`.
    fn times(&self, other: &Self) -> Self;

    /// `self -= a * b`.
    fn subtract_product(&mut self, a: &Self, b: &Self);

    /// `self -= <row, x>`.
    fn subtract_dot(&mut self, row: &[(usize, Self)], x: &[Self]) {
        (row.iter()).for_each(|(j, value)| self.subtract_product(value, &x[*j]));
    }
}

impl Field for Rational {
    const PRODUCTS_PER_POLL: usize = 16;

    fn is_zero(&self) -> bool {
        Rational::is_zero(self)
    }

    fn size(&self) -> f64 {
        self.to_f64().abs()
    }

    fn inverse(&self) -> Self {
        self.recip_ref().into()
    }

    fn times(&self, other: &Self) -> Self {
        (self * other).into()
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a.times(b);
    }

    fn subtract_dot(&mut self, row: &[(usize, Self)], x: &[Self]) {
        *self -= sum_of_products(row.iter().map(|(j, value)| (value, &x[*j])));
    }
}

/// For a matrix whose entries have been scaled to about 1.
impl Field for f64 {
    fn is_zero(&self) -> bool {
        self.abs() < 1e-14
    }

    fn size(&self) -> f64 {
        self.abs()
    }

    fn inverse(&self) -> Self {
        self.recip()
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}
