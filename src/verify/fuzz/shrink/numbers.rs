//! Shortening numbers.

use std::ops::Range;

use rug::Rational;

use crate::format::text::{Rounding, decimal, magnitude, parse_number, power_of_ten};
use crate::problem::{Affine, Body, Elliptope, Kind};

/// A way to shorten a number.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shorter {
    Zero,
    /// To its sign.
    Unit,
    /// To this many significant digits.
    Digits(usize),
    /// To half its power of ten.
    Exponent,
}

impl Shorter {
    pub(super) const ALL: [Self; 6] = [
        Self::Zero,
        Self::Unit,
        Self::Digits(1),
        Self::Digits(2),
        Self::Digits(4),
        Self::Exponent,
    ];

    fn apply(self, value: &Rational) -> Rational {
        match self {
            _ if value.is_zero() => Rational::new(),
            Self::Zero => Rational::new(),
            Self::Unit => value.clone().signum(),
            Self::Digits(digits) => parse_number(&decimal(value, digits, Rounding::Nearest))
                .unwrap_or_else(|_| value.clone()),
            Self::Exponent => power_of_ten(magnitude(value) / 2 - magnitude(value)) * value,
        }
    }
}

pub(super) fn count(body: &Body) -> usize {
    let mut count = 0;
    visit(&mut body.clone(), &mut |_| count += 1);
    count
}

/// Shortens the numbers at these places, out of [`count`].
pub(super) fn shorten(body: &mut Body, places: &Range<usize>, shorter: Shorter) {
    let mut place = 0;
    visit(body, &mut |value| {
        if places.contains(&place) {
            *value = shorter.apply(value);
        }
        place += 1;
    });
}

/// Lets `change` alter each number, and keeps the sparse lists free of zeros.
fn visit(body: &mut Body, change: &mut dyn FnMut(&mut Rational)) {
    let template = match body {
        Body::Vector(template) => template,
        Body::Matrix(form) => {
            return match &mut form.application {
                Some(Elliptope::Cluster(affinity)) => {
                    affinity.iter_mut().flatten().for_each(change)
                }
                Some(Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _)) => graph
                    .edges
                    .retain_mut(|(.., weight)| survives(weight, change)),
                None => {
                    let mut equalities = form.equalities().clone();
                    visit_map(&mut equalities, change);
                    form.set_equalities(equalities);
                    super::matrix::visit_tables(form, change);
                }
            };
        }
    };
    template.c.iter_mut().for_each(&mut *change);
    visit_map(&mut template.equalities, change);
    for piece in &mut template.set {
        visit_map(&mut piece.map, change);
        visit_kind(&mut piece.kind, change);
    }
    for piece in &mut template.g {
        match piece.kind {
            Kind::Squares { .. } => visit_map(&mut piece.map, change),
            _ => (piece.map.constant).retain_mut(|(_, value)| survives(value, change)),
        }
        visit_kind(&mut piece.kind, change);
    }
}

fn survives(value: &mut Rational, change: &mut dyn FnMut(&mut Rational)) -> bool {
    change(value);
    !value.is_zero()
}

fn visit_map(map: &mut Affine, change: &mut dyn FnMut(&mut Rational)) {
    map.linear.retain_mut(|(.., value)| survives(value, change));
    map.constant
        .retain_mut(|(_, value)| survives(value, change));
}

fn visit_kind(kind: &mut Kind, change: &mut dyn FnMut(&mut Rational)) {
    match kind {
        Kind::Box { lower, upper } => lower.iter_mut().chain(upper).for_each(change),
        Kind::PsdInterval { upper: values, .. } | Kind::L1 { weights: values } => {
            values.iter_mut().for_each(change)
        }
        Kind::Ball { radius: value }
        | Kind::L2 { weight: value }
        | Kind::Linf { weight: value }
        | Kind::Squares { weight: value }
        | Kind::Nuclear { weight: value, .. } => change(value),
        Kind::Quadratic { p } => {
            let mut lower = std::mem::take(&mut p.linear);
            lower.retain_mut(|(i, j, value)| i >= j && survives(value, change));
            let upper: Vec<_> = lower
                .iter()
                .filter(|(i, j, _)| i > j)
                .map(|(i, j, value)| (*j, *i, value.clone()))
                .collect();
            *p = Affine::new(p.rows, lower.into_iter().chain(upper), []);
        }
        Kind::Nonnegative
        | Kind::Lorentz
        | Kind::Exp
        | Kind::Power { .. }
        | Kind::Psd { .. }
        | Kind::PsdSquare { .. }
        | Kind::Simplex => {}
    }
}
