//! Multipliers, as a problem's file orders them.

use rug::Rational;

use crate::problem::{Body, Kind, Problem, packed};
use crate::threads::{self, BATCH};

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
                let halved = |(row, value): (usize, &Rational)| {
                    Rational::from(value >> u32::from(is_doubled(row)))
                };
                let batches = (0..).step_by(BATCH).zip(z.chunks(BATCH));
                values.reserve(z.len());
                for batch in threads::map(z.len() > 2 * BATCH, batches, |(first, batch)| {
                    Vec::from_iter((first..).zip(batch).map(halved))
                }) {
                    values.extend(batch);
                }
            }
        }
        match &self.dual_order {
            Some(order) => order.apply_linear(&values),
            None => values,
        }
    }
}
