//! Linear programs, solved exactly.
//!
//! The simplex method runs twice. In `f64` it finds a basis that is optimal or nearly so. In rationals it starts from
//! that basis, and pivots on until the basis proves the answer. Only the second run has to be right.

mod exact;
mod program;
mod rounded;
mod search;
mod tableau;
#[cfg(test)]
mod tests;
mod vertex;

use rug::Rational;

use crate::problem::conic::{Conic, Finding};
use crate::solve::Watch;
use program::Program;

/// Solves a problem whose blocks are all nonnegative and whose objective is linear. The set may have no interior.
///
/// `hint` is a point near the optimum, which saves pivots. An error says why the search was stopped.
pub(crate) fn solve(
    conic: &Conic,
    watch: &mut Watch,
    hint: Option<&[Rational]>,
) -> Result<Finding, String> {
    let program = Program::new(conic)?;
    if let Some(dual) = program.crossed_bounds() {
        return Ok(Finding::Infeasible(dual));
    }
    let basis = search::basis(&program, watch, hint)?;
    exact::finish(&program, basis, watch)
}
