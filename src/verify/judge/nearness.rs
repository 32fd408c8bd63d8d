//! Whether a vector is near a cone, decided exactly.

use rug::Rational;

use super::feasibility::Scale;
use crate::certificate::{is_semidefinite, piece_value};
use crate::problem::{Kind, packed};

/// A vector u that should lie in a set.
pub(super) struct Nearness<'a> {
    kind: &'a Kind,
    u: &'a [Rational],
    /// What a distance is relative to: one size for each row of a matrix, and otherwise one in all. Each is at least 1.
    sizes: Vec<Rational>,
}

impl<'a> Nearness<'a> {
    /// `entries` holds the size of each entry of u.
    pub(super) fn new(
        kind: &'a Kind,
        u: &'a [Rational],
        entries: &[Rational],
        scale: Scale,
    ) -> Self {
        let rows = |size: usize, place: &dyn Fn(usize, usize) -> usize| -> Vec<_> {
            let row = |i| scale.of_all((0..size).map(|j| entries[place(i, j)].clone()));
            (0..size).map(row).collect()
        };
        let sizes = match kind {
            Kind::Psd { size } | Kind::PsdInterval { size, .. } => rows(*size, &packed::index),
            Kind::PsdSquare { size } => rows(*size, &|i, j| i * size + j),
            _ => vec![scale.of_all(entries.iter().cloned())],
        };
        let sizes = sizes.into_iter().map(|size| size.max(1.into())).collect();
        Self { kind, u, sizes }
    }

    /// Whether u is in the set once it is moved inward by this share of its size; `None` if that is too large to decide.
    pub(super) fn is_within(&self, relative: &Rational) -> Option<bool> {
        let slacks: Vec<_> = self
            .sizes
            .iter()
            .map(|size| Rational::from(size * relative))
            .collect();
        let u = self.u;
        let moved = |direction: &[i32]| -> Vec<Rational> {
            let steps = direction.iter().chain(std::iter::repeat(&0));
            let entry = |(u, step): (&Rational, &i32)| Rational::from(&slacks[0] * *step) + u;
            u.iter().zip(steps).map(entry).collect()
        };
        let is_member = |kind: &Kind, u: &[Rational]| Some(piece_value(kind, u, &[], 0).is_ok());
        let at = |i, j| u[packed::index(i, j)].clone();
        match self.kind {
            Kind::Ball { radius } => {
                let radius = Rational::from(radius + &slacks[0]);
                is_member(&Kind::Ball { radius }, u)
            }
            Kind::Lorentz => is_member(self.kind, &moved(&[1])),
            Kind::Exp => is_member(self.kind, &moved(&[-1, 1, 1])),
            Kind::Power { .. } => is_member(self.kind, &moved(&[1, 1])),
            Kind::Psd { .. } => is_nearly_semidefinite(&slacks, at),
            Kind::PsdInterval { upper, .. } => {
                let gap = |i, j| &upper[packed::index(i, j)] - at(i, j);
                Some(is_nearly_semidefinite(&slacks, at)? && is_nearly_semidefinite(&slacks, gap)?)
            }
            Kind::PsdSquare { size } => {
                let mean =
                    |i: usize, j: usize| Rational::from(&u[i * size + j] + &u[j * size + i]) / 2;
                let symmetric = packed::positions(*size).all(|(i, j)| {
                    Rational::abs(mean(i, j) - &u[i * size + j]) <= *(&slacks[i]).max(&slacks[j])
                });
                Some(symmetric && is_nearly_semidefinite(&slacks, mean)?)
            }
            kind => is_member(kind, u),
        }
    }
}

/// Whether the matrix is positive semidefinite once `slacks` is added to its diagonal.
fn is_nearly_semidefinite(
    slacks: &[Rational],
    entry: impl Fn(usize, usize) -> Rational,
) -> Option<bool> {
    let size = slacks.len();
    let shifted = |(i, j)| match i == j {
        true => entry(i, j) + &slacks[i],
        false => entry(i, j),
    };
    let values: Vec<_> = packed::positions(size).map(shifted).collect();
    let entries = packed::positions(size).zip(&values);
    is_semidefinite(size, entries.map(|((i, j), value)| (i, j, value)))
}
