//! Fractions, from their first digits in base [`PRIME`].

use rug::ops::Pow;
use rug::{Assign, Integer, Rational};

use super::modular::PRIME;
use crate::problem::{Stop, Stopped};

/// A fraction is believed when it is shorter than its digits by this many bits. Chance does that once in 2^64 tries.
const MARGIN: u32 = 64;
/// Up to this many digits are joined by Horner's rule.
const HORNER: usize = 32;

/// Finds the fractions that have a given number of digits.
pub(super) struct Reconstruction {
    modulus: Integer,
    /// The prime to the powers `HORNER`, `2 HORNER`, `4 HORNER`, and so on.
    powers: Vec<Integer>,
}

impl Reconstruction {
    pub(super) fn new(digits: usize) -> Self {
        let power = |exponent: usize| Integer::from(PRIME).pow(exponent as u32);
        let exponents = std::iter::successors(Some(HORNER), |exponent| Some(2 * exponent));
        Self {
            modulus: power(digits),
            powers: exponents.take_while(|e| *e < digits).map(power).collect(),
        }
    }

    /// The fraction with these digits, lowest first, if they suffice to tell. `common` is a guess at a multiple of most
    /// of its denominator, which saves nearly all the work. It is changed to a multiple of the whole.
    pub(super) fn fraction(
        &self,
        digits: &[u64],
        common: &mut Integer,
        stop: Stop,
    ) -> Result<Option<Rational>, Stopped> {
        let residue = self.join(digits);
        if residue.is_zero() {
            return Ok(Some(Rational::new()));
        }
        let scaled = Integer::from(&residue * &*common) % &self.modulus;
        let mut found =
            (self.euclid(scaled, stop)?).map(|(above, below)| (above, below * &*common));
        if found.is_none() && *common != 1 {
            found = self.euclid(residue, stop)?;
        }
        Ok(found.map(|(above, below)| {
            common.assign(below.abs_ref());
            Rational::from((above, below))
        }))
    }

    /// The integer with these digits.
    fn join(&self, digits: &[u64]) -> Integer {
        if digits.len() <= HORNER {
            return (digits.iter().rev()).fold(Integer::new(), |high, digit| high * PRIME + digit);
        }
        let level = ((digits.len() - 1) / HORNER).ilog2() as usize;
        let (low, high) = digits.split_at(HORNER << level);
        self.join(high) * &self.powers[level] + self.join(low)
    }

    /// A numerator and a denominator of `residue`: those that precede a huge quotient in Euclid's algorithm (Monagan).
    fn euclid(&self, residue: Integer, stop: Stop) -> Result<Option<(Integer, Integer)>, Stopped> {
        let (mut larger, mut smaller) = (self.modulus.clone(), residue);
        let (mut earlier, mut factor) = (Integer::new(), Integer::from(1));
        let (mut quotient, mut remainder, mut steps) = (Integer::new(), Integer::new(), 0);
        while !smaller.is_zero() {
            if larger.significant_bits() > smaller.significant_bits() + MARGIN {
                return Ok(Some((smaller, factor)));
            }
            (&mut quotient, &mut remainder).assign(larger.div_rem_ref(&smaller));
            earlier -= &quotient * &factor;
            (larger, smaller, remainder) = (smaller, remainder, larger);
            (earlier, factor) = (factor, earlier);
            steps += 1;
            stop.poll_at(steps)?;
        }
        Ok(None)
    }
}
