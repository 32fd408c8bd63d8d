//! The Lagrangian of an answer's multipliers. It keeps g, and the constraints whose multipliers the file does not report.
//! It is a problem like any other, so its least value is proved by a solve.

use rug::Rational;

use super::feasibility::Inspection;
use super::judgement::Ruling;
use super::nearness::Scale;
use crate::format::Place;
use crate::format::text::{Rounding, decimal};
use crate::options::Options;
use crate::problem::{Affine, Body, Kind, Piece, Problem, Sense, Template, packed};
use crate::solve::{Status, solve};

/// A verdict and its reason.
pub(super) type Grade = (Ruling, String);

/// `objective(x) - sum of <z, A x + b>`, with the least value of `<z, u>` on each bounded set. Along a ray of multipliers
/// the objective is zero.
pub(super) struct Lagrangian<'a> {
    problem: &'a Problem,
    template: Template,
    offset: Rational,
    /// The largest term in each variable's cost, or 1.
    sizes: Vec<Rational>,
    /// How near the multipliers are to their dual cones.
    cones: Inspection<'a>,
}

impl<'a> Lagrangian<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        whole: &Template,
        dual: &[Rational],
        is_ray: bool,
        tol: &'a Rational,
    ) -> Result<Self, String> {
        let largest = Scale::Largest.of_all(dual.iter().cloned());
        let unit = Some(largest).filter(|largest| is_ray && !largest.is_zero());
        let unit = unit.unwrap_or(1.into());
        let dual: Vec<_> = dual.iter().map(|value| value.clone() / &unit).collect();
        let z = problem.multipliers_of(whole, &dual, Some(tol))?;
        let c: Vec<_> = whole
            .c
            .iter()
            .map(|cost| cost.clone() * u8::from(!is_ray))
            .collect();
        let g = whole
            .g
            .iter()
            .filter(|piece| !is_ray || piece.kind.is_indicator());
        let mut this = Self {
            problem,
            sizes: c
                .iter()
                .map(|cost| cost.clone().abs().max(1.into()))
                .collect(),
            template: Template {
                c,
                g: g.cloned().collect(),
                ..Template::default()
            },
            offset: problem.offset.clone() * u8::from(!is_ray),
            cones: Inspection::new(tol, Scale::Largest),
        };
        let (y, mut rest) = z.split_at(whole.equalities.rows);
        this.template.equalities = this.subtract(&whole.equalities, y).after(&whole.equalities);
        for (index, piece) in whole.set.iter().enumerate() {
            let z = rest.split_off(..piece.map.rows).unwrap_or_default();
            let name = |row: Option<usize>| {
                let place = row.map_or(Place::Piece(index), |row| Place::Row(index, row));
                problem.constraint_name(whole, place)
            };
            this.add(piece, z, name)?;
        }
        Ok(this)
    }

    /// Subtracts `<z, map(x)>`, and gives the selection of the rows that have no multiplier.
    fn subtract(&mut self, map: &Affine, z: &[Option<Rational>]) -> Affine {
        for (i, j, a) in &map.linear {
            let term = z[*i].clone().unwrap_or_default() * a;
            self.template.c[*j] -= &term;
            Scale::Largest.include(&mut self.sizes[*j], term);
        }
        for (i, b) in &map.constant {
            self.offset -= z[*i].clone().unwrap_or_default() * b;
        }
        Affine::selection((0..z.len()).filter(|i| z[*i].is_none()))
    }

    fn add(
        &mut self,
        Piece { kind, map }: &Piece,
        z: &[Option<Rational>],
        name: impl Fn(Option<usize>) -> String,
    ) -> Result<(), String> {
        let is_matrix = matches!(kind, Kind::Psd { .. } | Kind::PsdInterval { .. });
        let doubled = |(row, z): (usize, &Option<Rational>)| {
            let is_doubled = is_matrix && matches!(packed::position(row), (i, j) if i != j);
            Some(z.clone()? << u32::from(is_doubled))
        };
        let weights: Vec<_> = z.iter().enumerate().map(doubled).collect();
        let kept = self.subtract(map, &weights);
        let given = || (z.iter().enumerate()).filter_map(|(i, z)| Some((i, z.clone()?)));
        let mut kind = kind.clone();
        match &mut kind {
            Kind::Nonnegative => {
                let signs = given().map(|(i, z)| (Some(i), -z, 1.into()));
                self.cones.rows(signs, name);
            }
            Kind::Box { lower, upper } => {
                let least = |(i, z): (usize, Rational)| match z.is_negative() {
                    true => z * &upper[i],
                    false => z * &lower[i],
                };
                self.offset += given().map(least).sum::<Rational>();
                (*lower, *upper) = (kept.apply(lower), kept.apply(upper));
            }
            _ if kept.rows == map.rows => {}
            _ if kept.rows > 0 => {
                return Err(format!(
                    "`dual` has only a part of the multiplier of {}",
                    name(None)
                ));
            }
            Kind::Ball { .. } | Kind::PsdInterval { .. } => {
                let costs = &mut self.template.c;
                let map = Affine::selection(costs.len()..costs.len() + map.rows);
                costs.extend(weights.into_iter().flatten());
                self.template.set.push(Piece { kind, map });
                return Ok(());
            }
            cone => {
                let image = mirrored(cone, given().map(|(_, z)| z).collect())
                    .ok_or_else(|| format!("the dual cone of {} is not known", name(None)))?;
                let terms = image.into_iter().enumerate().collect();
                self.cones.cone(cone, map.rows, terms, || name(None));
            }
        }
        if kept.rows > 0 {
            let map = kept.after(map);
            self.template.set.push(Piece { kind, map });
        }
        Ok(())
    }

    /// Bounds on the least value, once each cost may move by `tol` times its size.
    pub(super) fn least(
        mut self,
        tol: &Rational,
        options: &Options,
    ) -> Result<[Rational; 2], Grade> {
        if let Some(worst) = self.cones.worst.as_ref().filter(|_| !self.cones.passes()) {
            let size = decimal(&worst.relative, 2, Rounding::Nearest);
            let why = format!(
                "the multiplier of {} misses its dual cone by {size}",
                worst.constraint
            );
            return Err((Ruling::Refuted, why));
        }
        if let Some(constraint) = &self.cones.unsettled {
            let why = format!("the multiplier of {constraint} is too large to test exactly");
            return Err((Ruling::Undecided, why));
        }
        let weights: Vec<_> = self.sizes.into_iter().map(|size| size * tol).collect();
        let template = &mut self.template;
        if template.pieces().next().is_none() && template.equalities.rows == 0 {
            let unbalanced = (0..weights.len()).find(|j| *template.c[*j].as_abs() > weights[*j]);
            let Some(name) = unbalanced.map(|j| self.problem.variable_name(j)) else {
                return Ok([self.offset.clone(), self.offset]);
            };
            let why = format!("the multipliers do not balance the cost of {name}");
            return Err((Ruling::Refuted, why));
        }
        template.g.push(Piece {
            map: Affine::selection(0..weights.len()),
            kind: Kind::L1 { weights },
        });
        let problem = Problem::new(Sense::Min, self.offset, Body::Vector(self.template));
        let open = |why| {
            (
                Ruling::Undecided,
                format!("the multipliers' bound was not found: {why}"),
            )
        };
        let least = solve(&problem, &options.for_side_question());
        let least = least.map_err(|error| open(error.to_string()))?;
        match (least.status, least.lower, least.upper) {
            (Status::Unbounded, ..) => Err((
                Ruling::Refuted,
                "the multipliers do not balance the costs".into(),
            )),
            (_, Some(lower), Some(upper)) => Ok([lower, upper]),
            _ => Err(open(least.reason)),
        }
    }
}

/// The image of z under a map that takes the dual cone onto the cone.
fn mirrored(cone: &Kind, z: Vec<Rational>) -> Option<Vec<Rational>> {
    Some(match (cone, &z[..]) {
        (Kind::Exp, [z0, z1, z2]) => vec![(z0 - z1).into(), (-z0).into(), z2.clone()],
        (Kind::Power { alpha }, [z0, z1, z2]) => {
            vec![(z0 / alpha).into(), z1 / (1u8 - alpha.clone()), z2.clone()]
        }
        (Kind::Lorentz | Kind::Psd { .. }, _) => z,
        _ => return None,
    })
}
