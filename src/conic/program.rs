//! A conic program without equalities, rounded to a scalar.

use super::factor::Order;
use crate::num::{Real, vector};
use crate::paper::barrier::Rounded;
use crate::problem::conic::{Cone, Conic};

/// One vector for each cone.
pub(super) type Blocks<T> = Vec<Vec<T>>;

pub(super) struct Program<T> {
    c: Vec<T>,
    offset: T,
    pub(super) quadratic: Rounded<T>,
    pub(super) blocks: Vec<(Cone, Rounded<T>)>,
    pub(super) order: Order,
    /// The parameter of the sum of the cones' barriers.
    pub(super) nu: f64,
    pub(super) bits: u32,
}

impl<T: Real> Program<T> {
    pub(super) fn new(conic: &Conic, bits: u32) -> Self {
        Self {
            c: vector::round(&conic.c, bits),
            offset: T::from_rational(&conic.offset, bits),
            quadratic: Rounded::new(&conic.quadratic, bits),
            blocks: conic
                .blocks
                .iter()
                .map(|block| (block.cone.clone(), Rounded::new(&block.map, bits)))
                .collect(),
            order: Order::new(conic),
            nu: conic.nu() as f64,
            bits,
        }
    }

    pub(super) fn objective(&self, w: &[T]) -> T {
        vector::dot(&vector::sum(&self.gradient(w), &self.c), w, self.bits) / 2.0 + &self.offset
    }

    /// `c + P w`.
    pub(super) fn gradient(&self, w: &[T]) -> Vec<T> {
        self.quadratic.added_to(self.c.clone(), w)
    }

    /// `A w + b`.
    pub(super) fn slacks(&self, w: &[T]) -> Blocks<T> {
        self.blocks.iter().map(|(_, map)| map.apply(w)).collect()
    }

    /// `A' z`.
    pub(super) fn transposed(&self, z: &Blocks<T>) -> Vec<T> {
        let mut sum = vector::zeros(self.c.len(), self.bits);
        self.blocks
            .iter()
            .zip(z)
            .for_each(|((_, map), z)| map.add_transposed(z, &mut sum));
        sum
    }

    /// `<s,z> / nu`.
    pub(super) fn mu(&self, s: &Blocks<T>, z: &Blocks<T>) -> T {
        s.iter().zip(z).fold(T::zero(self.bits), |sum, (s, z)| {
            sum + vector::dot(s, z, self.bits)
        }) / self.nu
    }

    /// Whether the two sides must take steps of one length.
    pub(super) fn is_coupled(&self) -> bool {
        !self.quadratic.linear.is_empty() || self.blocks.iter().any(|(cone, _)| *cone == Cone::Exp)
    }
}
