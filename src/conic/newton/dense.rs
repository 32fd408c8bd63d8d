//! The normal equations `(H + B' D^-1 B) dx = ...`, as a dense matrix. They need a program with no equalities. Factors in a
//! shorter scalar than the iterate's serve to precondition conjugate gradients.

use super::equations::{Equations, NewtonSystem, Solution};
use crate::num::{Cholesky, DoubleDouble, Real, Solver, vector, zeros};

/// The shifts of the diagonal, in units of the last place, that are tried when a factorisation fails.
const SHIFTS: [f64; 3] = [0.0, 64.0, 65536.0];
/// The most steps of conjugate gradients: with factors in the iterate's scalar, and in a shorter one.
const REFINEMENTS: [usize; 2] = [2, 16];
/// The error that a direction may have, in the local norm at the point that it aims for.
const TOLERANCE: f64 = 0.05;
/// With mu this many bits from 1, corrections would leave the range of doubles.
const RANGE: f64 = 300.0;

pub(super) struct Dense<T> {
    factors: Solver<'static, T>,
    is_short: bool,
    /// `D^-1`.
    weights: Vec<T>,
}

impl<T: Real> Dense<T> {
    /// Factors the equations in a scalar of this many bits; `None` where they are singular at that precision.
    pub(super) fn new(equations: &Equations<T>, bits: u32) -> Option<Self> {
        let mu = &equations.state.mu;
        let weights: Vec<T> = equations.d.iter().map(|d| d.clone().recip()).collect();
        let is_short = bits < mu.bits();
        let factors = match bits {
            _ if !is_short => factored::<T, T>(equations, &weights, mu.bits()),
            _ if mu.log2_abs().abs() > RANGE => None,
            f64::MANTISSA_DIGITS => factored::<T, f64>(equations, &weights, bits),
            DoubleDouble::BITS => factored::<T, DoubleDouble>(equations, &weights, bits),
            _ => None,
        }?;
        Some(Self {
            factors,
            is_short,
            weights,
        })
    }
}

fn factored<T: Real, U: Real>(
    equations: &Equations<T>,
    weights: &[T],
    bits: u32,
) -> Option<Solver<'static, T>> {
    let (size, own) = (equations.columns, equations.state.mu.bits());
    let mut matrix = zeros::<U>(size, size, bits);
    equations.hessian(bits, &mut |i, j, value| matrix[(i, j)] += value);
    let b = equations.b.map(|value| value.convert::<U>(bits));
    for (k, weight) in vector::convert::<T, U>(weights, bits).iter().enumerate() {
        for (start, (j, value)) in b.row(k).enumerate() {
            let weighted = weight.clone() * value;
            for (i, other) in b.row(k).skip(start) {
                matrix[(i.max(j), i.min(j))].add_product(&weighted, other);
            }
        }
    }
    // A shift hides errors from the local norm, so it is kept for when no longer scalar is at hand.
    let shifts = &SHIFTS[..if bits < own { 1 } else { SHIFTS.len() }];
    let factor = shifts.iter().find_map(|shift| {
        let growth = U::zero(bits).epsilon() * *shift + 1.0;
        for i in 0..size {
            // A variable that nothing holds stays where it is.
            let is_idle = matrix[(i, i)] == 0.0;
            matrix[(i, i)] = matrix[(i, i)].clone() * &growth + f64::from(is_idle);
        }
        Cholesky::new(&matrix)
    })?;
    Some(Box::new(move |right| {
        vector::convert(&factor.solve(&vector::convert::<T, U>(right, bits)), own)
    }))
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
        let mut unknowns = (self.factors)(&top);
        let negated = bottom.iter().cloned().map(T::neg).collect();
        unknowns.extend(weighted(&equations.b.added_to(negated, &unknowns)));
        unknowns
    }

    fn refine(&self, equations: &Equations<T>, solution: &mut Solution<T>, aim: &T) -> bool {
        // On the way the local norm may grow by as much as mu falls.
        let allowed = (aim.clone() * TOLERANCE).square() / &equations.state.mu;
        let (columns, bits) = (equations.columns, aim.bits());
        // The rows hold by construction.
        let mut miss = equations.miss(solution);
        miss[columns..].fill(aim.like(0.0));
        let (mut change, mut last) = (vector::zeros(miss.len(), bits), None::<(Vec<T>, T)>);
        for _ in 0..=REFINEMENTS[usize::from(self.is_short)] {
            let mut direction = self.solve(equations, &miss);
            let energy = vector::dot(&miss, &direction, bits);
            if energy <= allowed {
                last.inspect(|_| equations.add(solution, &change));
                return true;
            }
            if let Some((earlier, earlier_energy)) = last {
                vector::add_scaled(&mut direction, &(energy.clone() / earlier_energy), &earlier);
            }
            let image = &equations.product(&direction)[..columns];
            let length = energy.clone() / vector::dot(image, &direction, bits);
            vector::add_scaled(&mut change, &length, &direction);
            vector::add_scaled(&mut miss, &-length, image);
            last = Some((direction, energy));
        }
        false
    }
}
