//! Linear programs, solved exactly.
//!
//! The simplex method in `f64` finds a basis, from nothing or by crossover from a point near the optimum. The basis is
//! then solved in rationals. If it just fails to prove the answer, its errors are magnified and handed back to `f64`:
//! this is the iterative refinement of Gleixner, Steffy and Wolter. Exact pivots are the last resort. Only the exact
//! part has to be right.

mod exact;
mod program;
mod rounded;
#[cfg(test)]
mod tests;

use crate::problem::conic::{Conic, Finding};
use crate::problem::{Stop, Stopped};
use exact::{Step, Vertex};
use program::Program;
use rounded::{End, Simplex};

/// The most rounds of iterative refinement.
const REFINEMENTS: usize = 12;

/// A point and multipliers near the optimum, such as an interior-point method gives. They need not be feasible.
pub(crate) struct Hint<'a> {
    pub(crate) x: &'a [f64],
    /// The multipliers of the equalities, and then of the blocks' rows, in the signs of
    /// [`Dual`](crate::problem::conic::Dual). Missing ones count as zero.
    pub(crate) multipliers: &'a [f64],
}

/// Solves a problem that [is linear](Conic::is_linear). Its set may have no interior, and its equalities may be dependent.
pub(crate) fn solve(conic: &Conic, hint: Option<Hint>, stop: Stop) -> Result<Finding, Stopped> {
    debug_assert!(conic.is_linear());
    stop.poll()?;
    let program = Program::new(conic);
    if let Some(dual) = program.crossed_bounds() {
        return Ok(Finding::Infeasible(dual));
    }
    let mut simplex = Simplex::new(&program, stop);
    let mut end = match hint {
        Some(hint) => simplex.solve_from(hint.x, hint.multipliers)?,
        None => simplex.solve()?,
    };
    for _ in 0..REFINEMENTS {
        let mut places = simplex.places().to_vec();
        if let End::Infeasible(variable) | End::Unbounded(variable) = end {
            match Vertex::new(&program, places, stop)?.step(Some(variable))? {
                Step::Proved(finding) => return Ok(finding),
                Step::Moved(next) => places = next,
            }
        }
        let vertex = Vertex::new(&program, places, stop)?;
        let reduced = vertex.reduced_costs()?;
        if vertex.is_optimal(&reduced) {
            return Ok(vertex.into_optimum(reduced));
        }
        end = simplex.refine(&vertex.places, &vertex.values, &reduced)?;
        if end == End::Optimal && simplex.places() == vertex.places {
            break;
        }
    }
    exact::finish(&program, simplex.places().to_vec(), stop)
}
