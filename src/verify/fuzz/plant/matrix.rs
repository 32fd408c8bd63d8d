//! Problems in the `matrix` form whose answer is known.
//!
//! X and its slack S are sums of squares `q q'` over two parts of an orthogonal basis, so `X S = 0`. The equalities and g
//! are made to suit X, with multipliers y and a subgradient Y there. Then `c = S - Y + A*(y)` makes X optimal.

use rug::Rational;

use super::dice::{Aim, Dice};
use crate::problem::matrix::{L1, MatrixForm, Symmetric, copies};
use crate::problem::{Affine, Body, Problem, Sense, packed};
use crate::verify::fuzz::planted::Truth;

/// A symmetric matrix, entry for entry in [packed] order.
type Packed = Vec<Rational>;

pub(super) fn matrix(dice: &mut Dice) -> (Problem, Truth) {
    let n = dice.size;
    let (basis, rank) = (dice.basis(n).0, dice.count(1..=n - 1));
    let (unit, price) = (dice.scale(), dice.scale());
    let x = squares(n, &basis[..rank], || dice.positive() * &unit);
    let mut c = squares(n, &basis[rank..], || dice.margin() * &price);
    let mut equalities = equalities(dice, &x);
    for (place, pull) in pulls(dice, &equalities, &price).enumerate() {
        c[place] += pull;
    }
    if dice.aim == Aim::Infeasible {
        // A square is never negative.
        let square = squares(n, &basis[..1], || 1.into());
        let terms = packed::positions(n).zip(square);
        let row = Affine::row(terms.map(|((i, j), entry)| entry * copies(i, j)));
        equalities.append(row.plus([dice.positive() * &unit]));
    }
    let mut form = MatrixForm::new(n, equalities);
    add_terms(dice, &mut form, &x, &mut c, [&unit, &price]);
    if dice.aim == Aim::Unbounded {
        // No equality holds the first entry, and no bound is above it.
        let weights = form.kinks(0, 0).into_iter().map(|kink| kink.1);
        c[0] = -(weights.sum::<Rational>() + dice.positive() * &price);
    }
    form.c = table(n, c);
    let optimum = form.terms(|i, j| x[packed::index(i, j)].clone()).sum();
    let sense = dice.pick(&[Sense::Min, Sense::Max]);
    let problem = Problem::new(sense, Rational::new(), Body::Matrix(form));
    let truth = match dice.aim {
        Aim::Optimal => Truth::Optimal(problem.reported(optimum)),
        Aim::Infeasible => Truth::Infeasible,
        Aim::Unbounded => Truth::Unbounded,
    };
    (problem, truth)
}

/// The sum of `weight q q'` over the vectors.
fn squares(n: usize, vectors: &[Vec<Rational>], mut weight: impl FnMut() -> Rational) -> Packed {
    let mut sum = vec![Rational::new(); packed::len(n)];
    for q in vectors {
        let weight = weight();
        for (entry, (i, j)) in sum.iter_mut().zip(packed::positions(n)) {
            *entry += weight.clone() * &q[i] * &q[j];
        }
    }
    sum
}

fn table(n: usize, entries: Packed) -> Symmetric {
    let entries = packed::positions(n).zip(entries);
    Symmetric::sparse(entries.map(|((i, j), value)| (i, j, value)))
}

/// A trace or a diagonal, and some sparse rows, all met by `x`.
fn equalities(dice: &mut Dice, x: &[Rational]) -> Affine {
    let (n, first) = (dice.size, usize::from(dice.aim == Aim::Unbounded));
    let diagonal = (first..n).map(|i| packed::index(i, i));
    let mut map = match dice.one_in(2) {
        true => Affine::small(1, diagonal.map(|place| (0, place, 1))),
        false => Affine::selection(diagonal),
    };
    for _ in 0..dice.count(0..=n / 2) {
        let count = dice.count(1..=n);
        let term = |_| (0, dice.count(first..=x.len() - 1), dice.whole(3));
        let row = Affine::new(1, (0..count).map(term), []);
        if dice.degenerate && dice.one_in(2) {
            map.append(row.clone());
        }
        map.append(row);
    }
    let reached = map.apply(x);
    map.plus(reached.into_iter().map(|value| -value))
}

/// `A*(y)`, for random multipliers y.
fn pulls(
    dice: &mut Dice,
    equalities: &Affine,
    price: &Rational,
) -> impl Iterator<Item = Rational> + use<> {
    let y = Vec::from_iter((0..equalities.rows).map(|_| dice.whole(3) * price));
    let sums = equalities.transposed_product(&y, packed::len(dice.size));
    let entries = packed::positions(dice.size).zip(sums);
    entries.map(|((i, j), sum)| sum / copies(i, j))
}

/// Gives the form some of a norm and two bounds, each at a kink in some entries of `x`. Their subgradients leave `c`.
fn add_terms(
    dice: &mut Dice,
    form: &mut MatrixForm,
    x: &[Rational],
    c: &mut [Rational],
    [unit, price]: [&Rational; 2],
) {
    let n = dice.size;
    if dice.one_in(2) {
        let weight = dice.positive() * price;
        let center = x.iter().zip(&mut *c).map(|(x, c)| {
            let side = dice.pick(&[-1, 0, 1]);
            let share = if side == 0 {
                dice.whole(4) / 5
            } else {
                Rational::from(side)
            };
            *c -= share * &weight;
            x - dice.positive() * unit * side
        });
        form.l1.push(L1 {
            center: table(n, center.collect()),
            weight: Symmetric::constant(weight),
        });
    }
    for (bound, outward) in [(&mut form.lower, -1), (&mut form.upper, 1)] {
        if dice.one_in(2) && (outward < 0 || dice.aim != Aim::Unbounded) {
            let ends = x.iter().zip(&mut *c).map(|(x, c)| {
                if !dice.one_in(n) {
                    return x + dice.positive() * unit * outward;
                }
                *c -= dice.margin() * price * outward;
                x.clone()
            });
            *bound = Some(table(n, ends.collect()));
        }
    }
}
