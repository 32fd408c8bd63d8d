//! A basis, factored and solved exactly.

use rug::Rational;

use super::system::System;
use crate::conic::simplex::program::{Place, Program};
use crate::problem::conic::Finding;
use crate::problem::{Sparse, Stop, Stopped, sum_of_products};

/// A basis. Its kernel is the square matrix of the rows outside the basis and the entries of x inside it.
pub(crate) struct Vertex<'a> {
    pub(super) program: &'a Program<'a>,
    pub(crate) places: Vec<Place>,
    /// The value of each variable.
    pub(crate) values: Vec<Rational>,
    /// The rows and the columns of the kernel.
    rows: Vec<usize>,
    columns: Vec<usize>,
    kernel: System,
    stop: Stop<'a>,
}

impl<'a> Vertex<'a> {
    /// Factors the basis. Where it is singular, dependent entries of x leave it and dependent rows enter.
    pub(crate) fn new(
        program: &'a Program<'a>,
        mut places: Vec<Place>,
        stop: Stop<'a>,
    ) -> Result<Self, Stopped> {
        let size = program.size();
        let (rows, columns, kernel) = loop {
            let is_basic = |k: usize| places[k] == Place::Basic;
            let rows = Vec::from_iter((0..program.rows.rows()).filter(|i| !is_basic(size + i)));
            let columns = Vec::from_iter((0..size).filter(|j| is_basic(*j)));
            let kernel = System::new(&submatrix(program, &rows, &columns), columns.len(), stop)?;
            let (row_is_kept, column_is_kept) = kernel.independent();
            if row_is_kept.iter().chain(&column_is_kept).all(|kept| *kept) {
                break (rows, columns, kernel);
            }
            for (i, _) in rows.iter().zip(row_is_kept).filter(|(_, kept)| !kept) {
                places[size + i] = Place::Basic;
            }
            for (j, _) in columns.iter().zip(column_is_kept).filter(|(_, kept)| !kept) {
                places[*j] = program.bounds[*j].rest();
            }
        };
        let mut given = vec![Rational::new(); places.len()];
        for ((place, bounds), value) in places.iter_mut().zip(&program.bounds).zip(&mut given) {
            if *place == Place::Between {
                *place = bounds.violated(value).unwrap_or(Place::Between);
            }
            *value = bounds.at(*place).cloned().unwrap_or_default();
        }
        let mut vertex = Self {
            program,
            places,
            values: Vec::new(),
            rows,
            columns,
            kernel,
            stop,
        };
        vertex.values = vertex.complete(given)?;
        Ok(vertex)
    }

    /// All the variables, when those outside the basis have the given values. The values given for the others are zero.
    pub(super) fn complete(&self, mut values: Vec<Rational>) -> Result<Vec<Rational>, Stopped> {
        let (x, images) = values.split_at_mut(self.program.size());
        let miss = |i: &usize| &images[*i] - dot(&self.program.rows[*i], x);
        let basic = (self.kernel).solve(self.rows.iter().map(miss).collect(), self.stop)?;
        (self.columns.iter().zip(basic)).for_each(|(j, value)| x[*j] = value);
        for (i, row) in self.program.rows.iter().enumerate() {
            self.stop.poll_at(i)?;
            if self.places[x.len() + i] == Place::Basic {
                images[i] = dot(row, x);
            }
        }
        Ok(values)
    }

    /// The same linear function of the variables as `costs`, written in those outside the basis.
    pub(super) fn reduced(&self, mut costs: Vec<Rational>) -> Result<Vec<Rational>, Stopped> {
        let size = self.program.size();
        let columns = self.program.rows.transposed(size, |value| *value);
        let (of_x, of_rows) = costs.split_at_mut(size);
        // Each row's cost is moved onto x, and then the kernel's rows take back what falls on the basis.
        let total = |j: &usize| &of_x[*j] + dot(&columns[*j], of_rows);
        let totals = self.columns.iter().map(total).collect();
        let prices = self.kernel.solve_transposed(totals, self.stop)?;
        (self.rows.iter().zip(&prices)).for_each(|(i, price)| of_rows[*i] -= price);
        for (j, cost) in of_x.iter_mut().enumerate() {
            self.stop.poll_at(j)?;
            match self.places[j] {
                Place::Basic => *cost = Rational::new(),
                _ => *cost += dot(&columns[j], of_rows),
            }
        }
        of_rows.fill(Rational::new());
        (self.rows.iter().zip(prices)).for_each(|(i, price)| of_rows[*i] = price);
        Ok(costs)
    }

    /// The objective, written in the variables outside the basis.
    pub(crate) fn reduced_costs(&self) -> Result<Vec<Rational>, Stopped> {
        let mut costs = self.program.conic.c.clone();
        costs.resize(self.places.len(), Rational::new());
        self.reduced(costs)
    }

    /// The side on which a variable is outside its bounds, if it is.
    pub(super) fn violated(&self, variable: usize) -> Option<Place> {
        self.program.bounds[variable].violated(&self.values[variable])
    }

    /// Whether a move of this variable lowers the function whose reduced costs are given.
    pub(super) fn improves(&self, variable: usize, reduced: &[Rational]) -> bool {
        self.program.bounds[variable].can_improve(&self.values[variable], &reduced[variable])
    }

    /// Whether the vertex is feasible, and these reduced costs prove it optimal.
    pub(crate) fn is_optimal(&self, reduced: &[Rational]) -> bool {
        (0..self.places.len()).all(|k| match self.places[k] {
            Place::Basic => self.violated(k).is_none(),
            _ => !self.improves(k, reduced),
        })
    }

    /// The point and the multipliers of an optimal vertex.
    pub(crate) fn into_optimum(mut self, reduced: Vec<Rational>) -> Finding {
        self.values.truncate(self.program.size());
        Finding::Optimal {
            x: self.values,
            dual: self.program.dual(reduced.into_iter().enumerate()),
        }
    }
}

fn submatrix<'a>(program: &Program<'a>, rows: &[usize], columns: &[usize]) -> Sparse<&'a Rational> {
    let mut places = vec![None; program.size()];
    (columns.iter().enumerate()).for_each(|(place, j)| places[*j] = Some(place));
    let entry = |(j, value): &(usize, &'a Rational)| Some((places[*j]?, *value));
    (rows
        .iter()
        .map(|i| program.rows[*i].iter().filter_map(entry)))
    .collect()
}

fn dot(row: &[(usize, &Rational)], x: &[Rational]) -> Rational {
    sum_of_products(row.iter().map(|(j, value)| (*value, &x[*j])))
}
