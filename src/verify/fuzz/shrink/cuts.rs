//! Removing variables, rows and nodes.

use std::ops::Range;

use rug::Rational;

use crate::format::text::{Rounding, decimal, parse_number, power_of_ten};
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Kind, Piece, Template, packed};

/// The digits of the value that a variable is fixed at.
const FIXED_DIGITS: usize = 4;

/// The number of a piece's rows, or of its matrix's.
pub(super) fn order(piece: &Piece) -> usize {
    match piece.kind {
        Kind::Psd { size } | Kind::PsdInterval { size, .. } | Kind::PsdSquare { size } => size,
        Kind::Nuclear { rows, .. } => rows,
        _ => piece.map.rows,
    }
}

fn outside(length: usize, removed: &Range<usize>) -> Vec<usize> {
    (0..length).filter(|i| !removed.contains(i)).collect()
}

/// The piece on these of its [`order`] rows. `None` if nothing that makes sense is left.
fn restricted(piece: &Piece, kept: &[usize]) -> Option<Piece> {
    let (size, width) = (kept.len(), piece.map.rows / order(piece));
    let rows: Vec<_> = match piece.kind {
        _ if size == 0 => return None,
        Kind::Exp | Kind::Power { .. } if size < 3 => return None,
        Kind::Psd { .. } | Kind::PsdInterval { .. } => packed::positions(size)
            .map(|(i, j)| packed::index(kept[i], kept[j]))
            .collect(),
        Kind::PsdSquare { .. } => (0..size * size)
            .map(|k| kept[k / size] * width + kept[k % size])
            .collect(),
        _ => kept
            .iter()
            .flat_map(|i| i * width..(i + 1) * width)
            .collect(),
    };
    let selection = Affine::selection(rows);
    let kind = match &piece.kind {
        Kind::Box { lower, upper } => Kind::Box {
            lower: selection.apply(lower),
            upper: selection.apply(upper),
        },
        Kind::Psd { .. } => Kind::Psd { size },
        Kind::PsdInterval { upper, .. } => Kind::PsdInterval {
            size,
            upper: selection.apply(upper),
        },
        Kind::PsdSquare { .. } => Kind::PsdSquare { size },
        Kind::L1 { weights } => Kind::L1 {
            weights: selection.apply(weights),
        },
        Kind::Nuclear { weight, .. } => Kind::Nuclear {
            weight: weight.clone(),
            rows: size,
        },
        Kind::Quadratic { p } => Kind::Quadratic {
            p: selection.after(p).after(&selection.transposed(p.rows)),
        },
        kind => kind.clone(),
    };
    Some(Piece {
        kind,
        map: selection.after(&piece.map),
    })
}

pub(super) fn remove_rows(
    template: &mut Template,
    place: usize,
    rows: &Range<usize>,
) -> Option<()> {
    let (list, place) = match place.checked_sub(template.set.len()) {
        Some(place) => (&mut template.g, place),
        None => (&mut template.set, place),
    };
    let piece = list.get(place)?;
    let rest = restricted(piece, &outside(order(piece), rows));
    list.splice(place..=place, rest);
    Some(())
}

pub(super) fn remove_equalities(template: &mut Template, rows: &Range<usize>) {
    let kept = outside(template.equalities.rows, rows);
    template.equalities = Affine::selection(kept).after(&template.equalities);
}

/// Puts the point's values, or zeros, in place of the variables. `None` if no variable would be left.
pub(super) fn fix(
    template: &mut Template,
    variables: &Range<usize>,
    point: Option<&[Rational]>,
) -> Option<()> {
    let n = template.c.len();
    let kept = Some(outside(n, variables)).filter(|kept| !kept.is_empty())?;
    let value = |j| point.and_then(|point| short(point.get(j).filter(|_| variables.contains(&j))?));
    let selection = Affine::selection(kept);
    let chart = selection
        .transposed(n)
        .plus((0..n).map(|j| value(j).unwrap_or_default()));
    template.c = selection.apply(&template.c);
    template.equalities = template.equalities.after(&chart);
    let moved = |piece: &Piece| Piece {
        kind: piece.kind.clone(),
        map: piece.map.after(&chart),
    };
    let live = |map: &Affine| {
        let mut rows: Vec<_> = map.linear.iter().map(|(i, ..)| *i).collect();
        rows.dedup();
        rows
    };
    template.equalities = Affine::selection(live(&template.equalities)).after(&template.equalities);
    // A linear row that has lost its variables goes, and so must a row of g.
    let pruned = |piece: Piece, in_g: bool| match live(&piece.map) {
        rows if rows.len() == piece.map.rows => Some(piece),
        rows if rows.is_empty() => None,
        _ if !in_g && !matches!(piece.kind, Kind::Nonnegative | Kind::Box { .. }) => Some(piece),
        rows => restricted(
            Some(&piece).filter(|piece| order(piece) == piece.map.rows)?,
            &rows,
        ),
    };
    template.set = template
        .set
        .iter()
        .filter_map(|piece| pruned(moved(piece), false))
        .collect();
    template.g = template
        .g
        .iter()
        .filter_map(|piece| pruned(moved(piece), true))
        .collect();
    Some(())
}

pub(super) fn centre(template: &mut Template, point: &[Rational]) {
    let n = template.c.len();
    let shift = point
        .iter()
        .take(n)
        .map(|value| short(value).unwrap_or_default());
    let chart = Affine::selection(0..n).plus(shift);
    let pieces = template.set.iter_mut().chain(&mut template.g);
    for map in pieces
        .map(|piece| &mut piece.map)
        .chain([&mut template.equalities])
    {
        *map = map.after(&chart);
    }
}

fn short(value: &Rational) -> Option<Rational> {
    let large = value.cmp_abs(&power_of_ten(-(FIXED_DIGITS as i32))).is_gt();
    large.then(|| parse_number(&decimal(value, FIXED_DIGITS, Rounding::Nearest)).ok())?
}

/// `None` if no edge could be left.
pub(super) fn remove_nodes(graph: &mut Graph, nodes: &Range<usize>) -> Option<()> {
    let kept = Some(outside(graph.nodes, nodes)).filter(|kept| kept.len() >= 2)?;
    let renamed = |node| kept.binary_search(node).ok();
    let edges = graph.edges.iter().filter_map(|entry| {
        let (i, j, weight) = entry;
        Some((renamed(i)?, renamed(j)?, weight.clone()))
    });
    *graph = Graph {
        nodes: kept.len(),
        edges: edges.collect(),
    };
    Some(())
}
