//! The integers modulo a prime.

use rug::Integer;

use crate::problem::Field;

/// A prime just below 2^62 with no simple form, so that no data hold it by design.
pub(super) const PRIME: u64 = 4_611_562_561_638_375_533;

/// `1 / PRIME` modulo 2^64, by Newton's method.
const PRIME_INVERSE: u64 = {
    let mut inverse = PRIME;
    while inverse.wrapping_mul(PRIME) != 1 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(inverse.wrapping_mul(PRIME)));
    }
    inverse
};

/// 2^64, in Montgomery's form.
const RADIX: Residue = Residue((u128::MAX % PRIME as u128 + 1) as u64);

/// A residue x, held in Montgomery's form `x 2^64 mod PRIME`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Residue(u64);

impl Residue {
    pub(super) fn new(integer: &Integer) -> Self {
        let remainder = integer.as_limbs().iter().rev().fold(0, |high, limb| {
            ((high << (8 * size_of_val(limb))) | u128::from(*limb)) % u128::from(PRIME)
        });
        let size = Self(remainder as u64).times(&RADIX);
        match integer.is_negative() {
            true => Self::default().minus(size),
            false => size,
        }
    }

    /// The integer from 0 up to the prime.
    pub(super) fn value(self) -> u64 {
        self.times(&Self(1)).0
    }

    fn minus(self, other: Self) -> Self {
        let difference = self.0.wrapping_sub(other.0);
        Self(difference.min(difference.wrapping_add(PRIME)))
    }
}

impl Field for Residue {
    fn is_zero(&self) -> bool {
        self.0 == 0
    }

    fn size(&self) -> f64 {
        1.0
    }

    /// By the extended Euclidean algorithm, which is quick for the small integers that most pivots are.
    fn inverse(&self) -> Self {
        let (mut remainders, mut factors) = ((PRIME as i64, self.value() as i64), (0, 1));
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 - quotient * remainders.1);
            factors = (factors.1, factors.0 - quotient * factors.1);
        }
        Self(i64::rem_euclid(factors.1, PRIME as i64) as u64).times(&RADIX)
    }

    fn times(&self, other: &Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        let multiple = u128::from((product as u64).wrapping_mul(PRIME_INVERSE)) * u128::from(PRIME);
        Self((product >> 64) as u64).minus(Self((multiple >> 64) as u64))
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self = self.minus(a.times(b));
    }
}
