//! Contacts with the finite terms of g.

use rug::Rational;

use super::contact::{Contact, times};
use super::dice::Dice;
use crate::problem::{Affine, Kind, packed};

impl Contact {
    fn finite(kind: Kind, u: Vec<Rational>, z: Vec<Rational>, pins: usize) -> Self {
        let inward = vec![Rational::new(); u.len()];
        Self {
            kind,
            u,
            z,
            inward,
            pins,
        }
    }

    /// Of the residuals, some are zero if the problem is degenerate.
    pub(super) fn squares(dice: &mut Dice, length: usize) -> Self {
        let weight = dice.positive();
        let u: Vec<_> = (0..length)
            .map(|_| dice.margin() * dice.pick(&[-1, 1]))
            .collect();
        let z = times(&u, &-weight.clone());
        Self::finite(Kind::Squares { weight }, u, z, length)
    }

    pub(super) fn l1(dice: &mut Dice, length: usize) -> Self {
        let (mut u, mut z, mut weights) = (Vec::<Rational>::new(), Vec::new(), Vec::new());
        for _ in 0..length {
            let (sign, slope, at_kink) = (dice.pick(&[-1, 1]), dice.positive(), dice.one_in(2));
            u.push(dice.margin() * sign * u32::from(!at_kink));
            weights.push(dice.margin() * u32::from(at_kink) + &slope);
            z.push(slope * -sign);
        }
        let pins = u.iter().filter(|u| u.is_zero()).count();
        Self::finite(Kind::L1 { weights }, u, z, pins)
    }

    pub(super) fn l2(dice: &mut Dice, length: usize) -> Self {
        let ((direction, norm), slope, at_kink) =
            (dice.pythagorean(length), dice.positive(), dice.one_in(3));
        let u = times(&direction, &(dice.margin() * u32::from(!at_kink)));
        let weight = dice.margin() * u32::from(at_kink) + norm * &slope;
        Self::finite(
            Kind::L2 { weight },
            u,
            times(&direction, &-slope),
            length - usize::from(!at_kink),
        )
    }

    pub(super) fn linf(dice: &mut Dice, length: usize) -> Self {
        let (height, peaks) = (dice.margin(), dice.count(1..=length));
        let pair = |i| match dice.pick(&[-1, 1]) {
            sign if i < peaks => (height.clone() * sign, dice.positive() * -sign),
            _ => (dice.whole(4) * &height / 5, Rational::new()),
        };
        let (u, z): (Vec<Rational>, Vec<Rational>) = (0..length).map(pair).unzip();
        let weight = z.iter().map(|z| z.clone().abs()).sum();
        Self::finite(Kind::Linf { weight }, u, z, peaks - 1)
    }

    /// u and `-z` share their singular vectors, and those of u have the largest singular value of z.
    pub(super) fn nuclear(dice: &mut Dice, rows: usize, columns: usize) -> Self {
        let ((left, left_norm), (right, right_norm)) = (dice.basis(rows), dice.basis(columns));
        let (order, slope) = (rows.min(columns), dice.positive() / 10u32);
        let rank = dice.count(0..=order);
        let pair = |i| match dice.margin() / 10u32 {
            value if i < rank => (value, -slope.clone()),
            _ => (Rational::new(), dice.whole(4) * &slope / 5),
        };
        let (u, z): (Vec<Rational>, Vec<Rational>) = (0..order).map(pair).unzip();
        let matrix = |values: &[Rational]| {
            let term = |k: usize, i: usize| {
                values[i].clone() * &left[i][k / columns] * &right[i][k % columns]
            };
            (0..rows * columns)
                .map(|k| (0..order).map(|i| term(k, i)).sum())
                .collect()
        };
        let kind = Kind::Nuclear {
            weight: slope * left_norm * right_norm,
            rows,
        };
        Self::finite(
            kind,
            matrix(&u),
            matrix(&z),
            rows * columns - packed::len(rank),
        )
    }

    /// P is a sum of squares of these linear forms.
    pub(super) fn quadratic(dice: &mut Dice, forms: &[Vec<Rational>], u: Vec<Rational>) -> Self {
        let (length, mut entries) = (u.len(), Vec::new());
        for form in forms {
            let scaled = times(form, &dice.positive());
            let entry = |(i, j): (usize, usize)| (i, j, scaled[i].clone() * &form[j]);
            entries.extend((0..length * length).map(|k| entry((k / length, k % length))));
        }
        let p = Affine::new(length, entries, []);
        let z = p.negated().apply(&u);
        Self::finite(Kind::Quadratic { p }, u, z, forms.len())
    }
}
