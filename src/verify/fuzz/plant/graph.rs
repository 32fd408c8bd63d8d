//! Graphs whose Max-Cut relaxation has a known optimum.
//!
//! Each node gets a corner of a regular hexagon, and X is the Gram matrix of these unit vectors. The weights are the
//! off-diagonal entries of a sum S of squares `v v'` with `X v = 0`. Then S / 4 is a dual slack, so X is optimal.

use std::collections::BTreeMap;

use rug::Rational;

use super::dice::Dice;
use crate::problem::elliptope::Graph;
use crate::problem::{Elliptope, Problem};
use crate::verify::fuzz::planted::Truth;

/// The corners, in the basis of the first two.
const CORNERS: [(i32, i32); 6] = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];
/// `(1 - X_ij) / 2` in quarters, for corners this many steps apart.
const QUARTERS_CUT: [u32; 6] = [0, 1, 3, 4, 3, 1];

pub(super) fn graph(dice: &mut Dice) -> (Problem, Truth) {
    let nodes = dice.size;
    let choices: &[usize] = if nodes < 3 || dice.one_in(3) {
        &[0, 3]
    } else {
        &[0, 1, 2, 3, 4, 5]
    };
    let corners: Vec<_> = (0..nodes).map(|_| dice.pick(choices)).collect();
    let squares = if dice.degenerate {
        nodes / 2
    } else {
        2 * nodes
    };
    let (scale, mut weights) = (dice.scale(), BTreeMap::<_, Rational>::new());
    for _ in 0..squares {
        let (v, weight) = (dependence(dice, &corners), dice.positive() * &scale);
        for (i, left) in &v {
            for (j, right) in v.iter().filter(|(j, _)| j < i) {
                *weights.entry((*i, *j)).or_default() += weight.clone() * (left * right);
            }
        }
    }
    weights.retain(|_, weight| !weight.is_zero());
    let edges: Vec<_> = weights
        .into_iter()
        .map(|((i, j), weight)| (i, j, weight))
        .collect();
    let cut = |(i, j, weight): &(usize, usize, Rational)| {
        weight.clone() * QUARTERS_CUT[corners[*i].abs_diff(corners[*j])] / 4
    };
    let truth = Truth::Optimal(edges.iter().map(cut).sum());
    (Elliptope::MaxCut(Graph { nodes, edges }).into(), truth)
}

/// Two or three nodes, with factors that make their corners add up to zero.
fn dependence(dice: &mut Dice, corners: &[usize]) -> Vec<(usize, i32)> {
    let mut nodes: Vec<_> = (0..corners.len()).collect();
    let mut draw = || nodes.swap_remove(dice.count(0..=nodes.len() - 1));
    let cross = |i: usize, j: usize| {
        let (a, b) = (CORNERS[corners[i]], CORNERS[corners[j]]);
        a.0 * b.1 - a.1 * b.0
    };
    let (i, j) = (draw(), draw());
    if cross(i, j) == 0 {
        return vec![(i, 1), (j, if corners[i] == corners[j] { -1 } else { 1 })];
    }
    let k = draw();
    vec![(i, cross(j, k)), (j, cross(k, i)), (k, cross(i, j))]
}
