//! Cholesky factorisation in fixed point, whose rounding errors are exact integer remainders.
//!
//! Powers of two scale S, of size n, to a matrix T whose diagonal lies just below `4^bits`. The factorisation of
//! `T - margin I` rounds each entry of R to an integer, so `T - R R'` is made of the remainders. Off the diagonal each is
//! less than a pivot, hence than `2^bits`; on it each is at least `margin`. With `margin = n 2^bits`, `T - R R'` is
//! therefore diagonally dominant, and S is positive semidefinite whenever the factorisation ends.
//!
//! With `margin = -8 n 2^bits` the remainders cannot outweigh the margin, so a breakdown shows that S is indefinite.

use rug::Integer;

use super::{Skyline, overlap};
use crate::certificate::word::Word;
use crate::threads;

/// The most rows that are brought up to date together. A quarter of them share a thread and its cache.
const BLOCK: usize = 64;

/// Whether the matrix is positive semidefinite, if this precision shows it. `W` must hold `bits + 1` bits and a sign.
pub(super) fn decide<W: Word>(matrix: &Skyline, bits: u32) -> Option<bool> {
    let scaled = Scaled::new(matrix, bits);
    let margin = Integer::from(matrix.size()) << bits;
    if scaled.factor::<W>(&margin).is_some() {
        Some(true)
    } else {
        scaled
            .factor::<W>(&(margin * -8))
            .is_none()
            .then_some(false)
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

    /// The rows of R, each ending at the diagonal; `None` if a pivot is not positive.
    fn factor<W: Word>(&self, margin: &Integer) -> Option<Vec<Vec<W>>> {
        let size = self.matrix.size();
        let mut done: Vec<Vec<W>> = Vec::with_capacity(size);
        // Within a block only one thread works, so a block is a small share of any matrix that is worth sharing.
        let height = if size > BLOCK {
            (size / 128 * 4).clamp(8, BLOCK)
        } else {
            BLOCK
        };
        for start in (0..size).step_by(height) {
            let mut block: Vec<_> = (start..size.min(start + height))
                .map(|index| Row {
                    index,
                    entries: Vec::with_capacity(self.matrix.rows[index].len()),
                    room: self.at(index, index) - margin,
                })
                .collect();
            let quarters = block.chunks_mut(height.div_ceil(4));
            let extended = threads::map(start > 0, quarters, |rows| self.extend(rows, &done, 0));
            extended.into_iter().collect::<Option<()>>()?;
            for mut row in block {
                self.extend(std::slice::from_mut(&mut row), &done, start)?;
                let pivot = row.room.is_positive().then(|| row.room.sqrt())?;
                row.entries.push(W::narrow(pivot));
                done.push(row.entries);
            }
        }
        Some(done)
    }

    /// Gives `rows` their entries under the finished rows from `start` on.
    fn extend<W: Word>(&self, rows: &mut [Row<W>], done: &[Vec<W>], start: usize) -> Option<()> {
        let first = rows.iter().map(|row| self.matrix.first(row.index)).min()?;
        for (j, above) in done.iter().enumerate().skip(start.max(first)) {
            let (pivot, above) = above.split_last()?;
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
