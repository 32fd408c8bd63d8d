//! The recipes of the families with a vector variable.

use rug::Rational;

use super::contact::Contact;
use super::dice::{Aim, Dice};
use super::draft::Draft;
use crate::format::text::power_of_ten;
use crate::problem::conic::dot;
use crate::problem::{Affine, Body, Kind, Piece, Problem, Sense};
use crate::verify::fuzz::family::Family;
use crate::verify::fuzz::planted::Truth;

pub(super) fn vector(family: Family, dice: &mut Dice) -> (Problem, Truth) {
    let n = dice.size;
    let terms = if family == Family::Composite {
        terms(dice, n - 1)
    } else {
        Vec::new()
    };
    let mut draft = Draft::new(dice, n, terms);
    if family == Family::Qp || family == Family::Composite && draft.dice.one_in(4) {
        add_quadratic(&mut draft);
    }
    if family == Family::Squares {
        add_squares(&mut draft);
    }
    if family == Family::Composite && draft.dice.aim != Aim::Unbounded && draft.dice.one_in(4) {
        let overlapping = Contact::l1(draft.dice, n);
        draft.add_term(overlapping, 0..n);
    }
    if !draft.dice.bare && draft.dice.one_in(2) {
        let count = draft.dice.count(0..=n.saturating_sub(draft.pins) / 2);
        draft.add_equalities(count);
    }
    // With fewer pins than variables, there are many optima.
    let wanted = n - usize::from(draft.dice.degenerate && draft.dice.one_in(3));
    draft.add_bounds();
    let mut first = true;
    while first || draft.pins < wanted {
        let room = wanted.saturating_sub(draft.pins).max(1);
        let contact = set(draft.dice, family, room, first);
        draft.add_set(contact);
        first = false;
    }
    if draft.dice.thinness > 0 {
        add_slab(&mut draft, family);
    }
    finish(draft)
}

/// Terms of g that cover at most `room` variables. Those of an unbounded problem are finite, or cones.
fn terms(dice: &mut Dice, mut room: usize) -> Vec<Contact> {
    let mut terms = Vec::new();
    while room > 0 && (terms.is_empty() || !dice.one_in(3)) {
        let length = dice.count(room.min(2)..=room.min(2 + dice.size / 3));
        let (active, bounded) = (dice.count(0..=length), dice.aim != Aim::Unbounded);
        let term = match dice.count(0..=11) {
            0 | 1 if room >= 4 => {
                let rows = dice.count(2..=room.isqrt());
                let columns = dice.count(2..=(room / rows).min(rows + 1));
                Contact::nuclear(dice, rows, columns)
            }
            2 | 3 if room >= 4 => {
                let size = dice.count(2..=room.isqrt());
                Contact::square(dice, size)
            }
            4 if length >= 2 => Contact::lorentz(dice, length),
            5 if bounded => Contact::interval(dice, length, active),
            6 if bounded => Contact::simplex(dice, length),
            7 if bounded => Contact::ball(dice, length),
            8 => Contact::nonnegative(dice, length, active),
            9 => Contact::l2(dice, length),
            10 => Contact::linf(dice, length),
            _ => Contact::l1(dice, length),
        };
        room -= term.u.len();
        terms.push(term);
    }
    terms
}

/// A quadratic in all the variables. In an unbounded problem it is flat along the ray.
fn add_quadratic(draft: &mut Draft) {
    let (n, curved) = (draft.x.len(), draft.dice.aim != Aim::Unbounded);
    let rank = draft.dice.count(1..=n);
    let form = |_| {
        let slope = draft.dice.whole(3) * u32::from(curved);
        draft.row(&slope)
    };
    let forms: Vec<_> = (0..rank).map(form).collect();
    let contact = Contact::quadratic(draft.dice, &forms, draft.x.clone());
    draft.add_term(contact, 0..n);
}

/// A least-squares term, with fewer or more rows than variables. In an unbounded problem it is flat along the ray.
fn add_squares(draft: &mut Draft) {
    let rows = draft.dice.count(1..=draft.x.len() + 2);
    let slopes = draft
        .dice
        .wholes(rows, 3 * i64::from(draft.dice.aim != Aim::Unbounded));
    let contact = Contact::squares(draft.dice, rows);
    draft.add_term_of_rows(contact, &slopes);
}

/// A constraint with about `room` pins at most. The first is of the kind that names the family.
fn set(dice: &mut Dice, family: Family, room: usize, first: bool) -> Contact {
    let bounded = dice.aim != Aim::Unbounded && dice.one_in(3);
    let shape = match family {
        Family::Composite => dice.pick(&[Family::Lp, Family::Socp, Family::Sdp, Family::Composite]),
        _ if first || !dice.one_in(3) => family,
        _ => Family::Lp,
    };
    let rows = |dice: &mut Dice, length, active| {
        if bounded {
            Contact::interval(dice, length, active)
        } else {
            Contact::nonnegative(dice, length, active)
        }
    };
    match shape {
        Family::Composite => Contact::exp(dice),
        Family::Power => Contact::power(dice),
        Family::Socp => match dice.count(2..=room + 1) {
            length if bounded => Contact::ball(dice, length),
            length => Contact::lorentz(dice, length + 1),
        },
        Family::Sdp => {
            let size = dice.count(2..=2 + room.isqrt());
            let active = dice.count(1..=size - 1);
            rows(dice, size, active).spectral(dice)
        }
        _ => {
            let active = dice.count(1..=room);
            let length = active + dice.count(0..=2);
            rows(dice, length, active)
        }
    }
}

/// Holds a linear form s, which is zero at x and along `inward`, within a tiny width w of zero.
fn add_slab(draft: &mut Draft, family: Family) {
    let flat = draft.dice.degenerate && draft.dice.one_in(2);
    let w = power_of_ten(-draft.dice.thinness) * u32::from(!flat);
    let (zero, one) = (Rational::new, || Rational::from(1));
    let (kind, factors, u) = match family {
        // (1 + w, 1, s) leaves s^2 <= w (2 + w), and [w s; s 1] leaves s^2 <= w.
        Family::Socp => (Kind::Lorentz, vec![0, 0, 1], vec![w + 1, one(), zero()]),
        Family::Sdp => (Kind::Psd { size: 2 }, vec![0, 1, 0], vec![w, zero(), one()]),
        _ => (Kind::Nonnegative, vec![1, -1], vec![w.clone(), w]),
    };
    let spread = Affine::small(
        u.len(),
        factors
            .into_iter()
            .enumerate()
            .map(|(i, factor)| (i, 0, factor)),
    );
    let linear = spread.after(&draft.rows(&[zero()]));
    let map = draft.through(linear, &u);
    draft.template.set.push(Piece { kind, map });
}

/// Gives the problem its status, its constant and its sense.
fn finish(mut draft: Draft) -> (Problem, Truth) {
    let margin = power_of_ten(-draft.dice.thinness);
    let value = dot(&draft.template.c, &draft.x) + &draft.g_value;
    match draft.dice.aim {
        Aim::Optimal => {}
        // The objective keeps its multipliers, so the dual problem stays feasible.
        Aim::Infeasible => {
            let map = draft.through(Affine::row(draft.normal.clone()).negated(), &[-margin]);
            draft.template.set.push(Piece {
                kind: Kind::Nonnegative,
                map,
            });
        }
        // Every set is a cone with `inward` in it, and g is constant along it.
        Aim::Unbounded => {
            let (c, pivot) = (&mut draft.template.c, draft.x.len() - 1);
            let excess = dot(c, &draft.inward) + margin;
            c[pivot] -= excess / &draft.inward[pivot];
        }
    }
    let dice = draft.dice;
    let sense = if !dice.bare && dice.one_in(4) {
        Sense::Max
    } else {
        Sense::Min
    };
    let offset = if !dice.bare && dice.one_in(4) {
        dice.whole(9)
    } else {
        Rational::new()
    };
    let problem = Problem::new(sense, offset, Body::Vector(draft.template));
    let truth = match dice.aim {
        Aim::Optimal => Truth::Optimal(problem.reported(value)),
        Aim::Infeasible => Truth::Infeasible,
        Aim::Unbounded => Truth::Unbounded,
    };
    (problem, truth)
}
