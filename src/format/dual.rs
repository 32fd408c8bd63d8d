//! Multipliers, as a problem's file orders them.

use rug::Rational;

use crate::problem::{Body, Kind, Problem, packed};

impl Problem {
    /// The dual values to report, from the multipliers of the equalities and of each piece of the set. A matrix is
    /// reported as its lower triangle, row by row.
    pub(crate) fn reported_dual<'a>(
        &self,
        equalities: &[Rational],
        set: impl IntoIterator<Item = &'a [Rational]>,
    ) -> Vec<Rational> {
        let mut values = equalities.to_vec();
        if let Body::Vector(template) = &*self.body {
            for (piece, z) in template.set.iter().zip(set) {
                let is_matrix = matches!(piece.kind, Kind::Psd { .. } | Kind::PsdInterval { .. });
                let is_doubled =
                    |row| is_matrix && matches!(packed::position(row), (i, j) if i != j);
                let halved = |(row, value)| Rational::from(value >> u32::from(is_doubled(row)));
                values.extend(z.iter().enumerate().map(halved));
            }
        }
        match &self.dual_order {
            Some(order) => order.apply_linear(&values),
            None => values,
        }
    }
}
