//! Cholesky factorisation in fixed point, whose rounding errors are exact integer remainders.
//!
//! Powers of two scale S, of size n, to a matrix T whose diagonal lies just below `4^bits`. The factorisation of
//! `T - margin I` rounds each entry of R to an integer, so `T - R R'` is made of the remainders. Off the diagonal each is
//! less than a pivot, hence than `2^bits`; on it each is at least `margin`. With `margin = n 2^bits`, `T - R R'` is
//! therefore diagonally dominant, and S is positive semidefinite whenever the factorisation ends.
//!
//! With `margin = -8 n 2^bits` the remainders cannot outweigh the margin, so a breakdown shows that S is indefinite.

use rug::{Integer, Rational};

use super::factor::Factor;
use super::lower::Lower;
use crate::certificate::word::Word;

/// Whether the matrix is positive semidefinite, if this precision shows it. `W` must hold `bits + 1` bits and a sign.
pub(super) fn decide<W: Word>(matrix: &Lower, bits: u32) -> Option<bool> {
    let margin = Integer::from(matrix.size()) << bits;
    if factor::<W>(matrix, bits, &margin).is_some() {
        Some(true)
    } else {
        (factor::<W>(matrix, bits, &(margin * -8)).is_none()).then_some(false)
    }
}

/// Factors `T - margin I`; `None` on a breakdown.
fn factor<W: Word>(matrix: &Lower, bits: u32, margin: &Integer) -> Option<()> {
    let (mut factor, mut pivots, mut exponents) = (Factor::new(), Vec::new(), Vec::new());
    for (i, row) in matrix.rows.iter().enumerate() {
        let ((_, diagonal), before) = row.split_last()?;
        exponents.push(exponent(diagonal, bits));
        let scaled = |j: usize, value| truncated(value, exponents[i] + exponents[j]);
        // `T_ii - margin`, less the squares of the row's entries. Keeping it positive keeps every dot product in range.
        let mut room = scaled(i, diagonal) - margin;
        let entries = before.iter().map(|(j, value)| (*j, scaled(*j, value)));
        factor.push(entries.collect(), |j, rest| {
            let entry = rest / &pivots[j];
            room -= &entry * &entry;
            let entry = room.is_positive().then(|| W::narrow(entry))?;
            Some((entry.clone(), entry))
        })?;
        pivots.push(room.is_positive().then(|| room.sqrt())?);
    }
    Some(())
}

/// The e for which `4^e diagonal` lies just below `4^bits`.
fn exponent(diagonal: &Rational, bits: u32) -> i64 {
    let [above, below] = [diagonal.numer(), diagonal.denom()].map(Integer::significant_bits);
    let log_above = i64::from(above) + 1 - i64::from(below);
    i64::from(bits) - (log_above + 1).div_euclid(2)
}

/// `2^shift value`, rounded towards zero.
fn truncated(value: &Rational, shift: i64) -> Integer {
    let size = Integer::from(&*value.numer().as_abs() << shift as isize) / value.denom();
    if value.is_negative() { -size } else { size }
}
