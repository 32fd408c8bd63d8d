//! A piece h with a point u and a multiplier z that meet its optimality condition: `-z` is a subgradient at u.

use rug::Rational;
use rug::ops::Pow;

use super::dice::Dice;
use crate::problem::conic::dot;
use crate::problem::{Kind, packed};

pub(super) struct Contact {
    pub(super) kind: Kind,
    pub(super) u: Vec<Rational>,
    pub(super) z: Vec<Rational>,
    /// A direction from u into the interior. For a cone it lies inside the cone; for a finite term it is zero.
    pub(super) inward: Vec<Rational>,
    /// The number of directions in which u cannot move at no cost, if the contact is not degenerate.
    pub(super) pins: usize,
}

pub(super) fn times(vector: &[Rational], factor: &Rational) -> Vec<Rational> {
    vector.iter().map(|entry| entry.clone() * factor).collect()
}

impl Contact {
    /// The piece's value at u.
    pub(super) fn value(&self) -> Rational {
        match self.kind {
            Kind::Quadratic { .. } | Kind::Squares { .. } => -dot(&self.z, &self.u) / 2,
            _ if self.kind.is_indicator() => Rational::new(),
            _ => -dot(&self.z, &self.u),
        }
    }

    /// Of the rows, `active` are met with equality.
    pub(super) fn nonnegative(dice: &mut Dice, length: usize, active: usize) -> Self {
        let pair = |i| match dice.margin() {
            margin if i < active => (Rational::new(), margin),
            margin => (margin, Rational::new()),
        };
        let (u, z) = (0..length).map(pair).unzip();
        let inward = (0..length).map(|_| dice.count(1..=3).into()).collect();
        Self {
            kind: Kind::Nonnegative,
            u,
            z,
            inward,
            pins: active,
        }
    }

    /// As [`Self::nonnegative`], with an upper bound that half the rows touch instead.
    pub(super) fn interval(dice: &mut Dice, length: usize, active: usize) -> Self {
        let mut contact = Self::nonnegative(dice, length, active);
        let upper: Vec<_> = contact.u.iter().map(|u| dice.positive() + u).collect();
        for i in (0..length).filter(|_| dice.one_in(2)) {
            contact.u[i] = upper[i].clone() - &contact.u[i];
            contact.z[i] *= -1;
            contact.inward[i] *= -1;
        }
        contact.kind = Kind::Box {
            lower: vec![Rational::new(); length],
            upper,
        };
        contact
    }

    /// The matrix version of a [`Self::nonnegative`] or an [`Self::interval`], whose rows become eigenvalues.
    pub(super) fn spectral(self, dice: &mut Dice) -> Self {
        let size = self.u.len();
        let (basis, _) = dice.basis(size);
        let matrix = |values: &[Rational], off_diagonal: u32| -> Vec<Rational> {
            let entry = |(i, j): (usize, usize)| {
                let terms = basis
                    .iter()
                    .zip(values)
                    .map(|(h, value)| value.clone() * &h[i] * &h[j]);
                terms.sum::<Rational>() * if i == j { 1 } else { off_diagonal } / 10
            };
            packed::positions(size).map(entry).collect()
        };
        Self {
            kind: match &self.kind {
                Kind::Box { upper, .. } => Kind::PsdInterval {
                    size,
                    upper: matrix(upper, 1),
                },
                _ => Kind::Psd { size },
            },
            u: matrix(&self.u, 1),
            z: matrix(&self.z, 2),
            inward: matrix(&self.inward, 1),
            pins: packed::len(size) - packed::len(size - self.pins),
        }
    }

    /// The semidefinite cone as a term of g, which takes whole rows.
    pub(super) fn square(dice: &mut Dice, size: usize) -> Self {
        let active = dice.count(1..=size);
        let cone = Self::nonnegative(dice, size, active).spectral(dice);
        let whole = |entries: &[Rational], off_diagonal: u32| {
            let entry =
                |i, j| entries[packed::index(i, j)].clone() / if i == j { 1 } else { off_diagonal };
            (0..size * size)
                .map(|k| entry(k / size, k % size))
                .collect()
        };
        Self {
            kind: Kind::PsdSquare { size },
            u: whole(&cone.u, 1),
            z: whole(&cone.z, 2),
            inward: whole(&cone.inward, 1),
            pins: cone.pins + packed::len(size - 1),
        }
    }

    /// On the boundary, at the apex or inside. The length is at least 2.
    pub(super) fn lorentz(dice: &mut Dice, length: usize) -> Self {
        let (tail, norm) = dice.pythagorean(length - 1);
        let ray = |head: Rational, sign: i32| [vec![head], times(&tail, &sign.into())].concat();
        let (inside, zero) = (
            ray(dice.positive() + &norm, 1),
            vec![Rational::new(); length],
        );
        let (u, z, pins) = match dice.count(1..=6) {
            1 => (inside, zero, 0),
            2 => (zero, inside, length),
            _ => (ray(norm.clone(), 1), ray(norm, -1), length - 1),
        };
        let mut inward = dice.wholes(length, 1);
        inward[0] = length.into();
        Self {
            kind: Kind::Lorentz,
            u: times(&u, &dice.margin()),
            z: times(&z, &dice.margin()),
            inward,
            pins,
        }
    }

    pub(super) fn ball(dice: &mut Dice, length: usize) -> Self {
        let (u, radius) = dice.pythagorean(length);
        let (z, inward) = (times(&u, &-dice.margin()), times(&u, &(-1).into()));
        Self {
            kind: Kind::Ball { radius },
            u,
            z,
            inward,
            pins: length,
        }
    }

    /// On the one ray of the curved boundary that is rational.
    pub(super) fn exp(dice: &mut Dice) -> Self {
        let vector = |entries: [i32; 3]| entries.map(Rational::from).to_vec();
        Self {
            kind: Kind::Exp,
            u: times(&vector([0, 1, 1]), &dice.positive()),
            z: times(&vector([-1, -1, 1]), &dice.margin()),
            inward: vector([-1, 1, 1]),
            pins: 2,
        }
    }

    /// With `alpha = p/q`, the boundary holds `(t^(q - p), t^-p, 1)`. Here all its entries are finite decimals.
    pub(super) fn power(dice: &mut Dice) -> Self {
        let (p, q): (i32, i32) = dice.pick(&[
            (1, 2),
            (1, 4),
            (3, 4),
            (1, 5),
            (2, 5),
            (3, 5),
            (1, 10),
            (7, 10),
        ]);
        let (alpha, sign): (_, i32) = (Rational::from((p, q)), dice.pick(&[-1, 1]));
        let t = Rational::from(dice.pick(&[(1, 2), (1, 1), (2, 1)]));
        let u = [t.clone().pow(q - p), t.pow(-p), sign.into()];
        let z = [
            alpha.clone() / &u[0],
            (1 - alpha.clone()) / &u[1],
            (-sign).into(),
        ];
        Self {
            kind: Kind::Power { alpha },
            u: times(&u, &dice.margin()),
            z: times(&z, &dice.margin()),
            inward: [1, 1, 0].map(Rational::from).into(),
            pins: 2,
        }
    }

    pub(super) fn simplex(dice: &mut Dice, length: usize) -> Self {
        let mut u = vec![Rational::new(); length];
        (0..4).for_each(|_| u[dice.count(0..=length - 1)] += Rational::from((1, 4)));
        let level = dice.whole(3);
        let z = u
            .iter()
            .map(|u| dice.margin() * u32::from(u.is_zero()) + &level)
            .collect();
        Self {
            kind: Kind::Simplex,
            z,
            inward: u.iter().map(|u| 1 - u.clone() * length).collect(),
            pins: 1 + u.iter().filter(|u| u.is_zero()).count(),
            u,
        }
    }
}
