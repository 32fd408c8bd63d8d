//! The dual simplex method, with steepest edges and a ratio test that flips bounds (Forrest and Goldfarb; Koberstein).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::basis::{Basis, Column, End, Row, SMALLEST_PIVOT, TOLERANCE};
use super::factors::{packed, scatter};
use crate::conic::simplex::program::Place;
use crate::problem::Stopped;

/// The least weight of a row, which rounding could otherwise make negative.
const LEAST_WEIGHT: f64 = 1e-4;

/// A variable whose reduced cost a dual step takes towards zero.
#[derive(Clone, Copy)]
pub(super) struct Breakpoint {
    pub(super) variable: usize,
    /// How far the reduced cost has to go, and its rate.
    pub(super) distance: f64,
    pub(super) rate: f64,
}

impl Breakpoint {
    pub(super) fn length(&self) -> f64 {
        self.distance.max(0.0) / self.rate
    }

    /// The longest step that keeps the reduced cost within the tolerance (Harris).
    pub(super) fn limit(&self) -> f64 {
        self.length().max((self.distance + TOLERANCE) / self.rate)
    }
}

impl Basis<'_> {
    /// Pivots until the values are feasible. Costs are shifted as needed to keep the reduced costs feasible.
    pub(super) fn dual(&mut self) -> Result<End, Stopped> {
        loop {
            self.recompute()?;
            for k in 0..self.places.len() {
                if self.improves(k) {
                    let margin = self.random.uniform(1.0, 2.0) * TOLERANCE;
                    self.shift_cost(k, self.inward(k) * margin);
                }
            }
            let mut squares: Vec<f64> =
                (self.basic.iter().map(|k| self.excess(*k).powi(2))).collect();
            let pivot = |basis: &mut Self| {
                let place = basis.leaving(&squares).ok_or(End::Optimal)?;
                basis.dual_step(place, &mut squares)
            };
            if let Some(end) = self.repeat(pivot)? {
                return Ok(end);
            }
        }
    }

    /// The sign that the reduced cost of a variable must have at its place.
    pub(super) fn inward(&self, k: usize) -> f64 {
        match self.places[k] {
            Place::Lower => 1.0,
            Place::Upper => -1.0,
            Place::Basic | Place::Between => 0.0,
        }
    }

    /// Changes the cost of a variable outside the basis, to give it this reduced cost.
    pub(super) fn shift_cost(&mut self, k: usize, reduced: f64) {
        self.data.costs[k] += reduced - self.reduced[k];
        self.reduced[k] = reduced;
    }

    /// The place with the steepest edge, given the squares of the excesses.
    fn leaving(&self, squares: &[f64]) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        for (place, (square, weight)) in squares.iter().zip(&self.weights).enumerate() {
            if *square > steepest * weight {
                (best, steepest) = (Some(place), square / weight);
            }
        }
        best
    }

    /// Pivots the variable at `place` out to the bound that it violates. A pivot in doubt counts as a stall.
    fn dual_step(&mut self, place: usize, squares: &mut [f64]) -> Result<(), End> {
        let leaving = self.basic[place];
        let (excess, mut row) = (self.excess(leaving), self.row(place));
        let (entering, flips) = (self.long_step(&row, excess)).ok_or(End::Infeasible(leaving))?;
        let column = self.column(entering.variable);
        squares[place] = 0.0;
        let pivot = self.pivot(&row, &column).ok_or(End::Stalled)?;
        if entering.distance < 0.0 {
            self.shift_cost(entering.variable, 0.0);
        }
        self.move_costs(&row, self.reduced[entering.variable] / pivot);
        self.flip(&flips, squares);
        let to = if excess > 0.0 {
            Place::Upper
        } else {
            Place::Lower
        };
        let length = (self.values[leaving] - self.level(leaving, to)) / pivot;
        self.move_values(&column, length);
        self.update_weights(&mut row, &column, pivot);
        for (place, _) in &column.entries {
            squares[*place] = self.excess(self.basic[*place]).powi(2);
        }
        squares[place] = self.excess(entering.variable).powi(2);
        self.exchange(&row, column, pivot, to);
        Ok(())
    }

    /// The breakpoints met as a multiple of `row`, with this sign, is taken from the reduced costs.
    pub(super) fn breakpoints(&self, row: &Row, sign: f64) -> Vec<Breakpoint> {
        let blocks = |(k, entry): &&(usize, f64)| {
            entry.abs() > SMALLEST_PIVOT && self.can_move(*k, sign * entry)
        };
        let breakpoint = |(k, entry): &(usize, f64)| Breakpoint {
            variable: *k,
            distance: (sign * entry).signum() * self.reduced[*k],
            rate: entry.abs(),
        };
        row.entries.iter().filter(blocks).map(breakpoint).collect()
    }

    /// The entering variable, and those that the step passes, which go to their other bounds.
    ///
    /// Breakpoints are passed in groups that the tolerance cannot tell apart, for as long as some excess remains. The
    /// largest entry of the last group is the pivot, unless it is far smaller than that of an earlier one.
    fn long_step(&self, row: &Row, excess: f64) -> Option<(Breakpoint, Vec<usize>)> {
        let range =
            |point: &Breakpoint| self.data.upper[point.variable] - self.data.lower[point.variable];
        let mut slope = excess.abs();
        let points = self.breakpoints(row, excess.signum());
        let impassable = points.iter().filter(|one| one.rate * range(one) >= slope);
        let furthest = (impassable.map(Breakpoint::limit)).fold(f64::INFINITY, f64::min);
        let near = (points.iter().enumerate()).filter(|(_, point)| point.length() <= furthest);
        let mut queue: BinaryHeap<_> =
            (near.map(|(index, point)| Reverse((point.length().abs().to_bits(), index)))).collect();
        // For each group, its largest entry and the number of variables before it.
        let (mut groups, mut passed) = (Vec::<(Breakpoint, usize)>::new(), Vec::new());
        let mut limit = f64::NEG_INFINITY;
        while let Some(Reverse((_, index))) = queue.pop() {
            let point = points[index];
            match groups.last_mut() {
                Some((largest, _)) if point.length() <= limit => {
                    limit = limit.min(point.limit());
                    if point.rate > largest.rate {
                        *largest = point;
                    }
                }
                _ if slope <= TOLERANCE => break,
                _ => {
                    limit = point.limit();
                    groups.push((point, passed.len()));
                }
            }
            slope -= point.rate * range(&point);
            passed.push(point.variable);
        }
        let largest = (groups.iter().map(|group| group.0.rate)).fold(0.0, f64::max);
        let is_stable = |group: &&(Breakpoint, usize)| group.0.rate >= (0.1 * largest).min(1.0);
        let (entering, before) = *groups.iter().rfind(is_stable)?;
        passed.truncate(before);
        Some((entering, passed))
    }

    /// Moves these variables to their other bounds.
    fn flip(&mut self, variables: &[usize], squares: &mut [f64]) {
        if variables.is_empty() {
            return;
        }
        let mut change = vec![0.0; self.basic.len()];
        for &k in variables {
            let before = self.values[k];
            match self.places[k] {
                Place::Lower => self.put(k, Place::Upper),
                _ => self.put(k, Place::Lower),
            }
            scatter(&mut change, self.values[k] - before, &self.columns[k]);
        }
        self.factors.solve(&mut change);
        for (place, change) in packed(&change) {
            self.values[self.basic[place]] += change;
            squares[place] = self.excess(self.basic[place]).powi(2);
        }
    }

    /// Uses up the row of `B^-1`.
    fn update_weights(&mut self, row: &mut Row, column: &Column, pivot: f64) {
        let mut products = std::mem::take(&mut row.inverse);
        let weight: f64 = products.iter().map(|value| value * value).sum();
        self.factors.solve(&mut products);
        for (place, entry) in &column.entries {
            let share = entry / pivot;
            let new = self.weights[*place] + share * (share * weight - 2.0 * products[*place]);
            self.weights[*place] = new.max(LEAST_WEIGHT);
        }
        self.weights[row.place] = (weight / (pivot * pivot)).max(LEAST_WEIGHT);
    }
}
