//! A program scaled by powers of two and rounded to `f64`.

use rug::{Float, Rational};

use super::program::{Place, Program};

const SCALING_PASSES: usize = 6;

/// The variables, costs and rows of a [`Program`], each scaled to a size near 1.
pub(super) struct Rounded {
    /// The length of x.
    pub(super) size: usize,
    /// The entries `(row, column, value)` of the rows.
    pub(super) entries: Vec<(usize, usize, f64)>,
    pub(super) costs: Vec<f64>,
    /// `(lower, upper)`, infinite where there is none.
    pub(super) bounds: Vec<(f64, f64)>,
    /// A scaled variable is the exact one times 2 to this power.
    exponents: Vec<i32>,
}

impl Rounded {
    pub(super) fn new(program: &Program) -> Self {
        let (size, mut exponents) = (program.size(), balance(program));
        let limits = program
            .bounds
            .iter()
            .zip(&exponents)
            .flat_map(|(bounds, exponent)| {
                [Place::Lower, Place::Upper]
                    .map(|place| Some(magnitude(bounds.at(place)?)? + exponent))
            });
        let typical = median(limits);
        exponents
            .iter_mut()
            .for_each(|exponent| *exponent -= typical);
        let costs = program.conic.c.iter().zip(&exponents);
        let typical = median(
            costs
                .clone()
                .map(|(cost, exponent)| Some(magnitude(cost)? - exponent)),
        );
        let mut costs: Vec<f64> = costs
            .map(|(cost, exponent)| scaled(cost, -exponent - typical))
            .collect();
        costs.resize(exponents.len(), 0.0);
        let entry = |(i, j, value): &(usize, usize, _)| {
            (*i, *j, scaled(value, exponents[size + i] - exponents[*j]))
        };
        let bounds = program
            .bounds
            .iter()
            .zip(&exponents)
            .map(|(bounds, exponent)| {
                let at = |place, none| {
                    bounds
                        .at(place)
                        .map_or(none, |bound| scaled(bound, *exponent))
                };
                (
                    at(Place::Lower, f64::NEG_INFINITY),
                    at(Place::Upper, f64::INFINITY),
                )
            });
        Self {
            size,
            entries: program.rows.linear.iter().map(entry).collect(),
            costs,
            bounds: bounds.collect(),
            exponents,
        }
    }

    /// The number of rows.
    pub(super) fn rows(&self) -> usize {
        self.bounds.len() - self.size
    }

    /// Exact values of the variables, in this scale.
    pub(super) fn scale(&self, values: &[Rational]) -> Vec<f64> {
        values
            .iter()
            .zip(&self.exponents)
            .map(|(value, exponent)| scaled(value, *exponent))
            .collect()
    }
}

/// Exponents that bring the geometric mean of each row and column near 1.
fn balance(program: &Program) -> Vec<i32> {
    let edge = |(i, j, value): &(usize, usize, _)| {
        Some((program.size() + i, *j, f64::from(magnitude(value)?)))
    };
    let edges: Vec<_> = program.rows.linear.iter().filter_map(edge).collect();
    let mut exponents = vec![0.0; program.bounds.len()];
    for pass in 0..2 * SCALING_PASSES {
        let mut sums = vec![(0.0, 0.0); exponents.len()];
        for &(row, column, size) in &edges {
            let (k, wanted) = if pass % 2 == 0 {
                (row, exponents[column] - size)
            } else {
                (column, exponents[row] + size)
            };
            sums[k] = (sums[k].0 + wanted, sums[k].1 + 1.0);
        }
        for (exponent, (sum, count)) in exponents
            .iter_mut()
            .zip(sums)
            .filter(|(_, (_, count))| *count > 0.0)
        {
            *exponent = sum / count;
        }
    }
    exponents
        .into_iter()
        .map(|exponent| exponent.round() as i32)
        .collect()
}

/// Roughly `log2 |value|`; `None` at zero.
fn magnitude(value: &Rational) -> Option<i32> {
    (!value.is_zero())
        .then(|| value.numer().significant_bits() as i32 - value.denom().significant_bits() as i32)
}

fn median(magnitudes: impl Iterator<Item = Option<i32>>) -> i32 {
    let mut magnitudes: Vec<i32> = magnitudes.flatten().collect();
    magnitudes.sort_unstable();
    magnitudes
        .get(magnitudes.len() / 2)
        .copied()
        .unwrap_or_default()
}

/// `value * 2^exponent`, kept small enough that products of a few such numbers are finite.
fn scaled(value: &Rational, exponent: i32) -> f64 {
    const LARGEST: f64 = 1e60;
    (Float::with_val(f64::MANTISSA_DIGITS, value) << exponent)
        .to_f64()
        .clamp(-LARGEST, LARGEST)
}
