//! From a point and multipliers near the optimum to a basis (Megiddo; Bixby and Saltzman).
//!
//! Each variable is put on a bound or given a reduced cost of zero, which makes the pair optimal for a nearby program.
//! The pushes keep it so, while they move it to a vertex.

use super::basis::{Basis, TOLERANCE};
use super::dual::Breakpoint;
use crate::conic::simplex::program::Place;
use crate::problem::{Pivoting, Stopped};

/// Columns that are nearly dependent are better left to the pushes.
const PIVOTING: Pivoting = Pivoting {
    threshold: 0.1,
    lone_threshold: 0.1,
    smallest: 1e-4,
};

impl Basis<'_> {
    /// Finds a basis that fits the values and the reduced costs, which have been set for all the variables.
    pub(super) fn cross_over(&mut self) -> Result<(), Stopped> {
        let mut inside = Vec::new();
        for k in 0..self.places.len() {
            self.values[k] = (self.values[k].max(self.data.lower[k])).min(self.data.upper[k]);
            let place = self.nearest(k);
            self.places[k] = place;
            let (distance, pull) = (self.values[k] - self.level(k, place), self.inward(k));
            let price = (pull * self.reduced[k]).max(0.0);
            if place == Place::Between || distance.abs() > price.max(TOLERANCE) {
                self.reduced[k] = 0.0;
                inside.push(k);
            } else {
                self.put(k, place);
                if self.improves(k) {
                    self.reduced[k] = 0.0;
                }
            }
        }
        let lu = self.eliminate(&inside, PIVOTING)?;
        let superbasic = self.complete(&lu, &inside);
        self.factor()?;
        for k in self.basic.clone() {
            self.push_cost(k)?;
        }
        superbasic.into_iter().try_for_each(|k| self.push_value(k))
    }

    /// Takes the reduced cost of a basic variable to zero. If another gets there first, that one takes its place.
    fn push_cost(&mut self, k: usize) -> Result<(), Stopped> {
        let cost = self.reduced[k];
        if cost.abs() <= TOLERANCE {
            return Ok(());
        }
        self.prepare_push()?;
        let Some(place) = self.basic.iter().position(|basic| *basic == k) else {
            return Ok(());
        };
        let row = self.row(place);
        let points = self.breakpoints(&row, cost.signum());
        let limit = (points.iter().map(Breakpoint::limit)).fold(f64::INFINITY, f64::min);
        let near = (points.iter()).filter(|point| point.length() <= limit && limit < cost.abs());
        let Some(entering) = near.max_by(|a, b| a.rate.total_cmp(&b.rate)) else {
            self.move_costs(&row, cost);
            return Ok(());
        };
        let column = self.column(entering.variable);
        if let Some(pivot) = self.pivot(&row, &column) {
            self.move_costs(&row, entering.length().copysign(cost));
            self.exchange(&row, column, pivot, self.nearest(k));
        }
        Ok(())
    }

    /// Takes a variable outside the basis to a bound. If a basic one meets its own first, they change places.
    fn push_value(&mut self, k: usize) -> Result<(), Stopped> {
        self.prepare_push()?;
        if self.places[k] != Place::Between {
            return Ok(());
        }
        let (to, column) = (self.nearest(k), self.column(k));
        let range = self.level(k, to) - self.values[k];
        if let Some(block) = self.ratio_test(&column, range) {
            let row = self.row(block.place);
            if let Some(pivot) = self.pivot(&row, &column) {
                self.move_values(&column, block.length().copysign(range));
                self.exchange(&row, column, pivot, block.bound);
                return Ok(());
            }
        }
        self.move_values(&column, range);
        self.put(k, to);
        Ok(())
    }

    fn prepare_push(&mut self) -> Result<(), Stopped> {
        self.stop.poll()?;
        match self.factors.is_stale() {
            true => self.factor(),
            false => Ok(()),
        }
    }
}
