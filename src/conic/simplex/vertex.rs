//! A basis, factored exactly.

use rug::Rational;

use super::program::{Place, Program};
use crate::problem::{Affine, Echelon};

/// A basis. Its kernel is the square matrix of the rows outside the basis and the entries of x inside it.
pub(super) struct Vertex<'a> {
    program: &'a Program<'a>,
    pub(super) places: Vec<Place>,
    kernel: Echelon,
}

impl<'a> Vertex<'a> {
    /// Factors the basis. Where it is singular, dependent entries of x leave it and dependent rows enter.
    pub(super) fn new(program: &'a Program<'a>, mut places: Vec<Place>) -> Self {
        let size = program.size();
        let in_kernel = |(i, j, _): &&(usize, usize, Rational)| {
            places[size + i] != Place::Basic && places[*j] == Place::Basic
        };
        let entries = program.rows.linear.iter().filter(in_kernel).cloned();
        let kernel = Echelon::new(&Affine::new(program.rows.rows, entries, []), size);
        for j in kernel.free_columns() {
            if places[j] == Place::Basic {
                places[j] = program.bounds[j].rest();
            }
        }
        let independent = kernel.pivot_rows();
        for i in (0..program.rows.rows).filter(|i| independent.binary_search(i).is_err()) {
            places[size + i] = Place::Basic;
        }
        Self {
            program,
            places,
            kernel,
        }
    }

    /// All the variables, when those outside the basis have the given values. The values given for the others are zero.
    pub(super) fn complete(&self, given: &[Rational]) -> Vec<Rational> {
        let (x, rows) = given.split_at(self.program.size());
        let misses = self.program.rows.apply_linear(x).into_iter().zip(rows);
        let misses: Vec<Rational> = misses.map(|(image, wanted)| wanted - image).collect();
        let x = self.kernel.solve(&misses).into_iter().zip(x);
        self.program
            .variables(x.map(|(basic, given)| basic + given).collect())
    }

    /// The value of each variable.
    pub(super) fn values(&self) -> Vec<Rational> {
        let resting = self.program.bounds.iter().zip(&self.places);
        let given: Vec<_> = resting
            .map(|(bounds, place)| bounds.at(*place).cloned().unwrap_or_default())
            .collect();
        self.complete(&given)
    }

    /// The same linear function of the variables as `costs`, written in those outside the basis.
    pub(super) fn reduced(&self, costs: &[Rational]) -> Vec<Rational> {
        let (of_x, of_rows) = costs.split_at(self.program.size());
        let mut reduced = of_x.to_vec();
        self.program.rows.add_transposed(of_rows, &mut reduced);
        let prices = self.kernel.solve_transposed(&reduced);
        let negated: Vec<Rational> = prices.iter().map(|price| -price.clone()).collect();
        self.program.rows.add_transposed(&negated, &mut reduced);
        reduced.extend(prices);
        reduced
    }
}
