//! The quasi-definite system as a sparse matrix. It is regularised so that any order of pivots will do, and factored in a
//! scalar that may be shorter than the iterate's. A Krylov method on the true system then removes both errors.

use super::equations::{Equations, NewtonSystem, Solution};
use crate::num::{QuasiDefinite, Real, Solver, Sparse, vector};

/// The regularisation is this power of the factors' last place: in `f64`, and beyond it.
const REGULARISATION: [f64; 2] = [0.5, 0.62];
/// The most steps of the Krylov method.
const KRYLOV_STEPS: usize = 10;
/// The error that is sought, and the most that is accepted, as a share of the slacks.
const GOAL: f64 = 1e-3;
const LIMIT: f64 = 0.3;
/// Linear rows can be met exactly afterwards, whatever their slacks, so a polyhedron may keep an error of their size.
const POLYHEDRAL_LIMIT: f64 = 10.0;

pub(super) struct Regularised<'a, T> {
    factors: Solver<'a, T>,
    /// The unit of each unknown, a power of two, in which the matrix is equilibrated.
    units: Vec<f64>,
    /// Each equation's error, times its weight, is to be small beside mu.
    weights: Vec<f64>,
}

impl<'a, T: Real> Regularised<'a, T> {
    /// Factors the system in a scalar of this many bits.
    pub(super) fn new(equations: &Equations<'a, T>, bits: u32) -> Option<Self> {
        let state = equations.state;
        let (units, objective) = units(equations);
        let exponent =
            -(REGULARISATION[usize::from(bits > f64::MANTISSA_DIGITS)] * f64::from(bits)) as i32;
        let lower = assembled(equations, &units, state.mu.like(1.0).scale(exponent));
        let ordering = (state.program.structure.ordering)
            .get_or_init(|| QuasiDefinite::new(&lower, equations.columns));
        let least = -(bits as i32);
        let factors = ordering
            .as_ref()?
            .factor(&lower, bits, [2 * least, least / 2])?;
        let mut weights: Vec<f64> = units.iter().map(|unit| unit * objective.sqrt()).collect();
        for (weight, d) in weights[equations.columns..].iter_mut().zip(&equations.d) {
            if *d > 0.0 {
                *weight = (state.mu.clone() / d).to_f64().sqrt();
            }
        }
        Some(Self {
            factors,
            units,
            weights,
        })
    }
}

/// The units of the unknowns, and of the objective. They follow the iterate, since the data say little of its size.
fn units<T: Real>(equations: &Equations<T>) -> (Vec<f64>, f64) {
    let (program, iterate) = (&equations.state.program, &equations.state.iterate);
    let sizes = &program.structure.equilibration;
    let typical = |v: &[T], sizes: &[f64], sign: f64| {
        let scaled = (v.iter().zip(sizes)).map(|(v, size)| v.to_f64().scale((sign * size) as i32));
        (scaled.map(f64::square).sum::<f64>() / v.len().max(1) as f64).sqrt()
    };
    let slope = typical(&program.gradient(&iterate.x), &sizes.columns, -1.0);
    let dual = typical(&iterate.z, &sizes.rows, 1.0).max(slope);
    let primal = typical(&iterate.x, &sizes.columns, 1.0).max(equations.state.mu.to_f64() / dual);
    let unit = power_of_two((primal / dual).sqrt());
    let mut units: Vec<f64> = (sizes.columns.iter())
        .map(|size| unit.scale(-*size as i32))
        .collect();
    // A further unknown of a cone is of the size of the rows that it joins.
    units.resize(equations.columns, 0.0);
    for k in 0..equations.d.len() {
        let terms = equations
            .b
            .row(k)
            .map(|(j, value)| value.to_f64().abs() * units[j]);
        let size = terms.fold(0.0, f64::max);
        for (j, _) in equations.b.row(k).filter(|(j, _)| *j >= program.size()) {
            units[j] = units[j].max(size);
        }
        units.push(power_of_two(size).recip());
    }
    (units.into_iter().map(power_of_two).collect(), primal * dual)
}

/// A power of two near `size`, or 1 if that is out of range.
fn power_of_two(size: f64) -> f64 {
    match size.is_normal() {
        true => f64::from_bits(size.to_bits() & f64::INFINITY.to_bits()),
        false => 1.0,
    }
}

/// The lower triangle in these units, with sorted rows, and its diagonal moved from zero by `shift`.
fn assembled<T: Real>(equations: &Equations<T>, units: &[f64], shift: T) -> Sparse<T> {
    let scaled = |i: usize, j: usize, value: &T| value.clone() * (units[i] * units[j]);
    let mut entries = Vec::from_iter((0..equations.columns).map(|j| (j, j, shift.clone())));
    equations.hessian(shift.bits(), &mut |i, j, value| {
        entries.push((i, j, scaled(i, j, value)))
    });
    entries.sort_by_key(|entry| (entry.0, entry.1));
    entries.dedup_by(|next, kept| {
        let is_same = (next.0, next.1) == (kept.0, kept.1);
        if is_same {
            kept.2 += &next.2;
        }
        is_same
    });
    let (mut lower, mut row) = (Sparse::from_entries(equations.columns, entries), Vec::new());
    for (k, d) in equations.d.iter().enumerate() {
        let i = equations.columns + k;
        row.extend((equations.b.row(k)).map(|(j, value)| (j, scaled(i, j, value))));
        row.sort_unstable_by_key(|entry| entry.0);
        // A bound on one variable only adds to its pivot, and needs no shift.
        let is_bound = row.len() == 1 && *d > 0.0;
        row.push((i, -(scaled(i, i, d) + shift.clone() * f64::from(!is_bound))));
        lower.push_row(row.drain(..));
    }
    lower
}

fn times<T: Real>(v: &[T], factors: &[f64]) -> Vec<T> {
    v.iter().zip(factors).map(|(v, f)| v.clone() * *f).collect()
}

impl<T: Real> NewtonSystem<T> for Regularised<'_, T> {
    fn solve(&self, _: &Equations<T>, right: &[T]) -> Vec<T> {
        times(&(self.factors)(&times(right, &self.units)), &self.units)
    }

    /// The generalised conjugate residual method, which makes the weighted error least over the corrections so far.
    fn refine(&self, equations: &Equations<T>, solution: &mut Solution<T>, aim: &T) -> bool {
        let bits = aim.bits();
        let squares: Vec<f64> = self.weights.iter().map(|weight| weight.square()).collect();
        let error =
            |miss: &[T]| (vector::max_abs(&times(miss, &self.weights), bits) / aim).to_f64();
        let mut miss = equations.miss(solution);
        let (mut change, mut errors) = (vector::zeros(miss.len(), bits), vec![error(&miss)]);
        // Each correction, its image, and the form that gives the image's share of a vector.
        let mut basis: Vec<[Vec<T>; 3]> = Vec::new();
        while basis.len() < KRYLOV_STEPS && !is_settled(&errors) {
            let mut correction = self.solve(equations, &miss);
            let mut image = equations.product(&correction);
            for [earlier, earlier_image, form] in &basis {
                let share = -vector::dot(form, &image, bits);
                vector::add_scaled(&mut correction, &share, earlier);
                vector::add_scaled(&mut image, &share, earlier_image);
            }
            let form = times(&image, &squares);
            let form = vector::scaled(&vector::dot(&form, &image, bits).recip(), &form);
            let share = vector::dot(&form, &miss, bits);
            if !share.is_finite() {
                break;
            }
            vector::add_scaled(&mut change, &share, &correction);
            vector::add_scaled(&mut miss, &-share, &image);
            errors.push(error(&miss));
            basis.push([correction, image, form]);
        }
        equations.add(solution, &change);
        let is_polyhedral = equations.state.program.structure.is_polyhedral;
        miss.iter().all(T::is_finite)
            && errors[errors.len() - 1]
                <= if is_polyhedral {
                    POLYHEDRAL_LIMIT
                } else {
                    LIMIT
                }
    }
}

/// Whether the error is small, or has stopped falling.
fn is_settled(errors: &[f64]) -> bool {
    match errors {
        [.., last] if *last <= GOAL => true,
        [.., earlier, last] if *last <= LIMIT => *last > earlier / 4.0,
        [.., earlier, _, _, last] => *last > earlier / 2.0,
        _ => false,
    }
}
