//! Finds the rows of a singular matrix that its kernel makes redundant.
//!
//! If `S v = 0` and `v_i = 1`, then x and `x - x_i v` give `x' S x` the same value, so row and column i can be dropped.
//! Each v is guessed modulo a prime. Nothing rests on the guess: `S v = 0` is tested in rationals.

use rug::ops::RemRounding;
use rug::{Integer, Rational};

use super::factor::Factor;
use super::lower::Lower;
use crate::certificate::word::Word;

/// Each redundant row, with the nonzero entries of its v. The other rows make a regular matrix that is positive
/// semidefinite exactly when the whole is.
pub(super) type Basis = Vec<(usize, Vec<(usize, Rational)>)>;

/// The basis, if its fractions have about 24 bits. The prime leaves room for any dot product in two machine words.
pub(super) fn short_basis(matrix: &Lower) -> Option<Basis> {
    basis::<i64>(matrix, (Integer::from(1) << 48) - 59)
}

/// The basis, if its fractions have about 127 bits.
pub(super) fn long_basis(matrix: &Lower) -> Option<Basis> {
    basis::<Integer>(matrix, (Integer::from(1) << 255) - 19)
}

fn basis<W: Word>(matrix: &Lower, prime: Integer) -> Option<Basis> {
    matrix
        .is_affordable(prime.significant_bits())
        .then_some(())?;
    let mut modular = Modular::<W> {
        prime,
        factor: Factor::new(),
        inverse_pivots: Vec::new(),
    };
    let mut basis = Basis::new();
    for (i, row) in matrix.rows.iter().enumerate() {
        if !modular.push_row(row)? {
            let v = modular.kernel_vector(matrix.size());
            let fits = v[i] == 1 && basis.iter().all(|(dropped, _)| v[*dropped] == 0);
            (fits && annihilates(matrix, &v)).then_some(())?;
            let nonzero = v.into_iter().enumerate().filter(|entry| entry.1 != 0);
            basis.push((i, nonzero.collect()));
        }
    }
    Some(basis)
}

fn annihilates(matrix: &Lower, v: &[Rational]) -> bool {
    let mut image = vec![Rational::new(); v.len()];
    for (i, j, value) in matrix.entries() {
        if !v[j].is_zero() {
            image[i] += Rational::from(value * &v[j]);
        }
        if i != j && !v[i].is_zero() {
            image[j] += Rational::from(value * &v[i]);
        }
    }
    image.iter().all(Rational::is_zero)
}

/// `L D L'` modulo a prime. A zero pivot has the inverse zero, which leaves its column of L zero.
struct Modular<W: Word> {
    prime: Integer,
    factor: Factor<W>,
    inverse_pivots: Vec<Integer>,
}

impl<W: Word> Modular<W> {
    /// Factors the next row, and says whether its pivot is nonzero.
    fn push_row(&mut self, row: &[(usize, &Rational)]) -> Option<bool> {
        let residues = row
            .iter()
            .map(|(j, value)| Some((*j, self.residue(value)?)));
        let mut entries: Vec<_> = residues.collect::<Option<_>>()?;
        let mut pivot = entries.pop()?.1;
        self.factor.push(entries, |j, rest| {
            let weight = rest % &self.prime;
            let entry = Integer::from(&weight * &self.inverse_pivots[j]) % &self.prime;
            pivot -= &entry * &weight;
            Some((W::narrow(entry), W::narrow(weight)))
        })?;
        let inverse = pivot.invert(&self.prime).unwrap_or_default();
        let regular = !inverse.is_zero();
        self.inverse_pivots.push(inverse);
        Some(regular)
    }

    fn residue(&self, value: &Rational) -> Option<Integer> {
        let inverse = Integer::from(value.denom().invert_ref(&self.prime)?);
        Some(inverse * value.numer() % &self.prime)
    }

    /// Solves `L' v = e_i` for the latest row i. So `v_i = 1`, and v is zero after i and on the rows dropped before.
    fn kernel_vector(&self, size: usize) -> Vec<Rational> {
        let mut v = vec![Integer::new(); size];
        v[self.inverse_pivots.len() - 1] += 1;
        for (j, column) in self.factor.columns.iter().enumerate().rev().skip(1) {
            let terms = column.entries().filter(|(i, _)| !v[*i].is_zero());
            v[j] = -terms
                .map(|(i, entry)| entry.widen() * &v[i])
                .sum::<Integer>()
                % &self.prime;
        }
        let fraction = |entry: Integer| match entry.is_zero() {
            true => Rational::new(),
            false => self.fraction(entry),
        };
        v.into_iter().map(fraction).collect()
    }

    /// The small fraction with this residue, by Euclid's algorithm stopped half way.
    fn fraction(&self, residue: Integer) -> Rational {
        let mut previous = (self.prime.clone(), Integer::new());
        let mut current = (residue.rem_euc(&self.prime), Integer::from(1));
        while 2 * current.0.significant_bits() >= self.prime.significant_bits() {
            let quotient = Integer::from(&previous.0 / &current.0);
            previous.0 -= &quotient * &current.0;
            previous.1 -= &quotient * &current.1;
            std::mem::swap(&mut previous, &mut current);
        }
        Rational::from(current)
    }
}
