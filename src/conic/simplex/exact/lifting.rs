//! Dixon's p-adic lifting: each solve modulo a prime gives one more digit of the exact solution.

use rug::{Assign, Integer, Rational};

use super::modular::{PRIME, Residue};
use super::reconstruction::Reconstruction;
use crate::problem::{Field, Sparse, Stop, Stopped};

/// The digits at which fractions are first sought. After that they are sought whenever the digits have grown by a third.
const FIRST_DIGITS: usize = 3;

/// The solution of `A x = b`, where A is square and `modular` solves it modulo the prime.
pub(super) fn solve(
    a: &Sparse<Integer>,
    b: Vec<Rational>,
    modular: impl Fn(Vec<Residue>) -> Result<Vec<Residue>, Stopped>,
    stop: Stop,
) -> Result<Vec<Rational>, Stopped> {
    let size = b.len();
    let mut residuals: Vec<Residual> = b.into_iter().map(Residual::new).collect();
    let (mut x, mut common, mut scratch) = (Vec::new(), Integer::from(1), Integer::new());
    // For each place, the digits of all the entries.
    let mut places: Vec<Vec<u64>> = Vec::new();
    while x.len() < size {
        for _ in 0..FIRST_DIGITS.max(places.len() / 3) {
            stop.poll()?;
            let digits = modular(residuals.iter().map(Residual::residue).collect())?;
            let digits: Vec<u64> = digits.into_iter().map(Residue::value).collect();
            for (residual, row) in residuals.iter_mut().zip(a.iter()) {
                residual.shift(row, &digits, &mut scratch);
            }
            places.push(digits);
        }
        let reconstruction = Reconstruction::new(places.len());
        for j in x.len()..size {
            stop.poll_at(j)?;
            let digits: Vec<u64> = places.iter().map(|digits| digits[j]).collect();
            match reconstruction.fraction(&digits, &mut common, stop)? {
                Some(entry) => x.push(entry),
                None => break,
            }
        }
    }
    Ok(x)
}

/// An entry of `(b - A x) / PRIME^k`, where x holds the k digits so far.
struct Residual {
    numerator: Integer,
    denominator: Integer,
    /// The inverse of the denominator.
    inverse: Residue,
}

impl Residual {
    fn new(value: Rational) -> Self {
        let (numerator, denominator) = value.into_numer_denom();
        Self {
            numerator,
            inverse: Residue::new(&denominator).inverse(),
            denominator,
        }
    }

    fn residue(&self) -> Residue {
        Residue::new(&self.numerator).times(&self.inverse)
    }

    /// Takes in the next digits of x, where `row` is this entry's row of A.
    fn shift(&mut self, row: &[(usize, Integer)], digits: &[u64], product: &mut Integer) {
        product.assign(0);
        for (j, entry) in row.iter().filter(|(j, _)| digits[*j] != 0) {
            *product += entry * digits[*j];
        }
        self.numerator -= &*product * &self.denominator;
        self.numerator /= PRIME;
    }
}
