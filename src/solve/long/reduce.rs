//! Removes, exactly, the equalities of a conic problem and the directions that no constraint sees.

use rug::Rational;

use super::outcome::Outcome;
use crate::problem::conic::{Conic, Dual};
use crate::problem::{Affine, Echelon, Slice};
use crate::solve::reduction::Reduction;

/// A problem in a chart of its slice, in which `[A; P]` has full column rank.
pub(super) struct Reduced<'a> {
    original: &'a Conic,
    slice: Slice,
    pub(super) program: Conic,
    /// From the program's variables to the original's.
    pub(super) chart: Affine,
    /// The original's variables that the program keeps.
    pub(super) variables: Vec<usize>,
    /// Of the program's dual equations.
    dual_equations: Echelon,
}

impl<'a> Reduced<'a> {
    /// The reduced problem, or the outcome if linear algebra alone decides it.
    pub(super) fn new(original: &'a Conic) -> Result<Self, Outcome> {
        let zeros = |len| vec![Rational::new(); len];
        let slice = Slice::new(&original.equalities, original.c.len()).map_err(|equalities| {
            let blocks = original
                .blocks
                .iter()
                .map(|block| zeros(block.map.rows))
                .collect();
            Outcome::Infeasible(Dual {
                equalities,
                blocks,
                tangent: zeros(original.c.len()),
            })
        })?;
        let free = slice.free.len();
        let mut program = original.in_chart(&slice.chart, free);
        let (equations, mut dual_equations) = eliminate_dual(&program);
        if let Err(rise) = dual_equations.root(&equations) {
            return Err(Outcome::Ray(slice.chart.negated().apply_linear(&rise)));
        }
        let (kept, mut chart) = (dual_equations.pivot_rows(), slice.chart.clone());
        if kept.len() < free {
            let inclusion = Affine::selection(kept.clone()).transposed(free);
            program = program.in_chart(&inclusion, kept.len());
            chart = chart.after(&inclusion);
            dual_equations = eliminate_dual(&program).1;
        }
        let variables = kept.iter().map(|j| slice.free[*j]).collect();
        Ok(Self {
            original,
            slice,
            variables,
            program,
            chart,
            dual_equations,
        })
    }

    /// Whether the slice holds a line that no constraint sees.
    pub(super) fn has_free_lines(&self) -> bool {
        self.variables.len() < self.slice.free.len()
    }

    /// The program's multipliers near these, with which its dual equations hold exactly.
    pub(super) fn balanced(&self, blocks: Vec<Vec<Rational>>, tangent: Vec<Rational>) -> Dual {
        let residual = residual(&self.program, self.program.gradient(&tangent), &blocks);
        let unknowns = blocks.into_iter().flatten().chain(tangent);
        let mut unknowns = unknowns
            .zip(self.dual_equations.solve(&residual))
            .map(|(value, change)| value + change);
        Dual {
            equalities: Vec::new(),
            blocks: self.program.split(&mut unknowns),
            tangent: unknowns.collect(),
        }
    }

    /// Adds the multipliers of the equalities, so that all of them sum to `gradient`.
    fn lift_dual(
        &self,
        blocks: Vec<Vec<Rational>>,
        gradient: Vec<Rational>,
        tangent: Vec<Rational>,
    ) -> Dual {
        let mut equalities = Vec::new();
        if self.original.equalities.rows > 0 {
            equalities = self
                .slice
                .multipliers(&residual(self.original, gradient, &blocks));
        }
        Dual {
            equalities,
            blocks,
            tangent,
        }
    }
}

impl Reduction for Reduced<'_> {
    type Problem = Conic;
    type Evidence = Outcome;

    fn reduced(&self) -> &Conic {
        &self.program
    }

    fn lift(&self, outcome: Outcome) -> Outcome {
        match outcome {
            Outcome::Bounds(w, dual) => {
                let lift = |dual: Dual| {
                    let tangent = self.chart.apply(&dual.tangent);
                    self.lift_dual(dual.blocks, self.original.gradient(&tangent), tangent)
                };
                Outcome::Bounds(w.map(|w| self.chart.apply(&w)), dual.map(lift))
            }
            Outcome::Infeasible(dual) => {
                let zero = vec![Rational::new(); self.original.c.len()];
                Outcome::Infeasible(self.lift_dual(dual.blocks, zero.clone(), zero))
            }
            Outcome::Ray(ray) | Outcome::Unbounded(_, ray) => {
                Outcome::Ray(self.chart.apply_linear(&ray))
            }
        }
    }
}

/// The map `(z, tangent) -> A' z - P tangent - c`, and its echelon form.
fn eliminate_dual(program: &Conic) -> (Affine, Echelon) {
    let mut rows = program.stacked();
    rows.append(program.quadratic.negated());
    let equations = rows
        .transposed(program.c.len())
        .plus(program.c.iter().map(|c| -c.clone()));
    let echelon = Echelon::of_wide(&equations, rows.rows);
    (equations, echelon)
}

/// `gradient - A' z`.
fn residual(conic: &Conic, gradient: Vec<Rational>, z: &[Vec<Rational>]) -> Vec<Rational> {
    gradient
        .into_iter()
        .zip(conic.transposed_product(z))
        .map(|(gradient, pull)| gradient - pull)
        .collect()
}
