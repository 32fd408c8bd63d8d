//! The exact step for entrywise g: semismooth Newton on the prox, which here is a search for the entries at a kink.
//!
//! Given those entries, the model is a quadratic under equalities, and one linear system gives their multipliers.
//! Entries whose multiplier passes a slope of g are let go; once none does, those that crossed their kink are held.

use super::local::{symmetrised, times};
use super::{Kinks, Point};
use crate::num::{Cholesky, Matrix, Real, vector, zeros};
use crate::paper::geometry::{Step, Subproblem};

const MAX_ROUNDS: usize = 200;

/// An entry `(i, j)`, and the value at which it is held.
type Held<'a, T> = (usize, usize, &'a T);

/// Starts from the subgradient `y`. `None` if rounding defeats the search.
pub(super) fn minimise<T: Real>(
    at: &Point<T>,
    g: &Kinks<T>,
    model: &Subproblem<T>,
    y: Matrix<T>,
) -> Option<Step<T>> {
    let mut y = y.map(|slope| g.clamp(slope));
    let (left, right) = &g.slopes;
    let mut z = at.closed_form(model, &y);
    let mut held: Vec<Held<T>> = g
        .places()
        .filter(|&(i, j, _)| g.holds(&y[(i, j)]))
        .collect();
    let (mut fewest, mut patience) = (usize::MAX, 0);
    for round in 1..=MAX_ROUNDS {
        hold(at, &held, &model.t, &mut z, &mut y)?;
        let count = held.len();
        held.retain(|&(i, j, _)| g.holds(&y[(i, j)]));
        if held.len() < count {
            y = y.map(|slope| g.clamp(slope));
            z = at.closed_form(model, &y);
            continue;
        }
        let crossed = |&(i, j, kink): &Held<T>| {
            (z[(i, j)] < *kink && y[(i, j)] == *right) || (z[(i, j)] > *kink && y[(i, j)] == *left)
        };
        let crossed: Vec<Held<T>> = g.places().filter(crossed).collect();
        // Changing many entries at once can cycle; fewer are taken while that brings no gain.
        patience = if crossed.len() < fewest {
            0
        } else {
            patience + 1
        };
        fewest = fewest.min(crossed.len());
        if crossed.is_empty() || patience > 8 {
            return Some(finish(at, model, &crossed, z, y, round));
        }
        held.extend(crossed.iter().step_by(1 << (patience / 2)));
    }
    None
}

/// Puts the entries that still lie across their kink on it, and measures what that and rounding have cost.
fn finish<T: Real>(
    at: &Point<T>,
    model: &Subproblem<T>,
    crossed: &[Held<T>],
    mut z: Matrix<T>,
    y: Matrix<T>,
    rounds: usize,
) -> Step<T> {
    for &(i, j, kink) in crossed {
        (z[(i, j)], z[(j, i)]) = (kink.clone(), kink.clone());
    }
    let gap = at.gap(model, &z, &y);
    at.step(z, y, gap, rounds)
}

/// Moves `y` on the held entries, and `z` with it, until those and the diagonal have their values.
fn hold<T: Real>(
    at: &Point<T>,
    held: &[Held<T>],
    t: &T,
    z: &mut Matrix<T>,
    y: &mut Matrix<T>,
) -> Option<()> {
    let (n, bits, one) = (z.nrows(), t.bits(), t.like(1.0));
    let all: Vec<Held<T>> = (0..n)
        .map(|i| (i, i, &one))
        .chain(held.iter().copied())
        .collect();
    let system = Cholesky::new(&coupling(&at.x, &all, bits))?;
    // The second pass removes what rounding left in the first.
    for _ in 0..2 {
        let excess: Vec<T> = all
            .iter()
            .map(|&(i, j, value)| z[(i, j)].clone() - value)
            .collect();
        let mut change = zeros::<T>(n, n, bits);
        for (&(i, j, _), multiplier) in all.iter().zip(system.solve(&excess)) {
            change[(i, j)] += &multiplier;
            change[(j, i)] += &multiplier;
        }
        let moved = symmetrised(&times(&at.x, &change), &at.x);
        vector::add_scaled(z.as_mut_slice(), &t.like(-1.0), moved.as_slice());
        change.fill_diagonal(t.like(0.0));
        vector::add_scaled(y.as_mut_slice(), t, change.as_slice());
    }
    for (i, j, value) in all {
        (z[(i, j)], z[(j, i)]) = (value.clone(), value.clone());
    }
    Some(())
}

/// The lower triangle of the map `W -> X W X`, between these entries.
fn coupling<T: Real>(x: &Matrix<T>, entries: &[Held<T>], bits: u32) -> Matrix<T> {
    let (n, count) = (x.nrows(), entries.len());
    let mut system = zeros::<T>(count, count, bits);
    for (f, column) in system.as_mut_slice().chunks_mut(count).enumerate() {
        let [first, second] =
            [entries[f].0, entries[f].1].map(|k| &x.as_slice()[k * n..(k + 1) * n]);
        for (sum, &(i, j, _)) in column[f..].iter_mut().zip(&entries[f..]) {
            sum.add_product(&first[i], &second[j]);
            sum.add_product(&second[i], &first[j]);
        }
    }
    system
}
