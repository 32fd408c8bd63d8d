//! The sizes of a program's rows and columns. All sizes here are logarithms to the base 2.
//!
//! The steps do not depend on the units, so the data are never scaled. The sizes set the first iterate, and the
//! regularisation of the Newton system.

use rug::Rational;

use crate::problem::conic::{Cone, Conic, log2_abs};

/// The rounds of equilibration.
const ROUNDS: usize = 3;

/// Divided by these sizes, every row and column of A has a largest entry near 1.
pub(super) struct Equilibration {
    /// The rows of a curved cone share their size.
    pub(super) rows: Vec<f64>,
    pub(super) columns: Vec<f64>,
    /// The sizes, in those units, that the data suggest for the slacks and for the multipliers.
    pub(super) levels: [f64; 2],
}

impl Equilibration {
    pub(super) fn new(conic: &Conic) -> Self {
        // The rows that must share a size form a group, named by the first of them.
        let (mut linear, mut constant, mut groups) = (Vec::new(), Vec::new(), Vec::new());
        let blocks =
            (conic.blocks.iter()).map(|block| (block.cone == Cone::Nonnegative, &block.map));
        for (is_separate, map) in blocks.chain([(true, &conic.equalities)]) {
            let first = groups.len();
            let group = |i: &usize| first + i * usize::from(is_separate);
            linear.extend((map.linear.iter()).map(|(i, j, value)| (group(i), *j, log2_abs(value))));
            constant.extend((map.constant.iter()).map(|(i, value)| (group(i), log2_abs(value))));
            groups.extend((0..map.rows).map(|i| group(&i)));
        }
        let (mut rows, mut columns) = (vec![0.0; groups.len()], vec![0.0; conic.c.len()]);
        for _ in 0..ROUNDS {
            let entries = linear.iter().map(|(i, j, size)| (*i, size - columns[*j]));
            rows = largest(rows.len(), entries);
            let entries = linear.iter().map(|(i, j, size)| (*j, size - rows[*i]));
            columns = largest(columns.len(), entries);
        }
        let primal = largest(1, constant.iter().map(|(i, size)| (0, size - rows[*i])))[0];
        let costs = (conic.c.iter().zip(&columns)).map(|(c, column)| log2_abs(c) - column);
        let curvature = |(i, j, value): &(usize, usize, Rational)| {
            log2_abs(value) + primal - columns[*i] - columns[*j]
        };
        let slopes = costs.chain(conic.quadratic.linear.iter().map(curvature));
        let dual = largest(1, slopes.map(|size| (0, size)))[0];
        Self {
            rows: groups.iter().map(|group| rows[*group].round()).collect(),
            columns: columns.into_iter().map(f64::round).collect(),
            levels: [primal.round(), dual.round()],
        }
    }
}

/// The largest size at each of `len` places; zero at a place that has none.
fn largest(len: usize, sizes: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
    let mut largest = vec![f64::NEG_INFINITY; len];
    sizes.for_each(|(place, size)| largest[place] = largest[place].max(size));
    largest
        .into_iter()
        .map(|size| if size.is_finite() { size } else { 0.0 })
        .collect()
}
