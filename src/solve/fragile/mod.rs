//! Whether an answer rests on the last digits of its data. Nothing here is proved.
//!
//! A pass over the certificate estimates what a relative change in the data does, to first order. That settles nearly every
//! problem. A certificate can be needlessly sensitive, so a suspicion is tested by solving a changed problem.

mod case;
mod direction;
mod optimum;
mod sensitivity;
mod size;

use rug::Rational;

use super::answer::{Answer, Status};
use crate::certificate::{
    Evidence, Multiplier, Multipliers, Point, on_faces, piece_floor, piece_value,
};
use crate::format::Place;
use crate::format::text::power_of_ten;
use crate::options::Accuracy;
use crate::problem::conic::{dot, log2_abs};
use crate::problem::{Affine, Body, Kind, Piece, Problem, Template};
use case::{Case, Fault, Solve};
use direction::flat_direction;
use optimum::Optimum;
use sensitivity::Sensitivity;
use size::{DIGITS, MARGIN, shown};

/// The constraints that a message names.
const NAMED: usize = 4;

/// The sentence that says how a proved answer is fragile, if it is.
pub(super) fn assess(
    problem: &Problem,
    answer: &Answer,
    relative: bool,
    solve: Solve,
) -> Option<String> {
    let Body::Vector(template) = &*problem.body else {
        return None;
    };
    let certificate = answer.certificate.as_ref().filter(|_| answer.proved)?;
    let case = Case {
        problem,
        template,
        solve,
    };
    let last = certificate.evidence.sides().1.map(Multipliers::last);
    let (what, places) = match (&certificate.evidence, last) {
        (
            Evidence::Infeasible(all),
            Some(Multipliers::Vector {
                equalities, pieces, ..
            }),
        ) => {
            let (narrowed, _) = on_faces(template, all, certificate.bits).ok()?;
            case.infeasible(&narrowed, equalities, pieces)
        }
        (
            Evidence::Unbounded {
                ray: Point::Vector { x, witnesses, .. },
                ..
            },
            _,
        ) => case.unbounded(x, witnesses),
        (
            Evidence::Bounds {
                point: Some(Point::Vector { x, .. }),
                ..
            },
            Some(Multipliers::Vector {
                equalities, pieces, ..
            }),
        ) => {
            let (lower, upper) = answer.lower.as_ref().zip(answer.upper.as_ref())?;
            let floor = u8::from(!relative || lower.is_zero());
            let optimum = Optimum {
                case: &case,
                x,
                equalities,
                pieces,
                lower,
                upper,
                size: lower.clone().abs().max(floor.into()),
            };
            optimum.fault()
        }
        _ => None,
    }?;
    let name = |place: &Option<Place>| {
        place.map_or("the objective".into(), |place| {
            problem.constraint_name(template, place)
        })
    };
    let mut names: Vec<_> = places.iter().take(NAMED).map(name).collect();
    names.extend((places.len() > NAMED).then(|| format!("{} more", places.len() - NAMED)));
    Some(format!(
        "fragile, by an estimate: {what}, in {}",
        names.join(", ")
    ))
}

impl Case<'_> {
    /// The contradiction is a tiny part of the constants that it is made from. The multipliers are those of `narrowed`,
    /// which has the equations of their faces too.
    fn infeasible(
        &self,
        narrowed: &Template,
        y: &[Rational],
        pieces: &[Multiplier],
    ) -> Option<Fault> {
        let mut bound = -narrowed.equalities.constant_dot(y);
        for (Piece { kind, map }, multiplier) in narrowed.pieces().zip(pieces) {
            bound -= map.constant_dot(&multiplier.z);
            if matches!(
                kind,
                Kind::Box { .. } | Kind::Ball { .. } | Kind::Simplex | Kind::PsdInterval { .. }
            ) {
                bound += piece_floor(kind, multiplier, 256).ok()?;
            }
        }
        let sensitivity = Sensitivity::new(&[], log2_abs(&bound), &|_| true).of_constraints(
            self.template,
            y,
            pieces,
        );
        let margin = Some(sensitivity.total().recip()).filter(|margin| *margin < MARGIN)?;
        let wider = self.template.widened(&|datum, variable| {
            datum.clone().abs() * power_of_ten(-DIGITS) * u8::from(variable.is_none())
        });
        let what = format!(
            "the constraints clash by only {} of their size",
            shown(margin)
        );
        self.changes(wider, Status::Infeasible)
            .then(|| (what, sensitivity.chief()))
    }

    /// The slope along the ray is a tiny part of the terms that it is made from.
    fn unbounded(&self, ray: &[Rational], witnesses: &[Vec<Rational>]) -> Option<Fault> {
        let mut slope = dot(&self.template.c, ray);
        for (Piece { kind, map }, witness) in self.template.pieces().zip(witnesses) {
            if !kind.is_indicator() {
                slope += piece_value(kind, &map.apply_linear(ray), witness, 256).ok()?;
            }
        }
        let terms = Sensitivity::new(ray, log2_abs(&slope), &|_| true).of_costs(&self.template.c);
        let (margin, places) = match terms.total().recip() {
            margin if margin < MARGIN => (margin, vec![None]),
            _ => flat_direction(self.template, ray)?,
        };
        // A norm that outweighs such a slope leaves every sound ray.
        let least = slope.abs() * 1000u32 / ray.iter().max_by(|a, b| a.cmp_abs(b))?.clone().abs();
        let weight =
            |cost: &Rational| (cost.clone().abs() * power_of_ten(-DIGITS)).max(least.clone());
        let mut dearer = self.template.clone();
        dearer.g.push(Piece {
            kind: Kind::L1 {
                weights: self.template.c.iter().map(weight).collect(),
            },
            map: Affine::selection(0..ray.len()),
        });
        let what = format!(
            "the ray improves the objective only through terms that cancel to {} of their size",
            shown(margin)
        );
        self.changes(dearer, Status::Unbounded)
            .then_some((what, places))
    }

    /// Whether the changed problem is not shown to have this status too.
    fn changes(&self, changed: Template, status: Status) -> bool {
        self.solved(changed, Accuracy::Digits(1))
            .is_none_or(|answer| answer.status != status)
    }
}
