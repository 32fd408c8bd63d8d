//! The Newton equations at an iterate, and what is asked of a way to solve them.
//!
//! With the residuals rp and rd, and `h = -z - target f'(s) - curvature`, they are
//!
//! ```text
//! ds = A dx + rp,    A' dz - P dx = rd,    dz + W ds = h.
//! ```
//!
//! With `W = R' D^-1 R`, `B = R A` and `dz = -R' v`, they become a quasi-definite system:
//!
//! ```text
//! [ H   B' ] [ dx ]   [ -rd              ]
//! [ B  -D  ] [ v  ] = [ D R'^-1 h - R rp ]
//! ```
//!
//! An equality is a row with D = 0. H is P, plus the `A' W A` of the semidefinite cones, which have no rows.

use crate::conic::cone::Scaling;
use crate::conic::iterate::{Direction, Iterate, State};
use crate::num::packing::{pack_multiplier, unpack_point};
use crate::num::{Op, Real, Sparse, schur, vector};

/// A factored Newton system.
pub(super) trait NewtonSystem<T: Real> {
    /// The `(dx, v)` for this right side, to the accuracy of the factors.
    fn solve(&self, equations: &Equations<T>, right: &[T]) -> Vec<T>;

    /// Refines a solution until its error is small beside the slacks that are left where mu is `aim`. Returns `false` if
    /// the factors are too rough for that.
    fn refine(&self, equations: &Equations<T>, solution: &mut Solution<T>, aim: &T) -> bool;
}

pub(super) struct Equations<'a, T> {
    pub(super) state: &'a State<T>,
    r: Sparse<T>,
    pub(super) b: Sparse<T>,
    pub(super) d: Vec<T>,
    /// The length of dx, with the further unknowns of the cones.
    pub(super) columns: usize,
    /// rp, `R rp`, and the `W rp` of the semidefinite cones.
    primal_residual: [Vec<T>; 3],
    /// `-rd`.
    dual_residual: Vec<T>,
}

/// A solution in the making.
pub(super) struct Solution<T> {
    /// `(dx, v)`.
    unknowns: Vec<T>,
    /// `R'^-1 h`.
    coordinates: Vec<T>,
    /// The dz of the semidefinite cones.
    z: Vec<T>,
}

impl<'a, T: Real> Equations<'a, T> {
    pub(super) fn new(state: &'a State<T>) -> Self {
        let (program, Iterate { x, s, z, .. }) = (&state.program, &state.iterate);
        let (mut r, mut d, mut spare) = (Sparse::default(), Vec::new(), s.len());
        for (cone, rows) in state.each() {
            (cone.scaling()).add_rows(rows.start, &mut spare, &mut r, &mut d);
        }
        let (mut a, columns) = (
            std::borrow::Cow::Borrowed(&program.a),
            x.len() + spare - s.len(),
        );
        (x.len()..columns).for_each(|j| a.to_mut().push_row([(j, state.mu.like(1.0))]));
        let mut dual_residual: Vec<T> = program.gradient(x).into_iter().map(T::neg).collect();
        program.a.add_transposed(z, &mut dual_residual);
        dual_residual.resize(columns, state.mu.like(0.0));
        let mut rp = vector::difference(&program.slacks(x), s);
        let weighted = congruences(state, &rp);
        rp.resize(spare, state.mu.like(0.0));
        let rotated = r.added_to(vector::zeros(d.len(), program.bits), &rp);
        Self {
            state,
            b: r.times(&a, columns),
            r,
            d,
            columns,
            primal_residual: [rp, rotated, weighted],
            dual_residual,
        }
    }

    fn zeros(&self, len: usize) -> Vec<T> {
        vector::zeros(len, self.state.program.bits)
    }

    /// Shows `add` the entries of the lower triangle of H, in the scalar U. Those at one place add up.
    pub(super) fn hessian<U: Real>(&self, bits: u32, add: &mut dyn FnMut(usize, usize, &U)) {
        let program = &self.state.program;
        let lower = program.quadratic.entries().filter(|(i, j, _)| i >= j);
        lower.for_each(|(i, j, value)| add(i, j, &value.convert(bits)));
        for (cone, rows) in self.state.cones.iter().zip(&program.cones) {
            if let Scaling::Congruence(left, right) = cone.scaling() {
                let [left, right] =
                    [left, right].map(|side| side.map(|value| value.convert::<U>(bits)));
                let entry = |(p, q, value): &(usize, usize, T)| (*p, *q, value.convert(bits));
                let matrices = rows
                    .matrices
                    .iter()
                    .map(|matrix| matrix.iter().map(entry).collect());
                schur::add(
                    &left,
                    &right,
                    &Vec::from_iter(matrices),
                    &rows.variables,
                    add,
                );
            }
        }
    }

    /// The solution with `dx = 0` and `v = 0`, for this h.
    pub(super) fn begin(&self, h: &[T]) -> Solution<T> {
        let (mut coordinates, mut z) = (Vec::new(), self.primal_residual[2].clone());
        for (cone, rows) in self.state.each() {
            (cone.scaling()).add_coordinates(&h[rows.clone()], &mut coordinates);
            if let Scaling::Congruence(..) = cone.scaling() {
                rows.for_each(|i| z[i] = h[i].clone() - &z[i]);
            }
        }
        Solution {
            unknowns: self.zeros(self.columns + self.d.len()),
            coordinates,
            z,
        }
    }

    /// Adds `change` to the unknowns, with what follows for dz.
    pub(super) fn add(&self, solution: &mut Solution<T>, change: &[T]) {
        (solution.unknowns.iter_mut().zip(change)).for_each(|(sum, change)| *sum += change);
        (solution.z.iter_mut().zip(self.weighted(change))).for_each(|(z, change)| *z -= change);
    }

    /// The right side of the system, less the left.
    pub(super) fn miss(&self, solution: &Solution<T>) -> Vec<T> {
        let mut right = self.dual_residual.clone();
        self.state.program.a.add_transposed(&solution.z, &mut right);
        let rows = (self.d.iter().zip(&solution.coordinates)).zip(&self.primal_residual[1]);
        right.extend(rows.map(|((d, h), residual)| d.clone() * h - residual));
        match solution.unknowns.iter().all(|entry| *entry == 0.0) {
            true => right,
            false => vector::difference(&right, &self.sparse_product(&solution.unknowns)),
        }
    }

    /// The system's matrix times `(dx, v)`.
    pub(super) fn product(&self, unknowns: &[T]) -> Vec<T> {
        let mut image = self.sparse_product(unknowns);
        (self.state.program.a).add_transposed(&self.weighted(unknowns), &mut image);
        image
    }

    /// The same without the semidefinite cones.
    fn sparse_product(&self, unknowns: &[T]) -> Vec<T> {
        let (x, v) = unknowns.split_at(self.columns);
        let mut image = (self.state.program.quadratic).added_to(self.zeros(self.columns), x);
        self.b.add_transposed(v, &mut image);
        let diagonal = self.d.iter().zip(v).map(|(d, v)| -(d.clone() * v));
        image.extend(self.b.added_to(diagonal.collect(), x));
        image
    }

    /// The `W A dx` of the semidefinite cones.
    fn weighted(&self, unknowns: &[T]) -> Vec<T> {
        let rows = self.zeros(self.primal_residual[2].len());
        congruences(self.state, &self.state.program.a.added_to(rows, unknowns))
    }

    /// The direction that a solution stands for.
    pub(super) fn finish(&self, solution: Solution<T>) -> Direction<T> {
        let (program, mut z) = (&self.state.program, solution.z);
        let (x, v) = solution.unknowns.split_at(self.columns);
        let mut s = program.a.added_to(self.primal_residual[0].clone(), x);
        z.resize(s.len(), self.state.mu.like(0.0));
        (self.r).add_transposed(&Vec::from_iter(v.iter().cloned().map(T::neg)), &mut z);
        // In a linear row, what error is left joins the residual. In the centring condition it could block the step.
        let mut row = 0;
        for (cone, rows) in self.state.each() {
            if let Scaling::Diagonal(d) = cone.scaling() {
                for ((k, s), d) in (row..).zip(&mut s[rows.clone()]).zip(d) {
                    *s = (solution.coordinates[k].clone() + &v[k]) * d;
                }
            }
            row += cone.scaling().rows();
        }
        s.truncate(program.a.rows());
        z.truncate(program.a.rows());
        let x = x[..program.size()].to_vec();
        Direction { x, s, z }
    }
}

/// `W v` in the semidefinite cones and zero elsewhere, up to the last of those cones.
fn congruences<T: Real>(state: &State<T>, v: &[T]) -> Vec<T> {
    let mut image = Vec::new();
    for (cone, rows) in state.each().take_while(|_| !v.is_empty()) {
        if let Scaling::Congruence(left, right) = cone.scaling() {
            image.resize(rows.start, state.mu.like(0.0));
            if v[rows.clone()].iter().all(|entry| *entry == 0.0) {
                image.extend_from_slice(&v[rows]);
                continue;
            }
            let half = T::product(
                left,
                Op::Plain,
                &unpack_point(left.nrows(), &v[rows]),
                Op::Plain,
            );
            image.extend(pack_multiplier(&T::product(
                &half,
                Op::Plain,
                right,
                Op::Plain,
            )));
        }
    }
    image
}
