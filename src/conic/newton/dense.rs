//! The normal equations `(H + B' D^-1 B) dx = ...`, as a dense matrix. They need a program with no equalities.

use super::equations::{Equations, NewtonSystem, Solution};
use crate::num::{Cholesky, Real, vector, zeros};

/// The shifts of the diagonal, in units of the last place, that are tried when a factorisation fails.
const SHIFTS: [f64; 3] = [0.0, 64.0, 65536.0];
/// The rounds of iterative refinement that a direction may have.
const REFINEMENTS: usize = 2;
/// The error that a direction may have, in the local norm at the point that it aims for.
const TOLERANCE: f64 = 0.05;

pub(super) struct Dense<T> {
    factor: Cholesky<T>,
    /// `D^-1`.
    weights: Vec<T>,
}

impl<T: Real> Dense<T> {
    /// `None` where the equations are singular at this precision.
    pub(super) fn new(equations: &Equations<T>) -> Option<Self> {
        let (size, mu) = (equations.columns, &equations.state.mu);
        let mut matrix = zeros::<T>(size, size, mu.bits());
        equations.hessian(|i, j, value| matrix[(i, j)] += value);
        let weights: Vec<T> = equations.d.iter().map(|d| d.clone().recip()).collect();
        for (k, weight) in weights.iter().enumerate() {
            for (start, (j, value)) in equations.b.row(k).enumerate() {
                let weighted = weight.clone() * value;
                for (i, other) in equations.b.row(k).skip(start) {
                    matrix[(i.max(j), i.min(j))].add_product(&weighted, other);
                }
            }
        }
        let factor = SHIFTS.into_iter().find_map(|shift| {
            let growth = mu.epsilon() * shift + 1.0;
            for i in 0..size {
                // A variable that nothing holds stays where it is.
                let is_idle = matrix[(i, i)] == 0.0;
                matrix[(i, i)] = matrix[(i, i)].clone() * &growth + f64::from(is_idle);
            }
            Cholesky::new(&matrix)
        })?;
        Some(Self { factor, weights })
    }
}

impl<T: Real> NewtonSystem<T> for Dense<T> {
    fn solve(&self, equations: &Equations<T>, right: &[T]) -> Vec<T> {
        let weighted =
            |v: &[T]| Vec::from_iter(v.iter().zip(&self.weights).map(|(v, w)| v.clone() * w));
        let (mut top, bottom) = (
            right[..equations.columns].to_vec(),
            &right[equations.columns..],
        );
        equations.b.add_transposed(&weighted(bottom), &mut top);
        let mut unknowns = self.factor.solve(&top);
        let negated = bottom.iter().cloned().map(T::neg).collect();
        unknowns.extend(weighted(&equations.b.added_to(negated, &unknowns)));
        unknowns
    }

    fn refine(&self, equations: &Equations<T>, solution: &mut Solution<T>, aim: &T) -> bool {
        // On the way the local norm may grow by as much as mu falls.
        let allowed = (aim.clone() * TOLERANCE).square() / &equations.state.mu;
        (0..=REFINEMENTS).any(|_| {
            // The rows hold by construction.
            let mut miss = equations.miss(solution);
            miss[equations.columns..].fill(aim.like(0.0));
            let change = self.solve(equations, &miss);
            let is_small = vector::dot(&miss, &change, aim.bits()) <= allowed;
            if !is_small {
                equations.add(solution, &change);
            }
            is_small
        })
    }
}
