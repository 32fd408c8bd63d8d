//! Least-squares solves through `B B'`, with B in pairs of doubles and the factors in any scalar.

use crate::certificate::minimum_degree;
use crate::num::{DoubleDouble, Ldl, Real, Sparse, vector};

/// A pivot counts as zero below this many last places.
const VANISHING: f64 = 1e6;
/// Below this, what is left of a combination of rows is taken for rounding.
const NOISE: f64 = 1e-24;

pub(super) struct Gram<'a, T> {
    b: &'a Sparse<DoubleDouble>,
    columns: usize,
    factors: Ldl<T>,
    bits: u32,
    /// The rows, in the order of their elimination.
    pub(super) order: Vec<usize>,
    /// The rows whose pivots vanished, and which the factors leave out.
    pub(super) suspects: Vec<usize>,
}

impl<'a, T: Real> Gram<'a, T> {
    /// B has this many columns, and each row has a largest entry near 1. `None` if the factors would take more than
    /// this many products.
    pub(super) fn new(
        b: &'a Sparse<DoubleDouble>,
        columns: usize,
        bits: u32,
        products: f64,
    ) -> Option<Self> {
        let gram = b.map(|value| value.convert::<T>(bits)).lower_gram(columns);
        let order = minimum_degree(b.rows(), gram.entries().map(|(i, j, _)| (i, j)));
        if work(&gram, &order) > products {
            return None;
        }
        let (mut suspects, least) = (Vec::new(), T::zero(bits).epsilon() * VANISHING);
        let factors = Ldl::new(&gram, order.clone(), bits, |i, pivot| {
            if pivot > least {
                return pivot.recip();
            }
            suspects.push(i);
            T::zero(bits)
        });
        Some(Self {
            b,
            columns,
            factors,
            bits,
            order,
            suspects,
        })
    }

    /// `(B B')^-1 right`.
    fn multipliers(&self, right: &[DoubleDouble]) -> Vec<DoubleDouble> {
        vector::convert(&self.factors.solve(&vector::convert(right, self.bits)), 0)
    }

    /// Whether `B' y` is zero, but for rounding.
    pub(super) fn is_null(&self, y: &[DoubleDouble]) -> bool {
        vector::max_abs(&self.transposed(y), 0) <= vector::max_abs(y, 0) * NOISE
    }

    /// `B' y`.
    fn transposed(&self, y: &[DoubleDouble]) -> Vec<DoubleDouble> {
        let mut sum = vector::zeros(self.columns, 0);
        self.b.add_transposed(y, &mut sum);
        sum
    }

    /// Roughly the shortest e with `B e = right`.
    pub(super) fn shortest(&self, right: &[DoubleDouble]) -> Vec<DoubleDouble> {
        self.transposed(&self.multipliers(right))
    }

    /// The y with these weights on suspects, for which `B' y` is least.
    pub(super) fn cancelling(
        &self,
        weights: impl IntoIterator<Item = (usize, f64)>,
    ) -> Vec<DoubleDouble> {
        let mut y = vector::zeros::<DoubleDouble>(self.b.rows(), 0);
        weights.into_iter().for_each(|(i, weight)| y[i] += weight);
        for _ in 0..3 {
            let image = (self.b).added_to(vector::zeros(y.len(), 0), &self.transposed(&y));
            y = vector::difference(&y, &self.multipliers(&image));
        }
        y
    }
}

/// The products that factoring a lower triangle takes in this order, from its elimination tree.
fn work<T>(lower: &Sparse<T>, order: &[usize]) -> f64 {
    let (size, mut ranks) = (order.len(), vec![0; order.len()]);
    (order.iter().enumerate()).for_each(|(rank, i)| ranks[*i] = rank);
    let moved = |(i, j, _): (usize, usize, _)| (ranks[i].max(ranks[j]), ranks[i].min(ranks[j]));
    let mut places = Vec::from_iter(lower.entries().map(moved));
    places.sort_unstable();
    let (mut parents, mut reached) = (vec![None; size], Vec::from_iter(0..size));
    let mut counts = vec![0.0_f64; size];
    for (row, mut j) in places {
        while std::mem::replace(&mut reached[j], row) != row {
            counts[j] += 1.0;
            j = *parents[j].get_or_insert(row);
        }
    }
    counts.iter().map(|count| count * count / 2.0).sum()
}
