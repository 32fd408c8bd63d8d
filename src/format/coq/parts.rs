//! The template's pieces, and their multipliers, in the fewer kinds that the Coq checker has.

use rug::Rational;

use crate::certificate::{Multiplier, Multipliers};
use crate::problem::{Affine, Kind, Piece, Template, packed};

/// The constructors of `constraint` and `term` in `proofs/Checker/Claims.v`.
#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Zero,
    Nonnegative,
    Between(&'a [Rational], &'a [Rational]),
    Ball(&'a Rational),
    Lorentz,
    Semidefinite(usize),
    Exponential,
    Power(&'a Rational),
    Abs(&'a [Rational]),
    Norm(&'a Rational),
    MaxAbs(&'a Rational),
    Form(&'a Affine),
    Squares(&'a Rational),
    /// The weight, and the number of rows.
    Nuclear(&'a Rational, usize),
}

/// A shape on the image of a map, and its multiplier.
pub(super) struct Part<'a> {
    pub(super) shape: Shape<'a>,
    pub(super) map: Affine,
    /// Zero if there are no multipliers. For a form or squares, the point of the tangent; for a nuclear norm, a
    /// contraction.
    pub(super) z: Vec<Rational>,
    /// The piece that it comes from; `None` for the equalities.
    pub(super) piece: Option<usize>,
    /// The name of each constraint or term that it stands for, as far as there are any.
    pub(super) names: Vec<&'a str>,
}

impl<'a> Part<'a> {
    fn new(shape: Shape<'a>, map: Affine, mut z: Vec<Rational>) -> Self {
        z.resize(map.rows, Rational::new());
        Self {
            shape,
            map,
            z,
            piece: None,
            names: Vec::new(),
        }
    }

    pub(super) fn name(&self, row: usize) -> &str {
        self.names.get(row).copied().unwrap_or_default()
    }

    pub(super) fn is_term(&self) -> bool {
        use Shape::{Abs, Form, MaxAbs, Norm, Nuclear, Squares};
        matches!(
            self.shape,
            Abs(_) | Norm(_) | MaxAbs(_) | Form(_) | Squares(_) | Nuclear(..)
        )
    }
}

/// The parts of the equalities, then of each piece.
pub(super) fn parts<'a>(
    template: &'a Template,
    multipliers: Option<&Multipliers>,
) -> Vec<Part<'a>> {
    let (y, given) = match multipliers {
        Some(Multipliers::Vector {
            equalities, pieces, ..
        }) => (equalities.clone(), &pieces[..]),
        _ => (Vec::new(), &[][..]),
    };
    let mut parts = vec![Part::new(Shape::Zero, template.equalities.clone(), y)];
    for (index, piece) in template.pieces().enumerate() {
        let (split, piece) = (
            split(piece, given.get(index).cloned().unwrap_or_default()),
            Some(index),
        );
        parts.extend(split.into_iter().map(|part| Part { piece, ..part }));
    }
    parts.retain(|part| part.map.rows > 0);
    parts
}

fn split(Piece { kind, map }: &Piece, multiplier: Multiplier) -> Vec<Part<'_>> {
    let Multiplier { mut z, witness } = multiplier;
    z.resize(map.rows, Rational::new());
    let shape = match kind {
        Kind::Nonnegative => Shape::Nonnegative,
        Kind::Box { lower, upper } => Shape::Between(lower, upper),
        Kind::Ball { radius } => Shape::Ball(radius),
        Kind::Lorentz => Shape::Lorentz,
        Kind::Psd { size } => Shape::Semidefinite(*size),
        Kind::L1 { weights } => Shape::Abs(weights),
        Kind::L2 { weight } => Shape::Norm(weight),
        Kind::Linf { weight } => Shape::MaxAbs(weight),
        Kind::Quadratic { p } => {
            z = witness;
            Shape::Form(p)
        }
        Kind::Simplex => return simplex(map, z),
        Kind::PsdSquare { size } => return square(*size, map, &z),
        Kind::PsdInterval { size, upper } => {
            let shape = Shape::Semidefinite(*size);
            z.iter_mut().zip(&witness).for_each(|(z, z2)| *z += z2);
            let room = map.negated().plus(upper.iter().cloned());
            return vec![
                Part::new(shape, map.clone(), z),
                Part::new(shape, room, witness),
            ];
        }
        Kind::Exp => Shape::Exponential,
        Kind::Power { alpha } => Shape::Power(alpha),
        Kind::Squares { weight } => Shape::Squares(weight),
        Kind::Nuclear { weight, rows } => Shape::Nuclear(weight, *rows),
    };
    if let Shape::Squares(weight) | Shape::Nuclear(weight, _) = shape
        && !weight.is_zero()
    {
        z.iter_mut().for_each(|z| *z /= -weight.clone());
    }
    vec![Part::new(shape, map.clone(), z)]
}

/// `u >= 0`, and `sum of u - 1 = 0`, which takes the least entry of z.
fn simplex(map: &Affine, z: Vec<Rational>) -> Vec<Part<'static>> {
    let least = z.iter().min().cloned().unwrap_or_default();
    let ones = (0..map.rows).map(|j| (0, j, Rational::from(1)));
    let excess = Affine::new(1, ones, [(0, Rational::from(-1))]).after(map);
    let rest = z.into_iter().map(|z| z - &least).collect();
    vec![
        Part::new(Shape::Nonnegative, map.clone(), rest),
        Part::new(Shape::Zero, excess, vec![least]),
    ]
}

/// The lower triangle is semidefinite, and `u_ji - u_ij = 0` for each `j < i`.
fn square(size: usize, map: &Affine, z: &[Rational]) -> Vec<Part<'static>> {
    let places = || packed::positions(size).map(|(i, j)| (i * size + j, j * size + i));
    let pairs = || places().filter(|(below, above)| below != above);
    let lower = Affine::selection(places().map(|(below, _)| below));
    let folded = places().map(|(below, above)| match below == above {
        true => z[below].clone(),
        false => Rational::from(&z[below] + &z[above]),
    });
    let differences = (pairs().enumerate())
        .flat_map(|(row, (below, above))| [(row, above, 1.into()), (row, below, (-1).into())]);
    let skew = Affine::new(pairs().count(), differences, []);
    let upper = pairs().map(|(_, above)| z[above].clone());
    vec![
        Part::new(
            Shape::Semidefinite(size),
            lower.after(map),
            folded.collect(),
        ),
        Part::new(Shape::Zero, skew.after(map), upper.collect()),
    ]
}
