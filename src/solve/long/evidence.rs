//! Turns what was found for the conic form into evidence about the template.

use rug::Rational;

use super::outcome::Outcome;
use super::search::Search;
use super::trail::Trail;
use crate::certificate::{Evidence, Multiplier, Multipliers, Point};
use crate::options::Accuracy;
use crate::problem::conic::{Block, Conic, Dual};
use crate::problem::{Affine, Kind, Lowered, Template};

/// The evidence that a search finds for `offset` plus the template's objective. It has not been checked.
pub(super) fn gather(
    template: &Template,
    offset: &Rational,
    search: &mut Search,
) -> Option<Evidence> {
    let lowered = Lowered::new(template, offset);
    let point = |x: &[Rational]| point(template, &lowered, x);
    let infeasible =
        |dual: &Dual| Evidence::Infeasible(multipliers(template, &lowered, dual, false));
    Some(match search.outcome(&lowered.conic, template.c.len()) {
        Outcome::Bounds(None, None) => return None,
        Outcome::Bounds(x, dual) => Evidence::Bounds {
            point: x.as_deref().map(point),
            multipliers: dual.map(|dual| multipliers(template, &lowered, &dual, true)),
            radius: None,
        },
        Outcome::Infeasible(dual) => infeasible(&dual),
        Outcome::Unbounded(x, ray) => Evidence::Unbounded {
            point: point(&x),
            ray: point(&ray),
        },
        Outcome::Ray(ray) => {
            let mut side = Search {
                watch: search.watch,
                trail: &mut Trail::default(),
                accuracy: Accuracy::Digits(0),
            };
            match side.outcome(&feasibility(&lowered.conic), 0) {
                Outcome::Bounds(Some(x), _) => Evidence::Unbounded {
                    point: point(&x),
                    ray: point(&ray),
                },
                Outcome::Infeasible(dual) => infeasible(&dual),
                _ => {
                    search.trail.obstacle = Some("the objective falls along a feasible direction, but no feasible point was found".into());
                    return None;
                }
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

fn point(template: &Template, lowered: &Lowered, x: &[Rational]) -> Point {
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
    }
}

/// Without the objective, as in a proof of infeasibility, a quadratic has no multiplier.
fn multipliers(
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
    }
}
