//! Weak duality for the template.

use rug::Rational;

use super::dual::piece_floor;
use super::exact::{Checked, dot, is_zero, require, require_len};
use super::primal::{piece_slope, piece_value, require_sparse};
use super::{Multipliers, Point};
use crate::problem::{Affine, Kind, Template};

/// The rule that bounds one piece from above.
type Rule = fn(&Kind, &[Rational], &[Rational], u32) -> Checked<Rational>;

/// What is added to `A x`: b at a point, and nothing along a ray.
type Shift = fn(&Affine) -> &[(usize, Rational)];

/// An upper bound on the objective at a feasible point.
pub(super) fn value(template: &Template, point: &Point, bits: u32) -> Checked<Rational> {
    total(template, point, |map| &map.constant, piece_value, bits)
        .map_err(|fault| format!("the point fails: {fault}"))
}

/// Succeeds if the objective falls without end along `ray`, from any feasible point.
pub(super) fn require_descent(template: &Template, ray: &Point, bits: u32) -> Checked<()> {
    total(template, ray, |_| &[], piece_slope, bits)
        .and_then(|slope| require(slope.is_negative(), "the objective does not fall along it"))
        .map_err(|fault| format!("the ray fails: {fault}"))
}

/// `<c,x>` plus what `rule` gives for the image of x under each piece's map.
fn total(
    template: &Template,
    point: &Point,
    shift: Shift,
    rule: Rule,
    bits: u32,
) -> Checked<Rational> {
    let Point::Vector { x, witnesses } = point else {
        return Err("it is a matrix, and the problem's variable is a vector".into());
    };
    require_len("it", x, template.c.len())?;
    require_len(
        "its list of witnesses",
        witnesses,
        template.pieces().count(),
    )?;
    let image = |map: &Affine| {
        let terms = map.linear.iter().map(|(i, j, a)| (*i, (a * &x[*j]).into()));
        Affine::new(map.rows, [], terms.chain(shift(map).iter().cloned()))
    };
    if let Some((row, _)) = image(&template.equalities).constant.first() {
        return Err(format!("equality {row} does not hold"));
    }
    let mut sum = dot(&template.c, x);
    for (index, (piece, witness)) in template.pieces().zip(witnesses).enumerate() {
        let u = image(&piece.map);
        let value = match piece.kind {
            // A short file can declare a large block, so its zeros are never spelt out.
            Kind::Psd { size } => require_sparse(size, &u.constant).map(|()| Rational::new()),
            _ => rule(&piece.kind, &u.dense_constant(), witness, bits),
        };
        sum += value.map_err(|fault| blame(template, index, &piece.kind, &fault))?;
    }
    Ok(sum)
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
    let mut minorant = minorant(template, multipliers, false, bits)
        .map_err(|fault| format!("the multipliers fail: {fault}"))?;
    (minorant.slope.iter_mut().zip(&template.c)).for_each(|(slope, c)| *slope += c);
    Ok(minorant)
}

/// Succeeds if a positive constant lies below the sum of the indicators, which is zero at a feasible point.
pub(super) fn require_infeasible(
    template: &Template,
    multipliers: &Multipliers,
    bits: u32,
) -> Checked<()> {
    minorant(template, multipliers, true, bits)
        .and_then(|Minorant { constant, slope }| {
            require(is_zero(&slope), "the sum of A' z is not zero")?;
            require(constant.is_positive(), "their bound is not positive")
        })
        .map_err(|fault| format!("the multipliers do not show infeasibility: {fault}"))
}

/// Sums `h(A x + b) >= floor - <z,b> - <A' z, x>` over the pieces, or over the sets alone.
fn minorant(
    template: &Template,
    multipliers: &Multipliers,
    sets_only: bool,
    bits: u32,
) -> Checked<Minorant> {
    let Multipliers::Vector { equalities, pieces } = multipliers else {
        return Err("they are for a matrix variable, and the problem's is a vector".into());
    };
    require_len("the equalities' list", equalities, template.equalities.rows)?;
    require_len("the pieces' list", pieces, template.pieces().count())?;
    let mut constant = -template.equalities.constant_dot(equalities);
    let mut sum = vec![Rational::new(); template.c.len()];
    template.equalities.add_transposed(equalities, &mut sum);
    for (index, (piece, multiplier)) in template.pieces().zip(pieces).enumerate() {
        let z = &multiplier.z;
        let floor = require_len("z", z, piece.map.rows).and_then(|()| {
            if sets_only && !piece.kind.is_indicator() {
                require(is_zero(z), "z is not zero").map(|()| Rational::new())
            } else {
                piece_floor(&piece.kind, multiplier, bits)
            }
        });
        constant += floor.map_err(|fault| blame(template, index, &piece.kind, &fault))?;
        constant -= piece.map.constant_dot(z);
        piece.map.add_transposed(z, &mut sum);
    }
    let slope = sum.into_iter().map(|entry| -entry).collect();
    Ok(Minorant { constant, slope })
}

fn blame(template: &Template, index: usize, kind: &Kind, fault: &str) -> String {
    let kind = kind.name();
    match index.checked_sub(template.set.len()) {
        None => format!("at set[{index}] ({kind}), {fault}"),
        Some(index) => format!("at g[{index}] ({kind}), {fault}"),
    }
}
