//! Cholesky factorisation in fixed point, whose rounding errors are exact integer remainders.
//!
//! Powers of two scale S, of size n, to a matrix T whose diagonal lies just below `4^bits`. The factorisation of
//! `T - margin I` rounds each entry of R to an integer, so `T - R R'` is made of the remainders. Off the diagonal each is
//! less than a pivot, hence than `2^bits`; on it each is at least `margin`. With `margin = n 2^bits`, `T - R R'` is
//! therefore diagonally dominant, and S is positive semidefinite whenever the factorisation ends.
//!
//! With `margin = -8 n 2^bits` the remainders cannot outweigh the margin, so a breakdown shows that S is indefinite.

use std::collections::VecDeque;
use std::ops::Range;

use rug::Integer;

use super::{Skyline, overlap};
use crate::certificate::word::Word;

/// The most rows that are worked on together, so that each earlier row is fetched once for them all.
const GROUP: usize = 16;

/// Whether the matrix is positive semidefinite, if this precision shows it. `W` must hold `bits + 1` bits and a sign.
pub(super) fn decide<W: Word>(matrix: &Skyline, bits: u32) -> Option<bool> {
    let scaled = Scaled::new(matrix, bits);
    let margin = Integer::from(matrix.size()) << bits;
    if scaled.factor::<W>(&margin) {
        Some(true)
    } else {
        (!scaled.factor::<W>(&(margin * -8))).then_some(false)
    }
}

/// The matrix `T_ij = 2^(exponents[i] + exponents[j]) S_ij`.
struct Scaled<'a> {
    matrix: &'a Skyline<'a>,
    exponents: Vec<i64>,
}

/// A row of R under construction.
struct Row<W> {
    index: usize,
    entries: Vec<W>,
    /// `T_ii - margin`, less the squares of the entries. Keeping it positive keeps every dot product in range.
    room: Integer,
}

impl<'a> Scaled<'a> {
    fn new(matrix: &'a Skyline<'a>, bits: u32) -> Self {
        let exponent = |i| {
            let (numerator, denominator) = (matrix.at(i, i).numer(), matrix.at(i, i).denom());
            let log_above = i64::from(numerator.significant_bits()) + 1
                - i64::from(denominator.significant_bits());
            i64::from(bits) - (log_above + 1).div_euclid(2)
        };
        let exponents = (0..matrix.size()).map(exponent).collect();
        Self { matrix, exponents }
    }

    /// `T_ij`, rounded towards zero.
    fn at(&self, i: usize, j: usize) -> Integer {
        let value = self.matrix.at(i, j);
        if value.is_zero() {
            return Integer::new();
        }
        let shift = (self.exponents[i] + self.exponents[j]) as isize;
        let size = Integer::from(&*value.numer().as_abs() << shift) / value.denom();
        if value.is_negative() { -size } else { size }
    }

    /// Whether every pivot is positive.
    fn factor<W: Word>(&self, margin: &Integer) -> bool {
        let (size, mut factor) = (self.matrix.size(), Vec::new());
        let mut groups = (0..size)
            .step_by(GROUP)
            .map(|start| start..size.min(start + GROUP));
        groups.all(|group| self.settle::<W>(group, &mut factor, margin).is_some())
    }

    /// Adds these rows to R, each ending at the diagonal; `None` on a breakdown.
    fn settle<W: Word>(
        &self,
        group: Range<usize>,
        factor: &mut Vec<Vec<W>>,
        margin: &Integer,
    ) -> Option<()> {
        let first = group.clone().map(|i| self.matrix.first(i)).min()?;
        let begin = |index| Row {
            index,
            entries: Vec::with_capacity(self.matrix.rows[index].len()),
            room: self.at(index, index) - margin,
        };
        let mut rows: VecDeque<_> = group.clone().map(begin).collect();
        for j in first..group.end {
            if group.contains(&j) {
                let mut row = rows.pop_front()?;
                let pivot = row.room.is_positive().then(|| row.room.sqrt())?;
                row.entries.push(W::narrow(pivot));
                factor.push(row.entries);
            }
            let (pivot, above) = factor[j].split_last()?;
            let pivot = pivot.widen();
            for row in rows.iter_mut().filter(|r| self.matrix.first(r.index) <= j) {
                let (ours, theirs) = overlap(&row.entries, above);
                let entry = (self.at(row.index, j) - W::inner(ours, theirs)) / &pivot;
                row.room -= &entry * &entry;
                if !row.room.is_positive() {
                    return None;
                }
                row.entries.push(W::narrow(entry));
            }
        }
        Some(())
    }
}
