//! A vector problem in the making, around a point x that stays optimal as pieces are added.
//!
//! Each piece adds its `A' z` to c, so the optimality conditions hold at x throughout. Each is also laid so that one
//! direction, `inward`, leads from x into the interior of all of them.

use std::ops::Range;

use rug::Rational;

use super::contact::Contact;
use super::dice::Dice;
use crate::format::text::power_of_ten;
use crate::problem::conic::dot;
use crate::problem::{Affine, Kind, Piece, Template};

pub(super) struct Draft<'a> {
    pub(super) dice: &'a mut Dice,
    pub(super) template: Template,
    pub(super) x: Vec<Rational>,
    /// Its last entry is the pivot: a power of ten, on a variable that no set in g acts on.
    pub(super) inward: Vec<Rational>,
    /// The size of each variable's coefficients.
    pub(super) units: Vec<Rational>,
    /// The row that ill-conditioned rows are nearly parallel to.
    common: Vec<Rational>,
    /// The part of c that comes from the sets. Every feasible y has `<normal, y> >= <normal, x>`.
    pub(super) normal: Vec<Rational>,
    /// The value of g at x.
    pub(super) g_value: Rational,
    /// The number of directions in which x cannot move at no cost.
    pub(super) pins: usize,
}

impl<'a> Draft<'a> {
    /// A problem with n variables, whose first ones are taken in turn by these terms of g. At least one is left over.
    pub(super) fn new(dice: &'a mut Dice, n: usize, terms: Vec<Contact>) -> Self {
        let (mut x, mut inward) = (Vec::new(), Vec::new());
        for term in &terms {
            x.extend(if dice.one_in(2) {
                term.u.clone()
            } else {
                dice.wholes(term.u.len(), 4)
            });
            inward.extend_from_slice(&term.inward);
        }
        let mut units = vec![Rational::from(1); x.len()];
        for j in x.len()..n {
            let unit = dice.scale();
            x.push(dice.whole(4) / &unit);
            inward.push(
                if j + 1 == n {
                    Rational::from(1)
                } else {
                    dice.whole(1)
                } / &unit,
            );
            units.push(unit);
        }
        let zero = vec![Rational::new(); n];
        let mut draft = Self {
            common: dice.wholes(n, 4),
            dice,
            template: Template {
                c: zero.clone(),
                ..Template::default()
            },
            x,
            inward,
            units,
            normal: zero,
            g_value: Rational::new(),
            pins: 0,
        };
        let mut start = 0;
        for term in terms {
            let end = start + term.u.len();
            draft.add_term(term, start..end);
            start = end;
        }
        draft
    }

    /// A random row whose product with `inward` is `slope`.
    pub(super) fn row(&mut self, slope: &Rational) -> Vec<Rational> {
        let n = self.x.len();
        let mut row = self.dice.wholes(n, 5);
        if self.dice.conditioning > 0 && self.dice.one_in(2) {
            let (tiny, factor) = (
                power_of_ten(-self.dice.conditioning),
                self.dice.pick(&[-2, -1, 1, 2]),
            );
            for (entry, common) in row.iter_mut().zip(&self.common) {
                *entry = common.clone() * factor + &*entry * tiny.clone();
            }
        }
        row.iter_mut()
            .zip(&self.units)
            .for_each(|(entry, unit)| *entry *= unit);
        let missing = slope - dot(&row, &self.inward);
        row[n - 1] += missing / &self.inward[n - 1];
        row
    }

    /// A random linear map that takes `inward` to `image`.
    pub(super) fn rows(&mut self, image: &[Rational]) -> Affine {
        let mut map = Affine::default();
        image
            .iter()
            .for_each(|slope| map.append(Affine::row(self.row(slope))));
        map
    }

    /// The linear map, shifted to take x to u.
    pub(super) fn through(&self, linear: Affine, u: &[Rational]) -> Affine {
        let image = linear.apply(&self.x);
        linear.plus(u.iter().zip(image).map(|(u, image)| u - image))
    }

    fn piece(&mut self, contact: Contact, linear: Affine) -> Piece {
        linear.add_transposed(&contact.z, &mut self.template.c);
        if contact.kind.is_indicator() {
            linear.add_transposed(&contact.z, &mut self.normal);
        }
        self.g_value += contact.value();
        self.pins += contact.pins;
        Piece {
            map: self.through(linear, &contact.u),
            kind: contact.kind,
        }
    }

    pub(super) fn add_term(&mut self, contact: Contact, on: Range<usize>) {
        let piece = self.piece(contact, Affine::selection(on));
        self.template.g.push(piece);
    }

    /// Adds a term of a random image of x, whose linear part takes `inward` to `slopes`.
    pub(super) fn add_term_of_rows(&mut self, contact: Contact, slopes: &[Rational]) {
        let linear = self.rows(slopes);
        let piece = self.piece(contact, linear);
        self.template.g.push(piece);
    }

    /// Adds a constraint on a random image of x. A cone is scaled, and in a degenerate problem may be given twice.
    pub(super) fn add_set(&mut self, contact: Contact) {
        let linear = self.rows(&contact.inward);
        let mut piece = self.piece(contact, linear);
        if matches!(
            piece.kind,
            Kind::Nonnegative | Kind::Lorentz | Kind::Exp | Kind::Power { .. } | Kind::Psd { .. }
        ) {
            if self.dice.degenerate && self.dice.one_in(4) {
                self.template.set.push(piece.clone());
            }
            piece.map = self.scaled(&piece.map, piece.kind == Kind::Nonnegative);
        }
        self.template.set.push(piece);
    }

    fn scaled(&mut self, map: &Affine, by_row: bool) -> Affine {
        let whole = self.dice.scale();
        let factor = |i| {
            (
                i,
                i,
                if by_row {
                    self.dice.scale()
                } else {
                    whole.clone()
                },
            )
        };
        Affine::new(map.rows, (0..map.rows).map(factor), []).after(map)
    }

    /// Bounds some variables from below, as most files do. The bounds are active while there is room for more pins.
    pub(super) fn add_bounds(&mut self) {
        let rising = (0..self.x.len()).filter(|j| self.inward[*j] > 0);
        let on: Vec<_> = rising.filter(|_| self.dice.one_in(2)).collect();
        if !on.is_empty() {
            let active = self
                .dice
                .count(0..=on.len().min(self.x.len().saturating_sub(self.pins + 1)));
            let mut contact = Contact::nonnegative(self.dice, on.len(), active);
            for (i, j) in on.iter().enumerate() {
                contact.u[i] /= &self.units[*j];
                contact.z[i] *= &self.units[*j];
            }
            let piece = self.piece(contact, Affine::selection(on));
            self.template.set.push(piece);
        }
    }

    /// In a degenerate problem the sum of the equalities may be one more.
    pub(super) fn add_equalities(&mut self, count: usize) {
        let (zero, z) = (vec![Rational::new(); count], self.dice.wholes(count, 3));
        let linear = self.rows(&zero);
        linear.add_transposed(&z, &mut self.template.c);
        linear.add_transposed(&z, &mut self.normal);
        let mut map = self.through(linear, &zero);
        if count > 0 && self.dice.degenerate && self.dice.one_in(2) {
            map.append(Affine::row(vec![Rational::from(1); count]).after(&map));
        }
        self.template.equalities = self.scaled(&map, true);
        self.pins += count;
    }
}
