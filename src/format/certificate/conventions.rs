//! What the reader and the writer of a certificate must agree on.

use rug::Integer;

/// The value of the key `format`.
pub(super) const FORMAT: &str = "proxpath-certificate";
/// The latest value of the key `version`. A certificate that needs nothing newer is written as version 1.
pub(super) const VERSION: usize = 2;
/// A number of this many bits is cheap, however briefly the file asks for it.
pub(super) const FREE_BITS: usize = 2048;

/// The machine words that fractions over one denominator take beyond what their numerators' length would suggest. A
/// short file could otherwise fill the memory with copies of one long number.
pub(super) fn unspelt_words(denominator: &Integer, numerators: &[Integer]) -> usize {
    let unspelt = |numerator: &Integer| {
        let spelt = FREE_BITS + 4 * numerator.significant_bits() as usize;
        (denominator.significant_bits() as usize).saturating_sub(spelt) / 64
    };
    let nonzero = numerators.iter().filter(|numerator| !numerator.is_zero());
    nonzero.map(unspelt).sum()
}
