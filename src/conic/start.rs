//! The first iterate: central, and far enough inside the cones to dwarf the data.

use rug::{Float, Rational};

use super::state::{Iterate, Pacing};
use crate::num::Real;
use crate::problem::conic::{Cone, Conic};

/// The rounds of equilibration.
const ROUNDS: usize = 3;
/// log2 of how much larger than the data the start is.
const CLEARANCE: f64 = 5.0;
const BITS: u32 = f64::MANTISSA_DIGITS;

/// The start, `2^boost` times as far out as the equilibrated data suggest. All sizes here are logarithms.
pub(super) fn far_inside(conic: &Conic, boost: i32) -> Iterate<Float> {
    // The rows that must share a scale form a group: each row of an orthant, and each other cone.
    let (mut linear, mut constant, mut groups, mut count) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for block in &conic.blocks {
        let stride = usize::from(block.cone == Cone::Nonnegative);
        let group: Vec<usize> = (0..block.map.rows).map(|i| count + i * stride).collect();
        linear.extend(
            block
                .map
                .linear
                .iter()
                .map(|(i, j, value)| (group[*i], *j, size(value))),
        );
        constant.extend(
            block
                .map
                .constant
                .iter()
                .map(|(i, value)| (group[*i], size(value))),
        );
        count = group.last().map_or(count, |last| last + 1);
        groups.push(group);
    }
    let (mut rows, mut columns) = (vec![0.0; count], vec![0.0; conic.c.len()]);
    for _ in 0..ROUNDS {
        rows = largest(
            count,
            linear.iter().map(|(i, j, size)| (*i, size - columns[*j])),
        );
        columns = largest(
            columns.len(),
            linear.iter().map(|(i, j, size)| (*j, size - rows[*i])),
        );
    }
    let primal = largest(1, constant.iter().map(|(i, size)| (0, size - rows[*i])))[0];
    let costs = conic
        .c
        .iter()
        .zip(&columns)
        .map(|(c, column)| size(c) - column);
    let curvatures = conic
        .quadratic
        .linear
        .iter()
        .map(|(i, j, value)| size(value) + primal - columns[*i] - columns[*j]);
    let dual = largest(1, costs.chain(curvatures).map(|size| (0, size)))[0];
    let side = |level: f64, sign: f64| {
        let entry = |(unit, group): (Rational, &usize)| {
            Float::with_val(BITS, unit)
                << ((level + CLEARANCE + sign * rows[*group].round()) as i32 + boost)
        };
        let blocks = conic.blocks.iter().zip(&groups);
        blocks
            .map(|(block, group)| block.unit().into_iter().zip(group).map(entry).collect())
            .collect()
    };
    Iterate {
        w: vec![Float::new(BITS); conic.c.len()],
        s: side(primal.round(), 1.0),
        z: side(dual.round(), -1.0),
        residuals: [0.0; 2],
        pacing: Pacing::default(),
    }
}

fn size(value: &Rational) -> f64 {
    Float::with_val(BITS, value).log2_abs()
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
