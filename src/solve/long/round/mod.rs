//! Turns a point or multipliers that just miss their equations into evidence that the checker can accept.
//!
//! Linear inequalities with no more room than the miss are held at their bounds, so no interior is needed. The equations
//! are then solved exactly where that is cheap. Elsewhere the evidence shows that an exact solution lies nearby.

mod exact;
mod nearby;
mod project;

use rug::Rational;

pub(super) use project::Effort;

use crate::certificate::{Multiplier, Multipliers, Point, dual_rows, is_descent};
use crate::problem::{Affine, Kind, Template};
use project::System;

/// Whether the checker has no rule for this kind at a nearby point, or for nearby multipliers.
fn is_rigid(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Simplex | Kind::PsdSquare { .. } | Kind::PsdInterval { .. } | Kind::Nuclear { .. }
    )
}

/// Whether a cone of this many rows is an orthant.
fn is_orthant(kind: &Kind, rows: usize) -> bool {
    *kind == Kind::Nonnegative || rows == 1 && matches!(kind, Kind::Lorentz | Kind::Psd { .. })
}

/// Shows `accept` feasible points near this one until it takes one. Each equation of `fixed` sets one variable.
pub(super) fn point(
    template: &Template,
    near: &Point,
    fixed: &Affine,
    effort: Effort,
    mut accept: impl FnMut(Point) -> bool,
) -> bool {
    let Point::Vector { x, witnesses, .. } = near else {
        return false;
    };
    let (mut system, mut pins) = (
        System::new(template.equalities.clone(), x.clone()),
        Vec::new(),
    );
    (0..fixed.rows).for_each(|row| system.hold(fixed, row));
    for (index, piece) in template.pieces().enumerate() {
        let (map, rows) = (&piece.map, piece.map.rows);
        let mut bound = |ends: &[Rational], is_lower: bool| {
            let above = map.clone().plus(ends.iter().map(|end| -end.clone()));
            system
                .bounds
                .append(if is_lower { above } else { above.negated() });
            pins.extend(
                (0..rows).map(|row| (index, row, ends.get(row).cloned().unwrap_or_default())),
            );
        };
        match &piece.kind {
            Kind::Box { lower, upper } => {
                bound(lower, true);
                bound(upper, false);
            }
            Kind::Simplex => {
                bound(&[], true);
                let sum = Affine::small(1, (0..rows).map(|j| (0, j, 1))).plus([Rational::from(-1)]);
                system.implied.append(sum.after(map));
            }
            Kind::PsdSquare { size } => system.implied.append(Affine::skew(*size).after(map)),
            kind if is_orthant(kind, rows) => bound(&[], true),
            _ => {}
        }
        if is_rigid(&piece.kind) {
            (map.linear.iter()).for_each(|(_, j, _)| system.is_rigid[*j] = true);
        }
    }
    // A certificate lists its pinned entries in order.
    let mut order = Vec::from_iter(0..pins.len());
    order.sort_by_key(|row| (pins[*row].0, pins[*row].1));
    if !order.is_sorted() {
        system.bounds = Affine::selection(order.clone()).after(&system.bounds);
    }
    system.round(effort, |x, held, mut nearby| {
        if let Some(nearby) = &mut nearby {
            nearby.pinned = held.iter().map(|row| pins[order[*row]].clone()).collect();
        }
        let witnesses = witnesses.clone();
        accept(Point::Vector {
            x,
            witnesses,
            nearby,
        })
    })
}

/// An exact direction of descent near this one.
pub(super) fn ray(template: &Template, near: &Point, effort: Effort) -> Option<Point> {
    let Point::Vector { x, witnesses, .. } = near else {
        return None;
    };
    let (mut system, mut found) = (
        System::new(template.equalities.linear_part(), x.clone()),
        None,
    );
    system.is_rigid.fill(true);
    system.is_ray = true;
    for piece in template.pieces() {
        let map = piece.map.linear_part();
        match &piece.kind {
            Kind::Quadratic { p } => system.implied.append(p.after(&map)),
            Kind::PsdSquare { size } => system.implied.append(Affine::skew(*size).after(&map)),
            Kind::Box { .. }
            | Kind::Ball { .. }
            | Kind::Simplex
            | Kind::PsdInterval { .. }
            | Kind::Squares { .. } => {
                system.implied.append(map);
            }
            kind if is_orthant(kind, map.rows) => system.bounds.append(map),
            _ => {}
        }
    }
    system.round(effort, |x, _, nearby| {
        let witnesses = witnesses.clone();
        found = Some(Point::Vector {
            x,
            witnesses,
            nearby,
        })
        .filter(|ray| is_descent(template, ray));
        found.is_some()
    });
    found
}

/// Shows `accept` feasible multipliers near these until it takes some. Without the objective they are to prove
/// infeasibility.
pub(super) fn multipliers(
    template: &Template,
    near: &Multipliers,
    with_objective: bool,
    effort: Effort,
    mut accept: impl FnMut(Multipliers) -> bool,
) -> bool {
    let Multipliers::Vector {
        equalities, pieces, ..
    } = near
    else {
        return false;
    };
    let costs = template
        .c
        .iter()
        .filter(|_| with_objective)
        .map(|c| -c.clone());
    let equations = dual_rows(template).transposed(template.c.len()).plus(costs);
    let mut system = System::new(equations, equalities.clone());
    system.is_ray = !with_objective;
    for (piece, Multiplier { z, witness }) in template.pieces().zip(pieces) {
        let is_quadratic = with_objective && matches!(piece.kind, Kind::Quadratic { .. });
        let own = system.extend(
            if is_quadratic { witness } else { z },
            is_rigid(&piece.kind),
        );
        match &piece.kind {
            kind if !with_objective && !kind.is_indicator() => {
                (0..own.rows).for_each(|row| system.hold(&own, row))
            }
            Kind::L1 { weights } => {
                system.bounds.append(own.negated().plus(weights.clone()));
                system.bounds.append(own.plus(weights.clone()));
            }
            kind if is_orthant(kind, z.len()) => system.bounds.append(own),
            _ => {}
        }
    }
    system.round(effort, |unknowns, _, nearby| {
        let mut unknowns = unknowns.into_iter();
        let mut next = |count: usize| Vec::from_iter(unknowns.by_ref().take(count));
        let equalities = next(equalities.len());
        let pieces = template.pieces().zip(pieces).map(|(piece, old)| {
            match (&piece.kind, next(old.z.len())) {
                (Kind::Quadratic { p }, witness) => Multiplier {
                    z: p.apply_linear(&witness)
                        .into_iter()
                        .map(|entry| -entry)
                        .collect(),
                    witness,
                },
                (_, z) => Multiplier {
                    z,
                    witness: old.witness.clone(),
                },
            }
        });
        let pieces = pieces.collect();
        accept(Multipliers::Vector {
            equalities,
            pieces,
            nearby,
        })
    })
}
