//! Exact presolve: uses each equality that cheaply can to substitute for one variable.
//!
//! That removes fixed variables, doubletons, and the slack variables through which modelling tools feed their cones.

use std::borrow::Cow;

use rug::Rational;

use super::outcome::Outcome;
use crate::problem::Affine;
use crate::problem::conic::{Block, Cone, Conic, Dual};
use crate::solve::reduction::Reduction;

pub(super) struct Presolved<'a> {
    original: &'a Conic,
    program: Cow<'a, Conic>,
    /// From the program's variables to the original's.
    pub(super) chart: Affine,
    /// The entries `(row, column, value)` of the equalities that were used. No such row holds another's column.
    pivots: Vec<&'a (usize, usize, Rational)>,
    /// The equalities and the variables that are left.
    pub(super) rows: Vec<usize>,
    pub(super) columns: Vec<usize>,
}

impl<'a> Presolved<'a> {
    pub(super) fn new(original: &'a Conic) -> Self {
        let (equalities, pivots) = (&original.equalities, pivots(original));
        let (mut rows, mut columns) = (vec![true; equalities.rows], vec![true; original.c.len()]);
        (pivots.iter()).for_each(|(i, j, _)| (rows[*i], columns[*j]) = (false, false));
        let [rows, columns] =
            [rows, columns].map(|kept| Vec::from_iter((0..kept.len()).filter(|i| kept[*i])));
        let (mut linear, mut constant, shifts) =
            (Vec::new(), Vec::new(), equalities.dense_constant());
        linear.extend((columns.iter().enumerate()).map(|(k, j)| (*j, k, Rational::from(1))));
        for (i, j, pivot) in &pivots {
            let share = |value: &Rational| -Rational::from(value / pivot);
            let rest = equalities.row_entries(*i).iter();
            linear.extend(
                rest.filter_map(|(_, k, a)| Some((*j, columns.binary_search(k).ok()?, share(a)))),
            );
            constant.push((*j, share(&shifts[*i])));
        }
        let chart = Affine::new(original.c.len(), linear, constant);
        let mut program = match pivots.is_empty() {
            true => Cow::Borrowed(original),
            false => Cow::Owned(Conic {
                equalities: Affine::selection(rows.clone())
                    .after(equalities)
                    .after(&chart),
                ..original.in_chart(&chart, columns.len())
            }),
        };
        if original.nu() == 0 {
            // The path needs a barrier, and this one constrains nothing.
            let always = Affine::new(1, [], [(0, Rational::from(1))]);
            (program.to_mut().blocks).push(Block::new(Cone::Nonnegative, always));
        }
        Self {
            original,
            program,
            chart,
            pivots,
            rows,
            columns,
        }
    }
}

/// In each equality that allows it, the entry whose substitution adds the fewest entries, if it removes as many.
fn pivots(conic: &Conic) -> Vec<&(usize, usize, Rational)> {
    let (mut counts, mut is_curved) = (vec![0; conic.c.len()], vec![false; conic.c.len()]);
    let maps = (conic.blocks.iter().map(|block| &block.map)).chain([&conic.equalities]);
    maps.flat_map(|map| &map.linear)
        .for_each(|(_, j, _)| counts[*j] += 1);
    (conic.quadratic.linear.iter()).for_each(|(_, j, _)| is_curved[*j] = true);
    let mut rows = Vec::from_iter(conic.equalities.linear.chunk_by(|a, b| a.0 == b.0));
    rows.sort_by_key(|row| row.len());
    let (mut is_pivot, mut is_used) = (vec![false; counts.len()], vec![false; counts.len()]);
    let mut pivots = Vec::new();
    for row in rows {
        let is_cheap = |j: usize| (row.len() - 1) * (counts[j] - 1) <= row.len() + counts[j];
        let candidates = (row.iter())
            .filter(|(_, j, _)| !is_used[*j] && is_cheap(*j) && (row.len() <= 2 || !is_curved[*j]));
        let best = candidates.min_by_key(|(_, j, _)| counts[*j]);
        if let Some(pivot) = best.filter(|_| row.iter().all(|(_, j, _)| !is_pivot[*j])) {
            row.iter().for_each(|(_, j, _)| is_used[*j] = true);
            is_pivot[pivot.1] = true;
            pivots.push(pivot);
        }
    }
    pivots
}

impl Reduction for Presolved<'_> {
    type Problem = Conic;
    type Evidence = Outcome;

    fn reduced(&self) -> &Conic {
        &self.program
    }

    fn lift(&self, outcome: Outcome) -> Outcome {
        if self.pivots.is_empty() {
            return outcome;
        }
        outcome.in_chart(self.original, &self.chart, |dual: &Dual, mut residual| {
            let mut y = vec![Rational::new(); self.original.equalities.rows];
            (self.rows.iter().zip(&dual.equalities)).for_each(|(i, value)| y[*i].clone_from(value));
            let pull = self
                .original
                .equalities
                .transposed_product(&y, residual.len());
            for (i, j, pivot) in &self.pivots {
                y[*i] = (std::mem::take(&mut residual[*j]) - &pull[*j]) / pivot;
            }
            y
        })
    }
}
