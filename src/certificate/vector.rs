//! Weak duality for the template.

use rug::Rational;

use super::evidence::{Multipliers, Nearby, Point};
use super::exact::{Checked, dot, image, is_zero, require, require_len};
use super::nearby::require_solution;
use super::primal::piece_slope;
use super::worst::{loss, spread, worst_floor, worst_value};
use crate::problem::{Affine, Kind, Template};

/// An upper bound on the objective at a feasible point.
pub(super) fn value(template: &Template, point: &Point, bits: u32) -> Checked<Rational> {
    let value = parts(template, point).and_then(|(x, witnesses, nearby)| {
        let mut sum = dot(&template.c, x);
        match nearby {
            None => require_equalities(&image(&template.equalities, x, true))?,
            Some(nearby) => {
                let mut equations = template.equalities.clone();
                equations.append(pinned_rows(template, &nearby.pinned)?);
                require_solution(&equations, x, nearby)?;
                sum += loss(&template.c, &nearby.radii);
            }
        }
        let mut pinned = nearby.map_or(&[][..], |nearby| &nearby.pinned);
        for (index, (piece, witness)) in template.pieces().zip(witnesses).enumerate() {
            let (mut u, count) = (
                image(&piece.map, x, true),
                pinned.partition_point(|pin| pin.0 == index),
            );
            let mut radii =
                nearby.map_or_else(Vec::new, |nearby| spread(&piece.map, &nearby.radii));
            let pins = pinned.split_off(..count).unwrap_or_default();
            let is_free = |entry: &(usize, Rational)| {
                pins.binary_search_by_key(&entry.0, |pin| pin.1).is_err()
            };
            radii.retain(is_free);
            u.constant.retain(is_free);
            u = u.plus_entries(pins.iter().map(|(_, row, value)| (*row, value.clone())));
            let value = worst_value(&piece.kind, u, &radii, witness, bits);
            sum += value.map_err(|fault| blame(template, index, &piece.kind, &fault))?;
        }
        Ok(sum)
    });
    value.map_err(|fault| format!("the point fails: {fault}"))
}

/// Succeeds if the objective falls without end along `ray`, from any feasible point.
pub(super) fn require_descent(template: &Template, ray: &Point, bits: u32) -> Checked<()> {
    let descent = parts(template, ray).and_then(|(d, witnesses, nearby)| {
        require(nearby.is_none(), "a ray must be given exactly")?;
        require_equalities(&image(&template.equalities, d, false))?;
        let mut slope = dot(&template.c, d);
        for (index, (piece, witness)) in template.pieces().zip(witnesses).enumerate() {
            let rise = piece_slope(&piece.kind, &image(&piece.map, d, false), witness, bits);
            slope += rise.map_err(|fault| blame(template, index, &piece.kind, &fault))?;
        }
        require(slope.is_negative(), "the objective does not fall along it")
    });
    descent.map_err(|fault| format!("the ray fails: {fault}"))
}

/// Whether the objective falls without end along `ray`.
pub(crate) fn is_descent(template: &Template, ray: &Point) -> bool {
    require_descent(template, ray, 64).is_ok()
}

type Parts<'a> = (&'a [Rational], &'a [Vec<Rational>], Option<&'a Nearby>);

/// The parts of a point, if they have the template's lengths.
fn parts<'a>(template: &Template, point: &'a Point) -> Checked<Parts<'a>> {
    let Point::Vector {
        x,
        witnesses,
        nearby,
    } = point
    else {
        return Err("it is a matrix, and the problem's variable is a vector".into());
    };
    require_len("it", x, template.c.len())?;
    let pieces = template.pieces().count();
    require_len("its list of witnesses", witnesses, pieces)?;
    Ok((x, witnesses, nearby.as_ref()))
}

fn require_equalities(residual: &Affine) -> Checked<()> {
    let fault = |(row, _): &(usize, _)| Err(format!("equality {row} does not hold"));
    residual.constant.first().map_or(Ok(()), fault)
}

/// The equations `u_row - value = 0` of the pinned entries.
fn pinned_rows(template: &Template, pinned: &[(usize, usize, Rational)]) -> Checked<Affine> {
    let is_sorted = pinned.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1));
    require(is_sorted, "the pinned entries are not in order")?;
    let (pieces, mut equations) = (Vec::from_iter(template.pieces()), Affine::default());
    for pins in pinned.chunk_by(|a, b| a.0 == b.0) {
        let piece = pieces.get(pins[0].0);
        let piece = piece.filter(|piece| pins.iter().all(|pin| pin.1 < piece.map.rows));
        let map = &piece.ok_or("a pinned entry does not exist")?.map;
        let rows = Affine::selection(pins.iter().map(|pin| pin.1)).after(map);
        equations.append(rows.plus(pins.iter().map(|pin| -pin.2.clone())));
    }
    Ok(equations)
}

/// The affine function `constant + <slope, x>`, which lies below the sum of the pieces wherever the equalities hold.
pub(super) struct Minorant {
    pub(super) constant: Rational,
    pub(super) slope: Vec<Rational>,
}

/// The minorant of the objective that the multipliers give. Its slope is the residual `c - sum of A' z`.
pub(super) fn objective_minorant(
    template: &Template,
    multipliers: &Multipliers,
    bits: u32,
) -> Checked<Minorant> {
    minorant(template, multipliers, false, bits)
        .map_err(|fault| format!("the multipliers fail: {fault}"))
}

/// Succeeds if a positive constant lies below the sum of the indicators, which is zero at a feasible point.
pub(super) fn require_infeasible(
    template: &Template,
    multipliers: &Multipliers,
    bits: u32,
) -> Checked<()> {
    bound_on_zero(template, multipliers, bits)
        .and_then(|bound| require(bound.is_positive(), "their bound is not positive"))
        .map_err(|fault| format!("the multipliers do not show infeasibility: {fault}"))
}

/// The constant that the multipliers put below the sum of the indicators.
pub(super) fn bound_on_zero(
    template: &Template,
    multipliers: &Multipliers,
    bits: u32,
) -> Checked<Rational> {
    let Minorant { constant, slope } = minorant(template, multipliers, true, bits)?;
    require(is_zero(&slope), "the sum of A' z is not zero").map(|()| constant)
}

/// Sums `h(A x + b) >= floor - <z,b> - <A' z, x>` over the pieces, with `<c,x>`; or over the sets alone.
fn minorant(
    template: &Template,
    multipliers: &Multipliers,
    sets_only: bool,
    bits: u32,
) -> Checked<Minorant> {
    let Multipliers::Vector {
        equalities,
        pieces,
        nearby,
    } = multipliers
    else {
        return Err("they are for a matrix variable, and the problem's is a vector".into());
    };
    require_len("the equalities' list", equalities, template.equalities.rows)?;
    require_len("the pieces' list", pieces, template.pieces().count())?;
    let unknowns = equalities.len() + pieces.iter().map(|piece| piece.z.len()).sum::<usize>();
    let mut radii = nearby.as_ref().map_or(&[][..], |nearby| &nearby.radii);
    if nearby.is_some() {
        require_len("the list of radii", radii, unknowns)?;
    }
    radii = radii.get(equalities.len()..).unwrap_or_default();
    let mut constant = -template.equalities.constant_dot(equalities);
    let mut sum = vec![Rational::new(); template.c.len()];
    template.equalities.add_transposed(equalities, &mut sum);
    for (index, (piece, multiplier)) in template.pieces().zip(pieces).enumerate() {
        let z = &multiplier.z;
        let radii = radii.split_off(..z.len()).unwrap_or_default();
        let floor = require_len("z", z, piece.map.rows).and_then(|()| {
            if sets_only && !piece.kind.is_indicator() {
                require(is_zero(z) && is_zero(radii), "z is not zero").map(|()| Rational::new())
            } else {
                worst_floor(&piece.kind, multiplier, radii, bits)
            }
        });
        constant += floor.map_err(|fault| blame(template, index, &piece.kind, &fault))?;
        constant -= piece.map.constant_dot(z);
        piece.map.add_transposed(z, &mut sum);
    }
    let cost = |(sum, c): (Rational, _)| if sets_only { -sum } else { c - sum };
    let mut slope: Vec<Rational> = sum.into_iter().zip(&template.c).map(cost).collect();
    if let Some(nearby) = nearby {
        require(nearby.pinned.is_empty(), "only a point has pinned entries")?;
        let rows = dual_rows(template);
        // The change d must have `A' d = slope`.
        let equations = rows.transposed(slope.len()).negated().plus(slope.drain(..));
        require_solution(&equations, &vec![Rational::new(); unknowns], nearby)?;
        constant -= loss(&rows.dense_constant(), &nearby.radii);
    }
    Ok(Minorant { constant, slope })
}

/// A row for each unknown of the multipliers: what a unit of it adds to `<z, A x + b>`.
pub(crate) fn dual_rows(template: &Template) -> Affine {
    let mut rows = template.equalities.clone();
    for piece in template.pieces() {
        rows.append(match &piece.kind {
            Kind::Quadratic { p } => p.after(&piece.map).negated(),
            _ => piece.map.clone(),
        });
    }
    rows
}

fn blame(template: &Template, index: usize, kind: &Kind, fault: &str) -> String {
    let kind = kind.name();
    match index.checked_sub(template.set.len()) {
        None => format!("at set[{index}] ({kind}), {fault}"),
        Some(index) => format!("at g[{index}] ({kind}), {fault}"),
    }
}
