//! Chains of faces: equations that hold at every feasible point, though the problem does not state them.
//!
//! Multipliers whose bound on the zero function is not negative leave no slack: at a feasible point every set has
//! `<z,u> = floor`. So u lies in the face that z exposes, and the equations of that face may join the equalities.

use std::borrow::Cow;

use rug::Rational;

use super::dual::piece_floor;
use super::evidence::{Multiplier, Multipliers};
use super::exact::{Checked, dot, height, is_on_power_boundary, is_zero, require};
use super::vector::bound_on_zero;
use crate::problem::{Affine, Kind, Piece, Template, packed};

/// The most entries that the equations of a chain may have. A long number counts as several.
const ENTRY_LIMIT: usize = 1 << 21;
const TOO_LARGE: &str = "its equations pass the checker's limit on work";

/// The template at the end of the multipliers' chain, if they have one, and the multipliers for that.
pub(crate) fn on_faces<'a>(
    template: &'a Template,
    multipliers: &'a Multipliers,
    bits: u32,
) -> Checked<(Cow<'a, Template>, &'a Multipliers)> {
    let Multipliers::OnFaces { faces, last } = multipliers else {
        return Ok((Cow::Borrowed(template), multipliers));
    };
    let mut narrowed = Narrowed::new(template);
    for (index, exposing) in faces.iter().enumerate() {
        (narrowed.expose(exposing, bits))
            .map_err(|fault| format!("faces[{index}] fails: {fault}"))?;
    }
    Ok((Cow::Owned(narrowed.template), last))
}

/// A template with the equations of the faces so far. It has the objective and the feasible points of the original.
pub(crate) struct Narrowed {
    pub(crate) template: Template,
    entries: usize,
}

impl Narrowed {
    pub(crate) fn new(template: &Template) -> Self {
        Self {
            template: template.clone(),
            entries: 0,
        }
    }

    /// Adds the equations of the faces that these multipliers expose.
    pub(crate) fn expose(&mut self, exposing: &Multipliers, bits: u32) -> Checked<()> {
        let Multipliers::Vector {
            pieces,
            nearby: None,
            ..
        } = exposing
        else {
            return Err("it must be given exactly".into());
        };
        let bound = bound_on_zero(&self.template, exposing, bits)?;
        require(!bound.is_negative(), "its bound is negative")?;
        let Template {
            equalities, set, g, ..
        } = &mut self.template;
        for (Piece { kind, map }, multiplier) in set.iter_mut().chain(g).zip(pieces) {
            let face = equations(kind, multiplier, bits)?;
            let entries = |(_, k, a): &(usize, usize, Rational)| {
                (1 + map.row_entries(*k).len()) * weight([a])
            };
            self.entries += face.linear.iter().map(entries).sum::<usize>();
            require(self.entries <= ENTRY_LIMIT, TOO_LARGE)?;
            equalities.append(face.after(map));
            // Where u1 = 0 the exponential cone has `u0 <= 0`, which no multiplier of the whole cone can say.
            if *kind == Kind::Exp && multiplier.z[0].is_zero() && !is_zero(&multiplier.z) {
                *kind = Kind::Nonnegative;
                *map = Affine::diagonal([-1, 1, 1].map(Rational::from)).after(map);
            }
        }
        Ok(())
    }
}

/// A map that is zero at each u of the set with `<z,u> = floor`. The multiplier has passed the test of its kind.
fn equations(kind: &Kind, multiplier: &Multiplier, bits: u32) -> Checked<Affine> {
    let Multiplier { z, witness } = multiplier;
    require(z.len() * weight(z) <= ENTRY_LIMIT, TOO_LARGE)?;
    let weighted = || Affine::diagonal(z.iter().cloned());
    let u = Affine::selection(0..z.len());
    Ok(match kind {
        Kind::Nonnegative => weighted(),
        Kind::Box { lower, upper } => {
            let ends = z.iter().zip(lower.iter().zip(upper));
            let ends = ends.map(|(z, (low, high))| if z.is_negative() { high } else { low });
            weighted().after(&u.plus(ends.map(|end| -end.clone())))
        }
        Kind::Simplex => {
            let least = piece_floor(kind, multiplier, bits)?;
            Affine::diagonal(z.iter().map(|z| (z - &least).into()))
        }
        Kind::Ball { radius } if radius.is_zero() => u,
        Kind::Ball { .. } => {
            let (square, floor) = (dot(z, z), piece_floor(kind, multiplier, bits)?);
            require(
                z.len() * weight([&square, &floor]) <= ENTRY_LIMIT,
                TOO_LARGE,
            )?;
            Affine::diagonal(vec![square; z.len()]).plus(z.iter().map(|z| -floor.clone() * z))
        }
        Kind::Lorentz => {
            let head = (0..z.len()).map(|i| (0, i, z[i].clone()));
            let tail = (1..z.len()).flat_map(|i| [(i, 0, z[i].clone()), (i, i, z[0].clone())]);
            Affine::new(z.len(), head.chain(tail), [])
        }
        Kind::Exp | Kind::Power { .. } if is_zero(z) => weighted(),
        Kind::Exp => exponential(z),
        Kind::Power { alpha } => power(alpha, z),
        Kind::Psd { size } => product(*size, undoubled(z), packed::index)?,
        Kind::PsdInterval { size, upper } => {
            let sum = Vec::from_iter(z.iter().zip(witness).map(|(z, w)| (z + w).into()));
            let mut both = product(*size, undoubled(&sum), packed::index)?;
            let room = u.negated().plus(upper.iter().cloned());
            both.append(product(*size, undoubled(witness), packed::index)?.after(&room));
            both
        }
        Kind::PsdSquare { size } => {
            let place = |i, j| i * size + j;
            product(
                *size,
                |i, j| (&z[place(i, j)] + &z[place(j, i)]).into(),
                place,
            )?
        }
        Kind::L1 { .. }
        | Kind::L2 { .. }
        | Kind::Linf { .. }
        | Kind::Nuclear { .. }
        | Kind::Quadratic { .. }
        | Kind::Squares { .. } => Affine::default(),
    })
}

/// The logarithm of a rational other than 1 is irrational, so the curved part of the dual cone's boundary has only the
/// rational ray through (-1, -1, 1). Any other z with `z0 < 0` is strictly inside.
fn exponential(z: &[Rational]) -> Affine {
    if z[0].is_zero() {
        Affine::diagonal([0.into(), 1.into(), z[2].clone()])
    } else if z[0] == z[1] && *z[0].as_neg() == z[2] {
        Affine::small(3, [(0, 0, 1), (1, 1, 1), (1, 2, -1)])
    } else {
        Affine::selection(0..3)
    }
}

/// On the curved part of the boundary, the weighted means of `z0 u0 / alpha` and `z1 u1 / (1 - alpha)` are equal.
fn power(alpha: &Rational, z: &[Rational]) -> Affine {
    let (first, second) = (z[0].clone() / alpha, z[1].clone() / (1 - alpha.clone()));
    if z[2].is_zero() {
        Affine::diagonal([z[0].clone(), z[1].clone(), 1.into()])
    } else if is_on_power_boundary(alpha, &first, &second, &z[2]) {
        let rows = [(0, 0, first), (1, 1, second)];
        let last = [0, 1].map(|row| (row, 2, z[2].clone()));
        Affine::new(3, rows.into_iter().chain(last), [])
    } else {
        Affine::selection(0..3)
    }
}

/// The entries of a packed multiplier's matrix.
fn undoubled(z: &[Rational]) -> impl Fn(usize, usize) -> Rational {
    |i, j| z[packed::index(i, j)].clone() >> u32::from(i != j)
}

/// The map from U, whose entries are at these places, to `Z U`, row by row.
fn product(
    size: usize,
    z: impl Fn(usize, usize) -> Rational,
    place: impl Fn(usize, usize) -> usize,
) -> Checked<Affine> {
    let (mut linear, mut entries) = (Vec::new(), 0);
    for (i, k) in (0..size).flat_map(|i| (0..size).map(move |k| (i, k))) {
        let entry = z(i, k);
        if !entry.is_zero() {
            entries += size * weight([&entry]);
            require(entries <= ENTRY_LIMIT, TOO_LARGE)?;
            linear.extend((0..size).map(|j| (i * size + j, place(k, j), entry.clone())));
        }
    }
    Ok(Affine::new(size * size, linear, []))
}

/// The number of entries that the longest of these counts as.
fn weight<'a>(values: impl IntoIterator<Item = &'a Rational>) -> usize {
    1 + height(values) as usize / 512
}
