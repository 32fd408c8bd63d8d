//! What each kind of piece is worth at the worst of the points, or of the multipliers, in a small box.

use rug::Rational;

use super::dual::piece_floor;
use super::evidence::Multiplier;
use super::exact::{Checked, dot, is_zero};
use super::primal::{piece_value, require_member, require_sparse};
use crate::problem::{Affine, Kind, packed, sum_of_products};

/// The nonzero entries `(row, value)` of a vector.
type Entries = [(usize, Rational)];

/// An upper bound on h over the vectors within `radii` of the constant of `u`.
pub(super) fn worst_value(
    kind: &Kind,
    u: Affine,
    radii: &Entries,
    witness: &[Rational],
    bits: u32,
) -> Checked<Rational> {
    let moved = |sign: i32| {
        u.clone()
            .plus_entries(radii.iter().map(|(i, r)| (*i, r.clone() * sign)))
    };
    let u = match kind {
        _ if radii.is_empty() => u,
        Kind::Box { .. } => {
            require_member(kind, &moved(1).dense_constant())?;
            moved(-1)
        }
        Kind::Quadratic { p } => {
            let radii = Affine::new(u.rows, [], radii.iter().cloned()).dense_constant();
            let u = u.dense_constant();
            return Ok(piece_value(kind, &u, witness, bits)? + growth(p, &u, &radii));
        }
        _ => worst(kind, u, radii)?,
    };
    match kind {
        Kind::Psd { size } => require_sparse(*size, &u.constant).map(|()| Rational::new()),
        _ => piece_value(kind, &u.dense_constant(), witness, bits),
    }
}

/// A lower bound on the floors of the multipliers within `radii` of this one. For `quadratic` it is the witness that moves.
pub(super) fn worst_floor(
    kind: &Kind,
    multiplier: &Multiplier,
    radii: &[Rational],
    bits: u32,
) -> Checked<Rational> {
    let floor = || piece_floor(kind, multiplier, bits);
    match kind {
        _ if is_zero(radii) => floor(),
        Kind::Box { lower, upper } => Ok(floor()? - loss(lower, radii) - loss(upper, radii)),
        Kind::Quadratic { p } => Ok(floor()? - growth(p, &multiplier.witness, radii)),
        _ => {
            let z = Affine::new(radii.len(), [], multiplier.z.iter().cloned().enumerate());
            let radii = Vec::from_iter(radii.iter().cloned().enumerate());
            let z = worst(kind, z, &radii)?.dense_constant();
            piece_floor(
                kind,
                &Multiplier {
                    z,
                    ..Multiplier::default()
                },
                bits,
            )
        }
    }
}

/// One vector that is no better than any within `radii` of v, whether it is a point or a multiplier.
fn worst(kind: &Kind, mut v: Affine, radii: &Entries) -> Checked<Affine> {
    // An element e of both the cone and its dual, which stays in them when any one entry moves by 1.
    let e: Vec<(usize, i32)> = match kind {
        Kind::Lorentz => vec![(0, 1)],
        Kind::Exp => vec![(0, -2), (1, 1), (2, 2)],
        Kind::Power { .. } => vec![(0, 2), (1, 2)],
        Kind::Psd { size } => (0..*size).map(|i| (packed::index(i, i), 1)).collect(),
        Kind::Nonnegative => return Ok(v.plus_entries(radii.iter().map(|(i, r)| (*i, -r.clone())))),
        // These depend only on the sizes of the entries, and are worse for larger ones.
        Kind::Ball { .. }
        | Kind::L1 { .. }
        | Kind::L2 { .. }
        | Kind::Linf { .. }
        | Kind::Squares { .. } => {
            v.constant.iter_mut().for_each(|entry| entry.1.abs_mut());
            return Ok(v.plus_entries(radii.iter().cloned()));
        }
        _ => return Err("this kind must be given exactly, with radii of zero".into()),
    };
    let total: Rational = radii.iter().map(|entry| &entry.1).sum();
    Ok(v.plus_entries(e.into_iter().map(|(i, entry)| (i, total.clone() * -entry))))
}

/// The most that `<v, P v>/2` grows within the radii.
fn growth(p: &Affine, v: &[Rational], radii: &[Rational]) -> Rational {
    let bend = Affine::new(p.rows, [], spread(p, radii)).dense_constant();
    loss(&p.apply_linear(v), radii) + dot(&bend, radii) / 2
}

/// The most that `<a, v>` changes within the radii.
pub(super) fn loss(a: &[Rational], radii: &[Rational]) -> Rational {
    let sizes = Vec::from_iter(a.iter().map(Rational::as_abs));
    sum_of_products(sizes.iter().map(|size| &**size).zip(radii))
}

/// The most that each entry of `map(v)` changes within the radii, where that is not zero.
pub(super) fn spread(map: &Affine, radii: &[Rational]) -> Vec<(usize, Rational)> {
    let row = |row: &[(usize, usize, Rational)]| {
        let sizes = Vec::from_iter(row.iter().map(|(_, j, a)| (a.as_abs(), &radii[*j])));
        (
            row[0].0,
            sum_of_products(sizes.iter().map(|(a, radius)| (&**a, *radius))),
        )
    };
    let rows = map.linear.chunk_by(|a, b| a.0 == b.0).map(row);
    rows.filter(|entry| !entry.1.is_zero()).collect()
}
