//! The problem with each constraint widened a little.

use rug::Rational;

use super::affine::Affine;
use super::packed;
use super::template::{Kind, Piece, Template};

/// How far a datum lets its constraint be widened. It is given the variable that the datum multiplies, if any.
pub(crate) type Allowance<'a> = &'a dyn Fn(&Rational, Option<usize>) -> Rational;

impl Template {
    /// Each row or block widened by the largest allowance of its data. The equalities, if any, become a box at the head of
    /// the set, so that the multipliers keep their order. The sum of each simplex becomes a box at its end.
    pub(crate) fn widened(&self, allowance: Allowance) -> Self {
        let range = |map: Affine| {
            let upper = widths(&map, allowance);
            let lower = upper.iter().map(|width| -width.clone()).collect();
            let kind = Kind::Box { lower, upper };
            Piece { kind, map }
        };
        let ranges = (self.equalities.rows > 0).then(|| range(self.equalities.clone()));
        let simplices = self.g.iter().filter(|piece| piece.kind == Kind::Simplex);
        let sums = simplices.map(|Piece { map, .. }| {
            let ones = Affine::row(vec![Rational::from(1); map.rows]);
            range(ones.plus([(-1).into()]).after(map))
        });
        let widened = |piece: &Piece| piece.widened(allowance);
        let set = ranges.into_iter().chain(self.set.iter().map(widened));
        Self {
            c: self.c.clone(),
            equalities: Affine::default(),
            set: set.chain(sums).collect(),
            g: self.g.iter().map(widened).collect(),
        }
    }
}

impl Piece {
    /// A finite term stays as it is.
    fn widened(&self, allowance: Allowance) -> Self {
        let Self { mut kind, map } = self.clone();
        let alone = |datum: &Rational| allowance(datum, None);
        let of_block = |more: &[Rational]| {
            let data = map.linear.iter().map(|(_, j, a)| allowance(a, Some(*j)));
            let constants = map.constant.iter().map(|(_, b)| b).chain(more);
            data.chain(constants.map(alone)).max().unwrap_or_default()
        };
        let along = |inward: &[i32]| {
            let width = of_block(&[]);
            (0..)
                .zip(inward.iter().map(|step| width.clone() * *step))
                .collect()
        };
        let on_diagonal = |size, place: &dyn Fn(usize) -> usize, width: Rational| {
            (0..size).map(|i| (place(i), width.clone())).collect()
        };
        let corner = |i| packed::index(i, i);
        let shift: Vec<(usize, Rational)> = match &mut kind {
            Kind::Nonnegative | Kind::Simplex => {
                kind = Kind::Nonnegative;
                widths(&map, allowance).into_iter().enumerate().collect()
            }
            Kind::Box { lower, upper } => {
                for ((lower, upper), width) in
                    lower.iter_mut().zip(upper).zip(widths(&map, allowance))
                {
                    *lower -= alone(lower).max(width.clone());
                    *upper += alone(upper).max(width);
                }
                Vec::new()
            }
            Kind::Ball { radius } => {
                *radius += of_block(std::slice::from_ref(radius));
                Vec::new()
            }
            Kind::Lorentz => along(&[1]),
            Kind::Exp => along(&[-1, 1, 1]),
            Kind::Power { .. } => along(&[1, 1]),
            Kind::Psd { size } => on_diagonal(*size, &corner, of_block(&[])),
            Kind::PsdSquare { size } => on_diagonal(*size, &|i| i * *size + i, of_block(&[])),
            Kind::PsdInterval { size, upper } => {
                let width = of_block(upper);
                (0..*size).for_each(|i| upper[corner(i)] += width.clone() * 2);
                on_diagonal(*size, &corner, width)
            }
            Kind::L1 { .. }
            | Kind::L2 { .. }
            | Kind::Linf { .. }
            | Kind::Nuclear { .. }
            | Kind::Quadratic { .. }
            | Kind::Squares { .. } => Vec::new(),
        };
        let map = Affine::new(map.rows, map.linear, map.constant.into_iter().chain(shift));
        Self { kind, map }
    }
}

/// The largest allowance in each row.
fn widths(map: &Affine, allowance: Allowance) -> Vec<Rational> {
    let mut widths = vec![Rational::new(); map.rows];
    let linear = map
        .linear
        .iter()
        .map(|(i, j, a)| (*i, allowance(a, Some(*j))));
    let constant = map.constant.iter().map(|(i, b)| (*i, allowance(b, None)));
    for (i, width) in linear.chain(constant) {
        widths[i] = width.max(std::mem::take(&mut widths[i]));
    }
    widths
}

impl Affine {
    /// This square matrix, with `share` times its largest entry added to the diagonal of each row that is not zero.
    pub(crate) fn with_raised_diagonal(&self, share: &Rational) -> Self {
        let shift = self.largest_entry() * share;
        let rows = self.linear.chunk_by(|a, b| a.0 == b.0);
        let diagonal = rows.map(|row| (row[0].0, row[0].0, shift.clone()));
        Self::new(self.rows, self.linear.iter().cloned().chain(diagonal), [])
    }

    /// The largest entry of the linear part, in size.
    pub(crate) fn largest_entry(&self) -> Rational {
        let entries = self.linear.iter().map(|(.., value)| value);
        entries
            .max_by(|a, b| a.cmp_abs(b))
            .cloned()
            .unwrap_or_default()
            .abs()
    }
}
