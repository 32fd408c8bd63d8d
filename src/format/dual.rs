//! Multipliers, as a problem's file orders them.

use rug::Rational;

use super::text::counted;
use crate::problem::{Body, Kind, Problem, Template, packed};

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

    /// The inverse of [`Self::reported_dual`], within `tol` if there is one.
    ///
    /// It gives one entry for each equality and each row of the set, with a matrix's entries not doubled. A row whose multiplier the
    /// file does not report, such as a bound in an MPS file, has none.
    pub(crate) fn multipliers_of(
        &self,
        template: &Template,
        dual: &[Rational],
        tol: Option<&Rational>,
    ) -> Result<Vec<Option<Rational>>, String> {
        let mut is_signed = vec![false; template.equalities.rows];
        for piece in &template.set {
            is_signed.resize(
                is_signed.len() + piece.map.rows,
                piece.kind == Kind::Nonnegative,
            );
        }
        let expected = (self.dual_order.as_ref()).map_or(is_signed.len(), |order| order.rows);
        if dual.len() != expected {
            let found = counted(dual.len(), "entry");
            return Err(format!(
                "`dual` has {found}, and the problem has {expected} dual values"
            ));
        }
        let Some(order) = &self.dual_order else {
            return Ok(dual.iter().cloned().map(Some).collect());
        };
        // A value is most often one multiplier. The few that mix a cone's multipliers are orthogonal once those are known.
        let mut rows: Vec<_> = order.linear.chunk_by(|a, b| a.0 == b.0).collect();
        rows.sort_by_key(|row| row.len());
        let mut z: Vec<Option<Rational>> = vec![None; is_signed.len()];
        let mut is_known = vec![false; z.len()];
        for row in rows {
            let given = |(_, k, a): &(usize, usize, Rational)| Some(z[*k].clone()? * a);
            let missing = &dual[row[0].0] - row.iter().filter_map(given).sum::<Rational>();
            // Of the two sides of one row, the one with the right sign takes all.
            let takes = |(_, k, a): &&(usize, usize, Rational)| {
                !is_known[*k] && (row.len() == 1 || !is_signed[*k] || a.cmp0() == missing.cmp0())
            };
            let takers: Vec<_> = row.iter().filter(takes).collect();
            let norm: Rational = takers.iter().map(|(.., a)| a.clone().square()).sum();
            row.iter()
                .for_each(|(_, k, _)| _ = z[*k].get_or_insert_default());
            for (_, k, a) in takers {
                *z[*k].get_or_insert_default() += missing.clone() * a / &norm;
            }
            is_known[row[0].1] |= row.len() == 1;
        }
        let whole: Vec<_> = z.iter().map(|z| z.clone().unwrap_or_default()).collect();
        let mut again = order.apply_linear(&whole).into_iter().zip(dual);
        match again.position(|(found, given)| tol.is_some_and(|tol| (found - given).abs() > *tol)) {
            Some(row) => Err(format!("entry {row} of `dual` belongs to no multiplier")),
            None => Ok(z),
        }
    }
}
