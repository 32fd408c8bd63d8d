//! The exact `f64` products behind [`super::sliced`]. Level d is the sum of the products of slices `s` and `d - s`.

use faer::MatRef;

use super::blas::{add_product, columns, multiply_into};
use super::scratch::Scratch;
use super::wide;

/// From this many rows in each operand, a product saved repays two subtractions.
const PAIRED: usize = 40;

/// Rows of an operand, cut into slices.
#[derive(Clone, Copy)]
pub(super) struct Slices<'a> {
    /// A column for each row, which holds one slice of the row after another. The most significant comes first in the
    /// left operand, and last in the right.
    pub(super) digits: MatRef<'a, f64>,
    /// The length of a row.
    pub(super) inner: usize,
    /// The slices after this many are zero.
    pub(super) used: usize,
}

impl<'a> Slices<'a> {
    /// `count` slices, from the one at `place`.
    fn at(self, place: usize, count: usize) -> MatRef<'a, f64> {
        self.digits.subrows(place * self.inner, count * self.inner)
    }

    /// The slice at one place, less that at another.
    fn difference(self, places: [usize; 2], storage: &mut [f64]) -> MatRef<'_, f64> {
        for (k, row) in storage.chunks_mut(self.inner).enumerate() {
            let [a, b] = places.map(|place| self.at(place, 1).col(k).try_as_col_major());
            let [a, b] = [a, b].map(|part| part.expect("the digits of a row adjoin").as_slice());
            wide::update(row, [a, b], |_, [a, b]| a - b);
        }
        columns(storage, self.inner)
    }
}

/// Each level of `a b'` in turn, column by column.
pub(super) fn of(a: Slices, b: Slices) -> Scratch {
    let (count, height, breadth) = (
        a.digits.nrows() / a.inner,
        a.digits.ncols(),
        b.digits.ncols(),
    );
    let mut levels = Scratch::new(count * height * breadth);
    if height.min(breadth) >= PAIRED && 3 * a.used.min(b.used) > 2 * count {
        by_pairs(a, b, count, &mut levels);
        return levels;
    }
    for (d, level) in levels.chunks_mut(height * breadth).enumerate() {
        let slices = (d + 1).saturating_sub(b.used)..(d + 1).min(a.used);
        match slices.len() {
            0 => level.fill(0.0),
            depth => multiply_into(
                level,
                a.at(slices.start, depth).transpose(),
                b.at(count - 1 - d + slices.start, depth),
            ),
        }
    }
    levels
}

/// Karatsuba's identity, `a_s b_t + a_t b_s = a_s b_s + a_t b_t - (a_s - a_t)(b_s - b_t)`, saves nearly half the products.
///
/// The slices of an entry have one sign, so their differences are no wider than they are. At every moment a sum holds,
/// for each pair, one side of the identity or the two squares, and so stays as small as the level itself may be.
fn by_pairs(a: Slices, b: Slices, count: usize, levels: &mut [f64]) {
    let [mut left, mut right] = [a, b].map(|side| Scratch::new(side.inner * side.digits.ncols()));
    let (mut squares, last) = (vec![0.0; levels.len() / count], count - 1);
    for (d, level) in levels.chunks_mut(squares.len()).enumerate() {
        add_product(&mut squares, 1.0, a.at(d, 1).transpose(), b.at(last - d, 1));
        level.copy_from_slice(&squares);
        for (s, t) in (0..d.div_ceil(2)).map(|s| (s, d - s)) {
            let left = a.difference([s, t], &mut left).transpose();
            add_product(
                level,
                -1.0,
                left,
                b.difference([last - s, last - t], &mut right),
            );
        }
    }
}
