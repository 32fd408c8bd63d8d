//! One statement's share of the template.

use std::collections::HashSet;

use rug::Rational;

use crate::format::algebra::form::{Form, stacked};
use crate::problem::{Affine, Kind, Piece, Template};

/// The column of the first variable that a part adds, until the number of the declared ones is known.
const ADDED: usize = usize::MAX / 2;

#[derive(Clone, Debug, Default)]
pub(in crate::format::algebra) struct Part {
    /// The number of variables that it adds.
    pub(in crate::format::algebra) added: usize,
    pub(in crate::format::algebra) equalities: Affine,
    pub(in crate::format::algebra) set: Vec<Piece>,
    pub(in crate::format::algebra) g: Vec<Piece>,
}

impl Part {
    pub(super) fn variable(&mut self) -> Form {
        self.added += 1;
        Form::entry(ADDED + self.added - 1)
    }

    /// `u = 0`.
    pub(super) fn zero(&mut self, u: Form) {
        self.equalities.append(stacked([u]));
    }

    /// `u >= 0`.
    pub(super) fn nonnegative(&mut self, u: Form) {
        self.barrier(Kind::Nonnegative, [u]);
    }

    /// `lower <= u <= upper`.
    pub(super) fn between(&mut self, lower: Rational, u: Form, upper: Rational) {
        let (lower, upper) = (vec![lower], vec![upper]);
        self.barrier(Kind::Box { lower, upper }, [u]);
    }

    pub(super) fn barrier(&mut self, kind: Kind, u: impl IntoIterator<Item = Form>) {
        let map = stacked(u);
        push(&mut self.set, Piece { kind, map });
    }

    /// A term of g acts on `x[on] - center`. Any other argument gets variables of its own, which equalities tie to it.
    pub(super) fn prox(&mut self, kind: Kind, u: Vec<Form>) {
        let mut seen = HashSet::new();
        let argument = |u: Form| match u.selected() {
            Some(column) if seen.insert(column) => u,
            _ => {
                let variable = self.variable();
                self.zero(variable.minus(&u));
                variable
            }
        };
        let map = stacked(u.into_iter().map(argument));
        self.g.push(Piece { kind, map });
    }

    /// Appends this to a template, with the added variables at its end.
    pub(in crate::format::algebra) fn add_to(&self, template: &mut Template) {
        let first = template.c.len();
        let placed = |map: &Affine| {
            let mut map = map.clone();
            map.linear
                .iter_mut()
                .for_each(|(_, j, _)| *j = relocated(*j, first));
            map
        };
        let piece = |Piece { kind, map }: &Piece| Piece {
            kind: kind.clone(),
            map: placed(map),
        };
        template.c.resize(first + self.added, Rational::new());
        template.equalities.append(placed(&self.equalities));
        match &self.set[..] {
            [only] => push(&mut template.set, piece(only)),
            all => template.set.extend(all.iter().map(piece)),
        }
        template.g.extend(self.g.iter().map(piece));
    }
}

/// A column of a part, once its added variables start at `first`.
pub(in crate::format::algebra) fn relocated(column: usize, first: usize) -> usize {
    column
        .checked_sub(ADDED)
        .map_or(column, |added| first + added)
}

/// A single inequality joins those of its kind just before it, as one more row.
fn push(set: &mut Vec<Piece>, piece: Piece) {
    let Some(last) = set.last_mut().filter(|_| piece.map.rows == 1) else {
        return set.push(piece);
    };
    match (&mut last.kind, &piece.kind) {
        (Kind::Nonnegative, Kind::Nonnegative) => {}
        (
            Kind::Box { lower, upper },
            Kind::Box {
                lower: low,
                upper: high,
            },
        ) => {
            lower.extend_from_slice(low);
            upper.extend_from_slice(high);
        }
        _ => return set.push(piece),
    }
    last.map.append(piece.map);
}
