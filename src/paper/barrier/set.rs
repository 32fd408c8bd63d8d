//! A sum of barriers of affine images, restricted to the slice of the equalities.

use std::sync::{Arc, OnceLock};

use super::derivatives::{Barrier, Derivatives};
use super::kinds::of_kind;
use super::rounded::Rounded;
use crate::num::{Cholesky, Matrix, Real, vector, zeros};
use crate::problem::{Affine, Piece, Slice};

/// The barrier `f(x) = sum of f_j(A_j x + b_j)` on a slice.
pub(crate) struct Set<T> {
    parts: Vec<Part<T>>,
    /// Independent equalities that cut out the slice: this map is zero on it.
    pub(crate) equalities: Rounded<T>,
    /// The slice as the image of its free coordinates.
    pub(crate) chart: Rounded<T>,
    pub(crate) free: Vec<usize>,
    pub(crate) bits: u32,
}

struct Part<T> {
    barrier: Arc<dyn Barrier<T>>,
    map: Rounded<T>,
    /// `map` after the chart.
    on_slice: Rounded<T>,
}

impl<T: Real> Set<T> {
    #[cfg(test)]
    pub(crate) fn new(
        pieces: &[Piece],
        added: Vec<(Arc<dyn Barrier<T>>, Affine)>,
        slice: &Slice,
        bits: u32,
    ) -> Self {
        let on_slice: Vec<_> = pieces
            .iter()
            .map(|piece| piece.map.after(&slice.chart))
            .collect();
        Self::composed(pieces, &on_slice, added, slice, bits)
    }

    /// The sum of the barriers of a template's set pieces, and of those that the caller adds. `on_slice` holds each piece's
    /// map after the chart.
    pub(crate) fn composed(
        pieces: &[Piece],
        on_slice: &[Affine],
        added: Vec<(Arc<dyn Barrier<T>>, Affine)>,
        slice: &Slice,
        bits: u32,
    ) -> Self {
        let part = |barrier, map: &Affine, on_slice: &Affine| Part {
            barrier,
            map: Rounded::new(map, bits),
            on_slice: Rounded::new(on_slice, bits),
        };
        let known = pieces
            .iter()
            .zip(on_slice)
            .filter(|(piece, _)| piece.map.rows > 0);
        let known = known.filter_map(|(Piece { kind, map, .. }, on_slice)| {
            Some(part(of_kind(kind, map.rows, bits)?, map, on_slice))
        });
        let added =
            (added.into_iter()).map(|(barrier, map)| part(barrier, &map, &map.after(&slice.chart)));
        Self {
            parts: known.chain(added).collect(),
            equalities: Rounded::new(&slice.equalities, bits),
            chart: Rounded::new(&slice.chart, bits),
            free: slice.free.clone(),
            bits,
        }
    }

    /// The length of x.
    pub(crate) fn dimension(&self) -> usize {
        self.chart.rows()
    }

    /// The barrier parameter: that of a sum is the sum.
    pub(crate) fn nu(&self) -> f64 {
        self.parts.iter().map(|part| part.barrier.nu()).sum()
    }

    /// The point of the slice that has the same free coordinates as `x`. It undoes drift from rounding.
    pub(crate) fn onto_slice(&self, x: &[T]) -> Vec<T> {
        self.chart
            .apply(&self.free.iter().map(|j| x[*j].clone()).collect::<Vec<_>>())
    }

    /// The analytic centre, where it has a closed form: no equalities, and each variable in one barrier, by itself.
    pub(crate) fn centre(&self) -> Option<Vec<T>> {
        let mut x = vec![None; self.dimension()];
        for Part { barrier, map, .. } in &self.parts {
            let centre = barrier.centre()?;
            if map.linear.len() != map.rows() {
                return None;
            }
            for (row, (i, j, value)) in map.linear.iter().enumerate() {
                if row != *i
                    || x[*j]
                        .replace((centre[row].clone() - &map.constant[row]) / value)
                        .is_some()
                {
                    return None;
                }
            }
        }
        x.into_iter()
            .collect::<Option<_>>()
            .filter(|_| self.equalities.rows() == 0)
    }

    /// The barrier at `x`; `None` unless `x` is strictly inside the set.
    pub(crate) fn at(self: &Arc<Self>, x: &[T]) -> Option<SetAt<T>> {
        let parts: Vec<_> = self
            .parts
            .iter()
            .map(|part| part.barrier.at(&part.map.apply(x)))
            .collect::<Option<_>>()?;
        let (mut value, mut gradient) = (T::zero(self.bits), vector::zeros(x.len(), self.bits));
        for (part, derivatives) in self.parts.iter().zip(&parts) {
            value += &derivatives.value;
            part.map
                .add_transposed(&derivatives.gradient, &mut gradient);
        }
        Some(SetAt {
            set: Arc::clone(self),
            parts,
            value,
            gradient,
            factor: OnceLock::new(),
        })
    }
}

/// A [`Set`]'s barrier at a point.
#[derive(Clone)]
pub(crate) struct SetAt<T> {
    pub(crate) set: Arc<Set<T>>,
    parts: Vec<Derivatives<T>>,
    /// f(x).
    pub(crate) value: T,
    /// f'(x), in the whole space.
    pub(crate) gradient: Vec<T>,
    /// The factor of the Hessian in the slice's free coordinates, made when it is first needed.
    factor: OnceLock<Option<Cholesky<T>>>,
}

impl<T: Real> SetAt<T> {
    /// `f''(x) v`.
    pub(crate) fn hessian_product(&self, v: &[T]) -> Vec<T> {
        let mut product = vector::zeros(v.len(), self.set.bits);
        for (Part { map, .. }, derivatives) in self.set.parts.iter().zip(&self.parts) {
            map.add_transposed(
                &derivatives
                    .hessian
                    .apply(&map.apply_linear(v), self.set.bits),
                &mut product,
            );
        }
        product
    }

    /// `f''(x)`, in the whole space. Off the slice it may be singular.
    pub(crate) fn hessian(&self) -> Matrix<T> {
        let lower = self.assemble(self.set.dimension(), |part| &part.map);
        Matrix::from_fn(lower.nrows(), lower.nrows(), |i, j| {
            lower[(i.max(j), i.min(j))].clone()
        })
    }

    /// The direction d in the slice with `<f''(x) d, v> = <w, v>` for every v in the slice; `None` where the Hessian is
    /// singular at this precision.
    pub(crate) fn inverse_product(&self, w: &[T]) -> Option<Vec<T>> {
        let Set { chart, free, .. } = &*self.set;
        let factor = self
            .factor
            .get_or_init(|| Cholesky::new(&self.assemble(free.len(), |part| &part.on_slice)));
        Some(chart.apply_linear(&factor.as_ref()?.solve(&chart.transposed(w, free.len()))))
    }

    /// What rounding acts on, if no sum cancels: the local length of the terms of every `A x + b`, and the root of each
    /// diagonal entry of the Hessian.
    pub(crate) fn uncancelled(&self, x: &[T]) -> (T, Vec<T>) {
        let bits = self.set.bits;
        let (mut square, mut diagonal) = (T::zero(bits), vector::zeros::<T>(x.len(), bits));
        for (Part { map, .. }, derivatives) in self.set.parts.iter().zip(&self.parts) {
            for row in map.linear.chunk_by(|a, b| a.0 == b.0) {
                let root = derivatives.hessian.diagonal_size(row[0].0, bits).sqrt();
                square += (root.clone() * &map.constant[row[0].0]).square();
                for (_, j, value) in row {
                    let scale = root.clone() * value;
                    diagonal[*j].add_product(&scale, &scale);
                    square += (scale * &x[*j]).square();
                }
            }
        }
        (square.sqrt(), diagonal.into_iter().map(T::sqrt).collect())
    }

    /// The local norm `|v|_x`.
    pub(crate) fn norm(&self, v: &[T]) -> T {
        self.root(vector::dot(&self.hessian_product(v), v, self.set.bits))
    }

    /// The slice's dual norm `|w|*_x`; `None` where the Hessian is singular at this precision.
    pub(crate) fn dual_norm(&self, w: &[T]) -> Option<T> {
        let Set {
            chart, free, bits, ..
        } = &*self.set;
        let d = self.inverse_product(w)?;
        let d: Vec<T> = free.iter().map(|j| d[*j].clone()).collect();
        Some(self.root(vector::dot(&d, &chart.transposed(w, free.len()), *bits)))
    }

    fn root(&self, square: T) -> T {
        square.max(T::zero(self.set.bits)).sqrt()
    }

    fn assemble(&self, size: usize, map: impl Fn(&Part<T>) -> &Rounded<T>) -> Matrix<T> {
        let mut lower = zeros(size, size, self.set.bits);
        for (part, derivatives) in self.set.parts.iter().zip(&self.parts) {
            derivatives
                .hessian
                .add_pullback(map(part), &mut lower, self.set.bits);
        }
        lower
    }
}
