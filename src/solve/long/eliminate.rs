//! Removes, exactly, the equalities of a conic problem and the directions that no constraint sees.

use rug::Rational;

use super::outcome::Outcome;
use crate::engine::Watch;
use crate::problem::conic::{Conic, Dual};
use crate::problem::{Affine, Echelon, Slice, Stop};
use crate::solve::reduction::Reduction;

/// The most entries that the chart of the equalities may come to have.
const MOST_ENTRIES: usize = 1 << 25;

/// A problem in a chart of its slice, in which `[A; P]` has full column rank.
pub(super) struct Eliminated<'a> {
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

impl<'a> Eliminated<'a> {
    /// The reduced problem, or the outcome if linear algebra alone decides it.
    pub(super) fn new(original: &'a Conic, watch: &Watch) -> Result<Self, Outcome> {
        let stop = Stop(&|| watch.is_out_of_time());
        let zeros = |len| vec![Rational::new(); len];
        let echelon = Echelon::until(&original.equalities, original.c.len(), stop)
            .map_err(|_| Outcome::NOTHING)?;
        let slice = Slice::of(&original.equalities, echelon).map_err(|equalities| {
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
        let (equations, mut dual_equations) = eliminate_dual(&program, stop)?;
        if let Err(rise) = dual_equations.root(&equations) {
            return Err(Outcome::Ray(slice.chart.negated().apply_linear(&rise)));
        }
        let (kept, mut chart) = (dual_equations.pivot_rows(), slice.chart.clone());
        if kept.len() < free {
            let inclusion = Affine::selection(kept.clone()).transposed(free);
            program = program.in_chart(&inclusion, kept.len());
            chart = chart.after(&inclusion);
            dual_equations = eliminate_dual(&program, stop)?.1;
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
        let residual = self
            .program
            .residual(self.program.gradient(&tangent), &blocks);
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
}

impl Reduction for Eliminated<'_> {
    type Problem = Conic;
    type Evidence = Outcome;

    fn reduced(&self) -> &Conic {
        &self.program
    }

    fn lift(&self, outcome: Outcome) -> Outcome {
        outcome.in_chart(self.original, &self.chart, |_, residual| {
            self.slice.multipliers(&residual)
        })
    }
}

/// Whether eliminating every equation is sure to fit in memory.
pub(super) fn is_affordable(conic: &Conic) -> bool {
    conic.c.len() * (conic.equalities.rows + 1) <= MOST_ENTRIES
        && conic.c.len().pow(2) <= 4 * MOST_ENTRIES
}

/// The map `(z, tangent) -> A' z - P tangent - c`, and its echelon form.
fn eliminate_dual(program: &Conic, stop: Stop) -> Result<(Affine, Echelon), Outcome> {
    let mut rows = program.stacked();
    rows.append(program.quadratic.negated());
    let equations = rows
        .transposed(program.c.len())
        .plus(program.c.iter().map(|c| -c.clone()));
    let echelon = Echelon::of_wide(&equations, rows.rows, stop).map_err(|_| Outcome::NOTHING)?;
    Ok((equations, echelon))
}
