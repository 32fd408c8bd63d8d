//! Whether a vector is near a cone, decided exactly.

use std::collections::BTreeMap;

use rug::Rational;

use crate::certificate::{is_semidefinite, piece_value};
use crate::problem::{Affine, Kind, packed};

/// How the terms of a constraint make its size.
#[derive(Clone, Copy)]
pub(super) enum Scale {
    /// The largest: what the tolerance is relative to.
    Largest,
    /// The sum: a relative error in each entry of x moves the constraint by at most that share of it.
    Total,
}

impl Scale {
    pub(super) fn include(self, size: &mut Rational, term: Rational) {
        match self {
            Self::Largest => *size = term.abs().max(std::mem::take(size)),
            Self::Total => *size += term.abs(),
        }
    }

    pub(super) fn of_all(self, terms: impl IntoIterator<Item = Rational>) -> Rational {
        let mut size = Rational::new();
        terms
            .into_iter()
            .for_each(|term| self.include(&mut size, term));
        size
    }
}

/// The terms `(row, value)` that add up to a vector. A row with none is zero.
pub(super) type Terms = Vec<(usize, Rational)>;

/// The terms of `map(x)`.
pub(super) fn terms(map: &Affine, x: &[Rational]) -> Terms {
    let products = (map.linear.iter()).map(|(i, j, value)| (*i, Rational::from(value * &x[*j])));
    products.chain(map.constant.iter().cloned()).collect()
}

/// A vector u that should lie in a set.
pub(super) struct Nearness<'a> {
    kind: &'a Kind,
    /// As a constant map, since a large matrix may have few entries.
    u: Affine,
    /// What a distance is relative to: one size for each row of a matrix, and otherwise one in all. Each is at least 1.
    sizes: Vec<Rational>,
}

impl<'a> Nearness<'a> {
    /// The vector of this length that the terms add up to.
    pub(super) fn new(kind: &'a Kind, length: usize, terms: Terms, scale: Scale) -> Self {
        let order = match kind {
            Kind::Psd { size } | Kind::PsdInterval { size, .. } | Kind::PsdSquare { size } => *size,
            _ => 1,
        };
        let mut sizes = vec![Rational::new(); order];
        for (place, term) in &terms {
            let (i, j) = match kind {
                Kind::Psd { .. } | Kind::PsdInterval { .. } => packed::position(*place),
                Kind::PsdSquare { size } => (place / size, place / size),
                _ => (0, 0),
            };
            scale.include(&mut sizes[i], term.clone());
            if i != j {
                scale.include(&mut sizes[j], term.clone());
            }
        }
        let sizes = sizes.into_iter().map(|size| size.max(1.into())).collect();
        let u = Affine::new(length, [], terms);
        Self { kind, u, sizes }
    }

    /// Whether u is in the set once it is moved inward by this share of its size; `None` if that is too large to decide.
    pub(super) fn is_within(&self, relative: &Rational) -> Option<bool> {
        let slacks: Vec<_> = self
            .sizes
            .iter()
            .map(|size| size.clone() * relative)
            .collect();
        let is_member = |kind: &Kind, inward: &[i32]| {
            let steps = inward.iter().map(|step| slacks[0].clone() * *step);
            let moved = self.u.clone().plus(steps).dense_constant();
            Some(piece_value(kind, &moved, &[], 0).is_ok())
        };
        let is_near = |matrix: Affine| is_nearly_semidefinite(&slacks, matrix.constant);
        match self.kind {
            Kind::Ball { radius } => {
                let radius = Rational::from(radius + &slacks[0]);
                is_member(&Kind::Ball { radius }, &[])
            }
            Kind::Lorentz => is_member(self.kind, &[1]),
            Kind::Exp => is_member(self.kind, &[-1, 1, 1]),
            Kind::Power { .. } => is_member(self.kind, &[1, 1]),
            Kind::Psd { .. } => is_near(self.u.clone()),
            Kind::PsdInterval { upper, .. } => {
                Some(is_near(self.u.clone())? && is_near(self.u.negated().plus(upper.clone()))?)
            }
            Kind::PsdSquare { size } => {
                let u = self.u.dense_constant();
                let mean = |(i, j): (usize, usize)| {
                    Rational::from(&u[i * size + j] + &u[j * size + i]) / 2u8
                };
                let symmetric = packed::positions(*size).all(|(i, j)| {
                    Rational::abs(mean((i, j)) - &u[i * size + j]) <= *(&slacks[i]).max(&slacks[j])
                });
                let means = packed::positions(*size).map(mean).enumerate().collect();
                Some(symmetric && is_nearly_semidefinite(&slacks, means)?)
            }
            Kind::Nonnegative
            | Kind::Box { .. }
            | Kind::Simplex
            | Kind::L1 { .. }
            | Kind::L2 { .. }
            | Kind::Linf { .. }
            | Kind::Nuclear { .. }
            | Kind::Quadratic { .. }
            | Kind::Squares { .. } => is_member(self.kind, &[]),
        }
    }
}

/// Whether the packed matrix with these entries is positive semidefinite once `slacks` is added to its diagonal.
fn is_nearly_semidefinite(slacks: &[Rational], entries: Terms) -> Option<bool> {
    let mut entries = BTreeMap::from_iter(entries);
    for (i, slack) in slacks.iter().enumerate() {
        *entries.entry(packed::index(i, i)).or_default() += slack;
    }
    let entries = entries.iter().map(|(place, value)| {
        let (i, j) = packed::position(*place);
        (i, j, value)
    });
    is_semidefinite(slacks.len(), entries)
}
