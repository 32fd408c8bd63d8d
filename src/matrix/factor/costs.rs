//! The linear term of the objective, by its nonzero entries.

use super::panels::Panels;
use crate::num::{Matrix, Real};
use crate::problem::Elliptope;

/// `<c, X> + constant`, with c symmetric and zero on its diagonal.
pub(super) struct Costs {
    /// Each row of c, as its columns and entries.
    pub(super) rows: Vec<Vec<(usize, f64)>>,
    pub(super) constant: f64,
}

impl Costs {
    pub(super) fn new(body: &Elliptope) -> Self {
        let (mut rows, mut constant) = (vec![Vec::new(); body.size()], 0.0);
        let round = |(i, j, cost)| (i, j, f64::from_rational(&cost, f64::MANTISSA_DIGITS));
        let rounded = body.map_rows(|_, costs| Vec::from_iter(costs.into_iter().map(round)));
        for (i, j, cost) in rounded.into_iter().flatten() {
            rows[i].push((j, cost / 2.0));
            rows[j].push((i, cost / 2.0));
            constant -= cost;
        }
        Self { rows, constant }
    }

    /// The whole of c.
    pub(super) fn dense(&self) -> Panels {
        let mut c = Matrix::zeros(self.rows.len(), self.rows.len());
        for (i, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|(j, entry)| c[(*j, i)] = *entry);
        }
        Panels::from_fn(self.rows.len(), |i, j| c[(j, i)])
    }

    /// The length of each row.
    pub(super) fn lengths(&self) -> impl Iterator<Item = f64> {
        let square = |(_, entry): &(usize, f64)| entry * entry;
        (self.rows.iter()).map(move |row| row.iter().map(square).sum::<f64>().sqrt())
    }

    /// The root mean square of the nonzero entries, in a unit that makes it about 1 for an unweighted graph.
    pub(super) fn typical(&self) -> f64 {
        let squares: f64 = self.lengths().map(|length| length * length).sum();
        match self.rows.iter().flatten().filter(|e| e.1 != 0.0).count() {
            0 => 1.0,
            count => 3.0 * (squares / count as f64).sqrt(),
        }
    }
}
