//! Problems whose answer changes under the least loosening: weak infeasibility, and duality gaps.
//!
//! A *link* is a cone on `(a, b, t)` that forces `b <= 0` where a is zero, but allows any b once a is positive and t is
//! large. In a chain each b is the next link's a. If the first a is zero then the last b is not positive, though it can be
//! anything in the limit.

use rug::Rational;

use super::dice::Dice;
use super::vector::vector;
use crate::format::text::power_of_ten;
use crate::problem::{Affine, Body, Kind, Piece, Problem, Sense, Template, packed};
use crate::verify::fuzz::family::Family;
use crate::verify::fuzz::planted::Truth;

const MOST_LINKS: usize = 3;

/// A chain beside an ordinary problem, in variables that mix the two. For `Weak` the last b is a positive constant. For
/// `Gap` it is at most that constant, and the objective gains by it.
pub(super) fn chain(family: Family, dice: &mut Dice) -> (Problem, Truth) {
    let is_gap = family == Family::Gap;
    let links = dice.count(1..=MOST_LINKS.min(dice.size - 1));
    let own = links + usize::from(is_gap);
    let (mut template, offset, sense, truth) = ordinary(dice, dice.size - own);
    // The chain's variables are t, and then each b that is not a constant.
    let t = template.c.len();
    template.c.resize(t + own, Rational::new());
    let limit = Affine::new(1, [], [(0, power_of_ten(-dice.thinness))]);
    let mut values = vec![Affine::new(1, [], [])];
    values.extend((t + 1..t + own).map(|j| Affine::selection([j])));
    if is_gap {
        template.c[t + links] = -dice.positive();
        template.set.push(Piece {
            kind: Kind::Nonnegative,
            map: values[links].negated().plus(limit.dense_constant()),
        });
    } else {
        values.push(limit);
    }
    let mut start = 0;
    while start < links {
        let length = dice.count(1..=links - start);
        let (Piece { kind, map }, length) = cone(dice, length);
        let mut arguments = Affine::selection([t]);
        (values[start..=start + length].iter()).for_each(|value| arguments.append(value.clone()));
        let scale = Affine::diagonal(vec![dice.scale(); map.rows]);
        let map = scale.after(&map).after(&arguments);
        template.set.push(Piece { kind, map });
        start += length;
    }
    mix(dice, &mut template);
    (
        Problem::new(sense, offset, Body::Vector(template)),
        if is_gap { truth } else { Truth::Infeasible },
    )
}

/// A problem with an optimum, in this many variables if they are enough for one.
fn ordinary(dice: &mut Dice, size: usize) -> (Template, Rational, Sense, Truth) {
    if size >= 2 {
        dice.size = size;
        let (problem, truth) = vector(dice.pick(&[Family::Lp, Family::Socp, Family::Sdp]), dice);
        if let Body::Vector(template) = &*problem.body {
            return (template.clone(), problem.offset, problem.sense, truth);
        }
    }
    let zero = Rational::new;
    (
        Template::default(),
        zero(),
        Sense::Min,
        Truth::Optimal(zero()),
    )
}

/// A cone on `(t, a, b, ...)`, with the number of links that it holds. Only a matrix holds as many as are offered.
fn cone(dice: &mut Dice, offered: usize) -> (Piece, usize) {
    let (t, a, b) = (0, 1, 2);
    let (kind, map) = match dice.count(0..=if dice.bare { 2 } else { 4 }) {
        0 | 1 => return (arrow(dice, offered), offered),
        2 => {
            // (t + a, t - a, 2 b), with its tail reflected.
            let (basis, norm) = dice.basis(2);
            let tail = (0..4).map(|k| (1 + k / 2, 1 + k % 2, basis[k / 2][k % 2].clone()));
            let reflection = Affine::new(3, tail.chain([(0, 0, norm)]), []);
            let plain = Affine::small(3, [(0, t, 1), (0, a, 1), (1, t, 1), (1, a, -1), (2, b, 2)]);
            (Kind::Lorentz, reflection.after(&plain))
        }
        3 => (Kind::Exp, Affine::selection([b, a, t])),
        _ => {
            let alpha = Rational::from((dice.count(1..=9), 10));
            (Kind::Power { alpha }, Affine::selection([a, t, b]))
        }
    };
    (Piece { kind, map }, 1)
}

/// The matrix with each a and then t on its diagonal, and each b in its last row, after a congruence.
fn arrow(dice: &mut Dice, links: usize) -> Piece {
    let size = links + 1;
    let entries = (0..links).flat_map(|i| [(i, i, 1 + i), (i, links, 2 + i), (links, i, 2 + i)]);
    let entries = Vec::from_iter(entries.chain([(links, links, 0)]));
    let (basis, mut linear) = (dice.basis(size).0, Vec::new());
    for (row, (p, q)) in packed::positions(size).enumerate() {
        let term = |(i, j, argument): &(usize, usize, usize)| {
            (row, *argument, basis[*i][p].clone() * &basis[*j][q])
        };
        linear.extend(entries.iter().map(term));
    }
    Piece {
        kind: Kind::Psd { size },
        map: Affine::new(packed::len(size), linear, []),
    }
}

/// Changes the variables by whole shears, and by a shift that keeps the objective's value.
fn mix(dice: &mut Dice, template: &mut Template) {
    let n = template.c.len();
    let shift = template
        .c
        .iter()
        .map(|c| dice.whole(3) * u32::from(c.is_zero()));
    let mut chart = Affine::selection(0..n).plus(shift);
    for _ in 0..2 * n {
        let (i, j) = (dice.count(0..=n - 1), dice.count(0..=n - 1));
        let shear = (i != j).then(|| (i, j, dice.pick(&[-1, 1])));
        chart = chart.after(&Affine::small(n, (0..n).map(|k| (k, k, 1)).chain(shear)));
    }
    template.c = chart.transposed_product(&template.c, n);
    template.equalities = template.equalities.after(&chart);
    for piece in &mut template.set {
        piece.map = piece.map.after(&chart);
    }
}
