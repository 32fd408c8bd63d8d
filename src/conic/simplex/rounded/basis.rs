//! A basis of `A x - s = 0`, with its values and its reduced costs: what the primal and the dual method share.

use super::factors::{Factors, Packed, dot, packed, scatter};
use crate::conic::simplex::program::Place;
use crate::problem::{Field, Lu, Pivoting, Sparse, Stop, Stopped};
use crate::random::Random;

/// How far a value may be outside its bounds, and a reduced cost on the wrong side of zero.
pub(super) const TOLERANCE: f64 = 1e-9;
/// The least size of a pivot.
pub(super) const SMALLEST_PIVOT: f64 = 1e-9;

const PIVOTING: Pivoting = Pivoting {
    threshold: 0.1,
    lone_threshold: 0.0,
    smallest: 1e-11,
};

/// Why a method ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Optimal,
    /// This basic variable cannot be brought within its bounds.
    Infeasible(usize),
    /// Nothing blocks this variable.
    Unbounded(usize),
    /// It took too many steps.
    Stalled,
}

/// The costs and the bounds of the variables.
#[derive(Clone)]
pub(super) struct Data {
    pub(super) costs: Vec<f64>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
}

/// A row of the tableau.
pub(super) struct Row {
    /// The place of its variable in the basis.
    pub(super) place: usize,
    /// Its entries, for the variables outside the basis that are not fixed.
    pub(super) entries: Packed,
    /// The row of `B^-1`.
    pub(super) inverse: Vec<f64>,
    /// The row of `U^-1`.
    partial: Packed,
}

/// A column of the tableau.
pub(super) struct Column {
    pub(super) variable: usize,
    /// Its entries, by their places in the basis.
    pub(super) entries: Packed,
    spike: Packed,
}

pub(super) struct Basis<'a> {
    /// `[A -I]`, by rows and by columns.
    pub(super) rows: Sparse<f64>,
    pub(super) columns: Sparse<f64>,
    /// As the methods have perturbed and shifted them.
    pub(super) data: Data,
    pub(super) places: Vec<Place>,
    /// The variable at each place of the basis, and the squared length of that row of `B^-1`.
    pub(super) basic: Vec<usize>,
    pub(super) weights: Vec<f64>,
    pub(super) values: Vec<f64>,
    pub(super) reduced: Vec<f64>,
    pub(super) factors: Factors,
    /// A zero for each variable.
    scratch: Vec<f64>,
    pub(super) random: Random,
    /// The steps that may still be taken.
    pub(super) steps: usize,
    pub(super) stop: Stop<'a>,
}

impl<'a> Basis<'a> {
    /// The basis of the slacks, not yet factored.
    pub(super) fn new(a: &Sparse<f64>, data: Data, stop: Stop<'a>) -> Self {
        let count = data.costs.len();
        let basic: Vec<usize> = (count - a.rows()..count).collect();
        let row = |(row, slack): (&[(usize, f64)], &usize)| {
            let entries = row.iter().copied().filter(|(_, value)| !value.is_zero());
            Vec::from_iter(entries.chain([(*slack, -1.0)]))
        };
        let rows: Sparse<f64> = a.iter().zip(&basic).map(row).collect();
        let mut places = vec![Place::Between; count - a.rows()];
        places.resize(count, Place::Basic);
        Self {
            columns: rows.transposed(count, |value| *value),
            rows,
            places,
            weights: vec![1.0; basic.len()],
            basic,
            values: vec![0.0; count],
            reduced: data.costs.clone(),
            data,
            factors: Factors::default(),
            scratch: vec![0.0; count],
            random: Random::new(0),
            steps: 0,
            stop,
        }
    }

    /// Factors the basis. Where it is singular, dependent variables leave it and slacks enter.
    pub(super) fn factor(&mut self) -> Result<(), Stopped> {
        let lu = loop {
            let lu = self.eliminate(&self.basic, PIVOTING)?;
            if lu.pivots.len() == lu.rows {
                break lu;
            }
            for k in self.complete(&lu, &self.basic.clone()) {
                self.put(k, self.nearest(k));
            }
        };
        self.factors.reset(&lu);
        let (basic, weights) = (self.basic.clone(), self.weights.clone());
        for pivot in &lu.pivots {
            self.basic[pivot.row] = basic[pivot.column];
            self.weights[pivot.row] = weights[pivot.column];
        }
        Ok(())
    }

    /// Eliminates the columns of these variables.
    pub(super) fn eliminate(&self, of: &[usize], pivoting: Pivoting) -> Result<Lu<f64>, Stopped> {
        let columns: Sparse<f64> = (of.iter().map(|k| self.columns[*k].iter().copied())).collect();
        let rows = columns.transposed(self.rows.rows(), |value| *value);
        Lu::new(&rows, of.len(), pivoting, self.stop)
    }

    /// Makes a basis of slacks and of the `variables` in which `lu` found pivots. Returns the others, for placing.
    pub(super) fn complete(&mut self, lu: &Lu<f64>, variables: &[usize]) -> Vec<usize> {
        let count = self.places.len();
        self.basic = (count - lu.rows..count).collect();
        (lu.pivots.iter()).for_each(|pivot| self.basic[pivot.row] = variables[pivot.column]);
        self.weights.fill(1.0);
        (variables.iter()).for_each(|k| self.places[*k] = Place::Between);
        (self.basic.iter()).for_each(|k| self.places[*k] = Place::Basic);
        let others = variables.iter().copied();
        others.filter(|k| self.places[*k] != Place::Basic).collect()
    }

    /// The place outside the basis that is nearest to a variable's value.
    pub(super) fn nearest(&self, k: usize) -> Place {
        let (lower, value, upper) = (self.data.lower[k], self.values[k], self.data.upper[k]);
        match (lower.is_finite(), upper.is_finite()) {
            (false, false) => Place::Between,
            (true, true) if upper - value < value - lower => Place::Upper,
            (true, _) => Place::Lower,
            (false, true) => Place::Upper,
        }
    }

    /// The value of a variable at a place outside the basis.
    pub(super) fn level(&self, k: usize, place: Place) -> f64 {
        match place {
            Place::Lower => self.data.lower[k],
            Place::Upper => self.data.upper[k],
            Place::Basic | Place::Between => 0.0,
        }
    }

    /// Puts a variable at a place outside the basis. The basic values are not changed.
    pub(super) fn put(&mut self, k: usize, place: Place) {
        (self.places[k], self.values[k]) = (place, self.level(k, place));
    }

    /// Computes the values and the reduced costs from the data, with fresh factors.
    pub(super) fn recompute(&mut self) -> Result<(), Stopped> {
        if !self.factors.is_fresh() {
            self.factor()?;
        }
        let mut prices: Vec<f64> = self.basic.iter().map(|k| self.data.costs[*k]).collect();
        self.factors.solve_upper_transposed(&mut prices);
        self.factors.solve_lower_transposed(&mut prices);
        let mut image = vec![0.0; self.basic.len()];
        for (k, column) in self.columns.iter().enumerate() {
            if self.places[k] == Place::Basic {
                self.reduced[k] = 0.0;
            } else {
                self.values[k] = self.level(k, self.places[k]);
                self.reduced[k] = self.data.costs[k] - dot(column, &prices);
                scatter(&mut image, self.values[k], column);
            }
        }
        self.factors.solve(&mut image);
        (self.basic.iter().zip(image)).for_each(|(k, value)| self.values[*k] = value);
        Ok(())
    }

    /// How far a variable is above its bounds, or minus how far below.
    pub(super) fn excess(&self, k: usize) -> f64 {
        let (lower, value, upper) = (self.data.lower[k], self.values[k], self.data.upper[k]);
        match () {
            () if value < lower - TOLERANCE => value - lower,
            () if value > upper + TOLERANCE => value - upper,
            () => 0.0,
        }
    }

    /// Whether a variable outside the basis can move in the direction of this sign.
    pub(super) fn can_move(&self, k: usize, direction: f64) -> bool {
        match direction > 0.0 {
            true => self.values[k] < self.data.upper[k],
            false => self.values[k] > self.data.lower[k],
        }
    }

    /// Whether a move of this variable would lower the objective.
    pub(super) fn improves(&self, k: usize) -> bool {
        self.reduced[k].abs() > TOLERANCE && self.can_move(k, -self.reduced[k])
    }

    /// Repeats `pivot` until it finds an end on fresh factors; `None` if they must be made again first.
    pub(super) fn repeat(
        &mut self,
        mut pivot: impl FnMut(&mut Self) -> Result<(), End>,
    ) -> Result<Option<End>, Stopped> {
        while self.factors.is_fresh() || !self.factors.is_stale() {
            if !self.may_step()? {
                return Ok(Some(End::Stalled));
            }
            let Err(end) = pivot(self) else { continue };
            if !self.factors.is_fresh() {
                break;
            } else if end != End::Stalled {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    /// Counts a step, and says whether it may be taken.
    pub(super) fn may_step(&mut self) -> Result<bool, Stopped> {
        self.stop.poll()?;
        self.steps = self.steps.saturating_sub(1);
        Ok(self.steps > 0)
    }

    /// The row of the basic variable at this place.
    pub(super) fn row(&mut self, place: usize) -> Row {
        let mut inverse = vec![0.0; self.basic.len()];
        inverse[place] = 1.0;
        self.factors.solve_upper_transposed(&mut inverse);
        let partial = packed(&inverse);
        self.factors.solve_lower_transposed(&mut inverse);
        let (multiples, mut touched) = (packed(&inverse), 0);
        for (i, multiple) in &multiples {
            scatter(&mut self.scratch, -multiple, &self.rows[*i]);
            touched += self.rows[*i].len();
        }
        let (count, mut entries) = (self.places.len(), Packed::new());
        let gather = |k: usize| {
            let value = std::mem::take(&mut self.scratch[k]);
            if !value.is_zero()
                && self.places[k] != Place::Basic
                && self.data.lower[k] < self.data.upper[k]
            {
                entries.push((k, value));
            }
        };
        if 2 * touched < count {
            let rows = multiples.iter().flat_map(|(i, _)| &self.rows[*i]);
            rows.map(|(k, _)| *k).for_each(gather);
        } else {
            (0..count).for_each(gather);
        }
        Row {
            place,
            entries,
            inverse,
            partial,
        }
    }

    /// The column of a variable outside the basis.
    pub(super) fn column(&self, variable: usize) -> Column {
        let mut column = vec![0.0; self.basic.len()];
        scatter(&mut column, -1.0, &self.columns[variable]);
        self.factors.solve_lower(&mut column);
        let spike = packed(&column);
        self.factors.solve_upper(&mut column);
        Column {
            variable,
            entries: packed(&column),
            spike,
        }
    }

    /// The entry that a row and a column share, unless they disagree on it by more than the factors should allow.
    pub(super) fn pivot(&self, row: &Row, column: &Column) -> Option<f64> {
        let entry = |line: &Packed, place| Some(line.iter().find(|entry| entry.0 == place)?.1);
        let pivot = entry(&column.entries, row.place)?;
        let error = (pivot - entry(&row.entries, column.variable)?).abs();
        let allowed = if self.factors.is_fresh() { 1e-3 } else { 1e-7 };
        (error <= allowed * pivot.abs()).then_some(pivot)
    }

    /// Moves the column's variable by `length`, and the basic variables with it.
    pub(super) fn move_values(&mut self, column: &Column, length: f64) {
        self.values[column.variable] += length;
        for (place, value) in &column.entries {
            self.values[self.basic[*place]] -= length * value;
        }
    }

    /// Takes a multiple of the row from the reduced costs.
    pub(super) fn move_costs(&mut self, row: &Row, multiple: f64) {
        self.reduced[self.basic[row.place]] -= multiple;
        (row.entries.iter()).for_each(|(k, value)| self.reduced[*k] -= multiple * value);
    }

    /// The column's variable enters the basis, and the row's leaves it for the bound `to`.
    pub(super) fn exchange(&mut self, row: &Row, column: Column, pivot: f64, to: Place) {
        self.put(self.basic[row.place], to);
        self.basic[row.place] = column.variable;
        (self.places[column.variable], self.reduced[column.variable]) = (Place::Basic, 0.0);
        (self.factors).update(row.place, column.spike, &row.partial, pivot);
    }
}
