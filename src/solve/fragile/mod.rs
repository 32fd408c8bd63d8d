//! Whether an answer rests on the last digits of its data. Nothing here is proved.
//!
//! A pass over the certificate estimates what a relative change in the data does, to first order. That settles nearly every
//! problem. A certificate can be needlessly sensitive, so a suspicion is tested by solving one changed problem.

mod direction;
mod sensitivity;
mod size;

use rug::Rational;

use super::answer::{Answer, Status};
use crate::certificate::{Evidence, Multiplier, Multipliers, Point, piece_floor, piece_value};
use crate::error::Result;
use crate::format::Place;
use crate::format::text::power_of_ten;
use crate::options::Accuracy;
use crate::problem::conic::dot;
use crate::problem::{Affine, Body, Kind, Piece, Problem, Template};
use direction::flat_direction;
use sensitivity::Sensitivity;
use size::{DIGITS, MARGIN, is_long, log_size};

/// The digits of the optimum that should not rest on the margin.
const FIRST_DIGITS: i32 = 4;
/// The constraints that a message names.
const NAMED: usize = 4;

/// Solves a changed problem to an accuracy.
type Solve<'a> = &'a dyn Fn(&Problem, Accuracy) -> Result<Answer>;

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
    let (what, places) = match &certificate.evidence {
        Evidence::Infeasible(Multipliers::Vector {
            equalities, pieces, ..
        }) => case.infeasible(equalities, pieces),
        Evidence::Unbounded {
            ray: Point::Vector { x, witnesses, .. },
            ..
        } => case.unbounded(x, witnesses),
        Evidence::Bounds {
            point: Some(Point::Vector { x, .. }),
            multipliers:
                Some(Multipliers::Vector {
                    equalities, pieces, ..
                }),
            ..
        } => {
            let (lower, upper) = answer.lower.as_ref().zip(answer.upper.as_ref())?;
            let floor = u8::from(!relative || lower.is_zero());
            let size = lower.clone().abs().max(floor.into());
            let optimum = Optimum { lower, upper, size };
            (case.sensitive(x, equalities, pieces, &optimum)).or_else(|| case.remote(x, &optimum))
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

/// What is fragile, and the constraints at fault, worst first. `None` is the objective.
type Fault = (String, Vec<Option<Place>>);

struct Optimum<'a> {
    lower: &'a Rational,
    upper: &'a Rational,
    /// What its digits are relative to.
    size: Rational,
}

struct Case<'a> {
    problem: &'a Problem,
    template: &'a Template,
    solve: Solve<'a>,
}

impl Case<'_> {
    /// The contradiction is a tiny part of the constants that it is made from.
    fn infeasible(&self, y: &[Rational], pieces: &[Multiplier]) -> Option<Fault> {
        let mut bound = -self.template.equalities.constant_dot(y);
        for (Piece { kind, map }, multiplier) in self.template.pieces().zip(pieces) {
            bound -= map.constant_dot(&multiplier.z);
            if matches!(
                kind,
                Kind::Box { .. } | Kind::Ball { .. } | Kind::Simplex | Kind::PsdInterval { .. }
            ) {
                bound += piece_floor(kind, multiplier, 256).ok()?;
            }
        }
        let sensitivity = Sensitivity::new(&[], log_size(&bound), &|_| true).of_constraints(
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
        let terms = Sensitivity::new(ray, log_size(&slope), &|_| true).of_costs(&self.template.c);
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

    /// The multipliers magnify the last digits of long numbers. Short numbers are exact structure, and do not count.
    fn sensitive(
        &self,
        x: &[Rational],
        y: &[Rational],
        pieces: &[Multiplier],
        optimum: &Optimum,
    ) -> Option<Fault> {
        let margin = |sensitivity: &Sensitivity| 10f64.powi(-FIRST_DIGITS) / sensitivity.total();
        let start = || Sensitivity::new(x, log_size(&optimum.size), &is_long);
        let fault = |sensitivity: Sensitivity| {
            let what = format!(
                "a relative change of {} in the data can move the first four digits",
                shown(margin(&sensitivity))
            );
            (what, sensitivity.chief())
        };
        let of_objective = start().of_objective(self.template, &self.problem.offset, x);
        if margin(&of_objective) < MARGIN {
            return Some(fault(of_objective));
        }
        let of_constraints = start().of_constraints(self.template, y, pieces);
        if margin(&of_constraints) >= MARGIN {
            return None;
        }
        let wider = self.template.widened(&|datum, variable| {
            let size = variable.map_or(0.0, |j| log_size(&x[j]).ceil());
            match is_long(datum) && size.is_finite() {
                true => (datum.clone().abs() * power_of_ten(-DIGITS)) << size as i32,
                false => Rational::new(),
            }
        });
        self.moves(wider, optimum).then(|| fault(of_constraints))
    }

    /// The optimum lies far out along a direction in which only the last digits of the data change anything.
    fn remote(&self, x: &[Rational], optimum: &Optimum) -> Option<Fault> {
        let length = x.iter().map(log_size).fold(f64::NEG_INFINITY, f64::max);
        if length < 1e8f64.log2() {
            return None;
        }
        let (margin, places) = flat_direction(self.template, x)?;
        let limit = Rational::from(1) << (length as i32 - 10);
        let mut nearer = self.template.clone();
        nearer.set.push(Piece {
            kind: Kind::Box {
                lower: vec![-limit.clone(); x.len()],
                upper: vec![limit; x.len()],
            },
            map: Affine::selection(0..x.len()),
        });
        let what = format!(
            "the optimum lies at |x| = {}, where terms cancel to {} of their size",
            shown(length.exp2()),
            shown(margin)
        );
        self.moves(nearer, optimum).then_some((what, places))
    }

    fn solved(&self, changed: Template, accuracy: Accuracy) -> Option<Answer> {
        let changed = Problem::new(
            self.problem.sense,
            self.problem.offset.clone(),
            Body::Vector(changed),
        );
        (self.solve)(&changed, accuracy).ok()
    }

    /// Whether the changed problem is not shown to have this status too.
    fn changes(&self, changed: Template, status: Status) -> bool {
        self.solved(changed, Accuracy::Digits(1))
            .is_none_or(|answer| answer.status != status)
    }

    /// Whether the changed problem is not shown to have the same first digits.
    fn moves(&self, changed: Template, optimum: &Optimum) -> bool {
        let room = power_of_ten(-FIRST_DIGITS) * &optimum.size;
        let Some(answer) = self.solved(changed, Accuracy::Eps(room.clone() / 10)) else {
            return true;
        };
        let is_above = answer
            .lower
            .is_some_and(|lower| lower + &room >= *optimum.lower);
        let is_below = answer
            .upper
            .is_some_and(|upper| upper - &room <= *optimum.upper);
        !(is_above && is_below)
    }
}

/// A size to two digits. One that `f64` cannot hold is given as a limit.
fn shown(size: f64) -> String {
    match size {
        ..1e-300 => "under 1e-300".into(),
        1e300.. => "over 1e300".into(),
        _ => format!("{size:.1e}"),
    }
}
