//! The equalities of a matrix problem, solved exactly.

use rug::Rational;

use super::form::MatrixForm;
use crate::problem::{Affine, Echelon, packed};

impl MatrixForm {
    /// The equalities with the value of each fixed entry put in its place.
    pub(crate) fn unfixed_equalities(&self) -> Affine {
        let (mut linear, mut constant) = (Vec::new(), self.equalities().constant.clone());
        for (row, place, a) in &self.equalities().linear {
            match self.fixed().get(&packed::position(*place)) {
                Some(value) => constant.push((*row, Rational::from(a * value))),
                None => linear.push((*row, *place, a.clone())),
            }
        }
        Affine::new(self.equalities().rows, linear, constant)
    }

    /// The first equality that the packed `x` misses by more than `tolerance` times the size of its terms, or times 1.
    pub(crate) fn missed_equality(&self, x: &[Rational], tolerance: &Rational) -> Option<usize> {
        let mut sizes = vec![Rational::new(); self.equalities().rows];
        for (row, place, a) in &self.equalities().linear {
            sizes[*row] += Rational::from(a * &x[*place]).abs();
        }
        let mut misses = self.equalities().apply(x).into_iter().zip(sizes);
        misses.position(|(miss, size)| miss.abs() > size.max(1.into()) * tolerance)
    }

    /// The nearby packed matrix that meets the equalities exactly. It sets the fixed entries, and changes others only
    /// where `may_move` their place allows. `None` if that is not enough.
    pub(crate) fn onto_slice(
        &self,
        mut x: Vec<Rational>,
        may_move: impl Fn(usize) -> bool,
    ) -> Option<Vec<Rational>> {
        for ((i, j), value) in self.fixed() {
            x[packed::index(*i, *j)].clone_from(value);
        }
        let mut map = self.unfixed_equalities();
        let misses = map.apply(&x).into_iter().enumerate();
        map.constant = misses.filter(|(_, miss)| !miss.is_zero()).collect();
        map.linear.retain(|term| may_move(term.1));
        let mut changes = narrowings(&map).filter_map(|(places, narrow)| {
            Some(
                places
                    .iter()
                    .copied()
                    .zip(Echelon::new(&narrow, places.len()).root(&narrow).ok()?)
                    .collect::<Vec<_>>(),
            )
        });
        changes
            .next()?
            .into_iter()
            .for_each(|(place, change)| x[place] += change);
        Some(x)
    }
}

/// A largest set of independent rows of equalities on a packed matrix; `None` if they contradict each other.
pub(crate) fn independent_rows(map: &Affine) -> Option<Vec<usize>> {
    let (count, mut rows) = (map.linear.chunk_by(|a, b| a.0 == b.0).count(), None);
    for (places, narrow) in narrowings(map) {
        let echelon = Echelon::new(&narrow, places.len());
        rows = echelon.root(&narrow).ok().map(|_| echelon.pivot_rows());
        if rows.as_ref().is_some_and(|rows| rows.len() == count) {
            break;
        }
    }
    rows
}

/// The map on ever more entries, from the diagonal outwards, and at last on all that it has. Few are mostly enough, and
/// elimination on them is quick.
fn narrowings(map: &Affine) -> impl Iterator<Item = (Vec<usize>, Affine)> {
    let key = |place: usize| {
        let (i, j) = packed::position(place);
        (i - j, place)
    };
    let mut keys: Vec<_> = map.linear.iter().map(|term| key(term.1)).collect();
    keys.sort_unstable();
    keys.dedup();
    let (count, all) = (map.linear.chunk_by(|a, b| a.0 == b.0).count(), keys.len());
    let wider = move |width: &usize| (*width < all).then_some(all.min(2 * width));
    std::iter::successors(Some(all.min(count + 2)), wider).map(move |width| {
        let column = |place| keys[..width].binary_search(&key(place)).ok();
        let terms = map
            .linear
            .iter()
            .filter_map(|(row, place, a)| Some((*row, column(*place)?, a.clone())));
        let places = keys[..width].iter().map(|key| key.1).collect();
        (places, Affine::new(map.rows, terms, map.constant.clone()))
    })
}
