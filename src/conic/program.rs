//! A conic program, rounded to a scalar.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::cone::{self, At};
use super::equilibration::Equilibration;
use crate::num::schur::Symmetric;
use crate::num::{QuasiDefinite, Real, Sparse, vector};
use crate::problem::conic::{Block, Cone, Conic};
use crate::problem::packed;

/// The multiply-adds that cost as much as setting up a product.
const OVERHEAD: usize = 10_000;
/// A dense system is costly if the cube of its size is worth this many products.
const COSTLY: usize = 30;

/// What every precision shares.
pub(super) struct Structure {
    pub(super) equilibration: Equilibration,
    /// Whether the Newton system is reduced to dense normal equations.
    pub(super) is_dense: bool,
    /// Whether a factorisation costs so much more than a product that it is best left in a short scalar, and refined.
    pub(super) is_costly: bool,
    /// Whether the two sides must take steps of one length.
    pub(super) is_coupled: bool,
    pub(super) is_polyhedral: bool,
    /// The ordering of the sparse Newton system, once it has been found.
    pub(super) ordering: OnceLock<Option<QuasiDefinite>>,
}

impl Structure {
    pub(super) fn new(conic: &Conic) -> Self {
        let is_nonsymmetric = |block: &Block| matches!(block.cone, Cone::Exp | Cone::Power(_));
        let cube = |block: &Block| match block.cone {
            Cone::Psd(size) => size.pow(3),
            _ => 0,
        };
        let product = conic.blocks.iter().map(cube).sum::<usize>() + conic.nonzeros() + OVERHEAD;
        let is_dense = conic.equalities.rows == 0 && conic.is_dense();
        Self {
            equilibration: Equilibration::new(conic),
            is_dense,
            is_costly: !is_dense || conic.c.len().pow(3) > COSTLY * product,
            is_coupled: !conic.quadratic.linear.is_empty()
                || conic.blocks.iter().any(is_nonsymmetric),
            is_polyhedral: conic.is_polyhedral(),
            ordering: OnceLock::new(),
        }
    }
}

/// Minimise `<c,x> + <x, P x>/2`, with `s = A x + b` in a product of cones. The equalities are its last rows.
pub(super) struct Program<T> {
    c: Vec<T>,
    offset: T,
    pub(super) quadratic: Sparse<T>,
    pub(super) a: Sparse<T>,
    b: Vec<T>,
    pub(super) cones: Vec<Rows<T>>,
    /// The parameter of the sum of the cones' barriers.
    pub(super) nu: f64,
    pub(super) bits: u32,
    pub(super) structure: Arc<Structure>,
}

/// The rows that lie in one cone.
pub(super) struct Rows<T> {
    pub(super) range: Range<usize>,
    pub(super) at: At<T>,
    /// For a semidefinite cone, the variables that it holds and the matrix of each, the fullest first.
    pub(super) variables: Vec<usize>,
    pub(super) matrices: Vec<Symmetric<T>>,
}

impl<T: Real> Program<T> {
    pub(super) fn new(conic: &Conic, structure: Arc<Structure>, bits: u32) -> Self {
        let (mut quadratic, mut a) = (Sparse::default(), Sparse::default());
        quadratic.append(conic.c.len(), &conic.quadratic.linear, bits);
        let (mut b, mut cones) = (Vec::new(), Vec::new());
        let blocks = conic
            .blocks
            .iter()
            .map(|block| (Some(&block.cone), &block.map));
        for (kind, map) in blocks.chain([(None, &conic.equalities)]) {
            let range = a.rows()..a.rows() + map.rows;
            a.append(map.rows, &map.linear, bits);
            b.resize(range.end, T::zero(bits));
            for (i, value) in &map.constant {
                b[range.start + i] = T::from_rational(value, bits);
            }
            let (variables, matrices) = match kind {
                Some(Cone::Psd(_)) => matrices(&a, range.clone()),
                _ => Default::default(),
            };
            cones.push(Rows {
                range,
                at: cone::of(kind, bits),
                variables,
                matrices,
            });
        }
        Self {
            c: vector::round(&conic.c, bits),
            offset: T::from_rational(&conic.offset, bits),
            quadratic,
            a,
            b,
            cones,
            nu: conic.nu() as f64,
            bits,
            structure,
        }
    }

    /// The number of variables.
    pub(super) fn size(&self) -> usize {
        self.c.len()
    }

    pub(super) fn objective(&self, x: &[T]) -> T {
        vector::dot(&vector::sum(&self.gradient(x), &self.c), x, self.bits) / 2.0 + &self.offset
    }

    /// `c + P x`.
    pub(super) fn gradient(&self, x: &[T]) -> Vec<T> {
        self.quadratic.added_to(self.c.clone(), x)
    }

    /// `A x + b`.
    pub(super) fn slacks(&self, x: &[T]) -> Vec<T> {
        self.a.added_to(self.b.clone(), x)
    }

    /// `<s,z> / nu`.
    pub(super) fn mu(&self, s: &[T], z: &[T]) -> T {
        vector::dot(s, z, self.bits) / self.nu
    }
}

/// The columns of these rows, as symmetric matrices.
fn matrices<T: Real>(a: &Sparse<T>, rows: Range<usize>) -> (Vec<usize>, Vec<Symmetric<T>>) {
    let mut columns = BTreeMap::<usize, Symmetric<T>>::new();
    for (place, i) in rows.enumerate() {
        for (j, value) in a.row(i) {
            let (p, q) = packed::position(place);
            columns.entry(j).or_default().push((p, q, value.clone()));
        }
    }
    let mut columns = Vec::from_iter(columns);
    columns.sort_by_key(|(_, entries)| std::cmp::Reverse(entries.len()));
    columns.into_iter().unzip()
}
