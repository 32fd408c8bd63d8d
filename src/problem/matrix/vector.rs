//! A matrix problem in the template for a vector variable.

use rug::Rational;

use super::form::{MatrixForm, copies};
use super::symmetric::Symmetric;
use crate::problem::{Affine, Kind, Piece, Template, packed};

impl MatrixForm {
    /// The same problem, less its constant, whose variable is the [packed] X.
    pub(crate) fn template(&self) -> Template {
        let (size, len) = (self.size, packed::len(self.size));
        let places = || packed::positions(size);
        let doubled = |table: &Symmetric, (i, j)| Rational::from(table.at(i, j) * copies(i, j));
        let from = |table: &Symmetric| {
            Affine::selection(0..len).plus(places().map(|(i, j)| -table.at(i, j).clone()))
        };
        let sides = self
            .lower
            .iter()
            .map(from)
            .chain(self.upper.iter().map(|upper| from(upper).negated()));
        let sides = sides.map(|map| Piece {
            kind: Kind::Nonnegative,
            map,
        });
        let cone = Piece {
            kind: Kind::Psd { size },
            map: Affine::selection(0..len),
        };
        let norms = self.l1.iter().map(|term| {
            let on = || places().filter(|&(i, j)| !term.weight.at(i, j).is_zero());
            let map = Affine::selection(on().map(|(i, j)| packed::index(i, j)));
            Piece {
                kind: Kind::L1 {
                    weights: on().map(|place| doubled(&term.weight, place)).collect(),
                },
                map: map.plus(on().map(|(i, j)| -term.center.at(i, j).clone())),
            }
        });
        Template {
            c: places().map(|place| doubled(&self.c, place)).collect(),
            equalities: self.equalities().clone(),
            set: std::iter::once(cone).chain(sides).collect(),
            g: norms.filter(|piece| piece.map.rows > 0).collect(),
        }
    }
}
