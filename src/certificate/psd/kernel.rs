//! Finds the rows of a singular matrix that its kernel makes redundant.
//!
//! If `S v = 0` and `v_i = 1`, then x and `x - x_i v` give `x' S x` the same value, so row and column i can be dropped.
//! Each v is guessed modulo a prime. Nothing rests on the guess: `S v = 0` is tested in rationals.

use rug::ops::RemRounding;
use rug::{Integer, Rational};

use super::{Skyline, overlap};
use crate::certificate::word::Word;

/// Each redundant row, with its v. The other rows make a regular matrix that is positive semidefinite exactly when the
/// whole is. `None` if a guess fails, as it does when the kernel has no basis of small fractions.
pub(super) fn basis(matrix: &Skyline) -> Option<Vec<(usize, Vec<Rational>)>> {
    let mut factor = Modular {
        prime: (Integer::from(1) << 255) - 19,
        rows: Vec::new(),
        inverse_pivots: Vec::new(),
    };
    let mut basis: Vec<(usize, Vec<Rational>)> = Vec::new();
    for i in 0..matrix.size() {
        if !factor.push_row(matrix, i)? {
            let v = factor.kernel_vector(matrix.size());
            let fits = v[i] == 1 && basis.iter().all(|(dropped, _)| v[*dropped] == 0);
            basis.push((fits && annihilates(matrix, &v)).then_some((i, v))?);
        }
    }
    Some(basis)
}

fn annihilates(matrix: &Skyline, v: &[Rational]) -> bool {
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
struct Modular {
    prime: Integer,
    /// The rows of L, each ending just before the diagonal.
    rows: Vec<Vec<Integer>>,
    inverse_pivots: Vec<Integer>,
}

impl Modular {
    /// Factors row `i`, and says whether its pivot is nonzero.
    fn push_row(&mut self, matrix: &Skyline, i: usize) -> Option<bool> {
        let (mut row, mut row_times_d) = (Vec::new(), Vec::new());
        for j in matrix.first(i)..i {
            let (ours, theirs) = overlap(&row_times_d, &self.rows[j]);
            let entry =
                (self.residue(matrix.at(i, j))? - Integer::inner(ours, theirs)) % &self.prime;
            row.push(Integer::from(&entry * &self.inverse_pivots[j]) % &self.prime);
            row_times_d.push(entry);
        }
        let pivot = self.residue(matrix.at(i, i))? - Integer::inner(&row, &row_times_d);
        let inverse = pivot.invert(&self.prime).unwrap_or_default();
        let regular = !inverse.is_zero();
        self.rows.push(row);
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
        v[self.rows.len() - 1] += 1;
        for (i, row) in self.rows.iter().enumerate().rev() {
            let known = Integer::from(&v[i] % &self.prime);
            for (entry, factor) in v[i - row.len()..i].iter_mut().zip(row) {
                *entry -= factor * &known;
            }
        }
        v.into_iter().map(|entry| self.fraction(entry)).collect()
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
