//! Exact sums of products.

use rug::{Assign, Integer, Rational};

/// The sum of `a b` over the terms.
///
/// It is kept over the least common denominator, and reduced once. Long fractions mostly share most of their
/// denominators, so that is quick to find, whereas each reduction takes a whole run of Euclid's algorithm.
pub(crate) fn sum_of_products<'a>(
    terms: impl IntoIterator<Item = (&'a Rational, &'a Rational)>,
) -> Rational {
    let terms = terms.into_iter();
    let mut terms = terms.filter(|(a, b)| !a.is_zero() && !b.is_zero());
    let Some((a, b)) = terms.next() else {
        return Rational::new();
    };
    let Some(second) = terms.next() else {
        return Rational::from(a * b);
    };
    let mut numerator = Integer::from(a.numer() * b.numer());
    let mut denominator = Integer::from(a.denom() * b.denom());
    let [mut above, mut below, mut shared] = [const { Integer::new() }; 3];
    for (a, b) in std::iter::once(second).chain(terms) {
        above.assign(a.numer() * b.numer());
        below.assign(a.denom() * b.denom());
        if below == denominator {
            numerator += &above;
            continue;
        }
        shared.assign(denominator.gcd_ref(&below));
        below.div_exact_mut(&shared);
        shared.div_exact_from(&denominator);
        if below != 1 {
            numerator *= &below;
            denominator *= &below;
        }
        numerator += &above * &shared;
    }
    Rational::from((numerator, denominator))
}
