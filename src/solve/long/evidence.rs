//! Turns what was found for the conic form into evidence about the template.

use rug::Rational;

use super::context::Search;
use super::faces::chained;
use super::outcome::Outcome;
use crate::certificate::{Evidence, Multiplier, Multipliers, Point};
use crate::problem::conic::{Block, Conic, Dual};
use crate::problem::{Affine, Kind, Lowered, Template};

/// The evidence that an exact search finds for `offset` plus the template's objective. It has not been checked.
pub(super) fn gather(
    template: &Template,
    offset: &Rational,
    search: &mut Search,
) -> Option<Evidence> {
    let lowered = Lowered::new(template, offset);
    of(
        template,
        &lowered,
        search
            .outcome(&lowered.conic, template.c.len(), None)
            .without_faces(),
    )
}

/// An outcome of the conic form as evidence, unless it proves nothing by itself.
pub(super) fn of(template: &Template, lowered: &Lowered, outcome: Outcome) -> Option<Evidence> {
    let point = |x: &[Rational]| point(template, lowered, x);
    Some(match outcome {
        Outcome::Bounds(None, None) | Outcome::Ray(_) => return None,
        Outcome::Bounds(x, dual) => Evidence::Bounds {
            point: x.as_deref().map(point),
            multipliers: dual.map(|dual| multipliers(template, lowered, &dual, true)),
            radius: None,
        },
        Outcome::Infeasible(dual) => {
            Evidence::Infeasible(multipliers(template, lowered, &dual, false))
        }
        Outcome::Unbounded(x, ray) => Evidence::Unbounded {
            point: point(&x),
            ray: point(&ray),
        },
        Outcome::OnFaces(links, last) => {
            let convert =
                |dual: &Dual, with_objective| multipliers(template, lowered, dual, with_objective);
            let chained = |last| chained(template, &lowered.conic, links, last, convert);
            match *last {
                Outcome::Infeasible(dual) => Evidence::Infeasible(chained((dual, false))?),
                Outcome::Bounds(x, dual) => Evidence::Bounds {
                    point: x.as_deref().map(point),
                    multipliers: dual.and_then(|dual| chained((dual, true))),
                    radius: None,
                },
                _ => return None,
            }
        }
    })
}

/// The same constraints, with an objective for which the cones' units are feasible multipliers.
pub(super) fn feasibility(conic: &Conic) -> Conic {
    let units: Vec<_> = conic.blocks.iter().map(Block::unit).collect();
    Conic {
        c: conic.transposed_product(&units),
        quadratic: Affine::small(conic.c.len(), []),
        offset: Rational::new(),
        ..conic.clone()
    }
}

pub(super) fn point(template: &Template, lowered: &Lowered, x: &[Rational]) -> Point {
    let witnesses = template
        .pieces()
        .zip(&lowered.parts)
        .map(|(piece, part)| match piece.kind {
            Kind::Nuclear { .. } => x[part.variables.clone()].to_vec(),
            _ => Vec::new(),
        });
    Point::Vector {
        x: x[..template.c.len()].to_vec(),
        witnesses: witnesses.collect(),
        nearby: None,
    }
}

/// Without the objective, as in a proof of infeasibility, a quadratic has no multiplier.
pub(super) fn multipliers(
    template: &Template,
    lowered: &Lowered,
    dual: &Dual,
    with_objective: bool,
) -> Multipliers {
    let pieces = template.pieces().zip(&lowered.parts).map(|(piece, part)| {
        let z = part.multiplier(piece.map.rows, dual);
        match &piece.kind {
            Kind::Quadratic { p } if with_objective => {
                let witness = piece.map.apply(&dual.tangent);
                Multiplier {
                    z: p.apply_linear(&witness)
                        .into_iter()
                        .map(|entry| -entry)
                        .collect(),
                    witness,
                }
            }
            Kind::PsdInterval { .. } => Multiplier {
                z,
                witness: dual.blocks[part.blocks.start + 1].clone(),
            },
            _ => Multiplier {
                z,
                witness: Vec::new(),
            },
        }
    });
    Multipliers::Vector {
        equalities: dual.equalities[..template.equalities.rows].to_vec(),
        pieces: pieces.collect(),
        nearby: None,
    }
}
