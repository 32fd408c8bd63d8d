//! Newton directions.

mod dense;
mod equations;
mod sparse;

use super::iterate::{Direction, State};
use crate::num::{Real, vector};
use equations::{Equations, NewtonSystem};

/// The factored Newton equations at an iterate.
pub(super) struct Newton<'a, T> {
    equations: Equations<'a, T>,
    system: Box<dyn NewtonSystem<T> + 'a>,
}

impl<'a, T: Real> Newton<'a, T> {
    /// The system is factored in a scalar of `bits`. `None` where the equations are singular at this precision.
    pub(super) fn new(state: &'a State<T>, bits: u32) -> Option<Self> {
        let equations = Equations::new(state);
        let system: Box<dyn NewtonSystem<T>> = match state.program.structure.is_dense {
            true => Box::new(dense::Dense::new(&equations, bits)?),
            false => Box::new(sparse::Regularised::new(&equations, bits)?),
        };
        Some(Self { equations, system })
    }

    /// The direction to the central point at `target`, less this multiple of a second-order term. Its error is small
    /// beside the slacks where mu is `aim`; `None` if the precision does not allow that.
    pub(super) fn direction(
        &self,
        target: &T,
        curvature: Option<(&[T], &T)>,
        aim: &T,
    ) -> Option<Direction<T>> {
        let Self { equations, system } = self;
        let mut h: Vec<T> = equations
            .state
            .iterate
            .z
            .iter()
            .cloned()
            .map(T::neg)
            .collect();
        for (cone, rows) in equations.state.each() {
            vector::add_scaled(&mut h[rows], target, cone.gradient());
        }
        if let Some((curvature, weight)) = curvature {
            vector::add_scaled(&mut h, &-weight.clone(), curvature);
        }
        let mut solution = equations.begin(&h);
        let change = system.solve(equations, &equations.miss(&solution));
        equations.add(&mut solution, &change);
        (system.refine(equations, &mut solution, aim)).then(|| equations.finish(solution))
    }

    /// The second-order term of the centring condition along a direction.
    pub(super) fn curvature(&self, direction: &Direction<T>) -> Vec<T> {
        let parts = (self.equations.state.each())
            .map(|(cone, rows)| cone.curvature(&direction.s[rows.clone()], &direction.z[rows]));
        parts.flatten().collect()
    }
}
