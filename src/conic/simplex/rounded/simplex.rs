//! The phases of a solve in `f64`.

use rug::Rational;

use super::basis::{Basis, Data, End};
use super::factors::dot;
use super::scaling::Scaling;
use crate::conic::simplex::program::{Place, Program};
use crate::problem::{Stop, Stopped};

/// The share by which the costs are perturbed against ties, in each turn of the dual and the primal method.
const PERTURBATIONS: [f64; 5] = [5e-7, 1e-8, 1e-10, 0.0, 0.0];
/// The most steps of a solve, for each variable.
const STEPS: usize = 20;

/// A scaled and rounded program, and its basis.
pub(crate) struct Simplex<'a> {
    program: &'a Program<'a>,
    scaling: Scaling,
    basis: Basis<'a>,
}

impl<'a> Simplex<'a> {
    pub(crate) fn new(program: &'a Program<'a>, stop: Stop<'a>) -> Self {
        let (scaling, rows) = Scaling::new(program);
        let data = scaling.data(program, &program.conic.c, &[]);
        Self {
            program,
            scaling,
            basis: Basis::new(&rows, data, stop),
        }
    }

    pub(crate) fn places(&self) -> &[Place] {
        &self.basis.places
    }

    /// Solves from the basis of the slacks.
    pub(crate) fn solve(&mut self) -> Result<End, Stopped> {
        let basis = &mut self.basis;
        let data = basis.data.clone();
        basis.allow_steps();
        basis.factor()?;
        basis.place_by_cost();
        basis.perturb(PERTURBATIONS[0]);
        if (0..basis.places.len()).any(|k| basis.improves(k)) {
            // Within these bounds, the objective is minus the sum of the reduced costs that have the wrong sign.
            for (lower, upper) in basis.data.lower.iter_mut().zip(&mut basis.data.upper) {
                (*lower, *upper) = match (lower.is_finite(), upper.is_finite()) {
                    (true, true) => (0.0, 0.0),
                    (true, false) => (0.0, 1.0),
                    (false, true) => (-1.0, 0.0),
                    (false, false) => (-1000.0, 1000.0),
                };
            }
            basis.place_by_cost();
            basis.dual()?;
            (basis.data.lower, basis.data.upper) = (data.lower.clone(), data.upper.clone());
            basis.place_by_cost();
        }
        match basis.dual()? {
            End::Optimal => basis.settle(&data, &PERTURBATIONS[1..]),
            end => Ok(end),
        }
    }

    /// Solves by crossover from a point and the multipliers of the constraints.
    pub(crate) fn solve_from(&mut self, x: &[f64], multipliers: &[f64]) -> Result<End, Stopped> {
        let (basis, size) = (&mut self.basis, self.program.size());
        let finite = |value: f64| if value.is_finite() { value } else { 0.0 };
        for (j, value) in x.iter().take(size).enumerate() {
            basis.values[j] = finite(self.scaling.value(j, *value));
        }
        for (i, row) in basis.rows.iter().enumerate() {
            basis.values[size + i] = dot(row, &basis.values);
        }
        basis.reduced.fill(0.0);
        for ((k, factor), multiplier) in self.program.constraints.iter().zip(multipliers) {
            basis.reduced[*k] += finite(self.scaling.cost(*k, factor.to_f64() * multiplier));
        }
        basis.cross_over()?;
        basis.allow_steps();
        basis.settle(&basis.data.clone(), &PERTURBATIONS)
    }

    /// Goes on from an exact vertex with these values and reduced costs, in units that magnify its errors.
    pub(crate) fn refine(
        &mut self,
        places: &[Place],
        values: &[Rational],
        reduced: &[Rational],
    ) -> Result<End, Stopped> {
        self.scaling.magnify(self.program, values, reduced);
        let (basis, data) = (
            &mut self.basis,
            self.scaling.data(self.program, reduced, values),
        );
        basis.data.clone_from(&data);
        if basis.places != places {
            basis.places = places.to_vec();
            basis.basic = Vec::from_iter((0..places.len()).filter(|k| places[*k] == Place::Basic));
            basis.weights.fill(1.0);
            basis.values.fill(0.0);
            basis.factor()?;
        }
        basis.allow_steps();
        basis.settle(&data, &PERTURBATIONS[2..])
    }
}

impl Basis<'_> {
    fn allow_steps(&mut self) {
        self.steps = STEPS * (self.places.len() + 10);
    }

    /// Puts each variable outside the basis on the bound that its reduced cost favours, if it has that bound.
    fn place_by_cost(&mut self) {
        for k in 0..self.places.len() {
            if self.places[k] != Place::Basic {
                let boxed = (self.data.upper[k] - self.data.lower[k]).is_finite();
                let place = match self.nearest(k) {
                    _ if boxed && self.reduced[k] > 0.0 => Place::Lower,
                    _ if boxed && self.reduced[k] < 0.0 => Place::Upper,
                    nearest => nearest,
                };
                self.put(k, place);
            }
        }
    }

    /// Pushes the reduced costs away from zero, by random amounts of about this share.
    fn perturb(&mut self, share: f64) {
        for k in 0..self.places.len() {
            let size = share * (1.0 + self.data.costs[k].abs()) * self.random.uniform(1.0, 2.0);
            self.shift_cost(k, self.reduced[k] + self.inward(k) * size);
        }
    }

    /// Solves `data` from this basis. The dual method shifts costs and the primal one shifts bounds, so they take turns
    /// until neither has anything to mend.
    fn settle(&mut self, data: &Data, perturbations: &[f64]) -> Result<End, Stopped> {
        for share in perturbations {
            self.data.clone_from(data);
            self.recompute()?;
            if self.basic.iter().any(|k| self.excess(*k) != 0.0) {
                self.perturb(*share);
                match self.dual()? {
                    End::Optimal => self.data.costs.clone_from(&data.costs),
                    end => return Ok(end),
                }
            } else if !(0..self.places.len()).any(|k| self.improves(k)) {
                break;
            }
            match self.primal()? {
                End::Optimal => {}
                end => return Ok(end),
            }
        }
        Ok(End::Optimal)
    }
}
