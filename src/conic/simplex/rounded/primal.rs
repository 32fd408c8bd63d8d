//! The primal simplex method, with Harris's devex weights and ratio test.

use super::basis::{Basis, Column, End, SMALLEST_PIVOT, TOLERANCE};
use crate::conic::simplex::program::Place;
use crate::problem::Stopped;

/// The weights start again from 1 when one passes this.
const LARGEST_WEIGHT: f64 = 1e8;

/// A basic variable that a primal step takes towards a bound.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) place: usize,
    pub(super) bound: Place,
    /// How far the variable has to go, and its rate.
    distance: f64,
    rate: f64,
}

impl Block {
    pub(super) fn length(&self) -> f64 {
        self.distance.max(0.0) / self.rate
    }
}

impl Basis<'_> {
    /// Pivots until the reduced costs are feasible. Bounds are shifted as needed to keep the values feasible.
    pub(super) fn primal(&mut self) -> Result<End, Stopped> {
        let mut weights = vec![1.0; self.places.len()];
        loop {
            self.recompute()?;
            for &k in &self.basic {
                self.data.lower[k] += self.excess(k).min(0.0);
                self.data.upper[k] += self.excess(k).max(0.0);
            }
            let pivot = |basis: &mut Self| {
                let variable = basis.entering(&weights).ok_or(End::Optimal)?;
                basis.primal_step(variable, &mut weights)
            };
            if let Some(end) = self.repeat(pivot)? {
                return Ok(end);
            }
        }
    }

    /// The variable whose edge seems steepest.
    fn entering(&self, weights: &[f64]) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        for (k, (reduced, weight)) in self.reduced.iter().zip(weights).enumerate() {
            if reduced * reduced > steepest * weight && self.improves(k) {
                (best, steepest) = (Some(k), reduced * reduced / weight);
            }
        }
        best
    }

    /// Moves a variable until it, or a basic one, meets a bound. A pivot in doubt counts as a stall.
    fn primal_step(&mut self, entering: usize, weights: &mut [f64]) -> Result<(), End> {
        let (column, sign) = (self.column(entering), -self.reduced[entering].signum());
        let far = if sign > 0.0 {
            Place::Upper
        } else {
            Place::Lower
        };
        let range = self.level(entering, far) - self.values[entering];
        let Some(block) = self.ratio_test(&column, range) else {
            if range.is_infinite() {
                return Err(End::Unbounded(entering));
            }
            self.move_values(&column, range);
            self.put(entering, far);
            return Ok(());
        };
        let (row, leaving) = (self.row(block.place), self.basic[block.place]);
        let Some(pivot) = self.pivot(&row, &column) else {
            self.reduced[entering] = 0.0;
            return Err(End::Stalled);
        };
        // A step that would not move is given a little room, so that the objective falls and no basis comes twice.
        let least = match self.data.lower[leaving] < self.data.upper[leaving] {
            true => self.random.uniform(0.01, 0.1) * TOLERANCE,
            false => 0.0,
        };
        let room = (least - block.distance).max(0.0);
        match block.bound {
            Place::Lower => self.data.lower[leaving] -= room,
            _ => self.data.upper[leaving] += room,
        }
        self.move_values(&column, sign * (block.distance + room) / block.rate);
        self.move_costs(&row, self.reduced[entering] / pivot);
        let weight = weights[entering] / (pivot * pivot);
        for (k, entry) in &row.entries {
            weights[*k] = weights[*k].max(entry * entry * weight);
        }
        weights[leaving] = weight.max(1.0);
        if weight > LARGEST_WEIGHT {
            weights.fill(1.0);
        }
        self.exchange(&row, column, pivot, block.bound);
        Ok(())
    }

    /// What stops the column's variable before it has moved by `range`: of the basic variables that the tolerance
    /// cannot tell from the first, the one with the largest entry.
    pub(super) fn ratio_test(&self, column: &Column, range: f64) -> Option<Block> {
        let block = |&(place, entry): &(usize, f64)| {
            let (k, falls) = (self.basic[place], (entry > 0.0) == (range > 0.0));
            let (bound, distance) = match falls {
                true => (Place::Lower, self.values[k] - self.data.lower[k]),
                false => (Place::Upper, self.data.upper[k] - self.values[k]),
            };
            let rate = entry.abs();
            (rate > SMALLEST_PIVOT && distance.is_finite()).then_some(Block {
                place,
                bound,
                distance,
                rate,
            })
        };
        let blocks: Vec<Block> = column.entries.iter().filter_map(block).collect();
        let limits = (blocks.iter()).map(|one| (one.distance + TOLERANCE).max(0.0) / one.rate);
        let limit = limits
            .reduce(f64::min)
            .filter(|limit| *limit < range.abs())?;
        let near = (blocks.into_iter()).filter(|one| one.length() <= limit);
        near.max_by(|a, b| a.rate.total_cmp(&b.rate))
    }
}
