//! The Newton equations at an iterate.
//!
//! With `ds = A dw + rp` and `dz = h - W ds`, the equation `A' dz - P dw = rd` becomes
//! `(A' W A + P) dw = A' (h - W rp) - rd`. Here rp and rd are the residuals, and `h = -z - target f'(s) - curvature`.

use super::factor::Factor;
use super::program::Blocks;
use super::state::State;
use crate::num::{Real, vector, zeros};
use crate::problem::conic::Side;

/// The shifts of the diagonal, in units of the last place, that are tried when a factorisation fails.
const SHIFTS: [f64; 2] = [0.0, 64.0];
/// The rounds of iterative refinement that a direction may have.
const REFINEMENTS: usize = 2;
/// The error that a direction may have, in the local norm at the point that it aims for.
const TOLERANCE: f64 = 0.05;

/// A change of an iterate.
#[derive(Clone)]
pub(super) struct Direction<T> {
    pub(super) w: Vec<T>,
    pub(super) s: Blocks<T>,
    pub(super) z: Blocks<T>,
}

impl<T: Real> Direction<T> {
    /// `self += factor * other`.
    pub(super) fn add_scaled(&mut self, factor: &T, other: &Self) {
        vector::add_scaled(&mut self.w, factor, &other.w);
        let blocks = self
            .s
            .iter_mut()
            .zip(&other.s)
            .chain(self.z.iter_mut().zip(&other.z));
        blocks.for_each(|(own, other)| vector::add_scaled(own, factor, other));
    }
}

/// The factored equations.
pub(super) struct Newton<'a, T> {
    state: &'a State<T>,
    factor: Factor<'a, T>,
    /// `(rp, W rp)`, until the primal side is feasible.
    primal_residual: Option<(Blocks<T>, Blocks<T>)>,
    dual_residual: Vec<T>,
}

impl<'a, T: Real> Newton<'a, T> {
    /// `None` where the equations are singular at this precision.
    pub(super) fn new(state: &'a State<T>) -> Option<Self> {
        let State {
            program,
            iterate,
            pairs,
            mu,
        } = state;
        let size = iterate.w.len();
        let mut matrix = zeros::<T>(size, size, program.bits);
        program
            .quadratic
            .linear
            .iter()
            .for_each(|(i, j, value)| matrix[(*i, *j)].clone_from(value));
        for ((_, map), pair) in program.blocks.iter().zip(pairs) {
            pair.metric().add_pullback(map, &mut matrix, program.bits);
        }
        let factor = SHIFTS.into_iter().find_map(|shift| {
            let growth = mu.epsilon() * shift + 1.0;
            (0..size).for_each(|i| matrix[(i, i)] *= &growth);
            Factor::new(&program.order, matrix.clone())
        })?;
        let primal_residual = (!iterate.is_feasible(Side::Primal)).then(|| {
            let residual: Blocks<T> = program
                .slacks(&iterate.w)
                .iter()
                .zip(&iterate.s)
                .map(|(slack, s)| vector::difference(slack, s))
                .collect();
            let weighted = pairs
                .iter()
                .zip(&residual)
                .map(|(pair, r)| pair.metric().apply(r, program.bits))
                .collect();
            (residual, weighted)
        });
        let dual_residual = vector::difference(
            &program.gradient(&iterate.w),
            &program.transposed(&iterate.z),
        );
        Some(Self {
            state,
            factor,
            primal_residual,
            dual_residual,
        })
    }

    /// The direction to the central point at `target`, with the second-order term of a guess at this weight.
    pub(super) fn direction(
        &self,
        target: &T,
        guess: Option<(&Direction<T>, f64)>,
    ) -> Direction<T> {
        let State {
            program,
            iterate,
            pairs,
            ..
        } = self.state;
        let mut z: Blocks<T> = pairs
            .iter()
            .zip(&iterate.z)
            .map(|(pair, z)| vector::difference(&vector::scaled(target, pair.pull()), z))
            .collect();
        if let Some((guess, weight)) = guess {
            for (k, pair) in pairs.iter().enumerate() {
                vector::add_scaled(
                    &mut z[k],
                    &target.like(-weight),
                    &pair.curvature(&guess.s[k], &guess.z[k]),
                );
            }
        }
        let mut s = None;
        if let Some((residual, weighted)) = &self.primal_residual {
            z.iter_mut()
                .zip(weighted)
                .for_each(|(z, weighted)| subtract(z, weighted));
            s = Some(residual.clone());
        }
        let s = s.unwrap_or_else(|| {
            z.iter()
                .map(|z| vector::zeros(z.len(), program.bits))
                .collect()
        });
        let mut direction = Direction {
            w: vector::zeros(iterate.w.len(), program.bits),
            s,
            z,
        };
        let change = self.factor.solve(&self.miss(&direction));
        self.add(&mut direction, &change);
        direction
    }

    /// Refines a direction that takes mu down to `target`; `None` if its error stays too large at this precision.
    pub(super) fn refined(&self, mut direction: Direction<T>, target: &T) -> Option<Direction<T>> {
        // On the way the local norm may grow by as much as mu falls.
        let allowed = (target.clone() * TOLERANCE).square() / &self.state.mu;
        for _ in 0..=REFINEMENTS {
            let miss = self.miss(&direction);
            let change = self.factor.solve(&miss);
            if vector::dot(&miss, &change, target.bits()) <= allowed {
                return Some(direction);
            }
            self.add(&mut direction, &change);
        }
        None
    }

    /// `A' dz - P dw - rd`.
    fn miss(&self, direction: &Direction<T>) -> Vec<T> {
        let program = &self.state.program;
        let mut miss = program.transposed(&direction.z);
        subtract(
            &mut miss,
            &program
                .quadratic
                .added_to(self.dual_residual.clone(), &direction.w),
        );
        miss
    }

    /// Adds `change` to dw, with what follows for ds and dz.
    fn add(&self, direction: &mut Direction<T>, change: &[T]) {
        let State { program, pairs, .. } = self.state;
        direction
            .w
            .iter_mut()
            .zip(change)
            .for_each(|(w, change)| *w += change);
        for (k, (_, map)) in program.blocks.iter().enumerate() {
            let ds = map.apply_linear(change);
            subtract(
                &mut direction.z[k],
                &pairs[k].metric().apply(&ds, program.bits),
            );
            direction.s[k]
                .iter_mut()
                .zip(ds)
                .for_each(|(s, ds)| *s += ds);
        }
    }
}

fn subtract<T: Real>(a: &mut [T], b: &[T]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= b);
}
