//! Replaces an equality that nearly follows from the others by what is left of it once they are taken away.
//!
//! Rounded data make such rows. A regularised Newton system passes over what is left, and so solves another problem.

use rug::Rational;

use super::gram::Gram;
use super::outcome::Outcome;
use crate::num::{DoubleDouble, Sparse, vector};
use crate::problem::Affine;
use crate::problem::conic::{Conic, log2_abs};
use crate::solve::reduction::Reduction;

/// The rows that are examined, since each may become dense.
const MOST_ROWS: usize = 16;
/// The most products in `E E'`, for each entry of E.
const PRODUCTS: usize = 64;
/// The most products in its factors.
const WORK: f64 = 1e10;

pub(super) struct Separated {
    program: Conic,
    /// The new equalities, in terms of the old.
    combinations: Affine,
}

impl Separated {
    /// `None` if no such equality is found.
    pub(super) fn new(original: &Conic) -> Option<Self> {
        let (equalities, columns) = (&original.equalities, original.c.len());
        let mut counts = vec![0; columns];
        (equalities.linear.iter()).for_each(|(_, j, _)| counts[*j] += 1);
        if counts.iter().map(|count| count * count).sum::<usize>()
            > PRODUCTS * equalities.linear.len()
        {
            return None;
        }
        let unit = |i: usize| {
            let sizes = equalities
                .row_entries(i)
                .iter()
                .map(|entry| log2_abs(&entry.2) as i32);
            Rational::from(1) >> sizes.max().unwrap_or(0)
        };
        let units = Affine::diagonal((0..equalities.rows).map(unit));
        let mut scaled = Sparse::<DoubleDouble>::default();
        scaled.append(equalities.rows, &units.after(equalities).linear, 0);
        let (gram, mut shares) = (
            Gram::<f64>::new(&scaled, columns, f64::MANTISSA_DIGITS, WORK)?,
            Vec::new(),
        );
        for &row in gram.suspects.iter().take(MOST_ROWS) {
            let mut y = gram.cancelling([(row, 1.0)]);
            if !gram.is_null(&y) {
                y[row] -= 1.0;
                shares.extend(
                    (0..)
                        .zip(vector::exact(&y)?)
                        .map(|(i, share)| (row, i, share)),
                );
            }
        }
        shares.first()?;
        let identity = Affine::selection(0..equalities.rows).linear;
        let combinations =
            Affine::new(equalities.rows, shares.into_iter().chain(identity), []).after(&units);
        Some(Self {
            program: Conic {
                equalities: combinations.after(equalities),
                ..original.clone()
            },
            combinations,
        })
    }
}

impl Reduction for Separated {
    type Problem = Conic;
    type Evidence = Outcome;

    fn reduced(&self) -> &Conic {
        &self.program
    }

    fn lift(&self, mut outcome: Outcome) -> Outcome {
        if let Outcome::Bounds(_, Some(dual)) | Outcome::Infeasible(dual) = &mut outcome {
            dual.equalities =
                (self.combinations).transposed_product(&dual.equalities, self.combinations.rows);
        }
        outcome
    }
}
