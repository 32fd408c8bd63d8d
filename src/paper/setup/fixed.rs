//! The parts of a set that leave it no interior, where that shows without a solve.

use rug::Rational;

use crate::problem::{Affine, Kind, Piece, Slice};

/// Takes out of a piece what leaves it no interior: the rows of a box whose two ends meet, or a ball of radius 0.
pub(super) fn take_equalities(piece: &mut Piece) -> Affine {
    let value = |i: usize| match &piece.kind {
        Kind::Box { lower, upper } if lower[i] == upper[i] => Some((i, -lower[i].clone())),
        Kind::Ball { radius } if *radius == 0 => Some((i, Rational::new())),
        _ => None,
    };
    let (rows, values): (Vec<_>, Vec<_>) = (0..piece.map.rows).filter_map(value).unzip();
    let equalities = Affine::selection(rows.iter().copied())
        .after(&piece.map)
        .plus(values);
    drop_rows(piece, &rows);
    equalities
}

/// Drops the inequalities that the slice holds at their bound.
pub(super) fn drop_fixed_rows(piece: &mut Piece, slice: &Slice) {
    let at_base = piece.map.apply(&slice.chart.dense_constant());
    let is_at_bound = |i: &usize| match &piece.kind {
        Kind::Box { lower, upper } => at_base[*i] == lower[*i] || at_base[*i] == upper[*i],
        Kind::Nonnegative => at_base[*i] == 0,
        _ => false,
    };
    let rows: Vec<_> = (0..piece.map.rows).filter(is_at_bound).collect();
    let on_slice = Affine::selection(rows.iter().copied())
        .after(&piece.map)
        .after(&slice.chart);
    let is_constant = |k: &usize| {
        on_slice
            .linear
            .binary_search_by_key(k, |entry| entry.0)
            .is_err()
    };
    let fixed: Vec<_> = (0..rows.len())
        .filter(is_constant)
        .map(|k| rows[k])
        .collect();
    drop_rows(piece, &fixed);
}

/// `rows` are in rising order.
fn drop_rows(piece: &mut Piece, rows: &[usize]) {
    let len = piece.map.rows;
    let kept = || (0..len).filter(|i| rows.binary_search(i).is_err());
    piece.map = Affine::selection(kept()).after(&piece.map);
    if let Kind::Box { lower, upper } = &mut piece.kind {
        for ends in [lower, upper] {
            *ends = kept().map(|i| ends[i].clone()).collect();
        }
    }
}
